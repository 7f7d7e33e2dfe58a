// A smooth surface through scattered, partly wrong values.
import type { Size } from "../core/geometry.ts";
import { clamp } from "../core/numbers.ts";

/** Values at the nodes of a grid, each a vector of `length` numbers. */
export interface Lattice extends Size {
  readonly length: number;
  readonly values: Float32Array;
}

/** How a membrane is held. All are weights, like those of the values. */
export interface Tension {
  /** How much each node is tied to its neighbours: one number, or one for each node. */
  readonly stiffness: number | Float32Array;
  /** How much each node is tied to 0. Far from any value, the surface returns there. */
  readonly rest: number;
  /** The distance from the surface at which a value counts half. */
  readonly outlier: number;
}

const REWEIGHTINGS = 4, SWEEPS = 24;
/** Successive over-relaxation: each sweep overshoots by this factor, which converges several times sooner. */
const OVERSHOOT = 1.6;

function relax(
  { width, height, length, values }: Lattice,
  wanted: Float32Array,
  weights: Float32Array,
  ties: Float32Array,
  rest: number,
): void {
  const last = width * height - 1;
  for (let node = 0; node <= last; node++) {
    const x = node % width, own = ties[node];
    const left = x > 0 ? node - 1 : node, right = x < width - 1 ? node + 1 : node;
    const up = node >= width ? node - width : node, down = node + width <= last ? node + width : node;
    const toLeft = Math.min(own, ties[left]), toRight = Math.min(own, ties[right]);
    const toUp = Math.min(own, ties[up]), toDown = Math.min(own, ties[down]);
    const total = weights[node] + rest + toLeft + toRight + toUp + toDown;
    for (let c = 0, i = node * length; c < length; c++, i++) {
      const pull = weights[node] * wanted[i] + toLeft * values[left * length + c] +
        toRight * values[right * length + c] +
        toUp * values[up * length + c] + toDown * values[down * length + c];
      values[i] += OVERSHOOT * (pull / total - values[i]);
    }
  }
}

/** The smooth surface nearest to the values that agree with their surroundings. A node of weight 0 has no value. */
export function fitMembrane(given: Lattice, weights: Float32Array, { stiffness, rest, outlier }: Tension): Lattice {
  const { length, values: wanted } = given, surface = { ...given, values: new Float32Array(wanted.length) };
  const ties = typeof stiffness === "number" ? weights.map(() => stiffness) : stiffness, trusted = weights.slice();
  for (let round = 0; round < REWEIGHTINGS; round++) {
    for (let sweep = 0; sweep < SWEEPS; sweep++) relax(surface, wanted, trusted, ties, rest);
    for (let node = 0; node < weights.length; node++) {
      let miss = 0;
      for (let i = node * length, end = i + length; i < end; i++) miss += (wanted[i] - surface.values[i]) ** 2;
      trusted[node] = weights[node] / (1 + miss / (outlier * outlier));
    }
  }
  return surface;
}

/** One number of the vector between nodes. Past the edges, they are continued. */
export function latticeAt({ width, height, length, values }: Lattice, column: number, row: number, c: number): number {
  const x = clamp(column, 0, width - 1), y = clamp(row, 0, height - 1), left = x | 0, top = y | 0;
  const at = (top * width + left) * length + c, right = left < width - 1 ? length : 0;
  const below = top < height - 1 ? at + width * length : at;
  const upper = values[at] + (values[at + right] - values[at]) * (x - left);
  return upper + (values[below] + (values[below + right] - values[below]) * (x - left) - upper) * (y - top);
}
