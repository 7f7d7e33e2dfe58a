// Finds by how many whole pixels a frame is shifted against the first.
import { createSamples, type Samples } from "../../core/frame.ts";
import type { PixelPoint } from "../../core/geometry.ts";
import { openRows } from "../../engine/evaluate.ts";
import type { FramePlan } from "../../engine/plan.ts";
import { defineTask, type Task, type TaskContext } from "../../engine/task.ts";
import type { ShakeRadii } from "./options.ts";

/** Where to look in a frame. */
export interface Search extends ShakeRadii {
  readonly plan: FramePlan;
  readonly anchors: readonly PixelPoint[];
}

/** Rows that are read at once. */
const STRIP_ROWS = 16;

/** The squares of side `2 × reach + 1` around the anchors, one below the other. Rows under the last are not decoded. */
async function readSquares({ plan, anchors }: Search, reach: number, context: TaskContext): Promise<Samples> {
  const reader = await openRows(plan, context), { width, channels, type } = reader.header, side = 2 * reach + 1;
  try {
    const squares = createSamples(type, anchors.length * side * side * channels);
    const strip = createSamples(type, STRIP_ROWS * width * channels);
    const end = Math.max(...anchors.map(({ y }) => y)) + reach + 1;
    for (let top = 0; top < end; top += STRIP_ROWS) {
      const rows = Math.min(STRIP_ROWS, end - top);
      await reader.read(strip.subarray(0, rows * width * channels), rows);
      for (const [a, { x, y }] of anchors.entries()) {
        for (let row = Math.max(top, y - reach); row < top + rows && row <= y + reach; row++) {
          const from = ((row - top) * width + x - reach) * channels;
          squares.set(strip.subarray(from, from + side * channels), (a * side + row - y + reach) * side * channels);
        }
      }
    }
    return squares;
  } finally {
    reader.close?.();
  }
}

/** The offset with the least sum of squared differences; on a tie the least y, then the least x. */
function bestOffset(windows: Samples, areas: Samples, { anchors, anchorRadius, searchRadius }: Search): PixelPoint {
  const side = 2 * anchorRadius + 1, areaSide = side + 2 * searchRadius;
  const length = windows.length / anchors.length / side, channels = length / side;

  function difference(x: number, y: number, giveUpAbove: number): number {
    let sum = 0;
    for (let row = 0; row < anchors.length * side && sum <= giveUpAbove; row++) {
      const areaRow = Math.floor(row / side) * areaSide + row % side + y + searchRadius;
      const from = row * length, to = (areaRow * areaSide + x + searchRadius) * channels;
      for (let i = 0; i < length; i++) {
        const step = windows[from + i] - areas[to + i];
        sum += step * step;
      }
    }
    return sum;
  }

  // Shake is small, so the unshifted sum is a bound at which most others give up after a few rows.
  let best = { x: 0, y: 0 }, least = Infinity;
  const bound = difference(0, 0, Infinity);
  for (let y = -searchRadius; y <= searchRadius; y++) {
    for (let x = -searchRadius; x <= searchRadius; x++) {
      const sum = difference(x, y, Math.min(bound, least));
      if (sum <= bound && sum < least) [best, least] = [{ x: x + 0, y: y + 0 }, sum];
    }
  }
  return best;
}

/** Cuts the anchors' windows out of the first frame. */
export const cutWindows: Task<Search, Samples> = defineTask({
  name: "shake-windows",
  home: "marey:anchors",
  run: (search, context): Promise<Samples> => readSquares(search, search.anchorRadius, context),
});

/** Finds those windows in a frame. */
export const findOffset: Task<Search & { readonly windows: Samples }, PixelPoint> = defineTask({
  name: "shake-offset",
  home: "marey:anchors",
  async run(search, context): Promise<PixelPoint> {
    const areas = await readSquares(search, search.anchorRadius + search.searchRadius, context);
    return bestOffset(search.windows, areas, search);
  },
});
