// `.chrono` files: a command line in a file, as chrono-photo's users keep them.
import type { Definition } from "../../core/definition.ts";
import { blame, UsageError } from "../../core/errors.ts";
import { camelCase, kebabCase } from "../../core/parameters.ts";
import { suffixOf } from "../../host/paths.ts";
import { system } from "../../host/system.ts";
import { readTextFile } from "../../host/text.ts";
import { isModuleSpecifier } from "../plugins.ts";
import type { Flags } from "./flags.ts";

/**
 * One piece of the text. An apostrophe opens a quote only where a value starts, since names such as `Tom's` have one.
 * A backslash escapes nothing: it separates folders.
 */
const PIECE = new RegExp(
  [
    /(?<comment>(?<=^|\n)[^\S\n]*#.*)/,
    /(?<gap>[^\S\n]+[\\^][^\S\n]*(?=\n|$)|[^\S\n]+|\n)/,
    /["“„](?<double>[^"“”]*)["“”]/,
    /(?<=^|[\s=])['‘](?<single>[^\n]*?)['’](?=\s|$)/,
    /(?<open>["“„”])/,
    /(?<plain>[^\s"“„”=]+|=)/,
  ].map((part) => part.source).join("|"),
  "gy",
);

/** The words of a command line. Quotes group them, line ends are spaces, and lines that start with `#` are left out. */
export function splitWords(text: string): string[] {
  const words: string[] = [];
  let inWord = false;
  for (const { groups, index } of text.matchAll(PIECE)) {
    const { open, double, single, plain } = groups!, piece = double ?? single ?? plain;
    if (open) throw new UsageError(`the quote on line ${text.slice(0, index).split("\n").length} is never closed`);
    if (piece !== undefined) words.push((inWord ? words.pop() : "") + piece.replaceAll("\n", " "));
    inWord = piece !== undefined;
  }
  return words;
}

/** The words in a file, with paths as this system writes them. */
export function readOptionFile(path: string): string[] {
  try {
    const written = splitWords(readTextFile(path));
    const words = system.build.os === "windows" ? written : written.map((word) => word.replaceAll("\\", "/"));
    // A line that was copied from a script starts with the program.
    const startsWithProgram = /^(chrono-photo|marey)$|(^|[\\/])(chrono-photo|marey)\.exe$/i.test(words[0] ?? "");
    if (startsWithProgram) words.splice(0, words[1] === "chrono" ? 2 : 1);
    if (words.length === 0) throw new UsageError("the file holds no options");
    return words;
  } catch (error) {
    throw blame(error, path);
  }
}

function refuseModules(path: string, flags: Flags, catalogue: readonly Definition[]): void {
  const selecting = catalogue.flatMap(({ parameters = {} }) =>
    Object.keys(parameters).filter((name) => parameters[name].selects)
  );
  const settings = flags.all("set").map((pair) => pair.split(/=(.*)/s));
  for (const name of ["plugin", "mode", ...selecting]) {
    const set = settings.filter(([key]) => camelCase(key).split(".").at(-1) === name).map(([, value = ""]) => value);
    const module = [...flags.all(name), ...set].find((value) => name === "plugin" || isModuleSpecifier(value));
    if (module === undefined) continue;
    throw new UsageError(
      `a .${suffixOf(path)} file cannot load a plug-in, as --${kebabCase(name)} ${module} would; ` +
        "put --plugin on the command line, after the file's name",
    );
  }
}

/** A file's flags. It is data that may have come from anyone, so it is refused if it names code to run. */
export function harmlessFlags(path: string, parse: () => Flags, catalogue: readonly Definition[]): Flags {
  try {
    const flags = parse();
    refuseModules(path, flags, catalogue);
    return flags;
  } catch (error) {
    throw blame(error, path);
  }
}
