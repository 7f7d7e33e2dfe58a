import type { Option } from "./magick/options/option.ts";

/** A tool's entry. It returns its exit code, or nothing for 0. */
export type ToolMain = (words: readonly string[]) => number | void | Promise<number | void>;

/** Imports one of the programs behind `marey TOOL`. `OPTIONS` are the ImageMagick-style options that only it has. */
export type Tool = () => Promise<{ main: ToolMain; OPTIONS?: readonly Option[] }>;
