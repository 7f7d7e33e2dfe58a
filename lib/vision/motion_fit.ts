// Fits a camera's motion to matched points.
import type { Point } from "../core/geometry.ts";
import { LeastSquares } from "../core/least_squares.ts";
import { chain, invert, type Matrix, project, shifting } from "../core/matrix.ts";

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

/** A richer model has to move the points by this many pixels, or it would only add drift. */
const WORTH_A_MODEL = 0.015;

export function squaredError(m: Matrix, { x, y, u, v, normalX, normalY, roundness }: Match): number {
  const scale = 1 / (m[6] * x + m[7] * y + m[8]);
  const dx = (m[0] * x + m[1] * y + m[2]) * scale - u, dy = (m[3] * x + m[4] * y + m[5]) * scale - v;
  return (dx * normalX + dy * normalY) ** 2 + roundness * (dy * normalX - dx * normalY) ** 2;
}

/** Fits one model, or with `simplest` the poorest up to it that explains the matches as well. */
export function fit(
  matches: readonly Match[],
  weights: readonly number[],
  model: Model,
  simplest = false,
): Matrix {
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
export function simplify(matrix: Matrix, model: "shift" | "rigid", points: readonly Point[]): Matrix {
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
  return chain(shifting(toX, toY), [cos, -sin, 0, sin, cos, 0, 0, 0, 1], shifting(-fromX, -fromY));
}
