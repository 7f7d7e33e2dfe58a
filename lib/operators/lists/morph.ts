import { UsageError } from "../../core/errors.ts";
import { createSamples, type Frame, type Header, headerOf, shareFrame } from "../../core/frame.ts";
import { convertFrame, richestFormat } from "../../core/pixel_format.ts";
import { Frames, type FramesLike, toFrames } from "../../engine/frames.ts";
import { readFrames } from "../../engine/map.ts";
import { type FramePlan, planOfFrame, withStep } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import { defineOperator, type OperatorFunction } from "../define.ts";
import { resize } from "../geometry/resize.ts";

/** A point on the way to another frame. */
export interface CrossFadeOptions {
  readonly towards: Frame;
  /** From 0, the frame itself, to 1. */
  readonly share: number;
}

function fadedHeader(from: Header, { towards, share }: CrossFadeOptions): Header {
  const between = (side: "width" | "height"): number => Math.round(from[side] + share * (towards[side] - from[side]));
  return { ...headerOf(from), ...richestFormat([from, towards]), width: between("width"), height: between("height") };
}

/** Blends the samples, and the size, with those of another frame. */
export const crossFade: OperatorFunction<CrossFadeOptions> = defineOperator<CrossFadeOptions>({
  name: "cross-fade",
  home: "marey:lists",
  header: fadedHeader,
  apply(frame, options): Frame {
    const header = fadedHeader(frame, options), { width, height, type } = header, { share } = options;
    const [from, to] = [frame, options.towards].map((end) => convertFrame(end, header))
      .map((end) => end.width === width && end.height === height ? end.data : resize(end, { width, height }).data);
    const data = createSamples(type, from.length), half = type === "f32" ? 0 : 0.5;
    for (let i = 0; i < data.length; i++) data[i] = from[i] + share * (to[i] - from[i]) + half;
    return { ...header, data };
  },
});

/** Puts `count` blended frames between each two. */
export function morph(input: FramesLike, count: number): Frames {
  if (!Number.isInteger(count) || count < 0) throw new UsageError(`expected a whole number of frames, got ${count}`);
  const frames = toFrames(input), length = frames.length && frames.length + (frames.length - 1) * count;
  const plans = async function* (run: Run): AsyncGenerator<FramePlan> {
    let earlier: FramePlan | undefined;
    for await (const frame of readFrames(run, frames)) {
      const towards = shareFrame(frame);
      for (let step = 1; earlier && step <= count; step++) {
        yield withStep(earlier, crossFade.definition, { towards, share: step / (count + 1) });
      }
      yield earlier = planOfFrame(towards);
    }
  };
  return new Frames(plans, frames.options, length);
}
