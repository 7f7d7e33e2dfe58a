// Averages and extremes through time. Sample `i` of frame `f` is `data[f * stride + i]`; `size` is the bytes of a sample.
// Arithmetic is rounded to 32-bit floats at each step, as the vector lanes do it. Outputs are padded to 16 values.
import type { Samples } from "../../core/frame.ts";

const { fround } = Math;

/** The least and the greatest value of each sample. One NaN makes both NaN. */
export function findRange(
  data: Samples,
  _size: number,
  stride: number,
  count: number,
  length: number,
  least: Samples,
  greatest: Samples,
): void {
  for (let i = 0; i < length; i++) {
    let low = Infinity, high = -Infinity;
    for (let f = 0; f < count; f++) {
      low = Math.min(low, data[f * stride + i]);
      high = Math.max(high, data[f * stride + i]);
    }
    least[i] = low;
    greatest[i] = high;
  }
}

/** How far each value lies from its sample's centre, laid out with `outStride`. */
export function findDeviations(
  data: Samples,
  _size: number,
  stride: number,
  count: number,
  length: number,
  centres: Samples,
  outStride: number,
  out: Samples,
): void {
  for (let f = 0; f < count; f++) {
    for (let i = 0; i < length; i++) out[f * outStride + i] = Math.abs(data[f * stride + i] - centres[i]);
  }
}

/**
 * Sums the weights, and the weighted differences from the centre, of each sample's values that lie within its limit
 * of the centre; NaN never does. A value's weight is its frame's, times its pixel's alpha if `channels` is even.
 */
export function sumNear(
  data: Samples,
  _size: number,
  stride: number,
  count: number,
  length: number,
  channels: number,
  frameWeights: Float32Array,
  centres: Float32Array,
  limits: Float32Array,
  sums: Float32Array,
  weights: Float32Array,
): void {
  for (let i = 0; i < length; i++) {
    let sum = 0, total = 0;
    for (let f = 0; f < count; f++) {
      const difference = fround(data[f * stride + i] - centres[i]);
      if (!(Math.abs(difference) <= limits[i])) continue;
      const weight = channels % 2 ? frameWeights[f] : fround(frameWeights[f] * data[f * stride + (i | channels - 1)]);
      sum = fround(sum + fround(difference * weight));
      total = fround(total + weight);
    }
    sums[i] = sum;
    weights[i] = total;
  }
}

/**
 * For each pixel, the first frame with the greatest `(sum of colours - base) × strength`, and the first with the least
 * sum of colours; -1 if there is none. With alpha, only values whose alpha reaches `leastAlpha` take part.
 */
export function findExtremes(
  data: Samples,
  _size: number,
  stride: number,
  count: number,
  pixels: number,
  channels: number,
  leastAlpha: number,
  strengths: Float32Array,
  bases: Float32Array,
  brightest: Int32Array,
  darkest: Int32Array,
): void {
  for (let p = 0; p < pixels; p++) {
    let high = -Infinity, low = Infinity;
    brightest[p] = darkest[p] = -1;
    for (let f = 0, at = p * channels; f < count; f++, at += stride) {
      if (channels % 2 === 0 && !(data[at + channels - 1] >= fround(leastAlpha))) continue;
      const sum = channels < 3 ? data[at] : fround(fround(data[at] + data[at + 1]) + data[at + 2]);
      const score = fround(fround(sum - bases[p]) * strengths[f]);
      if (score > high) [high, brightest[p]] = [score, f];
      if (sum < low) [low, darkest[p]] = [sum, f];
    }
  }
}
