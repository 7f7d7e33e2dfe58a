// Pictures as coarse grids of cells, and smooth fields on those.
import { colourChannels, type Frame } from "../core/frame.ts";
import type { Size } from "../core/geometry.ts";
import type { Rectangle } from "../core/metadata.ts";
import { clamp, indices } from "../core/numbers.ts";
import { Arena } from "../kernels/arena.ts";
import { neighbourKernels } from "../kernels/neighbours/mod.ts";
import { binomial, smooth } from "../vision/filters.ts";
import { channelPlane, type Plane, planeOf } from "../vision/plane.ts";
import { blockMeans, reducePlane } from "../vision/pyramid.ts";

/** The side of the cells of which a picture has no more than so many. */
export function cellSide({ width, height }: Size, most: number): number {
  return Math.min(width, height, Math.ceil(Math.sqrt(width * height / most)));
}

/** Some rows of a frame, not a copy. */
export function rowsOf(frame: Frame, [top, bottom]: readonly [number, number]): Frame {
  const length = frame.width * frame.channels;
  return { ...frame, height: bottom - top, data: frame.data.subarray(top * length, bottom * length) };
}

/** So many rows are reduced at once, since a whole frame in floats would take much memory. */
const BAND_ROWS = 64;

/** The mean of each colour in each whole cell, from 0 to 1. */
export function cellColours(frame: Frame, side: number): Plane[] {
  const width = Math.floor(frame.width / side),
    height = Math.floor(frame.height / side),
    step = Math.ceil(BAND_ROWS / side);
  const colours = indices(colourChannels(frame)).map(() => planeOf(width, height));
  for (let top = 0; top < height; top += step) {
    using arena = new Arena();
    const band = rowsOf(frame, [top * side, Math.min(height, top + step) * side]);
    colours.forEach(({ data }, c) => data.set(blockMeans(arena, channelPlane(band, c, arena), side).data, top * width));
  }
  return colours;
}

/** Squares that cover a picture, cut off at its edges. */
export function tilesOf({ width, height }: Size, side: number): Rectangle[] {
  const starts = (length: number): number[] => indices(Math.ceil(length / side)).map((k) => k * side);
  return starts(height).flatMap((y) =>
    starts(width).map((x) => ({ x, y, width: Math.min(side, width - x), height: Math.min(side, height - y) }))
  );
}

/** The least and the greatest of the cells that the pixels of an area are interpolated from. */
export function rangeUnder(
  { width, height, data }: Plane,
  side: number,
  area: Rectangle,
): [least: number, most: number] {
  const span = (start: number, length: number, cells: number): number[] =>
    [start / side - 1, (start + length) / side + 1].map((place) => clamp(Math.floor(place), 0, cells - 1));
  const [left, right] = span(area.x, area.width, width), [top, bottom] = span(area.y, area.height, height);
  let least = Infinity, most = -Infinity;
  for (let y = top; y <= bottom; y++) {
    for (let p = y * width + left; p <= y * width + right; p++) {
      least = Math.min(least, data[p]);
      most = Math.max(most, data[p]);
    }
  }
  return [least, most];
}

/** The mean of some planes. */
export function meanPlane(planes: readonly Plane[]): Plane {
  const mean = planeOf(planes[0].width, planes[0].height);
  for (const { data } of planes) for (let p = 0; p < data.length; p++) mean.data[p] += data[p] / planes.length;
  return mean;
}

/** One plane less another. */
export function minus(a: Plane, b: Plane): Plane {
  const difference = planeOf(a.width, a.height);
  for (let p = 0; p < a.data.length; p++) difference.data[p] = a.data[p] - b.data[p];
  return difference;
}

/** The median of each cell and its eight neighbours, which drops stars and keeps edges. The border stays as it is. */
export function medianAround({ width, height, data }: Plane): Plane {
  const out = data.slice(), offsets = Int32Array.from(indices(9), (k) => Math.floor(k / 3) * width + k % 3);
  if (width < 3 || height < 3) return planeOf(width, height, out);
  const length = width * (height - 2) - 2, medians = new Float32Array(length + 16);
  neighbourKernels.medianOfNine(data, offsets, length, medians);
  for (let y = 1; y < height - 1; y++) out.set(medians.subarray((y - 1) * width, y * width - 2), y * width + 1);
  return planeOf(width, height, out);
}

/** Where some places of a picture lie between the centres of its cells: the cell before, and the way to the next. */
function cellPlaces(
  start: number,
  count: number,
  side: number,
  cells: number,
): { before: Int32Array; parts: Float32Array } {
  const before = new Int32Array(count), parts = new Float32Array(count);
  for (let i = 0; i < count; i++) {
    const place = clamp((start + i + 0.5) / side - 0.5, 0, cells - 1);
    before[i] = Math.floor(place);
    parts[i] = place - before[i];
  }
  return { before, parts };
}

/** Reads planes of cells at the pixels of a stretch of columns, a row at a time. */
export class CellReader {
  readonly #side: number;
  readonly #columns: { before: Int32Array; parts: Float32Array };
  readonly #line: Float32Array;

  constructor(grid: Size, side: number, left: number, width: number) {
    this.#side = side;
    this.#columns = cellPlaces(left, width, side, grid.width);
    this.#line = new Float32Array(grid.width + 1);
  }

  /** Interpolates a plane along the picture's row `y`. */
  row({ width, height, data }: Plane, y: number, out: Float32Array): Float32Array {
    const place = clamp((y + 0.5) / this.#side - 0.5, 0, height - 1), top = Math.floor(place), down = place - top;
    const { before, parts } = this.#columns,
      line = this.#line,
      above = top * width,
      below = down > 0 ? above + width : above;
    for (let i = before[0], last = Math.min(width - 1, before[before.length - 1] + 1); i <= last; i++) {
      line[i] = data[above + i] + (data[below + i] - data[above + i]) * down;
    }
    for (let x = 0; x < before.length; x++) {
      out[x] = line[before[x]] + (line[before[x] + 1] - line[before[x]]) * parts[x];
    }
    return out;
  }
}

/** Fills in from the next coarser level what a level's own weights leave open. `sums` are values times weights. */
function pushPull(sums: Plane, weights: Plane): Plane {
  const { width, height } = sums, out = planeOf(width, height), row = new Float32Array(width);
  if (width < 2 || height < 2) {
    const total = (plane: Plane): number => plane.data.reduce((sum, value) => sum + value, 0);
    return planeOf(width, height, out.data.fill(total(sums) / total(weights) || 0));
  }
  const coarse = pushPull(binomial(reducePlane(sums, 2)), binomial(reducePlane(weights, 2)));
  const reader = new CellReader(coarse, 2, 0, width);
  for (let y = 0, p = 0; y < height; y++) {
    reader.row(coarse, y, row);
    for (let x = 0; x < width; x++, p++) {
      out.data[p] = (sums.data[p] + COARSE_SAY * row[x]) / (weights.data[p] + COARSE_SAY);
    }
  }
  return out;
}

/** The weight of the coarser level against a level's own, which is 1 where every cell is known. */
const COARSE_SAY = 0.02;

/** A smooth field through the cells of some planes that are known, and carried on over the rest. */
export function smoothFrom(planes: readonly Plane[], known: Uint8Array, sigma: number): Plane[] {
  const grid = planes[0],
    blurred = (data: Float32Array): Plane => planeOf(grid.width, grid.height, smooth(data, grid, sigma));
  const weights = blurred(new Float32Array(known));
  return planes.map(({ data }) => {
    const sums = new Float32Array(data.length);
    for (let p = 0; p < sums.length; p++) if (known[p]) sums[p] = data[p];
    return pushPull(blurred(sums), weights);
  });
}
