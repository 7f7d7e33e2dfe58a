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
