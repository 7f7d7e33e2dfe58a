// What the background looks like, and how far each place strays from that with nobody there.
import { type Grid, indices, quantile, sortFew, spread } from "../grid.ts";
import { localMaximum, smooth } from "../planes.ts";
import { distances, type Sketch, typicalDistance } from "../sketch.ts";

/** How far towards its neighbours' colours a pixel may go unnoticed. It forgives a slight blur or misalignment. */
const GIVE = 0.25;
const MOST_SAMPLES = 16;

/** The model that frames are compared with. Its arrays are in shared memory. */
export interface Backdrop {
  readonly grid: Grid;
  readonly plate: Sketch;
  /** The range of colours that each pixel may take. */
  readonly low: Sketch;
  readonly high: Sketch;
  /** How far each pixel usually lies outside that range: more than 0 in leaves and water. */
  readonly unrest: Uint8Array;
  /** The usual distance of a frame from the plate. */
  readonly noise: number;
}

function sharedBytes(length: number): Uint8Array {
  return new Uint8Array(new SharedArrayBuffer(length));
}

function colourRange(plate: Sketch, { width, height }: Grid): { low: Sketch; high: Sketch } {
  const low = sharedBytes(plate.length), high = sharedBytes(plate.length), row = width * 4;
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0; x < width; x++, i += 4) {
      const left = x > 0 && plate[i - 1] ? i - 4 : i, right = x < width - 1 && plate[i + 7] ? i + 4 : i;
      const up = y > 0 && plate[i - row + 3] ? i - row : i, down = y < height - 1 && plate[i + row + 3] ? i + row : i;
      for (let c = 0; c < 3; c++) {
        const own = plate[i + c], a = plate[left + c], b = plate[right + c], d = plate[up + c], e = plate[down + c];
        low[i + c] = own - Math.trunc(GIVE * (own - Math.min(own, a, b, d, e)));
        high[i + c] = own + Math.trunc(GIVE * (Math.max(own, a, b, d, e) - own));
      }
      low[i + 3] = high[i + 3] = plate[i + 3];
    }
  }
  return { low, high };
}

/** For each pixel, a quantile of its values in those maps whose sketch covers it. */
function quantileThroughTime(
  maps: Uint8Array[],
  sketches: Sketch[],
  share: number,
  p: number,
  few: Uint8Array,
): number {
  let count = 0;
  for (let k = 0; k < maps.length; k++) if (sketches[k][p * 4 + 3] !== 0) few[count++] = maps[k][p];
  sortFew(few, count);
  return count < 4 ? 0 : few[Math.floor(count * share)];
}

/** Measures the background's unrest. Someone who lingers is not unrest, because they also stay the same. */
export function modelBackdrop(plate: Sketch, sketches: readonly Sketch[], grid: Grid): Backdrop {
  const { low, high } = colourRange(plate, grid), sampled = spread(indices(sketches.length), MOST_SAMPLES);
  const own = sampled.map((i) => sketches[i]), away = own.map((sketch) => distances(sketch, low, high));
  const changes = sampled.map((i) => distances(sketches[i], sketches[i + 1] ?? sketches[Math.max(0, i - 1)]));
  const levels = new Float32Array(grid.width * grid.height), few = new Uint8Array(own.length);
  for (let p = 0; p < levels.length; p++) {
    const level = quantileThroughTime(away, own, 0.4, p, few);
    levels[p] = level > 1 ? Math.min(level, 2 * quantileThroughTime(changes, own, 0.5, p, few) + 1) : level;
  }
  const unrest = sharedBytes(levels.length);
  unrest.set(smooth(localMaximum(levels, grid), grid, 1));
  const noise = quantile(own.map((sketch) => typicalDistance(sketch, plate)), 0.5);
  return { grid, plate, low, high, unrest, noise };
}
