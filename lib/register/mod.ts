import { resolveParameters } from "../core/parameters.ts";
import { Clip, type FramesLike, toFrames } from "../engine/frames.ts";
import { readFrames } from "../engine/map.ts";
import { planOfFrame } from "../engine/plan.ts";
import { Run } from "../engine/run.ts";
import { makeUniform } from "../engine/uniform.ts";
import { ALIGN_PARAMETERS, type AlignOptions, type CameraState } from "./options.ts";

export { canvasLayout, type ClipJob, type FrameView, viewFrames, wholeClip } from "./layout.ts";
export type { AlignModel, AlignOptions, CameraState, CanvasChoice, CanvasLayout } from "./options.ts";

/** A clip that outlives the run. What cannot be read twice is kept in memory, since the spool ends with the run. */
async function lastingClip(run: Run, input: FramesLike): Promise<Clip> {
  const frames = toFrames(input);
  if (frames instanceof Clip && frames.items.every((plan) => plan.header)) return frames;
  return new Clip(await Array.fromAsync(readFrames(run, frames), (frame) => planOfFrame(frame)), frames.options);
}

function checked(owner: string, options: AlignOptions): Required<AlignOptions> {
  return resolveParameters(owner, ALIGN_PARAMETERS, { ...options, align: options.align ?? "auto" });
}

/**
 * Undoes the camera's motion, and optionally its flicker. The frames are measured now and resampled when they are read.
 *
 * ```ts
 * import { alignFrames, open } from "../../mod.ts";
 *
 * const steady = await alignFrames(await open("demo:"), { canvas: "first", matchExposure: true });
 * console.log(steady.length);
 * ```
 */
export async function alignFrames(input: FramesLike, options: AlignOptions = {}): Promise<Clip> {
  const frames = toFrames(input), values = checked("alignFrames", options);
  const { arrange } = await import("./arrange.ts");
  using run = new Run(frames.options);
  const { clip, doubt } = await arrange(run, await lastingClip(run, frames), values);
  if (doubt) run.warn(doubt);
  return clip;
}

/**
 * Measures how each frame lies against the first, and changes nothing.
 *
 * ```ts
 * import { measureCamera, open } from "../../mod.ts";
 *
 * const states = await measureCamera(await open("demo:"), { align: "shift" });
 * console.log(states.map(({ matrix }) => [matrix[2], matrix[5]]));
 * ```
 */
export async function measureCamera(
  input: FramesLike,
  options: Omit<AlignOptions, "canvas"> = {},
): Promise<CameraState[]> {
  const frames = toFrames(input), { align, matchExposure } = checked("measureCamera", options);
  const { measureClip } = await import("./measure.ts");
  using run = new Run(frames.options);
  return await measureClip(run, makeUniform(await lastingClip(run, frames)).clip, align, matchExposure);
}
