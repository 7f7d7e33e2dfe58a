// Random sample consensus (RANSAC): the motion of the background, among matches of which many lie on something else.
import { chain, IDENTITY, type Matrix, project } from "../core/matrix.ts";
import { randomAt } from "../core/random.ts";
import { fit, type Match, squaredError } from "./motion_fit.ts";
import { biweight, weightedQuantile } from "./statistics.ts";

/** The error, in pixels, up to which a match supports a motion. It leaves room for lens distortion and parallax. */
export const TOLERANCE = 1.5;
/** A rough motion that a subject has bent may miss parts of the background by this much. */
const NEAR = 3 * TOLERANCE;
/** No match is taken to be surer than this. */
const FINEST = 0.015;
const DRAWS = 60;

/** The votes' second moment. A subject is compact and the background lies all around it, so spread counts too. */
export function support<Voter extends Pick<Match, "x" | "y" | "vote">>(
  voters: readonly Voter[],
  share: (voter: Voter) => number = () => 1,
): number {
  let total = 1e-12, sumX = 0, sumY = 0, squares = 0;
  for (const voter of voters) {
    const { x, y } = voter, vote = voter.vote * share(voter);
    total += vote;
    sumX += vote * x;
    sumY += vote * y;
    squares += vote * (x * x + y * y + 100);
  }
  return squares - (sumX * sumX + sumY * sumY) / total;
}

export function supportFor(matrix: Matrix, matches: readonly Match[]): number {
  return support(matches, (match) => biweight(squaredError(matrix, match) / TOLERANCE ** 2));
}

/** The guess, shifted, turned and scaled so that it hits two matches. */
function throughPair(guess: Matrix, first: Match, second: Match): Matrix {
  const [x, y] = project(guess, first.x, first.y), [otherX, otherY] = project(guess, second.x, second.y);
  const dx = otherX - x, dy = otherY - y, du = second.u - first.u, dv = second.v - first.v, square = dx * dx + dy * dy;
  const cos = square > 400 ? (dx * du + dy * dv) / square : 1, sin = square > 400 ? (dx * dv - dy * du) / square : 0;
  return chain([cos, -sin, first.u - cos * x + sin * y, sin, cos, first.v - sin * x - cos * y, 0, 0, 1], guess);
}

/** Fits the richest model that so many matches can bear. */
function fitWeighted(matches: readonly Match[], weights: readonly number[], otherwise: Matrix): Matrix {
  let count = 0;
  for (const weight of weights) if (weight > 0) count++;
  if (count === 0) return otherwise;
  return fit(matches, weights, count >= 14 ? "perspective" : count >= 4 ? "similarity" : "shift", true);
}

function refit(matrix: Matrix, matches: readonly Match[], limit: number, by: "vote" | "precision"): Matrix {
  const weights = matches.map((match) => biweight(squaredError(matrix, match) / limit ** 2) * match[by]);
  return fitWeighted(matches, weights, matrix);
}

/** Low for a motion that many matches fit closely, however far off the others are. */
function robustCost(matrix: Matrix, matches: readonly Match[]): number {
  let sum = 0;
  for (const match of matches) sum += match.vote * Math.log(FINEST ** 2 + Math.min(0.25, squaredError(matrix, match)));
  return sum;
}

/** The error that the closest third of the votes stay within: about one standard deviation of the background's. */
export function scatterOf(matrix: Matrix, matches: readonly Match[]): number {
  const errors = matches.map((match) => squaredError(matrix, match));
  return Math.max(FINEST, Math.sqrt(weightedQuantile(errors, matches.map((match) => match.vote), 1 / 3)) || 0);
}

/** Refits to the matches that lie within so many times the scatter. */
function tighten(
  matrix: Matrix,
  matches: readonly Match[],
  reach: number,
  by: "vote" | "precision",
): Matrix {
  return refit(matrix, matches, Math.min(TOLERANCE, reach * scatterOf(matrix, matches)), by);
}

function pairOf(pool: readonly Match[], draw: number): [Match, Match] {
  return [pool[Math.floor(randomAt(0, draw) * pool.length)], pool[Math.floor(randomAt(1, draw) * pool.length)]];
}

/** Fits that each leave out half of the picture. One of them misses the subject, or the drifting sky. */
function partialFits(matches: readonly Match[], otherwise: Matrix): Matrix[] {
  return (["x", "y"] as const).flatMap((axis) => {
    const places = Float64Array.from(matches, (match) => match[axis]).sort();
    return (axis === "x" ? [0, 0.125, 0.25, 0.375, 0.5] : [0, 0.25, 0.5]).map((start) => {
      const [from, to] = [start, start + 0.5].map((share) => places[Math.round(share * (places.length - 1))]);
      return fitWeighted(
        matches,
        matches.map((match) => match[axis] < from || match[axis] > to ? match.vote : 0),
        otherwise,
      );
    });
  });
}

/** Someone who stands almost still is within the tolerance, and would bend a fit. The background fits more closely. */
export function refineOnInliers(rough: Matrix, matches: readonly Match[]): Matrix {
  const near = matches.filter((match) => squaredError(rough, match) < NEAR ** 2);
  if (near.length === 0) return rough;
  const ranked = (candidates: Matrix[], kept: number): Matrix[] =>
    candidates.map((matrix) => ({ matrix, score: robustCost(matrix, near) }))
      .sort((a, b) => a.score - b.score).slice(0, kept).map(({ matrix }) => matrix);
  const closer = (matrix: Matrix): Matrix => tighten(matrix, near, 3, "vote");
  const starts = [refit(rough, near, TOLERANCE, "vote"), IDENTITY, ...partialFits(near, rough)];
  const [best] = ranked(ranked(starts, 3).map((matrix) => closer(closer(matrix))), 1);
  return tighten(tighten(best, near, 5, "precision"), near, 5, "precision");
}

/** The motion that the background agrees on, whatever the other matches do. */
export function ransac(matches: readonly Match[], guess: Matrix): Matrix {
  const spots = matches.filter((match) => match.roundness > 0.1), pool = spots.length >= 8 ? spots : matches;
  const all = support(matches);
  let best = guess, most = supportFor(guess, matches);
  for (let draw = 0; draw < DRAWS && most < 0.75 * all; draw++) {
    const candidate = throughPair(guess, ...pairOf(pool, draw)), score = supportFor(candidate, matches);
    if (score > most) [best, most] = [candidate, score];
  }
  // Two points cannot show perspective, so the matches that it explains are gathered step by step.
  for (let step = 0; step < 6 && most < 0.9 * all; step++) {
    const wider = refit(refit(best, matches, 2 * TOLERANCE, "vote"), matches, TOLERANCE, "vote");
    const score = supportFor(wider, matches);
    if (!(score > most * 1.01)) break;
    [best, most] = [wider, score];
  }
  return best;
}
