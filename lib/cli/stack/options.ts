import { UsageError } from "../../core/errors.ts";
import * as parameter from "../../core/parameter_types.ts";
import type { Parameter, Parameters } from "../../core/parameters.ts";
import { RUN_PARAMETERS } from "../../engine/run_options.ts";
import { TRIM_PARAMETERS } from "../../pipeline/chrono/trim_stage.ts";
import { OPEN_PARAMETERS } from "../../pipeline/open/options.ts";
import { PLANET_PARAMETERS } from "../../planet/parameters.ts";
import { TOOL_FLAGS as CHRONO_TOOL_FLAGS } from "../../pipeline/command/options.ts";
import { type Flags, parseFlags } from "../../pipeline/command/flags.ts";
import { helpFlags } from "../help.ts";

/** The flags that name files. */
export const FILE_FLAGS: Readonly<
  Record<"output" | "dark" | "flat" | "plot" | "report", Parameter<string | undefined>>
> = {
  output: parameter.text({
    syntax: "FILE|FOLDER",
    short: "o",
    help: "The stack. In a folder, or with several captures, names begin with the time as WinJUPOS reads it",
  }),
  dark: parameter.text({ syntax: "FILE", help: "Subtract this dark frame, or the mean of this capture" }),
  flat: parameter.text({ syntax: "FILE", help: "Divide by this flat field, or by the mean of this capture" }),
  plot: parameter.text({ syntax: "FILE", help: "Draw the quality of the frames, in order of time and of rank" }),
  report: parameter.text({ syntax: "FILE", help: "Write each frame's quality, position and fault as JSON" }),
};

/** Overrides the guess at the byte order of a SER. */
export const ENDIAN: Parameter<"little" | "big" | undefined> = parameter.choice({
  choices: ["little", "big"],
  help: "The byte order of a 16-bit SER; by default the one that gives the smoother picture",
});

/** The flags for reading captures. */
export const READ_FLAGS: typeof OPEN_PARAMETERS & { readonly endian: typeof ENDIAN } = {
  ...OPEN_PARAMETERS,
  endian: ENDIAN,
};

const { slice: _slice, ...running } = RUN_PARAMETERS;

/** The options of the run that bear on whole frames. */
export const RUN_FLAGS: Omit<typeof RUN_PARAMETERS, "slice"> = running;

/** The flags that ask the tool to speak. */
export const TOOL_FLAGS: typeof CHRONO_TOOL_FLAGS = {
  ...CHRONO_TOOL_FLAGS,
  debug: { ...CHRONO_TOOL_FLAGS.debug, help: "Print stack traces" },
};

/** Every flag of `marey stack`. */
export const FLAGS: Parameters = {
  ...FILE_FLAGS,
  ...PLANET_PARAMETERS,
  ...TRIM_PARAMETERS,
  ...READ_FLAGS,
  ...RUN_FLAGS,
  ...TOOL_FLAGS,
};

/** Takes the command line of `marey stack` apart. */
export function parseStackCommand(words: readonly string[]): Flags {
  const filled = words.map((word, at) =>
    word === "--sharpen" && !/^[\d.]+(,[\d.]+)*$/.test(words[at + 1] ?? "") ? "--sharpen=1" : word
  );
  const flags = parseFlags(filled, FLAGS), { help, version, output } = flags.given;
  if (help ?? version) return flags;
  if (flags.positional.length === 0) throw new UsageError("expected a capture: a SER, a video or a folder; see --help");
  if (output === undefined) throw new UsageError("expected --output FILE, or a folder to write into");
  return flags;
}

/** The text of `marey stack --help`. */
export function stackHelp(): string {
  return "Stacks a capture of a planet, the Moon or the Sun into one sharp picture.\n\n" +
    "Usage: marey stack CAPTURE… -o out.tif [OPTIONS]\n" +
    helpFlags("Files", FILE_FLAGS) + helpFlags("Stacking", PLANET_PARAMETERS) +
    helpFlags("Reading", { ...TRIM_PARAMETERS, ...READ_FLAGS }) +
    helpFlags("Running", { ...RUN_FLAGS, ...TOOL_FLAGS }) +
    "\nTry: marey stack jupiter.ser -o jupiter.tif --sharpen\n";
}
