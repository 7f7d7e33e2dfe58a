import type { FrameRange } from "../../core/frame_range.ts";
import { resolveParameters } from "../../core/parameters.ts";
import { Frames, type FramesLike, toFrames } from "../../engine/frames.ts";
import { type FramePlan, planOfFrame } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import type { CheckedOptions } from "../chrono/checked_options.ts";
import { type ChronoOptions, recipeOf } from "../chrono/chrono.ts";
import { startRun } from "../start_run.ts";
import { defaultModeOf, VIDEO_PARAMETERS, type VideoShard } from "./options.ts";
import { videoPictures } from "./pictures.ts";
import type { VideoPicture } from "./render.ts";

/** The options of `chrono`, and those that say which frames go into which picture. */
export interface ChronoVideoOptions extends ChronoOptions {
  /** How long a trail the subject leaves: seconds, or text like `0.7s`, `20f` or `all`. The mode defaults to `strobe`. */
  readonly trail?: number | string;
  /** Makes the trail alone, on transparent frames. */
  readonly trailOnly?: boolean;
  /** The frames in the picture of a time, counted from that time: `0/25/.` moves, `./1/.` grows. All by default. */
  readonly videoIn?: FrameRange | string;
  /** The times to make pictures for. */
  readonly videoOut?: FrameRange | string;
  /** How many pictures are worked on at once. */
  readonly videoThreads?: number;
  /** Makes only one share of the pictures, also like `2/8`. */
  readonly shard?: VideoShard | string;
}

async function* picturesIn(
  run: Run,
  frames: Frames,
  { trail, trailOnly, videoIn, videoOut, videoThreads, shard, ...options }: ChronoVideoOptions,
  wanted: readonly string[] = [],
): AsyncGenerator<VideoPicture, void> {
  const settings = resolveParameters("the video", VIDEO_PARAMETERS, {
    trail,
    trailOnly,
    videoIn,
    videoOut,
    videoThreads,
    shard,
  });
  const mode = defaultModeOf(settings), recipe = await recipeOf(run, { ...options, mode: options.mode ?? mode });
  run.overall.lastStage = "video";
  yield* videoPictures(run, frames, { recipe, settings, wanted });
  run.complete("video");
}

/**
 * Like {@linkcode chronoVideo}, but yields each picture with its number, and with what `wanted` lists: `blend`, `source`.
 *
 * ```ts
 * import { chronoVideoPictures, open } from "../../../mod.ts";
 *
 * const options = { videoIn: "0/9/3", videoOut: "0/2/." };
 * for await (const { number, pictures } of chronoVideoPictures(await open("demo:"), options, ["blend"])) {
 *   console.log(number, pictures.blend.width);
 * }
 * ```
 */
export function chronoVideoPictures<const Given = ChronoVideoOptions>(
  input: FramesLike,
  options?: CheckedOptions<ChronoVideoOptions, Given>,
  wanted?: readonly string[],
): AsyncGenerator<VideoPicture, void>;
export async function* chronoVideoPictures(
  input: FramesLike,
  options: ChronoVideoOptions = {},
  wanted: readonly string[] = [],
): AsyncGenerator<VideoPicture, void> {
  const frames = toFrames(input);
  using run = startRun(frames.options, options);
  yield* picturesIn(run, frames, options, wanted);
}

/**
 * Turns a sequence into a trail video: one picture for each position of a window that moves or grows.
 * Nothing is read before the result is iterated, each frame is decoded once, and the input may be endless.
 *
 * ```ts
 * import { chronoVideo, open, take } from "../../../mod.ts";
 *
 * const trail = chronoVideo(await open("demo:"), { mode: "lighter", videoIn: "./1/." });
 * for await (const frame of take(trail, 3)) console.log(frame.width, frame.height);
 * ```
 */
export function chronoVideo<const Given = ChronoVideoOptions>(
  input: FramesLike,
  options?: CheckedOptions<ChronoVideoOptions, Given>,
): Frames;
export function chronoVideo(input: FramesLike, options: ChronoVideoOptions = {}): Frames {
  const frames = toFrames(input);
  // This run only checks and merges the options; the work is done in that of whoever reads the frames.
  using merged = startRun(frames.options, options);
  const checked = { ...options, untrusted: merged.options.untrusted };
  return new Frames(async function* (run: Run): AsyncGenerator<FramePlan> {
    for await (const { picture } of picturesIn(run, frames, checked)) yield planOfFrame(picture, true);
  }, merged.options);
}
