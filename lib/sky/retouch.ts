import type { Frame } from "../core/frame.ts";
import { fillGaps } from "./gaps.ts";
import { coverPixels, findHotSpots, type HotSpot, pixelsOfSpots } from "./hot_pixels.ts";
import { levelsOf } from "./levels.ts";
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
