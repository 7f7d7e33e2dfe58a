// The double-dash options within an ImageMagick-style command line.
import type { Definition } from "../../../core/definition.ts";
import { UsageError } from "../../../core/errors.ts";
import * as parameter from "../../../core/parameter_types.ts";
import type { Parameters } from "../../../core/parameters.ts";
import { RUN_PARAMETERS } from "../../../engine/run_options.ts";
import { OPEN_PARAMETERS } from "../../../pipeline/open/open.ts";
import { isModuleSpecifier, loadCatalogue } from "../../../pipeline/plugins.ts";
import { SAVE_PARAMETERS } from "../../../pipeline/save/save.ts";
import { FILE_FLAGS, PLUGIN_FLAGS, TOOL_FLAGS, TRAIL_FLAGS } from "../../../pipeline/command/options.ts";
import { pluginsNamed, recipeFlags } from "../../../pipeline/command/recipe_flags.ts";
import { type Flag, readFlag } from "../../../pipeline/command/flags.ts";
import type { Use } from "../options/option.ts";

/** The flags that hold for the whole command, wherever they stand. */
export const COMMAND_FLAGS: Parameters = {
  plugin: PLUGIN_FLAGS.plugin,
  allowPipes: parameter.boolean({ default: false, help: "Let a file name such as '|command' run that command" }),
  report: FILE_FLAGS.report,
  ...OPEN_PARAMETERS,
  ...SAVE_PARAMETERS,
  ...RUN_PARAMETERS,
  help: TOOL_FLAGS.help,
  debug: { ...TOOL_FLAGS.debug, help: "Print stack traces" },
};

/** Collects the flags of one command line. */
export interface DoubleDashReader {
  readonly catalogue: readonly Definition[];
  /** The values of those that hold for the whole command. */
  readonly given: Record<string, string>;
  /** Reads the flag at a position, for the command or the `-chrono` before it, and returns the next position. */
  read(at: number, chrono: Use | undefined): number;
}

/** Loads the plug-ins that a command line names, since they may declare flags. */
export async function doubleDashReader(words: readonly string[]): Promise<DoubleDashReader> {
  const modes = words.filter((word, at) => words[at - 1] === "-chrono" && isModuleSpecifier(word));
  const catalogue = await loadCatalogue([...pluginsNamed(words), ...modes]), given: Record<string, string> = {};
  const { outputBlend, outputSource } = FILE_FLAGS, owned = new Map<Use, Flag[]>();
  const declared = { ...recipeFlags(catalogue), ...TRAIL_FLAGS, outputBlend, outputSource, ...COMMAND_FLAGS };
  const read = (at: number, chrono: Use | undefined): number => {
    const flag = readFlag(words, at, declared);
    if (Object.hasOwn(COMMAND_FLAGS, flag.name)) given[flag.name] = flag.value;
    else if (!chrono) {
      throw new UsageError(
        `${words[at]} belongs to a -chrono, but there is none before it; did you mean marey chrono?`,
      );
    } else {
      const flags = [...owned.get(chrono) ?? [], flag];
      owned.set(chrono, flags);
      chrono.flags = {
        given: Object.fromEntries(flags.map(({ name, value }) => [name, value])),
        all: (name) => flags.filter((one) => one.name === name).map((one) => one.value),
        positional: [],
      };
    }
    return flag.next;
  };
  return { catalogue, given, read };
}
