import { UsageError } from "../../core/errors.ts";
import { type FrameRange, inRange, readFrameRange } from "../../core/frame_range.ts";
import { Clip, Frames, type FramesLike, toFrames } from "../../engine/frames.ts";
import type { FramePlan } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";

/** A clip for a clip or an array, else a stream. */
export type SameKind<Input> = Input extends Clip | readonly unknown[] ? Clip : Frames;

/** Keeps the frames whose position passes a test, and reads nothing from `end` on. The others are never decoded. */
export function keepPositions<Input extends FramesLike>(
  input: Input,
  keep: (position: number) => boolean,
  end = Infinity,
): SameKind<Input> {
  const frames = toFrames(input);
  if (frames instanceof Clip) {
    return new Clip(frames.items.slice(0, end).filter((_, position) => keep(position)), frames.options);
  }
  const plans = async function* (run: Run): AsyncGenerator<FramePlan> {
    let position = 0;
    for await (const plan of end > 0 ? frames.plans(run) : []) {
      if (keep(position)) yield plan;
      if (++position >= end) return;
    }
  };
  return new Frames(plans, frames.options) as SameKind<Input>;
}

/** Keeps a range of frames, given as an object or like `10/50/2`. */
export function range<Input extends FramesLike>(frames: Input, which: FrameRange | string): SameKind<Input> {
  let checked: FrameRange;
  try {
    checked = readFrameRange(which);
  } catch (error) {
    throw new UsageError(`the range of frames: ${(error as Error).message}, got ${JSON.stringify(which)}`);
  }
  return keepPositions(frames, (position) => inRange(position, checked), checked.end);
}

/** Keeps the first `count` frames. */
export function take<Input extends FramesLike>(frames: Input, count: number): SameKind<Input> {
  return count === 0 ? keepPositions(frames, () => false, 0) : range(frames, { end: count });
}

/** Leaves out the first `count` frames. */
export function skip<Input extends FramesLike>(frames: Input, count: number): SameKind<Input> {
  return range(frames, { start: count });
}

/** Keeps every `interval`-th frame, starting with the first. */
export function step<Input extends FramesLike>(frames: Input, interval: number): SameKind<Input> {
  return range(frames, { step: interval });
}
