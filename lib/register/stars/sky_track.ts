// Follows the stars through a sequence. Each frame is matched with one key frame for as long as they overlap well, so
// errors do not add up; all frames share one lens.
import type { Point, Size } from "../../core/geometry.ts";
import { chain, IDENTITY, invert, type Matrix, project } from "../../core/matrix.ts";
import { spread } from "../../core/numbers.ts";
import { gridOf } from "../../vision/homography.ts";
import { quantile } from "../../vision/statistics.ts";
import { fieldWarp, planeWarp, type Warp } from "../warp.ts";
import type { Star } from "./detect.ts";
import { betterLens, fitMotion, isPerfect, type Lens, perfectLens, type StarPair } from "./lens.ts";
import { carry, matchStars, refineMatch, type StarMatch } from "./match.ts";
import { StarMap } from "./star_map.ts";

/** Where the sky lies in one frame. */
export interface SkyState {
  /** From the first frame's undistorted pixels to this one's. */
  readonly matrix: Matrix;
  readonly agreement: number;
  /** The median distance of a star from where the motion puts it, in pixels. */
  readonly error: number;
  /** Its stars that were found in another frame too. */
  readonly stars: readonly Star[];
}

/** The motion of the sky. */
export interface SkyTrack {
  readonly lens: Lens;
  /** Nothing for a frame whose stars match no other's. The first that has a state stands in for the first of all. */
  readonly frames: readonly (SkyState | undefined)[];
}

interface Link {
  readonly key: number;
  readonly match: StarMatch;
}

/** A frame that shows less than this share of its key becomes the next key. */
const GOOD_OVERLAP = 0.6;
/** So many frames are tried as the first key, in case the sequence begins with cloud or the lens cap. */
const OPENINGS = 6;
/** The lens is fitted to so many frames, in up to so many steps. */
const LENS_FRAMES = 4, LENS_STEPS = 6;

function overlap(matrix: Matrix, size: Size): number {
  return gridOf(size).map(([x, y]) => project(matrix, x, y))
    .filter(([x, y]) => x >= 0 && y >= 0 && x < size.width && y < size.height).length / 64;
}

/** A frame that matches one of the next two, or failing that the last. */
function firstKey(lens: Lens, frames: readonly (readonly Star[])[]): number | undefined {
  const matches = (key: number): boolean =>
    [...new Set([key + 1, key + 2, frames.length - 1])].some((other) =>
      other !== key && frames[other] && matchStars(lens, frames[key], new StarMap(frames[other], lens))
    );
  const positions = [...frames.keys()];
  return [...new Set([...positions.slice(0, 2), ...spread(positions, OPENINGS)])].find(matches);
}

/** So many frames later, even a slow sky has moved on, and a quick one is still in view. */
const LATER = 12;
/** A point that stays within the first number of pixels while the sky there moves by the second is no star. */
const STAYS = 0.7, MOVES_ON = 2;

/** A key's stars without the hot pixels and lamps, which its nearest frames cannot tell from slow stars. */
function withoutFixed(lens: Lens, frames: readonly (readonly Star[])[], key: number): readonly Star[] {
  const later = new StarMap(frames[Math.min(frames.length - 1, key + LATER)], lens);
  const match = matchStars(lens, frames[key], later);
  return frames[key].filter(({ x, y }) => {
    const [u, v] = match ? project(match.matrix, x, y) : [x, y];
    return Math.hypot(u - x, v - y) < MOVES_ON || !later.nearest(x, y, STAYS);
  });
}

/** Links each frame to a key, going from the first key in one direction. */
function follow(lens: Lens, frames: readonly (readonly Star[])[], first: number, step: number, links: Link[]): void {
  let key = first, last = first, toLast = IDENTITY, stride = IDENTITY;
  for (let at = first + step; frames[at]; at += step) {
    const map = new StarMap(frames[at], lens);
    let match = matchStars(lens, frames[key], map, chain(stride, toLast));
    if (last !== key && (!match || overlap(match.matrix, lens) < GOOD_OVERLAP)) {
      const nearer = matchStars(lens, frames[last], map, stride);
      if (nearer) [key, match, toLast] = [last, nearer, IDENTITY];
    }
    if (!match) continue;
    links[at] = { key, match };
    [last, stride, toLast] = [at, chain(match.matrix, invert(toLast)), match.matrix];
  }
}

/** Finds the lens. Each better one pairs more stars near the edges, and those tell most about it. */
function calibrate(start: Lens, frames: readonly (readonly Star[])[], links: Link[]): Lens {
  const rematch = (lens: Lens, at: number): void => {
    const { key, match } = links[at], map = new StarMap(frames[at], lens);
    const guess = fitMotion(lens, match.pairs.filter((_, i) => match.weights[i] > 0), 1).matrix;
    links[at] = { key, match: refineMatch(lens, guess, frames[key], map) ?? { ...match, matrix: guess } };
  };
  const linked = Object.keys(links).map(Number), sample = spread(linked.toReversed(), LENS_FRAMES);
  let lens = start;
  for (let step = 0; step < LENS_STEPS; step++) {
    const better = betterLens(lens, sample.map((at) => links[at].match));
    if (better === lens) break;
    lens = better;
    for (const at of sample) rematch(lens, at);
  }
  if (lens !== start) { for (const at of linked) if (!sample.includes(at)) rematch(lens, at); }
  return lens;
}

/** One star's flux differs by less than this factor between frames, beyond what that of all stars does. */
const TWINKLE = 1.8;

/** The pairs that are surely one star. One that has set may be paired by chance with a speck of the ground. */
function surePairs({ pairs, weights }: StarMatch): StarPair[] {
  const ratios = pairs.map(([from, to]) => Math.log(to.flux / from.flux)), usual = quantile(ratios, 0.5);
  return pairs.filter((_, i) => weights[i] > 0 && Math.abs(ratios[i] - usual) < Math.log(TWINKLE));
}

/** The sky's motion, from the stars of each frame; nothing if no two frames match. */
export function trackSky(found: readonly (readonly Star[])[], size: Size): SkyTrack | undefined {
  const start = perfectLens(size), first = firstKey(start, found), links: Link[] = [];
  if (first === undefined) return undefined;
  const frames = found.with(first, withoutFixed(start, found, first));
  for (const step of [1, -1]) follow(start, frames, first, step, links);
  const lens = calibrate(start, frames, links), linked = links.filter(Boolean);
  if (linked.length === 0) return undefined;
  const fromKey = (at: number): Matrix =>
    at === first ? IDENTITY : chain(links[at].match.matrix, fromKey(links[at].key));
  const opening = frames.findIndex((_, at) => at === first || links[at]), back = invert(fromKey(opening));
  const ofKey = new Set(
    linked.filter(({ key }) => key === first).flatMap(({ match }) => surePairs(match).map(([a]) => a)),
  );
  const stateOf = (at: number): SkyState | undefined => {
    const matrix = at === opening ? IDENTITY : (at === first || links[at]) && chain(fromKey(at), back);
    if (at === first) return { matrix, agreement: 1, error: 0, stars: [...ofKey] };
    if (!links[at]) return undefined;
    const { agreement, error } = links[at].match;
    return { matrix, agreement, error, stars: surePairs(links[at].match).map(([, star]) => star) };
  };
  return { lens, frames: frames.map((_, at) => stateOf(at)) };
}

/** A field of so many cells along its longer side follows a wide lens to a fiftieth of a pixel. */
const FIELD_CELLS = 80;

/** From the first frame's pixels to those of a frame with this state's matrix. */
export function skyWarp(lens: Lens, matrix: Matrix): Warp {
  if (isPerfect(lens) || matrix === IDENTITY) return planeWarp(matrix);
  const map = (x: number, y: number): Point => carry(lens, matrix, x, y);
  return fieldWarp(lens, Math.max(8, Math.ceil(Math.max(lens.width, lens.height) / FIELD_CELLS)), map);
}
