// Loops over masks, which hold 1 for a pixel inside and 0 for one outside.

/** Marks the bytes that are more than a whole number from 0 to 255. */
export function bytesAbove(values: Uint8Array, count: number, limit: number, out: Uint8Array): void {
  for (let p = 0; p < count; p++) out[p] = values[p] > limit ? 1 : 0;
}

/** Turns a mask inside out, in place. */
export function invert(mask: Uint8Array, count: number): void {
  for (let p = 0; p < count; p++) mask[p] ^= 1;
}

/** Takes another mask's pixels out of a mask. */
export function remove(mask: Uint8Array, other: Uint8Array, count: number): void {
  for (let p = 0; p < count; p++) mask[p] &= ~other[p];
}

/** The sum of some bytes. */
export function sum(values: Uint8Array, count: number): number {
  let total = 0;
  for (let p = 0; p < count; p++) total += values[p];
  return total;
}

/** Lists where each stretch of ones in a row starts and ends, in turn. Returns how many stretches there are. */
export function listRuns(mask: Uint8Array, width: number, height: number, out: Int32Array): number {
  let listed = 0;
  for (let row = 0; row < width * height; row += width) {
    for (let p = row; p <= row + width; p++) {
      if (Number(p < row + width && mask[p] === 1) !== (listed & 1)) out[listed++] = p;
    }
  }
  return listed >> 1;
}

/** Sets all pixels within a square of `radius` around the listed runs. */
export function paintRuns(
  runs: Int32Array,
  count: number,
  width: number,
  height: number,
  radius: number,
  out: Uint8Array,
): void {
  for (let run = 0; run < count; run++) {
    const y = runs[2 * run] / width | 0, row = y * width;
    const from = Math.max(0, runs[2 * run] - row - radius), to = Math.min(width, runs[2 * run + 1] - row + radius);
    for (let v = Math.max(0, y - radius); v <= y + radius && v < height; v++) {
      out.fill(1, v * width + from, v * width + to);
    }
  }
}

/** The first and the last column that is not 0 in each row, or `width` and -1. */
export function rowExtents(values: Uint8Array, width: number, height: number, out: Int32Array): void {
  for (let y = 0; y < height; y++) {
    const row = values.subarray(y * width, (y + 1) * width), last = row.findLastIndex(Boolean);
    out.set([last < 0 ? width : row.findIndex(Boolean), last], 2 * y);
  }
}
