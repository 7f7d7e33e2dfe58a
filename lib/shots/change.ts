// How two thumbnails of a clip differ once the camera's motion is undone.
import { LeastSquares } from "../core/least_squares.ts";
import { chain, IDENTITY, invert, type Matrix } from "../core/matrix.ts";
import type { Rectangle } from "../core/metadata.ts";
import { clamp } from "../core/numbers.ts";
import { binomial, gaussian } from "../vision/filters.ts";
import { enlargement } from "../vision/homography.ts";
import { type Plane, planeOf, sampleAt } from "../vision/plane.ts";
import { pyramid } from "../vision/pyramid.ts";
import { searchShifts } from "../vision/shift_search.ts";
import { biweight } from "../vision/statistics.ts";
import { BLACK } from "./bars.ts";

/** A thumbnail, ready to be compared. Its bars are NaN, since they are alike in all shots and never move. */
export interface Glimpse {
  /** Its brightness, and two halvings of that. */
  readonly levels: readonly Plane[];
  /** The middle level less its blur. Unrelated scenes have a sky and a ground in common, but not this. */
  readonly detail: Plane;
  /** The mean square of that. */
  readonly energy: number;
  /** Whether it shows nothing, as between two fades. */
  readonly blank: boolean;
}

/** The same scene in two glimpses. */
export interface Overlay {
  /** From the first one's pixels to the second's, at the finest level. */
  readonly motion: Matrix;
  /** The normalised cross-correlation of their detail: near 1 for one scene, under 0.3 for two. */
  readonly similarity: number;
}

const LEVELS = 3, GAUSS_NEWTON_STEPS = 4;
/** A difference in brightness past which a pixel no longer pulls on the camera's motion. */
const OUTLYING = 24 / 255;
/** A similarity that needs no search for a larger shift. */
const CONVINCING = 0.75;
/** Differences that are motion: over so many levels, plus what a misalignment of so many pixels explains. */
const LEAST_CHANGE = 7 / 255, MISALIGNMENT = 0.35;
/** A thumbnail is blank with less detail than this root mean square, or with no more above black than a logo. */
const LEAST_DETAIL = 0.25 / 255, LEAST_LIT = 0.03;
/** Upright video in a wide frame has bars of 0.34 of its width each. */
const MOST_BAR_SHARE = 0.38;

/** How many rows or columns at both ends are black, with one more that the bars blend into. */
function barLines(isLit: (line: number) => boolean, count: number): number {
  let bar = 0;
  while (2 * bar < count && !isLit(bar) && !isLit(count - 1 - bar)) bar++;
  return bar === 0 || bar > MOST_BAR_SHARE * count ? 0 : bar + 1;
}

/** A plane whose outer lines are changed. `outside` is given the nearest value within them. */
function withBorder(plane: Plane, across: number, down: number, outside: (nearest: number) => number): Plane {
  const { width, height, data } = plane;
  if (across + down === 0) return plane;
  const bordered = data.map((value, p) => {
    const nearest = clamp(Math.floor(p / width), down, height - 1 - down) * width +
      clamp(p % width, across, width - 1 - across);
    return nearest === p ? value : outside(data[nearest]);
  });
  return planeOf(width, height, bordered);
}

/** Prepares the brightness of a thumbnail. */
export function glimpseOf(plane: Plane): Glimpse {
  const { width, height, data } = plane, rows = new Uint8Array(height), columns = new Uint8Array(width);
  let lit = 0;
  for (let p = 0; p < data.length; p++) {
    if (data[p] > BLACK) lit += rows[Math.floor(p / width)] = columns[p % width] = 1;
  }
  const across = barLines((x) => columns[x] > 0, width), down = barLines((y) => rows[y] > 0, height);
  const levels = pyramid(withBorder(plane, across, down, (nearest) => nearest), (_, count) => count < LEVELS, binomial);
  const [, middle] = levels,
    blurred = gaussian(middle, 1).data,
    detail = middle.data.map((value, p) => value - blurred[p]);
  const energy = detail.reduce((sum, value) => sum + value * value, 0) / detail.length;
  const masked = (plane: Plane, level: number): Plane =>
    withBorder(plane, Math.ceil(across / 2 ** level), Math.ceil(down / 2 ** level), () => NaN);
  return {
    levels: levels.map(masked),
    detail: masked(planeOf(middle.width, middle.height, detail), 1),
    energy,
    blank: energy < LEAST_DETAIL ** 2 || lit < LEAST_LIT * data.length,
  };
}

function atLevel(motion: Matrix, level: number): Matrix {
  const up = enlargement(2 ** level);
  return chain(invert(up), motion, up);
}

function fromLevel(motion: Matrix, level: number): Matrix {
  const up = enlargement(2 ** level);
  return chain(up, motion, invert(up));
}

/** The values of `to` that an affine map brings to each pixel; NaN where it has none. */
function pulledBack(to: Plane, [a, b, c, d, e, f]: Matrix): Float32Array {
  const { width, height } = to, values = new Float32Array(width * height);
  for (let y = 0, p = 0; y < height; y++) {
    for (let x = 0; x < width; x++) values[p++] = sampleAt(to, a * x + b * y + c, d * x + e * y + f);
  }
  return values;
}

/** One robust Gauss-Newton step of direct affine alignment, with the exposure as two more unknowns. */
function improved(from: Plane, to: Plane, motion: Matrix, stride: number): Matrix {
  const { width, height, data } = from, seen = pulledBack(to, motion), equations = new LeastSquares(8);
  const [centreX, centreY, unit] = [width / 2, height / 2, width + height];
  for (let y = 1; y < height - 1; y += stride) {
    for (let x = 1; x < width - 1; x += stride) {
      const p = y * width + x, gap = data[p] - seen[p], u = (x - centreX) / unit, v = (y - centreY) / unit;
      const dx = (data[p + 1] - data[p - 1]) / 2, dy = (data[p + width] - data[p - width]) / 2;
      const weight = biweight((gap / OUTLYING) ** 2);
      if (weight > 0 && dx + dy < Infinity) {
        equations.add([dx, dy, dx * u, dx * v, dy * u, dy * v, 1, data[p]], gap, weight);
      }
    }
  }
  // What an even wall leaves open stays at rest.
  for (let unknown = 0; unknown < 8; unknown++) equations.add([1], 0, unknown < 2 ? 1e-3 : 1e-5, unknown);
  const [x, y, ...linear] = equations.solve().values, [xx, xy, yx, yy] = linear.map((factor) => factor / unit);
  return chain(motion, [
    1 + xx,
    xy,
    x - xx * centreX - xy * centreY,
    yx,
    1 + yy,
    y - yx * centreX - yy * centreY,
    0,
    0,
    1,
  ]);
}

function refined(from: Glimpse, to: Glimpse, motion: Matrix, level: number): Matrix {
  let own = atLevel(motion, level);
  for (let step = 0; step < GAUSS_NEWTON_STEPS; step++) {
    own = improved(from.levels[level], to.levels[level], own, level === 0 ? 3 : 1);
  }
  return fromLevel(own, level);
}

/** The second glimpse's detail at the pixels of the first. */
function detailSeen(to: Glimpse, motion: Matrix): Float32Array {
  return pulledBack(to.detail, atLevel(motion, 1));
}

/** The normalised cross-correlation of values whose mean is 0; 0 if under a fifth of them are there in both. */
function correlation(a: Float32Array, b: Float32Array): number {
  let products = 0, squaresA = 0, squaresB = 0, common = 0, own = 0;
  for (let p = 0; p < a.length; p++) {
    if (!Number.isNaN(a[p])) own++;
    if (Number.isNaN(a[p] + b[p])) continue;
    common++;
    products += a[p] * b[p];
    squaresA += a[p] * a[p];
    squaresB += b[p] * b[p];
  }
  return 5 * common < own ? 0 : products / Math.sqrt(squaresA * squaresB) || 0;
}

/** The best way to lay one glimpse over another. */
export function overlay(from: Glimpse, to: Glimpse): Overlay {
  if (from === to) return { motion: IDENTITY, similarity: 1 };
  const judged = (motion: Matrix): Overlay => ({
    motion,
    similarity: correlation(from.detail.data, detailSeen(to, motion)),
  });
  const better = (a: Overlay, b: Overlay): Overlay => b.similarity > a.similarity ? b : a;
  const startingFrom = (guess: Matrix): Overlay => {
    const found = judged(refined(from, to, refined(from, to, guess, 2), 1));
    // A flash leaves no pixel near enough to pull the right way.
    return found.similarity >= CONVINCING ? found : better(found, judged(guess));
  };
  const near = startingFrom(IDENTITY);
  if (near.similarity >= CONVINCING || from.blank || to.blank) return near;
  const far = searchShifts(from.levels[2], to.levels[2], IDENTITY, 2).map(({ matrix }) =>
    startingFrom(fromLevel(matrix, 2))
  );
  return far.reduce(better, near);
}

/** The share of a region's pixels that have changed by more than the camera's motion and exposure explain. */
export function changedShare(from: Glimpse, to: Glimpse, { motion }: Overlay, region: Rectangle): number {
  if (from === to) return 0;
  const { width, height, data } = from.levels[0], seen = pulledBack(to.levels[0], refined(from, to, motion, 0));
  const exposure = new LeastSquares(2);
  for (let p = 0; p < data.length; p += 7) {
    const gap = seen[p] - data[p], weight = biweight((gap / 2 / OUTLYING) ** 2);
    if (weight > 0) exposure.add([1, data[p]], gap, weight);
  }
  const [lift, gain] = exposure.solve().values;
  let changed = 0, count = 0;
  for (let y = Math.max(1, region.y); y < Math.min(height - 1, region.y + region.height); y++) {
    for (let x = Math.max(1, region.x); x < Math.min(width - 1, region.x + region.width); x++) {
      const p = y * width + x, slope = Math.hypot(data[p + 1] - data[p - 1], data[p + width] - data[p - width]) / 2;
      const excess = Math.abs(seen[p] - data[p] - lift - gain * data[p]) - LEAST_CHANGE - MISALIGNMENT * slope;
      if (!Number.isNaN(excess)) count++;
      if (excess > 0) changed++;
    }
  }
  return count === 0 ? 1 : changed / count;
}
