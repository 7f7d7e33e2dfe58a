// What the background looks like, and how far each place strays from that with nobody there.
import type { Size } from "../../core/geometry.ts";
import { indices, spread } from "../../core/numbers.ts";
import { SharedBuffer } from "../../core/shared_memory.ts";
import { sceneKernels } from "../../kernels/scene/mod.ts";
import { localMaximum, smooth } from "../../vision/filters.ts";
import { quantile, quantileOfFew } from "../../vision/statistics.ts";
import { distances, type Sketch, typicalDistance } from "../sketch.ts";

const MOST_SAMPLES = 16;

/** The model that frames are compared with. Its arrays are in shared memory. */
export interface Backdrop {
  readonly grid: Size;
  readonly plate: Sketch;
  /** The range of colours that each pixel may take. It forgives a slight blur or misalignment. */
  readonly low: Sketch;
  readonly high: Sketch;
  /** How far each pixel usually lies outside that range: more than 0 in leaves and water. */
  readonly unrest: Uint8Array;
  /** The usual distance of a frame from the plate. */
  readonly noise: number;
}

function sharedBytes(length: number): Uint8Array {
  return new Uint8Array(new SharedBuffer(length));
}

function colourRange(plate: Sketch, { width, height }: Size): { low: Sketch; high: Sketch } {
  const low = sharedBytes(plate.length), high = sharedBytes(plate.length);
  sceneKernels.colourRange(plate, width, height, low, high);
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
  return count < 4 ? 0 : quantileOfFew(few, count, share);
}

/** Adds 1 to the count of each pixel whose value is more than 1. */
function countAbove(values: Uint8Array, counts: Uint8Array): void {
  for (let p = 0; p < values.length; p++) counts[p] += values[p] > 1 ? 1 : 0;
}

/** Measures the background's unrest. Someone who lingers is not unrest, because they also stay the same. */
export function modelBackdrop(plate: Sketch, sketches: readonly Sketch[], grid: Size): Backdrop {
  const { low, high } = colourRange(plate, grid), sampled = spread(indices(sketches.length), MOST_SAMPLES);
  const own = sampled.map((i) => sketches[i]), away = own.map((sketch) => distances(sketch, low, high));
  const changes = sampled.map((i) => distances(sketches[i], sketches[i + 1] ?? sketches[Math.max(0, i - 1)]));
  const levels = new Float32Array(grid.width * grid.height), few = new Uint8Array(own.length);
  // Swaying can bring only the colours that are near by. More than that is someone who fidgets.
  const contrast = localMaximum(new Float32Array(distances(low, high)), grid), restless = new Uint8Array(levels.length);
  for (const map of away) countAbove(map, restless);
  for (let p = 0; p < levels.length; p++) {
    const level = restless[p] > 1 ? Math.min(quantileThroughTime(away, own, 0.4, p, few), 2 + 1.5 * contrast[p]) : 0;
    levels[p] = level > 1 ? Math.min(level, 2 * quantileThroughTime(changes, own, 0.5, p, few) + 1) : level;
  }
  const unrest = sharedBytes(levels.length);
  unrest.set(smooth(localMaximum(levels, grid), grid, 1));
  const noise = quantile(own.map((sketch) => typicalDistance(sketch, plate)), 0.5);
  return { grid, plate, low, high, unrest, noise };
}
