// What a mode needs of planet stacking. The work is imported only when it is done.
import type { Frames } from "../engine/frames.ts";
import type { Run } from "../engine/run.ts";
import type { PlanetStack, PlanetStackOptions } from "./stack/types.ts";

/** How a mode has a capture stacked: as for `stackPlanet`, but with whole captures of darks and flats. */
export interface CaptureOptions extends Omit<PlanetStackOptions, "dark" | "flat"> {
  /** Frames taken with no light. Their mean is subtracted. */
  readonly dark?: Frames;
  /** Frames taken in even light. Their mean is divided by. */
  readonly flat?: Frames;
}

/** Stacks a capture of a planet, the Moon or the Sun within a run, as `stackPlanet` does. */
export async function stackCapture(run: Run, frames: Frames, options: CaptureOptions = {}): Promise<PlanetStack> {
  const [{ stackWithin }, { masterOf }] = await Promise.all([
    import("./stack/stack.ts"),
    import("../operators/calibration/master.ts"),
  ]);
  const dark = options.dark && await masterOf(run, options.dark);
  const flat = options.flat && await masterOf(run, options.flat);
  return await stackWithin(run, frames, { ...options, dark, flat });
}
