import { colourChannels, type Frame } from "../core/frame.ts";
import { clamp, indices } from "../core/numbers.ts";
import { dilate } from "../vision/masks.ts";
import { fillGaps } from "./gaps.ts";
import { coverPixels, distinctSpots, findHotSpots, type HotSpot, pixelsOfSpots } from "./hot_pixels.ts";
import { levelsOf } from "./levels.ts";
import { findSkyMotion, type SkyMotion } from "./sky_motion.ts";
import { findStains } from "./stains.ts";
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

/** A place is in the sky if a star has passed through its tile of this side, or through one that touches that. */
const TILE = 48;

/** A rough test for the sky. A star is light that the next frame carries on as the sky moves, which no lamp does. */
function skyTest({ width, height, light, winner }: Starlight, motion: SkyMotion): (pixel: number) => boolean {
  const grid = { width: Math.ceil(width / TILE), height: Math.ceil(height / TILE) };
  const tileOf = (p: number): number => Math.floor(p / width / TILE) * grid.width + Math.floor(p % width / TILE);
  const [lit, carried] = [0, 1].map(() => new Int32Array(grid.width * grid.height));
  for (let p = 0; p < light.length; p += 3) {
    if (light[p] === 0) continue;
    const time = motion.intervals[winner[p]] ?? 1, [across, down] = motion.velocity(p % width, p / width);
    const next = p + Math.round(time * down) * width + Math.round(time * across);
    lit[tileOf(p)]++;
    if (light[next] > 0 && winner[next] === winner[p] + 1) carried[tileOf(p)]++;
  }
  const starry = dilate(Uint8Array.from(carried, (count, tile) => +(count > 1 + lit[tile] / 4)), grid, 1);
  return (pixel) => starry[tileOf(pixel)] === 1;
}

/** Whether a spot of the lasting light stands alone where the sky moves. A slow star leaves a row of such spots. */
function standsAlone({ x, y }: HotSpot, lasting: Frame, motion: SkyMotion): boolean {
  const { width, height, channels, data } = lasting,
    [across, down] = motion.velocity(x, y),
    speed = Math.hypot(across, down);
  if (speed * motion.intervals.length < 2 * CLEAR_WAY) return false;
  const colours = indices(colourChannels(lasting)), steps = Math.ceil(CLEAR_WAY / speed);
  const at = (u: number, v: number, c: number): number =>
    data[(clamp(Math.round(v), 0, height - 1) * width + clamp(Math.round(u), 0, width - 1)) * channels + c];
  const gainAt = (u: number, v: number, c: number): number => {
    const aside = CLEAR_WAY / speed,
      own = Math.max(...[-0.5, 0.5].flatMap((i) => [-0.5, 0.5].map((j) => at(u + i, v + j, c))));
    return own - (at(u - aside * down, v + aside * across, c) + at(u + aside * down, v - aside * across, c)) / 2;
  };
  const colour = colours.reduce((best, c) => gainAt(x, y, c) > gainAt(x, y, best) ? c : best);
  return [steps, -steps].every((time) => gainAt(x + time * across, y + time * down, colour) < gainAt(x, y, colour) / 2);
}

function hotSpotsOf({ darkest, lasting }: Retouching, sky: Starlight, motion: SkyMotion | undefined): HotSpot[] {
  const steady = findHotSpots(darkest, sky.darkest).filter((spot) => isNoStar(spot, sky, motion));
  if (!lasting || !motion) return steady;
  const stains = findStains(lasting, skyTest(sky, motion)).filter((spot) => standsAlone(spot, lasting, motion));
  return distinctSpots([...steady, ...stains], sky.width);
}

/** Removes hot pixels and closes gaps. */
export function retouch(request: Retouching): RetouchedSky {
  const { darkest, winner, removesHotPixels, fillsGaps } = request;
  let { picture } = request;
  let sky = findStarlight(picture, darkest, winner.data);
  const motion = findSkyMotion(sky), source = { ...winner, data: winner.data.slice() };
  const spots = removesHotPixels ? hotSpotsOf(request, sky, motion) : [];
  if (spots.length > 0) {
    const { pixels } = pixelsOfSpots(spots), { width } = picture;
    const angles = motion && Float32Array.from(pixels, (p) => {
      const [across, down] = motion.velocity(p % width, p / width);
      return Math.atan2(down, across);
    });
    picture = coverPixels(picture, { pixels, angles });
    sky = { ...sky, levels: levelsOf(picture) };
  }
  if (fillsGaps && motion) picture = fillGaps(picture, sky, motion, source.data);
  const gapsFilled = fillsGaps && motion !== undefined;
  return { picture, source, hotPixels: spots.length, gapsFilled, knocks: motion?.knocks ?? [] };
}

/** A stack of star trails, and what to do to it. */
export interface Retouching {
  /** The trails. */
  readonly picture: Frame;
  /** Each pixel's darkest colour. */
  readonly darkest: Frame;
  /** What `LastingLight` found. With it, hot pixels go even if they do not shine in every frame. */
  readonly lasting?: Frame;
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
  /** The positions of the frames before which the camera has moved, so that the trails have a step. */
  readonly knocks: readonly number[];
}
