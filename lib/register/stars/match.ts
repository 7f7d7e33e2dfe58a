// Pairs the stars of two frames.
import type { Point, Size } from "../../core/geometry.ts";
import { type Matrix, project } from "../../core/matrix.ts";
import { support } from "../../vision/ransac.ts";
import type { Star } from "./detect.ts";
import { distort, fitMotion, isPerfect, type Lens, type StarMotion, type StarPair, undistort } from "./lens.ts";
import { StarMap } from "./star_map.ts";
import { similarTriangles } from "./triangles.ts";

/** A motion that enough stars bear out. */
export interface StarMatch extends StarMotion {
  /** The share of the bright stars in view that were found again. */
  readonly agreement: number;
}

/** A point that lies within so many pixels of one in the other frame has stood still. */
const STILL = 0.7;
/** A first guess is grown among so many of the brightest stars, which lie far apart. */
const BRIGHT = 120;
/** How many of the most similar triangles are tried, and how many of the best of those are grown. */
const TRIED = 150, GROWN = 3;
/** A match needs so many pairs, and so many times as many as chance would give. */
const LEAST_PAIRS = 6, TIMES_CHANCE = 8;

/** How far from its expected place a star may lie, in pixels, once the motion is known. */
function finalReach({ width, height }: Size): number {
  return Math.max(1.5, Math.max(width, height) / 1500);
}

/** Where a motion takes a pixel. */
export function carry(lens: Lens, matrix: Matrix, x: number, y: number): Point {
  return isPerfect(lens) ? project(matrix, x, y) : distort(lens, project(matrix, ...undistort(lens, x, y)));
}

function hasStood([from, to]: StarPair): boolean {
  return (from.x - to.x) ** 2 + (from.y - to.y) ** 2 < STILL ** 2;
}

/** Pairs each of the first `count` stars with the nearest to where a motion takes it, but no hot pixel with itself. */
function pairUp(
  lens: Lens,
  matrix: Matrix,
  from: readonly Star[],
  to: StarMap,
  reachAt: (star: Star) => number,
  count = Infinity,
): StarPair[] {
  const pairs: StarPair[] = [], used = new Set<Star>();
  for (let i = 0; i < from.length && i < count; i++) {
    const star = from[i], at = carry(lens, matrix, star.x, star.y);
    const other = to.nearest(at[0], at[1], reachAt(star), 1.5 * count);
    if (!other || used.has(other) || (star.suspect && other.suspect && hasStood([star, other]))) continue;
    used.add(other);
    pairs.push([star, other]);
  }
  return pairs;
}

/** Pairs all stars by a motion that is nearly right, and fits it anew. Nothing comes of a wrong one. */
export function refineMatch(lens: Lens, guess: Matrix, from: readonly Star[], to: StarMap): StarMatch | undefined {
  const reach = finalReach(lens), pairs = pairUp(lens, guess, from, to, () => reach);
  const chance = from.length * to.stars.length * Math.PI * reach ** 2 / (lens.width * lens.height);
  // Faint stars come and go, so in a crowded field the bright ones say more.
  const bright = from.slice(0, BRIGHT).filter(({ x, y }) => {
    const [u, v] = carry(lens, guess, x, y);
    return u >= 0 && v >= 0 && u < lens.width && v < lens.height;
  });
  if (pairs.length < LEAST_PAIRS + Math.min(TIMES_CHANCE * chance, chance + from.length / 4)) return undefined;
  const paired = new Set(pairs.map(([star]) => star));
  return {
    ...fitMotion(lens, pairs),
    agreement: bright.filter((star) => paired.has(star)).length / bright.length || 0,
  };
}

/** Widens a guess that holds near some pairs to the whole frame. */
function grow(lens: Lens, guess: Matrix, from: readonly Star[], to: StarMap): StarMatch | undefined {
  const reach = finalReach(lens);
  let matrix = guess, known = 0;
  for (let round = 0; round < 6; round++) {
    const pairs = pairUp(lens, matrix, from, to, () => 4 * reach, BRIGHT);
    if (pairs.length < 4 || pairs.length <= known) break;
    known = pairs.length;
    matrix = fitMotion(lens, pairs, 3).matrix;
  }
  return known > 0 ? refineMatch(lens, matrix, from, to) : undefined;
}

/** A triangle's turn and scale miss the stars by up to this share of their distance from it. */
const DRIFT = 0.03;

function matchPatterns(lens: Lens, from: readonly Star[], to: StarMap): StarMatch | undefined {
  const reach = finalReach(lens);
  const seeds = similarTriangles(from, to.stars).slice(0, TRIED).map(([a, b]) => {
    const { matrix } = fitMotion(lens, a.map((star, i) => [star, b[i]]), 1);
    const reachAt = ({ x, y }: Star): number => reach + Math.min(8 * reach, DRIFT * Math.hypot(x - a[0].x, y - a[0].y));
    return pairUp(lens, matrix, from, to, reachAt, BRIGHT / 2);
  }).filter((pairs) => pairs.length > 3).sort((a, b) => b.length - a.length);
  for (const pairs of seeds.slice(0, GROWN)) {
    const match = grow(lens, fitMotion(lens, pairs, 3).matrix, from, to);
    if (match) return match;
  }
  return undefined;
}

/** A guess is taken if it finds this share of the bright stars again. */
const GOOD_AGREEMENT = 0.4;

function search(lens: Lens, from: readonly Star[], to: StarMap, guess?: Matrix): StarMatch | undefined {
  const guessed = guess && grow(lens, guess, from, to);
  if (guessed && guessed.agreement >= GOOD_AGREEMENT) return guessed;
  const found = matchPatterns(lens, from, to);
  return (found?.pairs.length ?? 0) > (guessed?.pairs.length ?? 0) ? found : guessed;
}

/** How much of the picture some points span, times their number. */
function spanOf(stars: readonly Star[]): number {
  return support(stars.map(({ x, y }) => ({ x, y, vote: 1 })));
}

/** Points that stand still are the stars, as on a driven mount, if they have so many times the span of those that move. */
const OUTWEIGHS = 6;

/**
 * How the stars moved from one frame to another. Hot pixels and lamps stand still, and would match better than any
 * star, so what has stood is set aside at first.
 */
export function matchStars(lens: Lens, from: readonly Star[], to: StarMap, guess?: Matrix): StarMatch | undefined {
  const still = from.flatMap((star): StarPair[] => {
    const other = to.nearest(star.x, star.y, STILL);
    return other ? [[star, other]] : [];
  });
  const stood = new Set(still.flat()), moves = (star: Star): boolean => !stood.has(star);
  const moving = search(lens, from.filter(moves), new StarMap(to.stars.filter(moves), lens), guess);
  const sound = still.filter((pair) => !pair.some((star) => star.suspect));
  const spanOfFirsts = (pairs: readonly StarPair[]): number => spanOf(pairs.map(([star]) => star));
  if (moving && OUTWEIGHS * spanOfFirsts(moving.pairs) > spanOfFirsts(sound)) {
    // Slow stars may have been set aside too.
    return sound.length > moving.pairs.length / 4 && refineMatch(lens, moving.matrix, from, to) || moving;
  }
  return sound.length < LEAST_PAIRS ? undefined : refineMatch(lens, fitMotion(lens, sound).matrix, from, to);
}
