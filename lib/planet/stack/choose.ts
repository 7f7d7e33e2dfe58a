// Which frames go into each region.
import { clamp } from "../../core/numbers.ts";
import type { BestFrames } from "../parameters.ts";
import { type Plane, planeOf } from "../../vision/plane.ts";

const USUAL_SHARE = 0.15;
/** Fewer frames than this leave more noise than they spare blur. */
const USUAL_LEAST = 12;

/** How many of so many usable frames each region keeps. */
export function countToKeep(best: BestFrames | undefined, usable: number): number {
  const wanted = !best
    ? Math.max(USUAL_SHARE * usable, Math.min(USUAL_LEAST, usable / 2))
    : "count" in best
    ? best.count
    : best.share * usable;
  return clamp(Math.round(wanted), 1, usable);
}

/** For each frame, in place of its sharpness: 1 in the regions where it is among the best, else 0. Earlier ones win ties. */
export function chooseByRegion(sharpness: readonly Plane[], keep: number): Plane[] {
  const chosen = sharpness.map(({ width, height }) => planeOf(width, height));
  const values = new Float32Array(sharpness.length);
  for (let region = 0; region < sharpness[0].data.length; region++) {
    sharpness.forEach(({ data }, frame) => values[frame] = data[region]);
    const sorted = values.toSorted(), least = sorted[values.length - keep];
    let ties = sorted.lastIndexOf(least) + 1 - (values.length - keep);
    values.forEach((value, frame) =>
      chosen[frame].data[region] = value > least || (value === least && ties-- > 0) ? 1 : 0
    );
  }
  return chosen;
}
