// Splits a picture into small patches of one colour, by simple linear iterative clustering (SLIC).
import type { Size } from "../core/geometry.ts";
import { Arena } from "../kernels/arena.ts";
import { FIELDS, superpixelKernels, WINDOW } from "../kernels/superpixels/mod.ts";

/** The patches of a picture. Some may have no pixels. */
export interface Superpixels {
  /** The patch of each pixel. */
  readonly labels: Uint16Array;
  /** How many pixels each has. */
  readonly areas: Float32Array;
  readonly xs: Float32Array;
  readonly ys: Float32Array;
  /** The mean brightness, red against green, and yellow against blue of each in turn, in 8-bit levels. */
  readonly colours: Float32Array;
}

/** The least side of a picture that can be split. */
export const LEAST_SUPERPIXEL_SIDE: number = WINDOW;
/** The distance between patches at the start. Twice this must fit the kernels' window. */
const SPACING = 7;
/** The squared difference of colour that counts as much as one pixel's distance. Low, so that patches follow faint edges. */
const COMPACTNESS = 10;
const ROUNDS = 3;

/** The patches are numbered in reading order of this grid, and each stays within a cell of its place in it. */
export function superpixelGrid({ width, height }: Size): Size {
  return { width: Math.round(width / SPACING), height: Math.round(height / SPACING) };
}

/** Splits RGBA bytes. `labels` is where to write the patch of each pixel. */
export function superpixelsOf(rgba: Uint8Array, { width, height }: Size, labels: Uint16Array): Superpixels {
  using arena = new Arena();
  const pixels = width * height, { width: columns, height: rows } = superpixelGrid({ width, height });
  const count = columns * rows, planes = arena.take(Int16Array, 3 * pixels), own = arena.take(Uint16Array, pixels);
  const sums = arena.take(Int32Array, count * FIELDS), distances = arena.take(Uint16Array, pixels);
  superpixelKernels.toOpponent(rgba, pixels, planes);
  const firstRow = Uint16Array.from({ length: width }, (_, x) => Math.floor(x * columns / width));
  for (let y = 0, p = 0; y < height; y++) {
    for (let x = 0, first = Math.floor(y * rows / height) * columns; x < width; x++) own[p++] = first + firstRow[x];
  }
  superpixelKernels.sumClusters(planes, width, height, own, count, sums);
  for (let round = 0; round < ROUNDS; round++) {
    for (let i = 0; i < sums.length; i += FIELDS) {
      for (let k = 0, area = sums[i + 5] || 1; k < 5; k++) sums[i + k] = Math.round(sums[i + k] / area);
    }
    superpixelKernels.assignPixels(planes, width, height, sums, count, COMPACTNESS, distances, own);
    superpixelKernels.sumClusters(planes, width, height, own, count, sums);
  }
  labels.set(own);
  const [areas, xs, ys] = [0, 1, 2].map(() => new Float32Array(count)), colours = new Float32Array(3 * count);
  for (let label = 0, i = 0; label < count; label++, i += FIELDS) {
    const share = 1 / (sums[i + 5] || 1);
    for (let c = 0; c < 3; c++) colours[3 * label + c] = sums[i + c] * share;
    xs[label] = sums[i + 3] * share;
    ys[label] = sums[i + 4] * share;
    areas[label] = sums[i + 5];
  }
  return { labels, areas, xs, ys, colours };
}
