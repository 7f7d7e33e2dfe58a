// A lens's distortion, and motions that are homographies once it is undone.
import type { Point, Size } from "../../core/geometry.ts";
import { LeastSquares } from "../../core/least_squares.ts";
import { type Matrix, project } from "../../core/matrix.ts";
import { fit, type Match } from "../../vision/motion_fit.ts";
import { biweight, quantile } from "../../vision/statistics.ts";
import type { Star } from "./detect.ts";

/** Brown's model about the picture's centre, in half diagonals. */
export interface Lens extends Size {
  /** The radial terms in r² and r⁴, and the two that stand for an axis off the centre. */
  readonly terms: readonly number[];
}

/** One star in two frames. */
export type StarPair = readonly [from: Star, to: Star];

/** A lens that keeps lines straight. */
export function perfectLens({ width, height }: Size): Lens {
  return { width, height, terms: [0, 0, 0, 0] };
}

export function isPerfect({ terms }: Lens): boolean {
  return terms.every((term) => term === 0);
}

/** Where a perfect lens would have drawn a pixel. */
export function undistort({ width, height, terms }: Lens, x: number, y: number): Point {
  const u = x - (width - 1) / 2, v = y - (height - 1) / 2, unit = Math.sqrt(width * width + height * height) / 2;
  const square = (u * u + v * v) / (unit * unit), gain = square * (terms[0] + square * terms[1]);
  return [x + u * gain + unit * square * terms[2], y + v * gain + unit * square * terms[3]];
}

/** One step of Newton's method from `x, y` towards the pixel that is undistorted to `target`. */
function stepTowards(lens: Lens, x: number, y: number, target: Point): Point {
  const here = undistort(lens, x, y), right = undistort(lens, x + 1, y), below = undistort(lens, x, y + 1);
  const a = right[0] - here[0], b = below[0] - here[0], c = right[1] - here[1], d = below[1] - here[1];
  const offX = target[0] - here[0], offY = target[1] - here[1], area = a * d - b * c;
  return area > 0 ? [(d * offX - b * offY) / area, (a * offY - c * offX) / area] : [NaN, NaN];
}

/** The pixel at which the lens draws an undistorted point; NaN far outside the picture, where the model folds over. */
export function distort(lens: Lens, target: Point): Point {
  let [x, y] = target;
  for (let round = 0; round < 8; round++) {
    const step = stepTowards(lens, x, y, target);
    x += step[0];
    y += step[1];
    if (Math.abs(step[0]) + Math.abs(step[1]) < 0.05) return [x, y];
  }
  return [NaN, NaN];
}

function matchesOf(lens: Lens, pairs: readonly StarPair[]): Match[] {
  return pairs.map(([from, to]) => {
    const [x, y] = undistort(lens, from.x, from.y), [u, v] = undistort(lens, to.x, to.y);
    return { x, y, u, v, normalX: 1, normalY: 0, roundness: 1, vote: 1, precision: 1 / (from.variance + to.variance) };
  });
}

/** A homography between undistorted pixels, and how much each pair counted for it. */
export interface StarMotion {
  readonly matrix: Matrix;
  readonly pairs: readonly StarPair[];
  readonly weights: readonly number[];
  /** The median distance of a star from where the motion puts it, in pixels. */
  readonly error: number;
}

/** A pair counts up to so many times the median error, which is 1.18 standard deviations. */
const OUTLYING = 4;
/** With fewer pairs, perspective would fit their errors. */
const LEAST_FOR_PERSPECTIVE = 10;

/** Fits the simplest motion that explains some pairs, by least squares that are reweighted against the false ones. */
export function fitMotion(lens: Lens, pairs: readonly StarPair[], rounds = 2): StarMotion {
  const matches = matchesOf(lens, pairs), model = pairs.length < LEAST_FOR_PERSPECTIVE ? "similarity" : "perspective";
  let weights = matches.map((match) => match.precision);
  for (let round = 1;; round++) {
    const matrix = fit(matches, weights, model, true);
    const squares = matches.map(({ x, y, u, v }) => {
      const at = project(matrix, x, y);
      return (at[0] - u) ** 2 + (at[1] - v) ** 2;
    });
    // What the model misses is the same for bright and faint stars, so it is added to the variance of each.
    const usual = quantile(squares, 0.5), variances = matches.map((match) => 1 / match.precision + usual / 4);
    const limit = OUTLYING ** 2 * Math.max(0.25, quantile(squares.map((square, i) => square / variances[i]), 0.5));
    weights = squares.map((square, i) => biweight(square / variances[i] / limit) / variances[i]);
    if (round >= rounds) return { matrix, pairs, weights, error: Math.sqrt(usual) };
  }
}

/** How far each star lies from where the best homography puts it, in real pixels, times the root of its weight. */
function residuals(lens: Lens, motions: readonly StarMotion[]): number[] {
  const all: number[] = [];
  for (const { pairs, weights } of motions) {
    const matches = matchesOf(lens, pairs), matrix = fit(matches, weights, "perspective");
    matches.forEach(({ x, y }, i) => {
      const step = stepTowards(lens, pairs[i][1].x, pairs[i][1].y, project(matrix, x, y)), root = Math.sqrt(weights[i]);
      all.push(step[0] * root, step[1] * root);
    });
  }
  return all;
}

/** The standard deviation of each term among real lenses. It settles what the stars leave open. */
const USUAL_TERMS = [0.3, 0.1, 0.01, 0.01];
/** A lens has to lower the sum of squares by so many times one residual's. By chance it does so by about 4. */
const WORTH_A_LENS = 30;
const NUDGE = 1e-4;

function sumOfSquares(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value * value, 0);
}

/** One step of Gauss and Newton towards the lens that some motions share. It is the same lens if that gains nothing. */
export function betterLens(lens: Lens, motions: readonly StarMotion[]): Lens {
  const misses = residuals(lens, motions), before = sumOfSquares(misses), variance = before / misses.length;
  if (!(variance > 0)) return lens;
  const nudged = lens.terms.map((term, k) => residuals({ ...lens, terms: lens.terms.with(k, term + NUDGE) }, motions));
  const equations = new LeastSquares(lens.terms.length);
  misses.forEach((miss, i) => equations.add(nudged.map((other) => (other[i] - miss) / NUDGE), -miss, 1 / variance));
  lens.terms.forEach((term, k) => equations.add([1], -term, USUAL_TERMS[k] ** -2, k));
  const { values } = equations.solve(), better = { ...lens, terms: lens.terms.map((term, k) => term + values[k]) };
  return before - sumOfSquares(residuals(better, motions)) > WORTH_A_LENS * variance ? better : lens;
}
