// What the plate says about each pixel around a pose. With parallax or water it says little, and these cues know that.
import type { Size } from "../../core/geometry.ts";
import { clamp } from "../../core/numbers.ts";
import { sceneKernels } from "../../kernels/scene/mod.ts";
import { smooth } from "../../vision/filters.ts";
import { distances, looksShaded, type Sketch } from "../sketch.ts";

/** Each is 0 where there is no plate. */
export interface PlateCues {
  /** The logarithm of the difference from the plate, against that of the scenery around. */
  readonly unlike: Float32Array;
  /** From 0 to 1: whether it is just what the plate has there, edges and all. */
  readonly same: Float32Array;
  /** From 0 to 1: whether it may be the plate in shade. */
  readonly shaded: Float32Array;
}

/** In levels: the difference that noise and resampling make. */
const NOISE = 3;
/** The scenery's difference is averaged in tiles of this side, and over so many of them. */
const TILE = 16, TILES_AROUND = 2;

/** The mean of the values around each pixel, over the scenery. */
function usualAround(
  values: Float32Array,
  weights: Float32Array,
  { width, height }: Size,
): (x: number, y: number) => number {
  const tiles = { width: Math.ceil(width / TILE), height: Math.ceil(height / TILE) };
  const sums = new Float32Array(tiles.width * tiles.height), totals = sums.slice();
  let sum = 0, total = 1e-6;
  for (let y = 0, p = 0; y < height; y++) {
    for (let x = 0, row = (y / TILE | 0) * tiles.width; x < width; x++, p++) {
      sums[row + (x / TILE | 0)] += weights[p] * values[p];
      totals[row + (x / TILE | 0)] += weights[p];
      sum += weights[p] * values[p];
      total += weights[p];
    }
  }
  const around = smooth(totals, tiles, TILES_AROUND),
    means = smooth(sums, tiles, TILES_AROUND).map((own, tile) => (own + TILE * sum / total) / (around[tile] + TILE));
  return (x, y) => means[(y / TILE | 0) * tiles.width + (x / TILE | 0)];
}

/** `cover` is the probability so far that each pixel is subject. */
export function plateCues(frame: Sketch, plate: Sketch, cover: Float32Array, grid: Size): PlateCues {
  const { width, height } = grid,
    pixels = cover.length,
    low = new Uint8Array(plate.length),
    high = new Uint8Array(plate.length);
  sceneKernels.colourRange(plate, width, height, low, high);
  const lenient = distances(frame, low, high), exact = smooth(new Float32Array(distances(frame, plate)), grid, 1.2);
  const [unlike, same, shaded, scenery] = Array.from({ length: 4 }, () => new Float32Array(pixels));
  const logarithms = Float32Array.from({ length: 256 }, (_, gap) => Math.log(gap + NOISE));
  for (let p = 0; p < pixels; p++) {
    if (plate[4 * p + 3] === 0) continue;
    unlike[p] = logarithms[lenient[p]];
    scenery[p] = cover[p] < 0.1 ? 1 : 0;
    same[p] = 1 / (1 + (exact[p] / (2.5 * NOISE)) ** 2);
    shaded[p] = lenient[p] > NOISE && looksShaded(frame, plate, p) ? 1 : 0;
  }
  const usual = usualAround(unlike, scenery, grid);
  for (let y = 0, p = 0; y < height; y++) {
    for (let x = 0; x < width; x++, p++) {
      if (plate[4 * p + 3] !== 0) unlike[p] = clamp(unlike[p] - usual(x, y), -1, 2.2) - 0.7;
    }
  }
  return { unlike, same, shaded: smooth(shaded, grid, 1.5) };
}
