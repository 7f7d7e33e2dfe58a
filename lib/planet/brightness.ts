import type { Frame } from "../core/frame.ts";
import { LUMA } from "../core/pixel_format.ts";
import type { Arena } from "../kernels/arena.ts";
import { binomial } from "../vision/filters.ts";
import { greyPlane, type Plane } from "../vision/plane.ts";

/** A frame's brightness, with a mosaic's pattern left in. Without an arena, it is a plane of its own. */
export function rawBrightness(frame: Frame, arena?: Arena): Plane {
  return greyPlane(frame, LUMA, arena);
}

/** A frame's brightness. */
export function brightness(frame: Frame, arena?: Arena): Plane {
  const plane = rawBrightness(frame, arena);
  return frame.meta.bayer ? binomial(plane) : plane;
}
