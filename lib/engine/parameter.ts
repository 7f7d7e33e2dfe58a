// The ways to declare a parameter, as plug-ins see them.
import { isFrame } from "../core/frame.ts";
import type { Declaration } from "../core/parameter_types.ts";
import type { Parameter } from "../core/parameters.ts";
import { type Frames, type FramesLike, toFrames } from "./frames.ts";

export { boolean, bytes, choice, custom, integer, number, rectangle, text } from "../core/parameter_types.ts";

/**
 * Declares further frames for a mode, such as dark frames. Users name a file, a folder or a pattern, which `chrono`
 * opens. Only `prepare` and a clip mode's `run` can read them.
 */
export function input(declared: Declaration): Parameter<Frames | undefined> {
  return {
    syntax: "INPUT",
    ...declared,
    type: "input",
    read: (given) =>
      typeof given === "string" ? given as never : toFrames(isFrame(given) ? [given] : given as FramesLike),
  };
}
