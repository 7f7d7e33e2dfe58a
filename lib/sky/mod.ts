import type { RetouchedSky, Retouching } from "./retouch.ts";

export type { RetouchedSky, Retouching } from "./retouch.ts";
export { type TrailState, TrailTracker } from "./trail_tracker.ts";

/** Removes the hot pixels from a stack of star trails, and closes its gaps. */
export async function retouchTrails(request: Retouching): Promise<RetouchedSky> {
  return (await import("./retouch.ts")).retouch(request);
}
