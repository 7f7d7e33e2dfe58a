import { UsageError } from "../core/errors.ts";
import type { Frame } from "../core/frame.ts";
import { type Frames, type FramesLike, toFrames } from "../engine/frames.ts";
import type { Mode } from "../engine/mode.ts";
import type { Run } from "../engine/run.ts";
import type { RunOptions } from "../engine/run_options.ts";
import { runMode } from "../engine/run_mode.ts";
import { accumulate } from "../operators/lists/accumulate.ts";
import { middlePixel } from "../operators/lists/middle_pixel.ts";
import { findDefinition, loadCatalogue } from "./plugins.ts";
import { startRun } from "./start_run.ts";

/**
 * What is worked out through time, for each sample on its own; alpha is one more channel. Only `median` takes whole
 * pixels: that of middle brightness. `subtract` takes the result so far from the next frame.
 */
export type SequenceMethod =
  | "mean"
  | "median"
  | "min"
  | "max"
  | "add"
  | "subtract"
  | "multiply"
  | "rms"
  | "and"
  | "or"
  | "xor";

async function modeFor(method: SequenceMethod, deepMean: boolean): Promise<[Mode, object]> {
  if (method === "median") return [middlePixel, {}];
  if (accumulate.parameters!.method.choices!.includes(method)) return [accumulate, { method }];
  if (!/^(mean|min|max)$/.test(method)) {
    throw new UsageError(`expected a method such as mean or median, got "${method}"`);
  }
  const mode = findDefinition(await loadCatalogue(), "mode", method, "method") as Mode;
  return [mode, { transparency: "channel", ...method === "mean" && deepMean && { depth: 16 } }];
}

/** {@linkcode evaluateSequence} within a run. With `deepMean`, a mean has 16 bits. */
export async function evaluateWithin(
  run: Run,
  frames: Frames,
  method: SequenceMethod,
  deepMean = false,
): Promise<Frame> {
  const [mode, options] = await modeFor(method, deepMean);
  return (await run.timed(mode.name, () => runMode(run, mode, frames, { options }))).picture;
}

/**
 * Makes one picture of frames by plain arithmetic, as ImageMagick's `-evaluate-sequence` does.
 *
 * ```ts
 * import { evaluateSequence, open, step } from "../../mod.ts";
 *
 * await evaluateSequence(step(await open("demo:"), 12), "median");
 * ```
 */
export async function evaluateSequence(
  input: FramesLike,
  method: SequenceMethod,
  options: RunOptions = {},
): Promise<Frame> {
  const frames = toFrames(input);
  using run = startRun(frames.options, options);
  const picture = await evaluateWithin(run, frames, method);
  run.complete(method);
  return picture;
}
