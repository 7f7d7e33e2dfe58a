// Fits a camera's motion to matched points.
import { randomAt } from "../core/random.ts";
import { biweight, LeastSquares, weightedMedian } from "./least_squares.ts";
import { chain, IDENTITY, invert, type MotionMatrix, type Point, project, translation } from "./matrix.ts";

/** The point `x, y` of one picture, found at `u, v` in another. */
export interface Match {
  readonly x: number;
  readonly y: number;
  readonly u: number;
  readonly v: number;
  /** The direction in which the place is surest: across the edge, if it lies on one. */
  readonly normalX: number;
  readonly normalY: number;
  /** How sure it is at right angles to that: 0 on a straight edge, 1 on a spot. */
  readonly roundness: number;
  /** How much it counts when deciding what is background. */
  readonly vote: number;
  /** How much it counts in the fit. */
  readonly precision: number;
}

/** The unknowns of each model. Each holds the one before it, so one set of equations serves them all. */
const UNKNOWNS = { none: 0, shift: 2, similarity: 4, perspective: 8 } as const;
type Model = keyof typeof UNKNOWNS;

/** The error, in pixels, up to which a match supports a motion. It leaves room for lens distortion and parallax. */
export const TOLERANCE = 1.5;
/** A richer model has to move the points by this many pixels, or it would only add drift. */
const WORTH_A_MODEL = 0.015;
const DRAWS = 60;

export function squaredError(m: MotionMatrix, { x, y, u, v, normalX, normalY, roundness }: Match): number {
  const scale = 1 / (m[6] * x + m[7] * y + m[8]);
  const dx = (m[0] * x + m[1] * y + m[2]) * scale - u, dy = (m[3] * x + m[4] * y + m[5]) * scale - v;
  return (dx * normalX + dy * normalY) ** 2 + roundness * (dy * normalX - dx * normalY) ** 2;
}

/** Fits one model, or with `simplest` the poorest up to it that explains the matches as well. */
function fit(matches: readonly Match[], weights: readonly number[], model: Model, simplest = false): MotionMatrix {
  let total = 0, used = 0, centreX = 0, centreY = 0, unit = 1;
  matches.forEach(({ x, y }, i) => {
    total += weights[i];
    centreX += weights[i] * x;
    centreY += weights[i] * y;
    unit = Math.max(unit, Math.abs(x), Math.abs(y));
  });
  centreX /= total;
  centreY /= total;
  const equations = new LeastSquares(8);
  matches.forEach((match, i) => {
    if (weights[i] === 0) return;
    used += 1 + match.roundness;
    const x = (match.x - centreX) / unit, y = (match.y - centreY) / unit;
    const u = (match.u - centreX) / unit, v = (match.v - centreY) / unit;
    for (let along = 0; along < 2; along++) {
      const a = along ? -match.normalY : match.normalX, b = along ? match.normalX : match.normalY, far = a * u + b * v;
      const factors = [a, b, a * x + b * y, b * x - a * y, a * x - b * y, a * y + b * x, -far * x, -far * y];
      equations.add(factors, far - a * x - b * y, weights[i] * (along ? match.roundness : 1));
    }
  });
  // What the matches leave open, as when they lie in a row, stays at rest.
  for (let i = 0; i < 8; i++) equations.add([1], 0, total * (i < 4 ? 1e-10 : 1e-7), i);
  let best = equations.solve(UNKNOWNS[model]);
  if (simplest) {
    const noise = best.squares / Math.max(1, used - UNKNOWNS[model]), least = total * (WORTH_A_MODEL / unit) ** 2;
    for (const count of Object.values(UNKNOWNS).filter((count) => count < UNKNOWNS[model])) {
      const poorer = equations.solve(count);
      if (poorer.squares - best.squares > Math.max(least, 4 * (UNKNOWNS[model] - count) * noise)) continue;
      best = poorer;
      break;
    }
  }
  const [x, y, zoom, turn, stretch, shear, tiltX, tiltY] = best.values;
  const moved = [1 + zoom + stretch, shear - turn, x, shear + turn, 1 + zoom - stretch, y, tiltX, tiltY, 1];
  const toPixels = [unit, 0, centreX, 0, unit, centreY, 0, 0, 1];
  return chain(toPixels, moved, invert(toPixels));
}

/** The shift, or shift and turn, that does most nearly what a matrix does to some points. */
export function simplify(matrix: MotionMatrix, model: "shift" | "rigid", points: readonly Point[]): MotionMatrix {
  const targets = points.map(([x, y]) => project(matrix, x, y));
  const centreOf = (list: readonly Point[]): number[] =>
    [0, 1].map((axis) => list.reduce((sum, point) => sum + point[axis], 0) / list.length);
  const [fromX, fromY] = centreOf(points), [toX, toY] = centreOf(targets);
  let dot = 0, cross = 0;
  points.forEach(([x, y], i) => {
    dot += (x - fromX) * (targets[i][0] - toX) + (y - fromY) * (targets[i][1] - toY);
    cross += (x - fromX) * (targets[i][1] - toY) - (y - fromY) * (targets[i][0] - toX);
  });
  const angle = model === "rigid" ? Math.atan2(cross, dot) : 0, cos = Math.cos(angle), sin = Math.sin(angle);
  return chain(translation(toX, toY), [cos, -sin, 0, sin, cos, 0, 0, 0, 1], translation(-fromX, -fromY));
}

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

export function supportFor(matrix: MotionMatrix, matches: readonly Match[]): number {
  return support(matches, (match) => biweight(squaredError(matrix, match) / TOLERANCE ** 2));
}

/** The guess, shifted, turned and scaled so that it hits two matches. */
function throughPair(guess: MotionMatrix, first: Match, second: Match): MotionMatrix {
  const [x, y] = project(guess, first.x, first.y), [otherX, otherY] = project(guess, second.x, second.y);
  const dx = otherX - x, dy = otherY - y, du = second.u - first.u, dv = second.v - first.v, square = dx * dx + dy * dy;
  const cos = square > 400 ? (dx * du + dy * dv) / square : 1, sin = square > 400 ? (dx * dv - dy * du) / square : 0;
  return chain([cos, -sin, first.u - cos * x + sin * y, sin, cos, first.v - sin * x - cos * y, 0, 0, 1], guess);
}

function refit(matrix: MotionMatrix, matches: readonly Match[], limit: number, final: boolean): MotionMatrix {
  const weights = matches.map((match) =>
    biweight(squaredError(matrix, match) / limit ** 2) * (final ? match.precision : match.vote)
  );
  const count = weights.filter((weight) => weight > 0).length;
  if (count === 0) return matrix;
  return fit(matches, weights, count >= 14 ? "perspective" : count >= 4 ? "similarity" : "shift", true);
}

/** Low for a motion that many matches fit closely, however far off the others are. */
function looseness(matrix: MotionMatrix, matches: readonly Match[]): number {
  let sum = 0;
  for (const match of matches) sum += match.vote * Math.log(0.002 + Math.min(1, squaredError(matrix, match)));
  return sum;
}

/** Refits to the matches that are about as close as the closer half. */
function tighten(matrix: MotionMatrix, matches: readonly Match[]): MotionMatrix {
  const errors = matches.map((match) => squaredError(matrix, match));
  const typical = weightedMedian(errors, matches.map((match) => match.vote));
  return refit(matrix, matches, Math.min(TOLERANCE, Math.max(0.12, 4.5 * Math.sqrt(typical))), true);
}

function pairOf(pool: readonly Match[], draw: number): [Match, Match] {
  return [pool[Math.floor(randomAt(0, draw) * pool.length)], pool[Math.floor(randomAt(1, draw) * pool.length)]];
}

/** Someone who stands almost still is within the tolerance, and would bend a fit. The background fits more closely. */
function sharpen(rough: MotionMatrix, matches: readonly Match[]): MotionMatrix {
  const near = matches.filter((match) => squaredError(rough, match) < TOLERANCE ** 2);
  if (near.length === 0) return rough;
  const spots = near.toSorted((a, b) => b.precision * b.roundness - a.precision * a.roundness);
  const pool = spots.slice(0, Math.ceil(near.length / 2));
  let best = refit(rough, near, TOLERANCE, true), least = looseness(best, near);
  for (let draw = 0; draw < 12; draw++) {
    const candidate = draw === 0 ? IDENTITY : throughPair(IDENTITY, ...pairOf(pool, draw));
    const score = looseness(candidate, near);
    if (score < least) [best, least] = [candidate, score];
  }
  return tighten(tighten(best, near), near);
}

/** The motion that the background agrees on, whatever the other matches do. */
export function consensus(matches: readonly Match[], guess: MotionMatrix): MotionMatrix {
  const spots = matches.filter((match) => match.roundness > 0.1), pool = spots.length >= 8 ? spots : matches;
  const all = support(matches);
  let best = guess, most = supportFor(guess, matches);
  for (let draw = 0; draw < DRAWS && most < 0.75 * all; draw++) {
    const candidate = throughPair(guess, ...pairOf(pool, draw)), score = supportFor(candidate, matches);
    if (score > most) [best, most] = [candidate, score];
  }
  // Two points cannot show perspective, so the matches that it explains are gathered step by step.
  for (let step = 0; step < 6 && most < 0.9 * all; step++) {
    const wider = refit(refit(best, matches, 2 * TOLERANCE, false), matches, TOLERANCE, false);
    const score = supportFor(wider, matches);
    if (!(score > most * 1.01)) break;
    [best, most] = [wider, score];
  }
  return sharpen(best, matches);
}
