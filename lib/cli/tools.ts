import type { Option } from "./magick/options/option.ts";

/** A tool's entry. It returns its exit code, or nothing for 0. */
export type ToolMain = (words: readonly string[]) => number | void | Promise<number | void>;

/** One of the programs behind `marey TOOL`. */
export interface Tool {
  readonly summary: string;
  /** `OPTIONS` are the ImageMagick-style options that only this tool has. */
  load(): Promise<{ main: ToolMain; OPTIONS?: readonly Option[] }>;
}

/** The tools by name. Each is imported only when it is run. */
export const TOOLS: Readonly<Record<string, Tool>> = {
  chrono: { summary: "Turn a sequence of frames into one picture", load: () => import("./chrono/main.ts") },
  convert: { summary: "Convert and edit pictures; the default tool", load: () => import("./magick/tools/convert.ts") },
  mogrify: { summary: "Edit pictures in place", load: () => import("./magick/tools/mogrify.ts") },
  identify: { summary: "Describe pictures", load: () => import("./magick/tools/identify.ts") },
  compare: { summary: "Measure and show how two pictures differ", load: () => import("./magick/tools/compare.ts") },
  composite: { summary: "Lay one picture over another", load: () => import("./magick/tools/composite.ts") },
  montage: { summary: "Arrange pictures on a sheet", load: () => import("./magick/tools/montage.ts") },
  conjure: { summary: "Run an MSL script", load: () => import("./magick/tools/conjure.ts") },
  ninox: { summary: "Centre, crop and rank the frames of a planetary capture", load: () => import("./ninox/main.ts") },
  stack: { summary: "Stack a planetary capture into one sharp picture", load: () => import("./stack/main.ts") },
  animate: { summary: "Play a sequence in the browser", load: () => import("./viewer/animate.ts") },
  display: { summary: "Show pictures in the browser", load: () => import("./viewer/display.ts") },
  darkroom: { summary: "Tune a chronophotograph by eye", load: () => import("./viewer/darkroom.ts") },
  import: { summary: "Capture the screen or a window", load: () => import("./import/main.ts") },
  editors: { summary: "Install the plug-ins for Krita and GIMP", load: () => import("./editors/main.ts") },
  list: { summary: "List modes, selectors, formats or options", load: () => import("./list.ts") },
  help: { summary: "Explain a tool or an option", load: () => import("./explain.ts") },
  shims: { summary: "Write launchers named convert, chrono-photo and so on", load: () => import("./shims.ts") },
  completions: { summary: "Print completions for bash, zsh or fish", load: () => import("./completions/main.ts") },
};
