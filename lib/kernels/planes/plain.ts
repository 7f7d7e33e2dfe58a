// Loops over planes of floats. Each step is rounded to single precision, in the order of the compiled twins.
import type { Samples } from "../../core/frame.ts";

const single = Math.fround;

/** Weighs the first three channels of each pixel into one float. With fewer channels, `red` weighs the first. NaN gives 0. */
export function mixChannels(
  data: Samples,
  _size: number,
  channels: number,
  pixels: number,
  red: number,
  green: number,
  blue: number,
  out: Float32Array,
): void {
  for (let p = 0, i = 0; p < pixels; p++, i += channels) {
    const first = single(data[i] * single(red));
    out[p] = channels < 3
      ? first
      : single(first + single(data[i + 1] * single(green))) + single(data[i + 2] * single(blue));
    out[p] ||= 0;
  }
}

/** Sums `a`, or with `multiply` its products with `b`, over each cell, times `scale`. `line` is a row of scratch. */
export function sumCells(
  a: Float32Array,
  b: Float32Array,
  multiply: number,
  stride: number,
  columns: number,
  rows: number,
  cellWidth: number,
  cellHeight: number,
  scale: number,
  line: Float32Array,
  out: Float32Array,
): void {
  const width = columns * cellWidth, lanes = new Float32Array(4);
  for (let row = 0; row < rows; row++) {
    line.fill(0, 0, width);
    for (let y = row * cellHeight; y < (row + 1) * cellHeight; y++) {
      for (let x = 0, i = y * stride; x < width; x++, i++) line[x] += multiply ? single(a[i] * b[i]) : a[i];
    }
    for (let column = 0; column < columns; column++) {
      lanes.fill(0);
      for (let x = 0; x < cellWidth; x++) lanes[x & 3] += line[column * cellWidth + x];
      out[row * columns + column] = single(single(lanes[0] + lanes[2]) + single(lanes[1] + lanes[3])) * single(scale);
    }
  }
}

/** The lengths of a straight step and of a diagonal one, which floats add up exactly. */
const STRAIGHT = 1, DIAGONAL = 1.375;

/** Each pixel's distance from the nearest that is set in a mask, in steps to any of the eight neighbours. */
export function chamferDistance(mask: Uint8Array, width: number, height: number, out: Float32Array): void {
  for (let p = 0; p < width * height; p++) out[p] = mask[p] ? 0 : width + height;
  for (const step of [1, -1]) {
    for (let row = 0, p = step > 0 ? 0 : width * height - 1; row < height; row++) {
      for (let column = 0; column < width; column++, p += step) {
        const above = p - step * width;
        if (column > 0) out[p] = Math.min(out[p], out[p - step] + STRAIGHT);
        if (row === 0) continue;
        out[p] = Math.min(out[p], out[above] + STRAIGHT);
        if (column > 0) out[p] = Math.min(out[p], out[above - step] + DIAGONAL);
        if (column < width - 1) out[p] = Math.min(out[p], out[above + step] + DIAGONAL);
      }
    }
  }
}

/** The greatest value among each pixel and its eight neighbours. */
export function greatestAround(values: Float32Array, width: number, height: number, out: Float32Array): void {
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      let most = -Infinity;
      for (let v = Math.max(0, y - 1); v <= y + 1 && v < height; v++) {
        for (let u = Math.max(0, x - 1); u <= x + 1 && u < width; u++) most = Math.max(most, values[v * width + u]);
      }
      out[y * width + x] = most;
    }
  }
}
