// From the words of a command line, and the INI files, to checked switches.
import { UsageError } from "../../core/errors.ts";
import { kebabCase, type Parameters, readParameter, type Values } from "../../core/parameters.ts";
import { didYouMean } from "../../core/suggest.ts";
import { statIfThere } from "../../host/files.ts";
import { system } from "../../host/system.ts";
import { readTextFile } from "../../host/text.ts";
import { explanation, helpList } from "../help.ts";
import { READ_FLAGS, RUN_FLAGS, TOOL_FLAGS } from "../stack/options.ts";
import { type Entry, readIni } from "./ini.ts";
import {
  BARE_VALUES,
  CENTRE_SWITCHES,
  FILE_SWITCHES,
  PIXEL_SWITCHES,
  QUALITY_SWITCHES,
  SWITCHES,
  type Switches,
  SYNONYMS,
} from "./switches.ts";

/** A command line with its INI files, checked. */
export interface NinoxCommand {
  readonly inputs: readonly string[];
  readonly switches: Switches;
  /** The tolerance of each pass of the input filter. */
  readonly inputFilters: readonly number[];
  readonly reading: Values<typeof READ_FLAGS>;
  readonly running: Values<typeof RUN_FLAGS>;
}

const { printPath: _printPath, ...TALK_FLAGS } = TOOL_FLAGS;
const GROUPS: Readonly<Record<string, Parameters>> = {
  "Files": FILE_SWITCHES,
  "Centring": CENTRE_SWITCHES,
  "Pixels": PIXEL_SWITCHES,
  "Quality": QUALITY_SWITCHES,
  "Reading and running": { ...READ_FLAGS, ...RUN_FLAGS, ...TALK_FLAGS },
};
/** Every switch. */
export const ALL: Parameters = Object.assign({}, ...Object.values(GROUPS));
const OFF = /^(false|no|off)$/i, ON = /^(true|yes|on)$/i;

function declaredName({ name, place }: Entry): string {
  const plain = name.toLowerCase().replace(/[-_]/g, ""),
    wanted = Object.hasOwn(SYNONYMS, plain) ? SYNONYMS[plain] : plain;
  const found = Object.keys(ALL).find((known) => known.toLowerCase() === wanted);
  if (found) return found;
  const hint = didYouMean(`-${name}`, Object.keys(ALL).map((known) => `-${kebabCase(known)}`)) || "; see -help";
  throw new UsageError(`${place ? `${place}: ` : ""}there is no switch -${name}${hint}`);
}

function splitWords(words: readonly string[]): { typed: Entry[]; inputs: string[] } {
  const typed: Entry[] = [], inputs: string[] = [];
  for (let at = 0; at < words.length; at++) {
    if (words[at] === "--") return { typed, inputs: inputs.concat(words.slice(at + 1)) };
    const [, dashes, spelled, attached] = /^(--?)([^=]+)(?:=(.*))?$/s.exec(words[at]) ?? [];
    if (spelled === undefined) {
      inputs.push(words[at]);
      continue;
    }
    const name = declaredName({ name: spelled }), needsValue = ALL[name].type !== "boolean" && !BARE_VALUES[name];
    typed.push({ name, value: attached ?? (dashes === "--" && needsValue ? words[++at] : undefined) });
  }
  return { typed, inputs };
}

/** The entries of an INI file, after those of the files that it names. */
function entriesIn(file: string, within: readonly string[] = []): Entry[] {
  const own = readIni(readTextFile(file), file).map((entry) => ({ ...entry, name: declaredName(entry) }));
  const path = system.realPathSync(file);
  if (within.includes(path)) throw new UsageError(`${file}: it names itself through ini=`);
  return withIncluded(own, [...within, path]);
}

function withIncluded(entries: readonly Entry[], within: readonly string[]): Entry[] {
  const files = entries.filter(({ name }) => name === "ini").map((entry) => valueOf(entry) as string);
  return files.map((file) => entriesIn(file, within)).concat([[...entries]]).reduce(overlaid, []);
}

/** Later entries win by standing last. The input filter adds up, so its earlier entries have to go. */
function overlaid(earlier: readonly Entry[], later: readonly Entry[]): Entry[] {
  const isFilter = ({ name }: Entry): boolean => name === "inputfilter";
  return [...later.some(isFilter) ? earlier.filter((entry) => !isFilter(entry)) : earlier, ...later];
}

/** The text that an entry stands for; `undefined` where it turns a switch off. */
function textOf({ name, value, place }: Entry): string | undefined {
  const { type, syntax } = ALL[name], bare = type === "boolean" ? "true" : BARE_VALUES[name];
  if (value === undefined && bare === undefined) {
    throw new UsageError(`${place ? `${place}: ` : ""}expected -${kebabCase(name)}=${syntax}, got no value`);
  }
  if (value === undefined || bare === undefined) {
    return (type === "number" ? value?.replace(/^(-?\d),(\d\d?)$/, "$1.$2") : value) ?? bare;
  }
  // INI files turn things on with 1, which is no useful value for these.
  const onWithOne = value === "1" && ["qestimator", "popfilter", "stretch"].includes(name);
  if (OFF.test(value) || value === "0") return type === "boolean" ? "false" : undefined;
  return ON.test(value) || onWithOne ? bare : type === "number" ? value.replace(/^0,/, "0.") : value;
}

function valueOf(entry: Entry): unknown {
  const { name, place } = entry;
  return readParameter(`${place ? `${place}: ` : ""}-${kebabCase(name)}`, ALL[name], textOf(entry));
}

function valuesOf<Declared extends Parameters>(given: Map<string, unknown>, declared: Declared): Values<Declared> {
  const values = Object.entries(declared)
    .map(([name, one]) => [name, given.get(name) ?? readParameter(name, one, undefined)]);
  return Object.fromEntries(values) as Values<Declared>;
}

/** A pass without a tolerance of its own has that of the pass before it. */
function filterPasses(entries: readonly Entry[]): number[] {
  let passes: number[] = [];
  for (const entry of entries.filter(({ name }) => name === "inputfilter")) {
    const tolerance = (entry.value === undefined ? passes.at(-1) : undefined) ?? valueOf(entry) as number | undefined;
    passes = tolerance === undefined ? [] : [...passes, tolerance];
  }
  return passes;
}

/** Reads `ninox.ini`, the files of `-ini`, and the command line, in that order. */
export function parseNinoxCommand(words: readonly string[]): NinoxCommand | "help" | "version" {
  const { typed, inputs } = splitWords(words), given = new Map<string, unknown>();
  for (const wish of ["help", "version"] as const) if (typed.some(({ name }) => name === wish)) return wish;
  const entries = overlaid(statIfThere("ninox.ini") ? entriesIn("ninox.ini") : [], withIncluded(typed, []));
  for (const entry of entries) {
    const names = entry.name === "cut" ? ["width", "height", "cutx", "cuty"] : [entry.name];
    for (const name of names) given.set(name, valueOf(entry));
  }
  const ranks = given.has("qfunc") || given.get("qwrite") || given.get("qrenumber");
  if (ranks && !given.get("qestimator")) given.set("qestimator", valueOf({ name: "qestimator" }));
  const switches = valuesOf(given, SWITCHES);
  if (switches.morphing && !switches.morphRef) throw new UsageError("-morphing needs a reference: -morph-ref=FILE");
  if (switches.outdir === undefined && !switches.overwrite) {
    throw new UsageError("expected -outdir=FOLDER, or -overwrite to write beside and over the inputs");
  }
  return {
    inputs: inputs.length > 0 ? inputs : ["."],
    switches,
    inputFilters: filterPasses(entries),
    reading: valuesOf(given, READ_FLAGS),
    running: valuesOf(given, RUN_FLAGS),
  };
}

/** The text of `marey ninox -help`. */
export function ninoxHelp(): string {
  const lists = Object.entries(GROUPS).map(([heading, declared]) =>
    helpList(
      heading,
      Object.entries(declared).map(([name, one]) => {
        const bare = BARE_VALUES[name], value = bare ? `[=${one.syntax}]` : one.syntax && `=${one.syntax}`;
        return [`-${kebabCase(name)}${value}`, bare ? `${one.help} [${bare}]` : explanation(one)];
      }),
    )
  );
  return "Centres, crops and ranks the frames of a planetary capture.\n\n" +
    "Usage: marey ninox [SWITCHES] [FILES OR FOLDERS]\n" + lists.join("") +
    "\nTry: marey ninox -cut=400 -dbf -qrenumber -outdir=centred jupiter.ser\n";
}
