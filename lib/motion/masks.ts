// Masks hold 1 for a pixel inside and 0 for one outside.
import type { Rectangle } from "../core/metadata.ts";
import type { Grid } from "./grid.ts";

/** A connected part of a mask. */
export interface Region {
  /** The index of each of its pixels. */
  readonly pixels: Int32Array;
  readonly box: Rectangle;
}

/** The parts of a mask, in which pixels that touch at a corner belong together unless `corners` is off. */
export function regionsOf(mask: Uint8Array, { width, height }: Grid, corners = true): Region[] {
  const left = mask.slice(), order = new Int32Array(mask.length), regions: Region[] = [];
  let end = 0;
  for (let seed = left.indexOf(1); seed >= 0; seed = left.indexOf(1, seed)) {
    const start = end;
    let x0 = width, x1 = 0, y0 = height, y1 = 0;
    left[seed] = 0;
    order[end++] = seed;
    for (let next = start; next < end; next++) {
      const y = order[next] / width | 0, x = order[next] - y * width;
      x0 = Math.min(x0, x);
      x1 = Math.max(x1, x);
      y0 = Math.min(y0, y);
      y1 = Math.max(y1, y);
      for (let v = Math.max(0, y - 1); v <= y + 1 && v < height; v++) {
        for (let u = Math.max(0, x - 1); u <= x + 1 && u < width; u++) {
          if (left[v * width + u] === 0 || (!corners && u !== x && v !== y)) continue;
          left[v * width + u] = 0;
          order[end++] = v * width + u;
        }
      }
    }
    regions.push({
      pixels: order.subarray(start, end),
      box: { x: x0, y: y0, width: x1 - x0 + 1, height: y1 - y0 + 1 },
    });
  }
  return regions;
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

/** What is in one mask and not in another. */
export function without(mask: Uint8Array, other: Uint8Array): Uint8Array {
  const rest = new Uint8Array(mask.length);
  for (let p = 0; p < mask.length; p++) rest[p] = mask[p] & ~other[p];
  return rest;
}

/** The parts outside a mask that it wholly surrounds. */
export function holesOf(mask: Uint8Array, grid: Grid): Region[] {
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
export function dilate(mask: Uint8Array, { width, height }: Grid, radius: number): Uint8Array {
  const grown = new Uint8Array(mask.length);
  for (let start = mask.indexOf(1); start >= 0;) {
    const y = start / width | 0, row = y * width;
    let end = start + 1;
    while (end < row + width && mask[end] === 1) end++;
    const from = Math.max(0, start - row - radius), to = Math.min(width, end - row + radius);
    for (let v = Math.max(0, y - radius); v <= y + radius && v < height; v++) {
      for (let p = v * width + from; p < v * width + to; p++) grown[p] = 1;
    }
    start = mask.indexOf(1, end);
  }
  return grown;
}

/** Each pixel's distance from the nearest one inside a mask, to within a few per cent. */
export function distanceFrom(mask: Uint8Array, { width, height }: Grid): Float32Array {
  const distance = new Float32Array(mask.length);
  for (let p = 0; p < mask.length; p++) distance[p] = mask[p] ? 0 : width + height;
  for (const step of [1, -1]) {
    for (let row = 0; row < height; row++) {
      let p = step > 0 ? row * width : (height - row) * width - 1;
      for (let column = 0; column < width; column++, p += step) {
        let least = distance[p];
        if (least === 0) continue;
        if (column > 0 && distance[p - step] + 1 < least) least = distance[p - step] + 1;
        if (row > 0) {
          const above = p - step * width;
          if (distance[above] + 1 < least) least = distance[above] + 1;
          if (column > 0 && distance[above - step] + 1.4 < least) least = distance[above - step] + 1.4;
          if (column < width - 1 && distance[above + step] + 1.4 < least) least = distance[above + step] + 1.4;
        }
        distance[p] = least;
      }
    }
  }
  return distance;
}
