// Finds the smooth flow that best fits what each cell says about its own movement.
import { Arena } from "../../kernels/arena.ts";
import { planetKernels as kernels } from "../../kernels/planet/mod.ts";
import type { Flow } from "./grid.ts";

/**
 * For each cell: its summed gradient products, which say how firmly it holds each direction,
 * and the push on it where the flow now stands.
 */
export interface Evidence {
  readonly xx: Float32Array;
  readonly xy: Float32Array;
  readonly yy: Float32Array;
  readonly pushX: Float32Array;
  readonly pushY: Float32Array;
}

/** The cost of stretching, as a share of that of bending. It keeps the flow level where there is no detail. */
const TENSION = 0.03;
/** Keeps the system solvable when no cell has any detail. */
const DAMPING = 1e-4;
const STEPS = 12;

/**
 * Moves the flow to where the cells' pushes balance the bending of a thin plate of the given stiffness, whose spectrum
 * is close to that of turbulence. It takes a few steps of conjugate gradients, scaled by each cell's own 2×2 block.
 */
export function relax(flow: Flow, { xx, xy, yy, pushX, pushY }: Evidence, stiffness: number): void {
  using arena = new Arena();
  const { width, height } = flow.x, count = width * height, both = 2 * count;
  // Each of these holds all values for x, and then all for y.
  const [place, rest, way, turn, scratch] = Array.from({ length: 5 }, () => arena.take(Float32Array, both).fill(0));
  const bend = (from: Float32Array): void => {
    kernels.curvature(from, width, height, 2, TENSION, 1, scratch);
    kernels.curvature(scratch, width, height, 2, 0, stiffness, turn);
  };
  const addScaled = (to: Float32Array, factor: number, more: Float32Array, out = to): void =>
    kernels.addScaled(more, factor, 0, to, both, out);
  place.set(flow.x.data);
  place.set(flow.y.data, count);
  rest.set(pushX);
  rest.set(pushY, count);
  bend(place);
  addScaled(rest, -1, turn);
  const diagonal = stiffness * (20 + 4 * TENSION) + DAMPING;
  for (let step = 0, earlier = Infinity; step < STEPS; step++) {
    const energy = kernels.divideByBlocks(rest, xx, xy, yy, diagonal, count, turn);
    if (!(energy > 1e-9)) break;
    addScaled(turn, energy / earlier, way, way);
    earlier = energy;
    bend(way);
    const resistance = kernels.addTimesBlocks(way, xx, xy, yy, DAMPING, count, turn);
    if (!(resistance > 0)) break;
    addScaled(place, energy / resistance, way);
    addScaled(rest, -energy / resistance, turn);
  }
  flow.x.data.set(place.subarray(0, count));
  flow.y.data.set(place.subarray(count));
}
