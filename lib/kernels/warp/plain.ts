// Samples a picture at any positions, a row of them at a time. Arithmetic is in 32-bit floats, as in the vector lanes.
// Every array with a value a pixel is padded to 4 pixels, and `out` by 4 samples.

const { fround } = Math;

/** Positions are rounded to this many steps a pixel. */
export const PHASES = 1024;

/** Position `i` is `(x + i · stepX, y + i · stepY) / (w + i · stepW)`, or far outside where that divisor is not above 0. */
export function projectRow(
  x: number,
  stepX: number,
  y: number,
  stepY: number,
  w: number,
  stepW: number,
  pixels: number,
  xs: Float32Array,
  ys: Float32Array,
): void {
  for (let i = 0; i < pixels; i++) {
    const divisor = fround(fround(w) + fround(i * fround(stepW)));
    xs[i] = divisor > 0 ? fround(fround(x) + fround(i * fround(stepX))) / divisor : -1e9;
    ys[i] = divisor > 0 ? fround(fround(y) + fround(i * fround(stepY))) / divisor : -1e9;
  }
}

/** Holds positions between `low` and `high`, and counts their steps from `low`. NaN is `low`. */
export function locateRow(positions: Float32Array, pixels: number, low: number, high: number, out: Int32Array): void {
  for (let i = 0; i < pixels; i++) {
    const held = positions[i] > low ? Math.min(high, positions[i]) : low;
    out[i] = Math.floor(fround(held * PHASES + 0.5)) - low * PHASES;
  }
}

/**
 * Weighs `taps` by `taps` pixels, from column `xs[i] / PHASES` and row `ys[i] / PHASES`, into `out[i · step]` onwards.
 * `weights` holds 8 for each phase, and `wholeWeights` the same times 2^14. `taps` is 2, 4 or 6.
 */
export function sampleBytes(
  data: Uint8Array,
  stride: number,
  channels: number,
  xs: Int32Array,
  ys: Int32Array,
  pixels: number,
  wholeWeights: Int16Array,
  weights: Float32Array,
  taps: number,
  step: number,
  out: Float32Array,
): void {
  for (let i = 0; i < pixels; i++) {
    const corner = (ys[i] >> 10) * stride + (xs[i] >> 10) * channels;
    const across = (xs[i] & 1023) * 8, down = (ys[i] & 1023) * 8;
    for (let c = 0; c < channels; c++) {
      let sum = 0;
      for (let row = 0; row < taps; row++) {
        let line = 0;
        for (let k = 0; k < taps; k++) {
          line += wholeWeights[across + k] * data[corner + row * stride + k * channels + c];
        }
        sum = fround(sum + fround(line * weights[down + row]));
      }
      out[i * step + c] = sum / 16384;
    }
  }
}

/** The same for floats. */
export function sampleFloats(
  data: Float32Array,
  stride: number,
  channels: number,
  xs: Int32Array,
  ys: Int32Array,
  pixels: number,
  weights: Float32Array,
  taps: number,
  step: number,
  out: Float32Array,
): void {
  const lanes = new Float32Array(4);
  for (let i = 0; i < pixels; i++) {
    const corner = (ys[i] >> 10) * stride + (xs[i] >> 10) * channels;
    const across = (xs[i] & 1023) * 8, down = (ys[i] & 1023) * 8;
    for (let c = 0; c < channels; c++) {
      lanes.fill(0);
      for (let k = 0; k < taps; k++) {
        let column = 0;
        for (let row = 0; row < taps; row++) {
          column = fround(column + fround(data[corner + row * stride + k * channels + c] * weights[down + row]));
        }
        lanes[channels === 1 ? k & 3 : 0] += fround(column * weights[across + k]);
      }
      out[i * step + c] = fround(lanes[0] + lanes[2]) + fround(lanes[1] + lanes[3]);
    }
  }
}

/** Writes into the last of each pixel's `step` samples how much of it lies on the picture, times `range`. */
export function coverRow(
  xs: Float32Array,
  ys: Float32Array,
  pixels: number,
  width: number,
  height: number,
  range: number,
  step: number,
  out: Float32Array,
): void {
  const inside = (at: number, size: number): number =>
    Math.min(1, Math.max(0, fround(Math.min(at + 1, size - at)) || 0));
  for (let i = 0; i < pixels; i++) {
    out[(i + 1) * step - 1] = fround(inside(xs[i], width) * inside(ys[i], height)) * range;
  }
}

/** An ellipse's squared radius is counted in this many steps. */
export const RADIAL_STEPS = 1024;

/** The numbers that describe an ellipse. */
export const ELLIPSE_SIZE = 6;

function fold(index: number, size: number, period: number): number {
  if (period === 0) return Math.min(size, Math.max(-1, index));
  const place = (index % (period * size) + period * size) % (period * size);
  return place < size ? place : 2 * size - 1 - place;
}

/**
 * Pixel `i` is the weighted mean of the ellipse around `xs[i]`, `ys[i]`, which must lie within 2^30 of the origin.
 *
 * `data` holds samples of `size` bytes, with a margin of one pixel that stands for all beyond it where `period` is 0;
 * 1 repeats the picture and 2 mirrors it. An ellipse, from `ellipses[i · ellipseStep]`, is `xx`, `xy` and `yy` of its
 * quadratic form, its reach across and down, and the distance between the pixels that are read. The form's value
 * indexes `weights`, whose entry `RADIAL_STEPS` is 0.
 */
export function averageEllipses(
  data: Uint8Array | Float32Array,
  _size: number,
  stride: number,
  channels: number,
  width: number,
  height: number,
  period: number,
  xs: Float32Array,
  ys: Float32Array,
  ellipses: Float32Array,
  ellipseStep: number,
  weights: Float32Array,
  pixels: number,
  out: Float32Array,
): void {
  const shares = new Float32Array(4), terms = new Float32Array(4);
  const sumOf = (four: Float32Array): number => fround(fround(four[0] + four[1]) + fround(four[2] + four[3]));
  for (let i = 0; i < pixels; i++) {
    const [xx, xy, yy, reachX, reachY, step] = ellipses.subarray(i * ellipseStep), x = xs[i], y = ys[i];
    const left = fround(Math.floor(fround(x - reachX)) + 1), top = fround(Math.floor(fround(y - reachY)) + 1);
    for (let c = 0; c < channels; c++) {
      let sum = 0, total = 0;
      for (let column = left; column < left + 2 * reachX; column += 4 * step) {
        for (let row = top; row < top + 2 * reachY; row += step) {
          const down = fround(fround(row) - y), line = (fold(row, height, period) + 1) * stride;
          for (let k = 0; k < 4; k++) {
            const across = fround(fround(fround(column) - x) + k * step);
            const rest = fround(fround(fround(across * xy) + fround(yy * down)) * down);
            const distance = fround(fround(fround(across * across) * xx) + rest);
            shares[k] = weights[Math.floor(distance > 0 ? Math.min(RADIAL_STEPS, distance) : 0)];
            terms[k] = shares[k] * data[line + (fold(column + k * step, width, period) + 1) * channels + c];
          }
          sum = fround(sum + sumOf(terms));
          total = fround(total + sumOf(shares));
        }
      }
      out[i * channels + c] = total === 0 ? 0 : sum / total;
    }
  }
}

/** A table for `sampleByTable` has weights for this many positions across a pixel, times as many down it. */
export const TABLE_PHASES = 128;

/** Like `sampleBytes` for 4 by 4 pixels, where `table` holds all 16 weights, times 2^14, for each pair of phases. */
export function sampleByTable(
  data: Uint8Array,
  stride: number,
  channels: number,
  xs: Int32Array,
  ys: Int32Array,
  pixels: number,
  table: Int16Array,
  out: Float32Array,
): void {
  for (let i = 0; i < pixels; i++) {
    const x = (xs[i] + 4) >> 3, y = (ys[i] + 4) >> 3, corner = (y >> 7) * stride + (x >> 7) * channels;
    const first = ((y & 127) * TABLE_PHASES + (x & 127)) * 16;
    for (let c = 0; c < channels; c++) {
      let sum = 0;
      for (let k = 0; k < 16; k++) sum += table[first + k] * data[corner + (k >> 2) * stride + (k & 3) * channels + c];
      out[i * channels + c] = sum / 16384;
    }
  }
}
