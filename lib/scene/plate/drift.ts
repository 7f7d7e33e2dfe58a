// Background that is a little out of place, through parallax or wind, differs from the guess as much as a person does.
// But a small shift explains it, and it is better kept than patched with a seam.
import type { Size } from "../../core/geometry.ts";
import { clamp } from "../../core/numbers.ts";
import { CELL, cellsOf, colourGap, type Sketch } from "../sketch.ts";

/** The shifts that are tried, in pixels of a sketch, in each of eight directions. */
const DISTANCES = [1, 2, 3, 4, 6, 8];
/** What is compared: five by five pixels, two apart, around the middle of a cell. */
const SAMPLES = [-4, -2, 0, 2, 4];
/** The share of its cost that a cell keeps however well a shift explains it. */
const KEPT = 0.1;
const LEAST_COST = 0.1;

/** Lowers the cost of each cell that shows a nearby part of the guess. `table` gives the cost of a colour's distance. */
export function discountParallax(
  costs: Float32Array,
  sketch: Sketch,
  guess: Sketch,
  grid: Size,
  table: Float32Array,
): void {
  const { width, height } = grid, cells = cellsOf(grid), last = width * height - 1;
  const samples = Int32Array.from(SAMPLES.flatMap((down) => SAMPLES.map((right) => down * width + right)));
  const directions = [1, -1, width, -width, width + 1, width - 1, 1 - width, -1 - width];
  const shifts = Int32Array.from(DISTANCES.flatMap((distance) => directions.map((step) => distance * step)));
  const mismatch = (centre: number, shift: number, enough: number): number => {
    let sum = 0;
    for (let k = 0; k < samples.length && sum < enough; k++) {
      const p = clamp(centre + samples[k], 0, last);
      sum += table[colourGap(sketch, p, guess, clamp(p + shift, 0, last))];
    }
    return sum;
  };
  for (let cell = 0; cell < costs.length; cell++) {
    if (costs[cell] < LEAST_COST) continue;
    const centre = ((cell / cells.width | 0) * width + cell % cells.width) * CELL + 2 * width + 2;
    // A shift that explains less than half of the difference explains nothing.
    const limit = Math.min(mismatch(centre, 0, Infinity) / 2, samples.length / 4);
    let least = limit;
    for (let k = 0; k < shifts.length && least > 0; k++) least = Math.min(least, mismatch(centre, shifts[k], least));
    if (limit > 0) costs[cell] *= Math.max(KEPT, least / limit);
  }
}
