// From the words of a command line to its flags.
import type { Definition } from "../../core/definition.ts";
import type { Parameters } from "../../core/parameters.ts";
import type { RunOptions } from "../../engine/run_options.ts";
import { statIfThere } from "../../host/files.ts";
import { OPEN_PARAMETERS } from "../open/open.ts";
import { loadCatalogue } from "../plugins.ts";
import { SAVE_PARAMETERS } from "../save/save.ts";
import { type Flags, flagValues, parseFlags } from "./flags.ts";
import { FILE_FLAGS, RUN_FLAGS, TOOL_FLAGS, VIDEO_FLAGS } from "./options.ts";
import { pluginsNamed, recipeFlags } from "./recipe_flags.ts";

/** A command line, taken apart. */
export interface Command {
  readonly flags: Flags;
  /** The built-in definitions, and those of the plug-ins that were typed. */
  readonly catalogue: readonly Definition[];
}

/** The flags besides those of the recipe. */
export const OWN_FLAGS = {
  ...FILE_FLAGS,
  ...OPEN_PARAMETERS,
  ...SAVE_PARAMETERS,
  ...VIDEO_FLAGS,
  ...RUN_FLAGS,
  ...TOOL_FLAGS,
};

/** The words of the `.chrono` file or the project that a command line starts with, if it does, and the typed ones. */
export async function unfold(words: readonly string[]): Promise<Words> {
  if (/^(?!--).*\.marey$/is.test(words[0] ?? "")) {
    const { readProject } = await import("./project_file.ts");
    return { file: { path: words[0], words: readProject(words[0]) }, typed: words.slice(1) };
  }
  if (!/^(?!--).*\.chrono$/is.test(words[0] ?? "")) return { typed: words };
  const { readOptionFile } = await import("./option_file.ts");
  return { file: { path: words[0], words: readOptionFile(words[0]) }, typed: words.slice(1) };
}

/** The words of a command, by where they come from. */
export interface Words {
  readonly file?: { readonly path: string; readonly words: readonly string[] };
  readonly typed: readonly string[];
}

/** The declaration of every flag. */
export function declaredFlags(catalogue: readonly Definition[]): Parameters {
  return { ...recipeFlags(catalogue), ...OWN_FLAGS };
}

/** Loads the plug-ins that were typed, and parses all words. */
export async function parseCommand({ file, typed }: Words): Promise<Command> {
  const catalogue = await loadCatalogue(pluginsNamed(typed)), declared = declaredFlags(catalogue);
  const parse = (words: readonly string[]): Flags =>
    parseFlags(words, declared, (word) => statIfThere(word) !== undefined);
  const flags = parse(typed);
  if (!file) return { flags, catalogue };
  const stored = (await import("./option_file.ts")).harmlessFlags(file.path, () => parse(file.words), catalogue);
  const replacesInputs = flags.positional.length > 0 || flags.given.pattern !== undefined;
  return {
    catalogue,
    flags: {
      given: { ...stored.given, ...flags.given },
      all: (name) => name === "pattern" && replacesInputs ? flags.all(name) : [...stored.all(name), ...flags.all(name)],
      followers: flags.followers,
      positional: replacesInputs ? flags.positional : stored.positional,
    },
  };
}

/** The options of the run that some flags ask for. */
export function runOptionsOf({ given }: Command["flags"]): RunOptions {
  const { compression: tempCompression, wait: _, ...running } = flagValues(given, RUN_FLAGS);
  return { ...running, tempCompression };
}
