// Follows the ground under a starry sky. All detail of the first frame is followed, and what turns out to move with
// the stars, or to drift and change as cloud does, is left out afterwards.
import type { Size } from "../../core/geometry.ts";
import { chain, IDENTITY, invert, type Matrix, project } from "../../core/matrix.ts";
import { findFeatures } from "../../vision/features.ts";
import { principalStrengths, RADIUS, type Template, templateAt, trackPatch } from "../../vision/lucas_kanade.ts";
import { fit, type Match, squaredError } from "../../vision/motion_fit.ts";
import type { Plane } from "../../vision/plane.ts";
import { ransac, TOLERANCE } from "../../vision/ransac.ts";
import { biweight, quantile } from "../../vision/statistics.ts";
import { isWidelyWitnessed } from "../witnesses.ts";
import type { StarMap } from "./star_map.ts";

/** A patch of the first frame, in the pixels of its small copy. */
export interface Landmark {
  readonly x: number;
  readonly y: number;
  /** Its look at each level of the pyramid. */
  readonly templates: readonly Template[];
}

/** For each landmark its column, its row and its correlation in one frame; NaN if it was lost. */
export type Sightings = Float32Array;

/** Where the ground lies in one frame. */
export interface GroundState {
  /** From the first frame's pixels to this one's. */
  readonly matrix: Matrix;
  readonly agreement: number;
}

const UPRIGHT = [1, 0, 0, 1];
/** Normalised cross-correlation below which a patch counts as lost. */
const MIN_CORRELATION = 0.75;
/** A patch with less clarity is noise, and one with less of its energy in its gradients is cloud or glow. */
const LEAST_CLARITY = 0.3, LEAST_SHARPNESS = 0.06;
const MOST_LANDMARKS = 120, LEAST_LANDMARKS = 5;

/** The sharpest patches of a pyramid that hold no star. `up` takes its pixels to those of the stars. */
export function findLandmarks(levels: readonly Plane[], stars: StarMap, up: Matrix): Landmark[] {
  const clear = findFeatures(levels[0]).filter(({ clarity }) => clarity > LEAST_CLARITY);
  return clear.flatMap(({ x, y }) => {
    const templates = levels.map((level, k) =>
      templateAt(level, (x + 0.5) / 2 ** k - 0.5, (y + 0.5) / 2 ** k - 0.5, UPRIGHT)
    );
    const { xx, yy, energy } = templates[0], star = stars.nearest(...project(up, x, y), 1.5 * RADIUS * up[0]);
    // A star's light, spread over the patch, has about this energy; a lamp in a landscape has far less than its patch.
    const isStar = star && (star.flux / up[0] ** 2) ** 2 / 4 > energy;
    return !isStar && xx + yy > LEAST_SHARPNESS * energy ? [{ x, y, templates }] : [];
  }).sort((a, b) => b.templates[0].energy - a.templates[0].energy).slice(0, MOST_LANDMARKS);
}

function sight({ x, y, templates }: Landmark, levels: readonly Plane[], top: number): number[] | undefined {
  let u = x, v = y;
  for (let level = top; level > 0; level--) {
    const size = 2 ** level;
    const found = trackPatch(templates[level], levels[level], (u + 0.5) / size - 0.5, (v + 0.5) / size - 0.5, 0.2);
    if (found && found.correlation > 0.6) [u, v] = [(found.x + 0.5) * size - 0.5, (found.y + 0.5) * size - 0.5];
  }
  const found = trackPatch(templates[0], levels[0], u, v, 0.02);
  return found && found.correlation > MIN_CORRELATION ? [found.x, found.y, found.correlation] : undefined;
}

/** Looks for each landmark where it was, and then further off. */
export function sightLandmarks(landmarks: readonly Landmark[], levels: readonly Plane[]): Sightings {
  const sightings = new Float32Array(3 * landmarks.length).fill(NaN);
  landmarks.forEach((mark, i) =>
    sightings.set(sight(mark, levels, 0) ?? sight(mark, levels, levels.length - 1) ?? [], 3 * i)
  );
  return sightings;
}

function matchOf({ x, y, templates: [{ xx, xy, yy, energy }] }: Landmark, found: Float32Array, vote: number): Match {
  const [u, v, correlation] = found, [most, least] = principalStrengths(xx, xy, yy);
  const angle = Math.atan2(2 * xy, xx - yy) / 2, variance = (1 - correlation ** 2) * energy / most / 30;
  const normal = { normalX: Math.cos(angle), normalY: Math.sin(angle) };
  return { x, y, u, v, ...normal, roundness: least / most, vote, precision: vote / (0.002 + variance) };
}

/** In pixels of the small copies: a motion that shifts the landmarks by less than this has changed nothing. */
const UNMOVED = 0.12;
/** Nor has one that does not hit so many times as many landmarks. */
const CONVINCING = 1.5;
/** A landmark tells sky from ground in a frame where the two lie so many pixels apart. */
const TELLING = 0.5;
/** It is sky if it lies nearer to the sky's place than to its own, and within so many pixels of that. */
const WITH_SKY = 0.7;

/** The root mean square of how far apart two motions put some matches. */
function difference(a: Matrix, b: Matrix, matches: readonly Match[]): number {
  const squares = matches.map((match) => {
    const [u, v] = project(b, match.x, match.y);
    return squaredError(a, { ...match, u, v });
  });
  return Math.sqrt(squares.reduce((sum, square) => sum + square, 0) / squares.length);
}

function fitGround(matches: readonly Match[], guess: Matrix, size: Size): { matrix: Matrix; agreeing: Match[] } {
  let matrix = ransac(matches, guess);
  const within = (limit: number): Match[] => matches.filter((match) => squaredError(matrix, match) < limit ** 2);
  for (const limit of [TOLERANCE, TOLERANCE / 2, TOLERANCE / 3]) {
    const near = within(limit);
    if (near.length < LEAST_LANDMARKS) break;
    // A strip of ground along the bottom cannot show perspective, and an error in that would grow towards the top.
    const rows = near.map(({ y }) => y), isTall = quantile(rows, 0.9) - quantile(rows, 0.1) > 0.4 * size.height;
    const model = near.length >= 20 && isTall && isWidelyWitnessed(near, size) ? "perspective" : "similarity";
    const weights = near.map((match) => biweight(squaredError(matrix, match) / limit ** 2) * match.precision);
    matrix = fit(near, weights, model, true);
  }
  return { matrix, agreeing: within(TOLERANCE / 2) };
}

/**
 * The ground's motion; nothing if no ground is seen. `skyAt` gives the place to which the stars carry a point of the
 * first frame. All is in the pixels of the small copies, and `up` takes those to the result's.
 */
export function trackGround(
  landmarks: readonly Landmark[],
  sightings: readonly Sightings[],
  skyAt: (frame: number, x: number, y: number) => readonly number[] | undefined,
  { size, up }: { size: Size; up: Matrix },
): (GroundState | undefined)[] | undefined {
  const seen = (i: number, frame: number): Float32Array => sightings[frame].subarray(3 * i, 3 * i + 3);
  const votes = landmarks.map((mark, i) => {
    let found = 0, telling = 0, withSky = 0;
    for (let frame = 1; frame < sightings.length; frame++) {
      const match = matchOf(mark, seen(i, frame), 1), sky = skyAt(frame, mark.x, mark.y);
      if (Number.isNaN(match.u)) continue;
      found++;
      const apart = sky ? squaredError(IDENTITY, { ...match, u: sky[0], v: sky[1] }) : 0;
      if (!sky || apart < TELLING ** 2) continue;
      telling++;
      if (squaredError(IDENTITY, { ...match, x: sky[0], y: sky[1] }) < Math.min(apart / 4, WITH_SKY ** 2)) withSky++;
    }
    return withSky > telling / 2 ? 0 : (found / (sightings.length - 1)) ** 2;
  });
  const voters = [...landmarks.keys()].filter((i) => votes[i] > 0.2),
    all = voters.reduce((sum, i) => sum + votes[i], 0);
  let held = IDENTITY;
  const states = sightings.map((_, frame): GroundState | undefined => {
    if (frame === 0) return { matrix: IDENTITY, agreement: 1 };
    const matches = voters.map((i) => matchOf(landmarks[i], seen(i, frame), votes[i])).filter(({ u }) =>
      !Number.isNaN(u)
    );
    if (matches.length < LEAST_LANDMARKS) return undefined;
    const { matrix, agreeing } = fitGround(matches, held, size);
    if (agreeing.length < Math.max(LEAST_LANDMARKS, matches.length / 3)) return undefined;
    // A tripod stands still between knocks. Following the fit's noise instead would make every trail zigzag.
    const noise = Math.sqrt(quantile(agreeing.map((match) => squaredError(matrix, match)), 0.5));
    const limit = Math.max(UNMOVED, noise),
      hits = (motion: Matrix): number => matches.filter((match) => squaredError(motion, match) < limit ** 2).length;
    // Slow stars in some patches may bend a fit, but not so that it hits many more of them.
    if (difference(matrix, held, agreeing) > limit && hits(matrix) > CONVINCING * hits(held)) held = matrix;
    const agreement = agreeing.reduce((sum, { vote }) => sum + vote, 0) / all;
    return { matrix: held === IDENTITY ? held : chain(up, held, invert(up)), agreement };
  });
  return states.filter(Boolean).length > Math.max(1, states.length / 2) ? states : undefined;
}
