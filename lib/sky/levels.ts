import type { Frame } from "../core/frame.ts";
import { greyPlane } from "../vision/plane.ts";

/** A frame's brightness: the mean of each pixel's colours, from 0 to 255 at any depth. */
export function levelsOf(frame: Frame): Float32Array {
  return greyPlane(frame, [85, 85, 85]).data;
}
