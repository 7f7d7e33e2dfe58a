// Masks hold 1 for a pixel inside and 0 for one outside.
import type { Size } from "../core/geometry.ts";
import type { Rectangle } from "../core/metadata.ts";
import { Arena } from "../kernels/arena.ts";
import { maskKernels } from "../kernels/masks/mod.ts";
import { planeKernels } from "../kernels/planes/mod.ts";

/** A connected part of a mask. */
export interface Region {
  /** The index of each of its pixels. */
  readonly pixels: Int32Array;
  readonly box: Rectangle;
}

/** Stretches of a row that are inside: for each, the index of its first pixel and of that after its last. */
function runsOf(arena: Arena, mask: Uint8Array, width: number): Int32Array {
  const height = mask.length / width | 0, runs = arena.take(Int32Array, mask.length + height);
  return runs.subarray(0, 2 * maskKernels.listRuns(mask, width, height, runs));
}

/** For each run, the first run of those that it is connected with. `slack` is 1 if corners connect. */
function connectRuns(runs: Int32Array, width: number, slack: number): Int32Array {
  const parents = new Int32Array(runs.length / 2);
  const rootOf = (run: number): number => {
    while (parents[run] !== run) run = parents[run] = parents[parents[run]];
    return run;
  };
  for (let run = 0, above = 0; run < parents.length; run++) {
    const row = runs[2 * run] - runs[2 * run] % width;
    const from = Math.max(row, runs[2 * run] - slack) - width,
      to = Math.min(row + width, runs[2 * run + 1] + slack) - width;
    parents[run] = run;
    while (runs[2 * above + 1] <= from) above++;
    for (let other = above; runs[2 * other] < to; other++) {
      const a = rootOf(run), b = rootOf(other);
      parents[Math.max(a, b)] = Math.min(a, b);
    }
  }
  for (let run = 0; run < parents.length; run++) parents[run] = parents[parents[run]];
  return parents;
}

function regionOf(own: readonly number[], runs: Int32Array, width: number): Region {
  const pixels = new Int32Array(own.reduce((count, run) => count + runs[2 * run + 1] - runs[2 * run], 0));
  let left = width, right = 0, i = 0;
  for (const run of own) {
    left = Math.min(left, runs[2 * run] % width);
    right = Math.max(right, (runs[2 * run + 1] - 1) % width);
    for (let p = runs[2 * run], end = runs[2 * run + 1]; p < end; p++) pixels[i++] = p;
  }
  const top = pixels[0] / width | 0, bottom = pixels[i - 1] / width | 0;
  return { pixels, box: { x: left, y: top, width: right - left + 1, height: bottom - top + 1 } };
}

/** The parts of a mask, in which pixels that touch at a corner belong together unless `corners` is off. */
export function regionsOf(mask: Uint8Array, { width }: Size, corners = true): Region[] {
  using arena = new Arena();
  const runs = runsOf(arena, mask, width), roots = connectRuns(runs, width, Number(corners));
  return [...Map.groupBy(roots.keys(), (run) => roots[run]).values()].map((own) => regionOf(own, runs, width));
}

/** Where the values are more than a limit. */
export function above(values: Uint8Array | Float32Array, limit: number): Uint8Array {
  const mask = new Uint8Array(values.length);
  if (values instanceof Uint8Array && limit >= 0 && limit < 256) {
    maskKernels.bytesAbove(values, mask.length, Math.floor(limit), mask);
  } else for (let p = 0; p < mask.length; p++) mask[p] = values[p] > limit ? 1 : 0;
  return mask;
}

/** The mask turned inside out. */
export function invert(mask: Uint8Array): Uint8Array {
  const inverse = mask.slice();
  maskKernels.invert(inverse, mask.length);
  return inverse;
}

/** How many pixels a mask has. */
export function countOf(mask: Uint8Array): number {
  return maskKernels.sum(mask, mask.length);
}

/** The index of each pixel of a mask. */
export function pixelsOf(mask: Uint8Array): Int32Array {
  const pixels = new Int32Array(countOf(mask));
  for (let p = 0, i = 0; i < pixels.length; p++) if (mask[p]) pixels[i++] = p;
  return pixels;
}

/** The bounds of the values that are not 0, if there are any. */
export function extentOf(values: Uint8Array, { width, height }: Size): Rectangle | undefined {
  const rows = new Int32Array(2 * height);
  maskKernels.rowExtents(values, width, height, rows);
  let left = width, right = -1, top = height, bottom = -1;
  for (let y = 0; y < height; y++) {
    if (rows[2 * y] === width) continue;
    left = Math.min(left, rows[2 * y]);
    right = Math.max(right, rows[2 * y + 1]);
    top = Math.min(top, bottom = y);
  }
  return bottom < 0 ? undefined : { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
}

/** What is in one mask and not in another. */
export function without(mask: Uint8Array, other: Uint8Array): Uint8Array {
  const rest = mask.slice();
  maskKernels.remove(rest, other, mask.length);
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
  using arena = new Arena();
  const grown = new Uint8Array(mask.length), runs = runsOf(arena, mask, width);
  maskKernels.paintRuns(runs, runs.length / 2, width, height, radius, grown);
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
