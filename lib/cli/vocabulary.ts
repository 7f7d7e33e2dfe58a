// The words that each tool knows, gathered from its declarations for completions and `marey help`.
import type { Definition } from "../core/definition.ts";
import { kebabCase, type Parameter, type Parameters } from "../core/parameters.ts";
import { OWN_FLAGS as CHRONO_FLAGS } from "../pipeline/command/command.ts";
import { FILE_FLAGS, TOOL_FLAGS } from "../pipeline/command/options.ts";
import { recipeFlags } from "../pipeline/command/recipe_flags.ts";
import { PROFILE_FLAGS, RUN_FLAGS } from "./editors/main.ts";
import { explanation } from "./help.ts";
import { FLAGS as LIST_FLAGS, LISTS } from "./list.ts";
import { COMMAND_FLAGS } from "./magick/parse/double_dash.ts";
import type { Option } from "./magick/options/option.ts";
import { optionTable } from "./magick/options/table.ts";
import { MAGICK_TOOLS } from "./magick_tools.ts";
import { ALL as NINOX_SWITCHES } from "./ninox/command.ts";
import { FLAGS as STACK_FLAGS } from "./stack/options.ts";
import { SUMMARIES } from "./summaries.ts";
import { HOSTING_FLAGS } from "./viewer/hosting.ts";

/** An option with its sign or dashes, or a word that a tool takes as it is. */
export interface Term {
  readonly word: string;
  /** What follows it as further words; empty if nothing does. */
  readonly syntax: string;
  readonly help: string;
  /** What the next word can be. */
  readonly choices?: readonly string[];
  /** Set for an option that is not worth offering. */
  readonly inert?: "ignored" | "refused";
}

/** Terms that some tools share. A term hides those of the same word in later groups. */
export interface Group {
  readonly tools: readonly string[];
  readonly terms: readonly Term[];
}

/** The shells that have completions. */
export const SHELLS = ["bash", "zsh", "fish"] as const;

function namesOf(catalogue: readonly Definition[], kind: string): string[] {
  return [...new Set(catalogue.filter((one) => one.kind === kind).map(({ name }) => name))];
}

function flagTerms(declared: Parameters, catalogue: readonly Definition[]): Term[] {
  return Object.entries(declared).flatMap(([name, one]) => {
    const selects = name === "mode" && !one.choices ? name : one.selects;
    const term = {
      syntax: one.syntax,
      help: explanation(one),
      choices: selects ? namesOf(catalogue, selects) : one.choices,
    };
    return [`--${kebabCase(name)}`, ...one.short ? [`-${one.short}`] : []].map((word) => ({ ...term, word }));
  });
}

function optionTerms(options: Iterable<Option>, catalogue: readonly Definition[]): Term[] {
  return [...options].flatMap(({ name, minus, plus, help, kind, choices }): Term[] => {
    const inert = kind === "ignored" || kind === "refused" ? kind : undefined;
    const offered = name === "chrono" ? namesOf(catalogue, "mode") : choices;
    return [["-", kind === "refused" ? "" : minus], ["+", plus]].flatMap(([sign, syntax]) =>
      syntax === undefined ? [] : [{ word: sign + name, syntax, help, inert, choices: syntax ? offered : undefined }]
    );
  });
}

/** ninox joins a value to its switch with `=`. */
function switchTerm([name, one]: [string, Parameter]): Term {
  return {
    word: `-${kebabCase(name)}`,
    syntax: "",
    help: one.syntax ? `=${one.syntax}: ${explanation(one)}` : one.help,
  };
}

function plainTerms(helps: Readonly<Record<string, string>>): Term[] {
  return Object.entries(helps).map(([word, help]) => ({ word, syntax: "", help }));
}

/** The tools as terms. */
export function toolTerms(): Term[] {
  return plainTerms(SUMMARIES);
}

async function ownOptions(tool: string, catalogue: readonly Definition[]): Promise<Group> {
  const { OPTIONS = [] } = await MAGICK_TOOLS[tool]();
  return { tools: [tool], terms: optionTerms(OPTIONS, catalogue) };
}

/** Every term of every tool. */
export async function vocabulary(catalogue: readonly Definition[]): Promise<Group[]> {
  const flags = (declared: Parameters): Term[] => flagTerms(declared, catalogue);
  const long = (declared: Parameters): Term[] => flags(declared).filter(({ word }) => word.startsWith("--"));
  const { outputBlend, outputSource } = FILE_FLAGS, recipe = recipeFlags(catalogue);
  const magickTools = Object.keys(MAGICK_TOOLS);
  const groups: Group[] = [
    ...await Promise.all(magickTools.map((tool) => ownOptions(tool, catalogue))),
    { tools: magickTools, terms: optionTerms(optionTable().values(), catalogue) },
    { tools: magickTools, terms: long({ ...recipe, outputBlend, outputSource, ...COMMAND_FLAGS }) },
    { tools: ["conjure"], terms: long(COMMAND_FLAGS) },
    { tools: ["chrono", "darkroom"], terms: flags({ ...recipe, ...CHRONO_FLAGS }) },
    { tools: ["darkroom", "animate", "display"], terms: flags(HOSTING_FLAGS) },
    { tools: ["stack"], terms: flags(STACK_FLAGS) },
    { tools: ["ninox"], terms: Object.entries(NINOX_SWITCHES).map(switchTerm) },
    {
      tools: ["editors"],
      terms: [
        ...plainTerms({ install: "Install a plug-in", uninstall: "Remove it", list: "Show where they are installed" }),
        ...plainTerms({ krita: "The plug-in for Krita", gimp: "The plug-in for GIMP" }),
        ...flags({ ...PROFILE_FLAGS, ...RUN_FLAGS }),
      ],
    },
    {
      tools: ["list"],
      terms: [...Object.entries(LISTS).map(([word, [help]]) => ({ word, syntax: "", help })), ...flags(LIST_FLAGS)],
    },
    { tools: ["help"], terms: toolTerms() },
    { tools: ["completions"], terms: SHELLS.map((word) => ({ word, syntax: "", help: `Completions for ${word}` })) },
    { tools: ["editors", "help", "shims", "completions"], terms: long({ help: TOOL_FLAGS.help }) },
  ];
  return groups.filter(({ terms }) => terms.length > 0);
}
