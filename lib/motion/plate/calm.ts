// A first guess at the background: in each cell, the median of the frames with the least motion around it.
import { clamp, type Grid, indices, quantile, sortFew } from "../grid.ts";
import { smooth } from "../planes.ts";
import { CELL, cellMeans, cellsOf, colourGap, distances, rampTable, type Sketch, typicalDistance } from "../sketch.ts";

/** The least difference that counts as motion in full. */
const FULL_MOTION = 30;
/** What being unlike most frames counts for, next to motion. It only decides between frames that are equally calm. */
const RARITY = 0.01;

/** For each frame, the motion around each cell on the way from the frame before and to the one after. */
function motionAround(sketches: readonly Sketch[], grid: Grid): Float32Array[] {
  const cells = cellsOf(grid), pairs = indices(sketches.length - 1);
  const noise = quantile(pairs.map((i) => typicalDistance(sketches[i], sketches[i + 1])), 0.5);
  const table = rampTable(2 * noise + 1, 2 * noise + FULL_MOTION);
  const steps = pairs.map((i) => {
    const motion = cellMeans(distances(sketches[i], sketches[i + 1]), grid, table);
    const near = smooth(motion, cells, 1), far = smooth(motion, cells, 4);
    for (let cell = 0; cell < near.length; cell++) near[cell] += far[cell];
    return near;
  });
  return sketches.map((_, i) => {
    const sum = (steps[i - 1] ?? steps[i]).slice(), after = steps[i] ?? steps[i - 1];
    for (let cell = 0; cell < sum.length; cell++) sum[cell] += after[cell];
    return sum;
  });
}

/** Writes the median of a pixel over the first few of the frames that cover it. */
function takeMedian(order: readonly Sketch[], few: number, p: number, values: Uint8Array, out: Sketch): void {
  for (let i = p * 4; i < p * 4 + 3; i++) {
    let count = 0;
    for (let k = 0; k < order.length && count < few; k++) if (order[k][p * 4 + 3] !== 0) values[count++] = order[k][i];
    if (count === 0) return;
    sortFew(values, count);
    out[i] = values[count >> 1];
  }
  out[p * 4 + 3] = 255;
}

/** The background as the calmest moments of each place show it. */
export function calmBackground(sketches: readonly Sketch[], grid: Grid): Sketch {
  if (sketches.length === 1) return sketches[0].slice();
  const { width, height } = grid, cells = cellsOf(grid), motion = motionAround(sketches, grid);
  const background = new Uint8Array(sketches[0].length), values = new Uint8Array(sketches.length);
  const keys = new Float64Array(sketches.length), order = [...sketches];
  for (let cell = 0; cell < cells.width * cells.height; cell++) {
    const left = cell % cells.width * CELL, top = (cell / cells.width | 0) * CELL;
    const centre = Math.min(top + 2, height - 1) * width + Math.min(left + 2, width - 1);
    takeMedian(sketches, sketches.length, centre, values, background);
    let covering = 0;
    for (let i = 0; i < sketches.length; i++) {
      const rarity = Math.min(1, colourGap(sketches[i], centre, background, centre) / FULL_MOTION);
      // The frame's index rides in the low digits, so that plain numbers can be sorted.
      keys[i] = Math.round((motion[i][cell] + RARITY * rarity) * 1e5) * sketches.length + i;
      if (sketches[i][centre * 4 + 3] !== 0) covering++;
    }
    keys.sort();
    for (let i = 0; i < sketches.length; i++) order[i] = sketches[keys[i] % sketches.length];
    const few = clamp(covering >> 2, 3, 7) | 1;
    for (let y = top; y < top + CELL && y < height; y++) {
      for (let x = left; x < left + CELL && x < width; x++) takeMedian(order, few, y * width + x, values, background);
    }
  }
  return background;
}
