// Takes the camera's own glow out of frames.
import type { Frame } from "../core/frame.ts";
import { shareFrame } from "../core/frame.ts";
import type { Orientation } from "../core/metadata.ts";
import type { Frames } from "../engine/frames.ts";
import { type FramePlan, withStep } from "../engine/plan.ts";
import type { Run } from "../engine/run.ts";
import { orient } from "../operators/geometry/orient.ts";
import { calibrate } from "../operators/calibration/calibrate.ts";
import { masterOf } from "../operators/calibration/master.ts";
import { coverPixels, findHotSpots, pixelsOfSpots } from "./hot_pixels.ts";

/** The turn that has been planned for a frame since it left the sensor. */
function turnOf({ steps }: FramePlan): Orientation {
  const turn = steps.findLast(({ operator }) => operator.name === orient.definition.name);
  return (turn?.options as { orientation?: Orientation } | undefined)?.orientation ?? 1;
}

/**
 * Subtracts the mean of some dark frames, which must lie as the sensor stored them. Their hot pixels are covered too:
 * subtracting from a clipped or gamma-encoded value would leave a black dot.
 */
export async function subtractDarks(run: Run, frames: Frames, darks: Frames): Promise<Frames> {
  const master = await masterOf(run, darks), turned = new Map<Orientation, { dark: Frame; pixels: Int32Array }>();
  return frames.mapPlans((plan) => {
    const orientation = turnOf(plan);
    if (!turned.has(orientation)) {
      const dark = orientation === 1 ? master : shareFrame(orient(master, { orientation }));
      turned.set(orientation, { dark, ...pixelsOfSpots(findHotSpots(dark)) });
    }
    const { dark, pixels } = turned.get(orientation)!, calibrated = withStep(plan, calibrate.definition, { dark });
    return pixels.length > 0 ? withStep(calibrated, coverPixels.definition, { pixels }) : calibrated;
  });
}
