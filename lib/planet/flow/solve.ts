// Finds the smooth flow that best fits what each cell says about its own movement.
import { Arena } from "../../kernels/arena.ts";
import { planetKernels as kernels } from "../../kernels/planet/mod.ts";
import type { Flow } from "./grid.ts";

/**
 * Lucas and Kanade's equations for each cell: its structure tensor, which says how firmly it holds each direction,
 * and its mismatch vector where the flow now stands.
 */
export interface DataTerm {
  readonly xx: Float32Array;
  readonly xy: Float32Array;
  readonly yy: Float32Array;
  readonly mismatchX: Float32Array;
  readonly mismatchY: Float32Array;
}

/** The cost of stretching, as a share of that of bending. It keeps the flow level where there is no detail. */
const TENSION = 0.03;
/** Keeps the system solvable when no cell has any detail. */
const DAMPING = 1e-4;
/** Steps of conjugate gradients, at most. */
const STEPS = 12;
/** A residual whose squared norm is below this is rounding error. */
const CONVERGED = 1e-9;
/** The middle weights of the discrete biharmonic operator and of the Laplacian. */
const BIHARMONIC_CENTRE = 20, LAPLACIAN_CENTRE = 4;

/**
 * Moves the flow to where the cells' mismatches balance the bending of a thin plate of the given stiffness, whose
 * spectrum is close to that of turbulence. It takes a few steps of conjugate gradients, preconditioned by each cell's
 * own 2×2 block. /
 */
export function solveThinPlate(flow: Flow, { xx, xy, yy, mismatchX, mismatchY }: DataTerm, stiffness: number): void {
  using arena = new Arena();
  const { width, height } = flow.x, count = width * height, both = 2 * count;
  // Each of these holds all values for x, and then all for y.
  const [solution, residual, direction, product, scratch] = Array.from(
    { length: 5 },
    () => arena.take(Float32Array, both).fill(0),
  );
  const applyThinPlate = (from: Float32Array): void => {
    kernels.curvature(from, width, height, 2, TENSION, 1, scratch);
    kernels.curvature(scratch, width, height, 2, 0, stiffness, product);
  };
  const addScaled = (to: Float32Array, factor: number, more: Float32Array, out = to): void =>
    kernels.addScaled(more, factor, 0, to, both, out);
  solution.set(flow.x.data);
  solution.set(flow.y.data, count);
  residual.set(mismatchX);
  residual.set(mismatchY, count);
  applyThinPlate(solution);
  addScaled(residual, -1, product);
  const diagonal = stiffness * (BIHARMONIC_CENTRE + LAPLACIAN_CENTRE * TENSION) + DAMPING;
  for (let step = 0, earlierNorm = Infinity; step < STEPS; step++) {
    const residualNorm = kernels.divideByBlocks(residual, xx, xy, yy, diagonal, count, product);
    if (!(residualNorm > CONVERGED)) break;
    addScaled(product, residualNorm / earlierNorm, direction, direction);
    earlierNorm = residualNorm;
    applyThinPlate(direction);
    const directionNorm = kernels.addTimesBlocks(direction, xx, xy, yy, DAMPING, count, product);
    if (!(directionNorm > 0)) break;
    addScaled(solution, residualNorm / directionNorm, direction);
    addScaled(residual, -residualNorm / directionNorm, product);
  }
  flow.x.data.set(solution.subarray(0, count));
  flow.y.data.set(solution.subarray(count));
}
