import * as parameter from "../../core/parameter_types.ts";
import type { Parameter } from "../../core/parameters.ts";
import { RUN_PARAMETERS } from "../../engine/run_options.ts";
import { VIDEO_PARAMETERS } from "../video/options.ts";

type Text = Parameter<string | undefined>;

/** The flags that name inputs and outputs. */
export const FILE_FLAGS: Readonly<
  Record<"pattern" | "output" | "outputBlend" | "outputSource" | "outputMasks" | "report", Text>
> = {
  pattern: parameter.text({
    syntax: "GLOB",
    short: "p",
    help: "The input files, in place of positional ones; quote it",
  }),
  output: parameter.text({ syntax: "FILE", short: "o", help: "The picture to write; ppm:- writes to stdout" }),
  outputBlend: parameter.text({ syntax: "FILE", help: "Also write how much of the background is covered, as grey" }),
  outputSource: parameter.text({ syntax: "FILE", help: "Also write the frame that each pixel came from, in 16 bits" }),
  outputMasks: parameter.text({ syntax: "FOLDER/", help: "Also write the subject of each frame, as a grey PNG" }),
  report: parameter.text({ syntax: "FILE", help: "Write what was done, and how long it took, as JSON" }),
};

/** The flags that load and set up plug-ins. Both may be repeated. */
export const PLUGIN_FLAGS: Readonly<Record<"plugin" | "set", Text>> = {
  plugin: parameter.text({ syntax: "MODULE", help: "Load modes, selectors, operators and codecs from a path or URL" }),
  set: parameter.text({
    syntax: "NAME=VALUE",
    help: "Set a parameter of the mode or of a selector; OWNER.NAME sets just that one's",
  }),
};

/** The flags that change only what the tool says. */
export const TOOL_FLAGS: Readonly<Record<"printPath" | "debug" | "help" | "version", Parameter<boolean>>> = {
  printPath: parameter.boolean({ default: false, help: "Print the full path of the picture once it is written" }),
  debug: parameter.boolean({ default: false, short: "d", help: "Print the options as understood, and stack traces" }),
  help: parameter.boolean({ default: false, short: "h", help: "Print this help" }),
  version: parameter.boolean({ default: false, short: "V", help: "Print the version" }),
};

/** Those flags of trail videos that `-chrono` takes too. */
export const TRAIL_FLAGS: Pick<typeof VIDEO_PARAMETERS, "trail" | "trailOnly"> = {
  trail: VIDEO_PARAMETERS.trail,
  trailOnly: VIDEO_PARAMETERS.trailOnly,
};

/** The flags of trail videos. */
export const VIDEO_FLAGS: typeof VIDEO_PARAMETERS & { readonly resume: Parameter<boolean> } = {
  ...VIDEO_PARAMETERS,
  resume: parameter.boolean({ default: false, help: "Skip the numbered pictures that are written already" }),
};

const { tempCompression, ...SAME_NAMED } = RUN_PARAMETERS;

/** The options of the run, under chrono-photo's names. */
export const RUN_FLAGS: typeof SAME_NAMED & {
  readonly compression: typeof tempCompression;
  readonly wait: Parameter<boolean>;
} = {
  ...SAME_NAMED,
  compression: { ...tempCompression, short: "c", help: "Compress the frames that go to --temp-dir" },
  wait: parameter.boolean({ default: false, short: "w", help: "On a terminal, wait for Enter before ending" }),
};
