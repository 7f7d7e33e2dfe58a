import { type Frame, SAMPLE_RANGE } from "../core/frame.ts";
import { greyPlane } from "../vision/plane.ts";

/** A frame's brightness: the mean of each pixel's colours, from 0 to 255 at any depth. */
export function levelsOf(frame: Frame): Float32Array {
  // Summed in whole samples and scaled after, so that pixels of equal brightness stay exactly equal.
  const range = SAMPLE_RANGE[frame.type], sums = greyPlane(frame, [range, range, range]).data, scale = 255 / 3 / range;
  for (let p = 0; p < sums.length; p++) sums[p] *= scale;
  return sums;
}
