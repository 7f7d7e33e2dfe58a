import { fillGaps } from "./gaps.ts";
import { coverPixels, findHotSpots, type HotSpot, pixelsOfSpots } from "./hot_pixels.ts";
import { levelsOf } from "./levels.ts";
import type { RetouchedSky, Retouching } from "./mod.ts";
import { findSkyMotion, type SkyMotion } from "./sky_motion.ts";
import { findStarlight, type Starlight } from "./starlight.ts";

/** A star that has moved so many pixels has left every pixel that it lit. */
const CLEAR_WAY = 3;
/** Without that proof, a spot must have less spill than this, and vary by less than this share of its excess. */
const NO_SPILL = 0.08;

/** Whether a spot of the darkest picture cannot be a star that stood still, such as the pole star. */
function isNoStar({ x, y, excess, spill }: HotSpot, sky: Starlight, motion: SkyMotion | undefined): boolean {
  const time = motion?.intervals.reduce((sum, interval) => sum + interval, 0) ?? 0;
  if (motion && Math.hypot(...motion.velocity(x, y)) * time >= CLEAR_WAY) return true;
  return spill < NO_SPILL && sky.light[y * sky.width + x] < NO_SPILL * excess;
}

/** Removes hot pixels and closes gaps. */
export function retouch({ picture, darkest, winner, removesHotPixels, fillsGaps }: Retouching): RetouchedSky {
  let sky = findStarlight(picture, darkest, winner.data);
  const motion = findSkyMotion(sky), source = { ...winner, data: winner.data.slice() };
  const spots = removesHotPixels
    ? findHotSpots(darkest, sky.darkest).filter((spot) => isNoStar(spot, sky, motion))
    : [];
  if (spots.length > 0) {
    picture = coverPixels(picture, pixelsOfSpots(spots));
    sky = { ...sky, levels: levelsOf(picture) };
  }
  if (fillsGaps && motion) picture = fillGaps(picture, sky, motion, source.data);
  return { picture, source, hotPixels: spots.length, gapsFilled: fillsGaps && motion !== undefined };
}
