// Tells a starry sky from other dark pictures, at a glance.
import { type Plane, planeOf } from "../../vision/plane.ts";
import { quantile } from "../../vision/statistics.ts";
import { scatteredValues } from "../dim.ts";
import { calmPeaks, noiseFloor, noiseOf, RING, stepOf } from "./detect.ts";

/** A night sky is darker than this in two thirds of the picture. */
const BRIGHTEST_NIGHT = 0.45;
/** It has so many bright points, and so many times more than dark ones. Texture has about as many of each. */
const LEAST_POINTS = 15, BRIGHT_TO_DARK = 6;
/** Its bright stars stand so many times over nine tenths of its detail. Real nights reach 9.6 or more; daylight scenes 6.2 at most. */
const OVER_TEXTURE = 8;

function negated({ width, height, data }: Plane): Plane {
  const negative = planeOf(width, height), values = negative.data;
  for (let p = 0; p < values.length; p++) values[p] = -data[p];
  return negative;
}

/** Whether a smoothed plane, which may be much reduced but is not dim, shows a starry sky. */
export function isStarry(plane: Plane): boolean {
  const { width, height, data } = plane;
  if (Math.min(width, height) <= 2 * RING || quantile(scatteredValues(plane, 500), 2 / 3) > BRIGHTEST_NIGHT) {
    return false;
  }
  const noise = Math.max(noiseOf(plane), noiseFloor({ type: "u8" })), bright = calmPeaks(plane, noise);
  if (bright.length < LEAST_POINTS) return false;
  let dark: ReturnType<typeof calmPeaks> | undefined;
  // The ground has dark points and texture of its own, so the upper parts of the picture are judged by themselves too.
  return [1 / 3, 2 / 3, 1].some((share) => {
    const isInPart = ({ pixel }: { pixel: number }): boolean => pixel < share * data.length,
      stars = bright.filter(isInPart);
    if (stars.length < LEAST_POINTS) return false;
    const part = { ...plane, height: Math.max(2 * RING + 1, Math.floor(share * height)) }, detail = stepOf(part, 0.9);
    if (!(stars[LEAST_POINTS >> 1].height > OVER_TEXTURE * Math.max(noise, detail))) return false;
    dark ??= calmPeaks(negated(plane), noise);
    return stars.length >= BRIGHT_TO_DARK * dark.filter(isInPart).length;
  });
}
