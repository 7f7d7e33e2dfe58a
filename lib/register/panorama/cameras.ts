// Follows a camera as one that only turns and zooms. Unlike a chain of homographies, that cannot stretch without bound
// when the camera really travels. What parallax is left over, frames are bent for.
import type { Size } from "../../core/geometry.ts";
import { LeastSquares } from "../../core/least_squares.ts";
import { chain, IDENTITY, type Matrix } from "../../core/matrix.ts";
import { spread } from "../../core/numbers.ts";
import { type Match, squaredError } from "../../vision/motion_fit.ts";
import { ransac, TOLERANCE } from "../../vision/ransac.ts";
import { biweight } from "../../vision/statistics.ts";

/** A camera's state in one frame. */
export interface Camera {
  /** From directions in the first frame's camera (right, down, ahead) to those in this one's. */
  readonly rotation: Matrix;
  /** In pixels. */
  readonly focal: number;
  /** The share of the matches from the frame before that agree with the step, from 0 to 1. */
  readonly agreement: number;
}

/** The focal lengths to try, in longer sides of the frame, the flattest first. A camera that travels looks like a long lens. */
const FOCALS = [100, 6, 3.5, 2.2, 1.5, 1.1, 0.8];
/** A shorter focal length must leave less than this share of the error. */
const CLEARLY_BETTER = 0.97;
/** With fewer matches that agree, the step is taken to be like the one before. */
const LEAST_MATCHES = 8;
/** A smaller change of scale over the whole clip is the noise of the steps, added up. */
const LEAST_ZOOM = 0.005;
/** The focal length is chosen on so many steps. */
const SAMPLED_STEPS = 24;

interface Inliers {
  readonly matches: readonly Match[];
  readonly agreement: number;
}

function inliersOf(all: readonly Match[]): Inliers {
  if (all.length < LEAST_MATCHES) return { matches: [], agreement: 0 };
  const homography = ransac(all, IDENTITY);
  const weighted = all.map((match) => ({
    ...match,
    precision: match.vote * biweight(squaredError(homography, match) / TOLERANCE ** 2),
  }));
  const matches = weighted.filter(({ precision }) => precision > 0);
  return matches.length < LEAST_MATCHES
    ? { matches: [], agreement: 0 }
    : { matches, agreement: matches.length / all.length };
}

/** The turn about each axis in radians, and the logarithm of the zoom. The equations hold half way along each match. */
function fitStep({ matches }: Inliers, focal: number, { width, height }: Size): { values: number[]; squares: number } {
  const equations = new LeastSquares(4);
  let total = 1e-9;
  for (const { x, y, u, v, normalX, normalY, roundness, precision } of matches) {
    const a = (x + u - width + 1) / 2 / focal, b = (y + v - height + 1) / 2 / focal;
    const across = [-a * b, 1 + a * a, -b, a], down = [-1 - b * b, a * b, a, b];
    for (const [right, below, weight] of [[normalX, normalY, precision], [-normalY, normalX, precision * roundness]]) {
      const factors = across.map((factor, k) => focal * (right * factor + below * down[k]));
      equations.add(factors, right * (u - x) + below * (v - y), weight);
    }
    total += precision;
  }
  // What the matches leave open stays at rest.
  for (let k = 0; k < 4; k++) equations.add([k < 2 ? focal : width], 0, 1e-5 * total, k);
  return equations.solve();
}

/** Rodrigues' formula. */
function rotationBy([x, y, z]: readonly number[]): Matrix {
  const angle = Math.hypot(x, y, z) || 1e-12, cross = [0, -z, y, z, 0, -x, -y, x, 0].map((value) => value / angle);
  const square = chain(cross, cross);
  return IDENTITY.map((one, i) => one + Math.sin(angle) * cross[i] + (1 - Math.cos(angle)) * square[i]);
}

function bestFocal(steps: readonly Inliers[], size: Size): number {
  const sample = spread(steps, SAMPLED_STEPS);
  let best = 0, least = Infinity;
  for (const focal of FOCALS.map((sides) => sides * Math.max(size.width, size.height))) {
    const error = sample.reduce((sum, step) => sum + Math.sqrt(fitStep(step, focal, size).squares), 0);
    if (error < CLEARLY_BETTER * least) [best, least] = [focal, error];
  }
  return best;
}

/** The cameras of some frames, from the matches between each and the next. */
export function followCamera(pairs: readonly (readonly Match[])[], size: Size): Camera[] {
  const steps = pairs.map(inliersOf), typical = bestFocal(steps, size);
  const zooms = [0];
  for (const step of steps) zooms.push(zooms.at(-1)! + fitStep(step, typical, size).values[3]);
  const zoomsAtAll = Math.max(...zooms) - Math.min(...zooms) > LEAST_ZOOM;
  const middle = zooms.toSorted((a, b) => a - b)[zooms.length >> 1];
  const cameras: Camera[] = [{ rotation: IDENTITY, focal: typical * Math.exp(-middle), agreement: 1 }];
  let values = [0, 0, 0, 0];
  for (const step of steps) {
    const { rotation, focal } = cameras.at(-1)!;
    values = step.agreement > 0 ? fitStep(step, focal, size).values : [values[0], values[1], 0, 0];
    cameras.push({
      rotation: chain(rotationBy(values), rotation),
      focal: zoomsAtAll ? focal * Math.exp(values[3]) : focal,
      agreement: step.agreement,
    });
  }
  return cameras;
}

/** The camera a share of the way from one to the next. They must be close. */
export function cameraBetween(from: Camera, to: Camera, share: number): Camera {
  const mix = (a: number, b: number): number => a + (b - a) * share;
  const rotation = from.rotation.map((value, i) => mix(value, to.rotation[i]));
  return { rotation, focal: mix(from.focal, to.focal), agreement: to.agreement };
}
