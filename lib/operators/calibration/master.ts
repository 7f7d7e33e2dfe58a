import { InputError } from "../../core/errors.ts";
import { createFrame, type Frame, shareFrame } from "../../core/frame.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import type { Frames } from "../../engine/frames.ts";
import { readFrames } from "../../engine/map.ts";
import type { Run } from "../../engine/run.ts";
import { sizeError } from "../../engine/uniform.ts";
import { fillGaps } from "./fill_gaps.ts";

/** The mean of a capture of darks or flats, as floats in shared memory. */
export async function masterOf(run: Run, frames: Frames): Promise<Frame> {
  let mean: Frame | undefined, count = 0;
  for await (const frame of readFrames(run, frames)) {
    mean ??= createFrame({ ...frame, type: "f32" }, frame.meta);
    if (frame.width !== mean.width || frame.height !== mean.height) {
      throw sizeError(mean, [{ name: frame.meta.name ?? `frame ${count}`, shape: frame }]);
    }
    const { data } = fillGaps(convertFrame(frame, mean)), share = 1 / ++count;
    for (let i = 0; i < data.length; i++) mean.data[i] += (data[i] - mean.data[i]) * share;
  }
  if (!mean) throw new InputError("expected at least one frame to calibrate with, got none");
  return shareFrame(mean);
}
