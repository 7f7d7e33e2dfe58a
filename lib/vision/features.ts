import { principalStrengths, RADIUS } from "./lucas_kanade.ts";
import type { Plane } from "./plane.ts";
import { quantile } from "./statistics.ts";

/** A place that is worth following. */
export interface Feature {
  readonly x: number;
  readonly y: number;
  /** Near 0 where its detail may be mere noise, near 1 where it stands well clear of that. */
  readonly clarity: number;
}

const CELLS = 280;
const BLOCK = 4;
/** Gradients weaker than this are the steps of 8-bit samples. */
const FAINTEST = 144 * (0.15 / 255) ** 2;
/** Where even the flattest part has more than this, that is detail and not noise. */
const NOISIEST = 4 * FAINTEST;

/** The sums of the gradients' three products in each block, from `margin` on. */
function blockSums({ width, data }: Plane, margin: number, across: number, down: number): Float32Array {
  const sums = new Float32Array(3 * across * down);
  for (let y = 0; y < down * BLOCK; y++) {
    for (let x = 0, i = (y + margin) * width + margin; x < across * BLOCK; x++, i++) {
      const dx = (data[i + 1] - data[i - 1]) / 2, dy = (data[i + width] - data[i - width]) / 2;
      const at = 3 * ((y / BLOCK | 0) * across + (x / BLOCK | 0));
      sums[at] += dx * dx;
      sums[at + 1] += dx * dy;
      sums[at + 2] += dy * dy;
    }
  }
  return sums;
}

/** The best place in each cell of a grid, so that a part of the picture has a say by its area, not by its contrast. */
export function findFeatures(plane: Plane): Feature[] {
  const margin = 3, [across, down] = [plane.width, plane.height].map((side) => Math.floor((side - 2 * margin) / BLOCK));
  if (across < 3 || down < 3) return [];
  const sums = blockSums(plane, margin, across, down), cell = Math.max(2, Math.sqrt(across * down / CELLS));
  const best = new Map<number, { x: number; y: number; score: number; most: number }>();
  const strengths = new Float32Array((across - 2) * (down - 2));
  for (let row = 0; row < down - 2; row++) {
    for (let column = 0; column < across - 2; column++) {
      let xx = 0, xy = 0, yy = 0;
      for (let k = 0; k < 9; k++) {
        const at = 3 * ((row + (k / 3 | 0)) * across + column + k % 3);
        xx += sums[at];
        xy += sums[at + 1];
        yy += sums[at + 2];
      }
      const [most, least] = principalStrengths(xx, xy, yy), score = least + 0.03 * most;
      const key = Math.floor(row / cell) * across + Math.floor(column / cell);
      strengths[row * (across - 2) + column] = most;
      if (most > FAINTEST && score > (best.get(key)?.score ?? 0)) {
        best.set(key, { x: margin + column * BLOCK + RADIUS, y: margin + row * BLOCK + RADIUS, score, most });
      }
    }
  }
  const noise = Math.min(NOISIEST, Math.max(FAINTEST / 4, quantile(strengths, 0.1)));
  return [...best.values()].map(({ x, y, most }) => ({ x, y, clarity: most / (most + 8 * noise) }));
}
