import { randomAt } from "../core/random.ts";

/** Eases from 0 at `from` to 1 at `to`. */
export function smoothStep(from: number, to: number, value: number): number {
  const t = Math.min(1, Math.max(0, (value - from) / (to - from)));
  return t * t * (3 - 2 * t);
}

const LATTICE = Float32Array.from({ length: 65536 }, (_, i) => randomAt(1882, i));

/** Smooth noise from 0 to 1, with about one bump a unit. */
export function noise(x: number, y: number): number {
  const left = Math.floor(x), top = Math.floor(y), u = smoothStep(0, 1, x - left), v = smoothStep(0, 1, y - top);
  const row = (top & 255) << 8, below = (top + 1 & 255) << 8, column = left & 255, next = left + 1 & 255;
  const upper = LATTICE[row | column] + (LATTICE[row | next] - LATTICE[row | column]) * u;
  return upper + (LATTICE[below | column] + (LATTICE[below | next] - LATTICE[below | column]) * u - upper) * v;
}

/** Noise with finer and finer detail on top, from 0 to 1. */
export function roughNoise(x: number, y: number, octaves: number): number {
  let sum = 0;
  for (let octave = 0, scale = 1; octave < octaves; octave++, scale *= 2) {
    sum += noise(x * scale + 17 * octave, y * scale + 31 * octave) / scale;
  }
  return sum / (2 - 2 ** (1 - octaves));
}
