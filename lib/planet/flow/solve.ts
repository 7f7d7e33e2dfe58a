// Finds the smooth flow that best fits what each cell says about its own movement.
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

/** Each value's excess over its four neighbours, summed, plus `own` times the value, all times `factor`. */
function curvature(from: Float32Array, width: number, own: number, factor: number, to: Float32Array): void {
  for (let start = 0; start < from.length; start += width) {
    const up = start > 0 ? -width : 0, down = start + width < from.length ? width : 0, last = start + width - 1;
    let before = from[start], here = before;
    for (let i = start; i <= last; i++) {
      const after = i < last ? from[i + 1] : here;
      to[i] = factor * ((4 + own) * here - before - after - from[i + up] - from[i + down]);
      before = here;
      here = after;
    }
  }
}

/**
 * Moves the flow to where the cells' pushes balance the bending of a thin plate of the given stiffness, whose spectrum
 * is close to that of turbulence. It takes a few steps of conjugate gradients, scaled by each cell's own 2×2 block.
 */
export function relax(flow: Flow, { xx, xy, yy, pushX, pushY }: Evidence, stiffness: number): void {
  const { width, data: flowX } = flow.x, flowY = flow.y.data, count = flowX.length;
  const [restX, restY, wayX, wayY, turnX, turnY, scratch] = Array.from({ length: 7 }, () => new Float32Array(count));
  const bend = (from: Float32Array, to: Float32Array): void => {
    curvature(from, width, TENSION, 1, scratch);
    curvature(scratch, width, 0, stiffness, to);
  };
  bend(flowX, turnX);
  bend(flowY, turnY);
  for (let i = 0; i < count; i++) {
    restX[i] = pushX[i] - turnX[i];
    restY[i] = pushY[i] - turnY[i];
  }
  const diagonal = stiffness * (20 + 4 * TENSION) + DAMPING;
  for (let step = 0, earlier = Infinity; step < STEPS; step++) {
    let energy = 0;
    for (let i = 0; i < count; i++) {
      const a = xx[i] + diagonal, b = xy[i], d = yy[i] + diagonal, inverse = 1 / (a * d - b * b);
      turnX[i] = (d * restX[i] - b * restY[i]) * inverse;
      turnY[i] = (a * restY[i] - b * restX[i]) * inverse;
      energy += turnX[i] * restX[i] + turnY[i] * restY[i];
    }
    if (!(energy > 1e-9)) return;
    const kept = energy / earlier;
    earlier = energy;
    for (let i = 0; i < count; i++) {
      wayX[i] = turnX[i] + kept * wayX[i];
      wayY[i] = turnY[i] + kept * wayY[i];
    }
    bend(wayX, turnX);
    bend(wayY, turnY);
    let resistance = 0;
    for (let i = 0; i < count; i++) {
      turnX[i] += (xx[i] + DAMPING) * wayX[i] + xy[i] * wayY[i];
      turnY[i] += xy[i] * wayX[i] + (yy[i] + DAMPING) * wayY[i];
      resistance += turnX[i] * wayX[i] + turnY[i] * wayY[i];
    }
    if (!(resistance > 0)) return;
    for (let i = 0, length = energy / resistance; i < count; i++) {
      flowX[i] += length * wayX[i];
      flowY[i] += length * wayY[i];
      restX[i] -= length * turnX[i];
      restY[i] -= length * turnY[i];
    }
  }
}
