import type { Frame } from "../core/frame.ts";

export { type TrailState, TrailTracker } from "./trail_tracker.ts";

/** A stack of star trails, and what to do to it. */
export interface Retouching {
  /** The trails. */
  readonly picture: Frame;
  /** Each pixel's darkest colour. */
  readonly darkest: Frame;
  /** The position of the frame that each pixel of the picture came from. */
  readonly winner: Frame;
  /** Whether to cover points that shine in every frame and are sharper than a star. */
  readonly removesHotPixels: boolean;
  /** Whether to draw each star's way between the exposures. */
  readonly fillsGaps: boolean;
}

/** What {@linkcode retouchTrails} made. */
export interface RetouchedSky {
  /** The finished trails. */
  readonly picture: Frame;
  /** Like `winner`, with the earlier frame for the pixels of a gap. */
  readonly source: Frame;
  /** How many hot pixels were covered. */
  readonly hotPixels: number;
  /** False if that was not asked for, or no stars were found to move together. */
  readonly gapsFilled: boolean;
}

/** Removes the hot pixels from a stack of star trails, and closes its gaps. */
export async function retouchTrails(request: Retouching): Promise<RetouchedSky> {
  return (await import("./retouch.ts")).retouch(request);
}
