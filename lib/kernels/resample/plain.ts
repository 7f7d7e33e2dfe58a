// Weighted sums of rows and of pixels, in 32-bit floats that are rounded at each step as the vector lanes do it.
// Every `out` is padded to a multiple of 16 samples, and by 4 more for `resampleRow`.
import type { Samples } from "../../core/frame.ts";
import { clamp } from "../../core/numbers.ts";

const { fround } = Math;

/** `out[i] = scale · Σ weights[k] · data[offsets[k] + i]`, held between `low` and `high`. `taps` is even. */
export function weighBytes(
  data: Uint8Array,
  offsets: Int32Array,
  weights: Int16Array,
  taps: number,
  length: number,
  scale: number,
  low: number,
  high: number,
  out: Float32Array,
): void {
  for (let i = 0; i < length; i++) {
    let sum = 0;
    for (let k = 0; k < taps; k++) sum += weights[k] * data[offsets[k] + i];
    out[i] = clamp(fround(sum) * fround(scale), low, high);
  }
}

/** `out[i] = Σ weights[k] · data[offsets[k] + i]`, held between `low` and `high`. */
export function weighFloats(
  data: Float32Array,
  offsets: Int32Array,
  weights: Float32Array,
  taps: number,
  length: number,
  low: number,
  high: number,
  out: Float32Array,
): void {
  for (let i = 0; i < length; i++) {
    let sum = 0;
    for (let k = 0; k < taps; k++) sum = fround(sum + fround(weights[k] * data[offsets[k] + i]));
    out[i] = clamp(sum, low, high);
  }
}

/** Pixel `p` weighs the `taps` pixels from `starts[p]` by its own `taps` weights. `taps` is a multiple of 4. */
export function resampleRow(
  row: Float32Array,
  channels: number,
  starts: Int32Array,
  weights: Float32Array,
  taps: number,
  pixels: number,
  out: Float32Array,
): void {
  const sums = new Float32Array(4);
  for (let p = 0; p < pixels; p++) {
    for (let c = 0; c < channels; c++) {
      sums.fill(0);
      for (let k = 0; k < taps; k++) sums[k & 3] += fround(weights[p * taps + k] * row[(starts[p] + k) * channels + c]);
      out[p * channels + c] = fround(sums[0] + sums[2]) + fround(sums[1] + sums[3]);
    }
  }
}

/** Turns samples of `size` bytes into floats of the same value. */
export function toFloats(samples: Samples, _size: number, length: number, out: Float32Array): void {
  for (let i = 0; i < length; i++) out[i] = samples[i];
}

/** Rounds floats to whole samples of `size` bytes, 1 or 2. */
export function fromFloats(floats: Float32Array, size: number, length: number, out: Samples): void {
  const range = size === 1 ? 255 : 65535;
  for (let i = 0; i < length; i++) out[i] = floats[i] > 0 ? Math.min(range, fround(floats[i] + 0.5)) : 0;
}

/** Multiplies colours by their alpha, in place. `channels` is 2 or 4. */
export function premultiply(row: Float32Array, channels: number, length: number): void {
  for (let i = 0; i < length; i += channels) {
    for (let c = 0; c < channels - 1; c++) row[i + c] *= row[i + channels - 1];
  }
}

/** Divides colours by their alpha, in place. Where alpha is not above `least` they become 0. */
export function unpremultiply(row: Float32Array, channels: number, length: number, least: number): void {
  for (let i = 0; i < length; i += channels) {
    const alpha = row[i + channels - 1];
    for (let c = 0; c < channels - 1; c++) row[i + c] = alpha > fround(least) ? row[i + c] / alpha : 0;
  }
}
