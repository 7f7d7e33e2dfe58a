import type { Clip } from "../engine/frames.ts";
import type { Run } from "../engine/run.ts";
import type { Nightscape, NightscapeRequest } from "./nightscape/nightscape.ts";
import type { RetouchedSky, Retouching } from "./retouch.ts";

export type { Nightscape, NightscapeRequest } from "./nightscape/nightscape.ts";
export type { RetouchedSky, Retouching } from "./retouch.ts";
export { LastingLight } from "./lasting.ts";
export { type TrailState, TrailTracker } from "./trail_tracker.ts";

/** Removes the hot pixels from a stack of star trails, and closes its gaps. */
export async function retouchTrails(request: Retouching): Promise<RetouchedSky> {
  return (await import("./retouch.ts")).retouch(request);
}

/** Stacks the sky of a clip on the stars and its ground on itself, and joins them along the horizon. */
export async function stackNightscape(run: Run, clip: Clip, request: NightscapeRequest): Promise<Nightscape> {
  return await (await import("./nightscape/nightscape.ts")).makeNightscape(run, clip, request);
}
