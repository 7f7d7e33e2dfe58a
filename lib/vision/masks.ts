// Masks hold 1 for a pixel inside and 0 for one outside.
import type { Size } from "../core/geometry.ts";
import type { Rectangle } from "../core/metadata.ts";
import { planeKernels } from "../kernels/planes/mod.ts";

/** A connected part of a mask. */
export interface Region {
  /** The index of each of its pixels. */
  readonly pixels: Int32Array;
  readonly box: Rectangle;
}

/** Stretches of a row that are inside, as the index of each one's first pixel and of that after its last. */
function runsOf(mask: Uint8Array, width: number): { starts: number[]; ends: number[] } {
  const starts: number[] = [], ends: number[] = [];
  for (let start = mask.indexOf(1); start >= 0;) {
    const rowEnd = start - start % width + width;
    let end = start + 1;
    while (end < rowEnd && mask[end] === 1) end++;
    starts.push(start);
    ends.push(end);
    start = mask.indexOf(1, end);
  }
  return { starts, ends };
}

/** For each run, the first run of those that it is connected with. `slack` is 1 if corners connect. */
function connectRuns(starts: readonly number[], ends: readonly number[], width: number, slack: number): Int32Array {
  const parents = new Int32Array(starts.length);
  const rootOf = (run: number): number => {
    while (parents[run] !== run) run = parents[run] = parents[parents[run]];
    return run;
  };
  for (let run = 0, above = 0; run < starts.length; run++) {
    const row = starts[run] - starts[run] % width;
    const from = Math.max(row, starts[run] - slack) - width, to = Math.min(row + width, ends[run] + slack) - width;
    parents[run] = run;
    while (ends[above] <= from) above++;
    for (let other = above; starts[other] < to; other++) {
      const a = rootOf(run), b = rootOf(other);
      parents[Math.max(a, b)] = Math.min(a, b);
    }
  }
  for (let run = 0; run < parents.length; run++) parents[run] = parents[parents[run]];
  return parents;
}

function regionOf(runs: readonly number[], starts: readonly number[], ends: readonly number[], width: number): Region {
  const pixels = new Int32Array(runs.reduce((count, run) => count + ends[run] - starts[run], 0));
  let left = width, right = 0, i = 0;
  for (const run of runs) {
    left = Math.min(left, starts[run] % width);
    right = Math.max(right, (ends[run] - 1) % width);
    for (let p = starts[run], end = ends[run]; p < end; p++) pixels[i++] = p;
  }
  const top = pixels[0] / width | 0, bottom = pixels[i - 1] / width | 0;
  return { pixels, box: { x: left, y: top, width: right - left + 1, height: bottom - top + 1 } };
}

/** The parts of a mask, in which pixels that touch at a corner belong together unless `corners` is off. */
export function regionsOf(mask: Uint8Array, { width }: Size, corners = true): Region[] {
  const { starts, ends } = runsOf(mask, width), roots = connectRuns(starts, ends, width, Number(corners));
  return [...Map.groupBy(roots.keys(), (run) => roots[run]).values()].map((runs) =>
    regionOf(runs, starts, ends, width)
  );
}

/** Where the values are more than a limit. */
export function above(values: Uint8Array | Float32Array, limit: number): Uint8Array {
  const mask = new Uint8Array(values.length);
  for (let p = 0; p < mask.length; p++) mask[p] = values[p] > limit ? 1 : 0;
  return mask;
}

/** The mask turned inside out. */
export function invert(mask: Uint8Array): Uint8Array {
  const inverse = new Uint8Array(mask.length);
  for (let p = 0; p < mask.length; p++) inverse[p] = mask[p] ^ 1;
  return inverse;
}

/** How many pixels a mask has. */
export function countOf(mask: Uint8Array): number {
  let count = 0;
  for (let p = 0; p < mask.length; p++) count += mask[p];
  return count;
}

/** The index of each pixel of a mask. */
export function pixelsOf(mask: Uint8Array): Int32Array {
  const pixels = new Int32Array(countOf(mask));
  for (let p = 0, i = 0; i < pixels.length; p++) if (mask[p]) pixels[i++] = p;
  return pixels;
}

/** The bounds of the values that are not 0, if there are any. */
export function extentOf(values: Uint8Array, { width, height }: Size): Rectangle | undefined {
  let left = width, right = -1, top = height, bottom = -1;
  for (let y = 0; y < height; y++) {
    let first = 0, last = width - 1;
    while (first < width && values[y * width + first] === 0) first++;
    if (first === width) continue;
    while (values[y * width + last] === 0) last--;
    [left, right, top, bottom] = [Math.min(left, first), Math.max(right, last), Math.min(top, y), y];
  }
  return bottom < 0 ? undefined : { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
}

/** What is in one mask and not in another. */
export function without(mask: Uint8Array, other: Uint8Array): Uint8Array {
  const rest = new Uint8Array(mask.length);
  for (let p = 0; p < mask.length; p++) rest[p] = mask[p] & ~other[p];
  return rest;
}

/** The parts outside a mask that it wholly surrounds. */
export function holesOf(mask: Uint8Array, grid: Size): Region[] {
  return regionsOf(invert(mask), grid, false).filter(({ box }) =>
    box.x > 0 && box.y > 0 && box.x + box.width < grid.width && box.y + box.height < grid.height
  );
}

/** Sets the listed pixels to a value. */
export function paint(mask: Uint8Array, pixels: Int32Array, value = 1): void {
  for (let i = 0; i < pixels.length; i++) mask[pixels[i]] = value;
}

/** How many of the listed pixels are in a mask. */
export function countIn(mask: Uint8Array, pixels: Int32Array): number {
  let count = 0;
  for (let i = 0; i < pixels.length; i++) count += mask[pixels[i]];
  return count;
}

/** Grows a mask by a square. It is quick where the mask is sparse. */
export function dilate(mask: Uint8Array, { width, height }: Size, radius: number): Uint8Array {
  const grown = new Uint8Array(mask.length), { starts, ends } = runsOf(mask, width);
  starts.forEach((start, run) => {
    const y = start / width | 0, row = y * width;
    const from = Math.max(0, start - row - radius), to = Math.min(width, ends[run] - row + radius);
    for (let v = Math.max(0, y - radius); v <= y + radius && v < height; v++) {
      for (let p = v * width + from, end = v * width + to; p < end; p++) grown[p] = 1;
    }
  });
  return grown;
}

/** Shrinks a mask by a square. */
export function erode(mask: Uint8Array, grid: Size, radius: number): Uint8Array {
  return invert(dilate(invert(mask), grid, radius));
}

/** Each pixel's distance from the nearest one inside a mask, to within a few per cent. */
export function distanceFrom(mask: Uint8Array, { width, height }: Size): Float32Array {
  const distance = new Float32Array(mask.length);
  planeKernels.chamferDistance(mask, width, height, distance);
  return distance;
}
