// Statistics through time. Sample `i` of frame `f` is `data[f * stride + i]`; `size` is the bytes of a sample.
// Arithmetic is rounded to 32-bit floats at each step, as the vector lanes do it.
import type { Samples } from "../../core/frame.ts";

const { fround } = Math;

/**
 * For each of `length` samples, sorts its values in the listed frames and writes the one at `rank`, moved
 * by `fraction` towards the next. NaN sorts last. `scratch` holds 64 bytes a frame; `out` is padded to 64 samples.
 */
export function quantile(
  data: Samples,
  _size: number,
  stride: number,
  frames: Int32Array,
  count: number,
  length: number,
  rank: number,
  fraction: number,
  _scratch: Uint8Array,
  out: Float32Array,
): void {
  const values = new Float32Array(count);
  for (let i = 0; i < length; i++) {
    for (let k = 0; k < count; k++) values[k] = data[frames[k] * stride + i];
    values.sort();
    const low = values[rank];
    out[i] = fraction === 0 ? low : low + fround(fround(values[rank + 1] - low) * fround(fraction));
  }
}

/**
 * Lists, pixel by pixel, the frames whose squared distance `Σ factor · (value - centre)²` reaches `least`.
 * Pixel `p` owns the entries from `starts[p]` to `starts[p + 1]`. `centres` and `factors` have a value a sample.
 * `scratch` holds 16 bytes a frame and 32 more for each 64 frames.
 */
export function findOutliers(
  data: Samples,
  _size: number,
  stride: number,
  count: number,
  pixels: number,
  channels: number,
  centres: Float32Array,
  factors: Float32Array,
  least: number,
  _scratch: Uint8Array,
  starts: Int32Array,
  frames: Int32Array,
  squares: Float32Array,
): void {
  let found = 0;
  for (let p = 0; p < pixels; p++) {
    starts[p] = found;
    for (let f = 0; f < count; f++) {
      let square = 0;
      for (let i = p * channels; i < (p + 1) * channels; i++) {
        const difference = fround(data[f * stride + i] - centres[i]);
        square = fround(square + fround(fround(difference * difference) * factors[i]));
      }
      if (square >= fround(least)) {
        frames[found] = f;
        squares[found++] = square;
      }
    }
  }
  starts[pixels] = found;
}

/**
 * Raises `best` wherever a frame's `Σ weight · value` strictly beats it, and writes the last frame to do so
 * into `winners`, or -1.
 */
export function findHighest(
  data: Samples,
  _size: number,
  stride: number,
  count: number,
  pixels: number,
  channels: number,
  weights: Float32Array,
  best: Float32Array,
  winners: Int32Array,
): void {
  for (let p = 0; p < pixels; p++) {
    winners[p] = -1;
    for (let f = 0; f < count; f++) {
      let score = fround(data[f * stride + p * channels] * weights[0]);
      for (let c = 1; c < channels; c++) {
        score = fround(score + fround(data[f * stride + p * channels + c] * weights[c]));
      }
      if (score > best[p]) {
        best[p] = score;
        winners[p] = f;
      }
    }
  }
}

/** Copies each pixel from its winning frame into `out`, except where `winners` has -1. */
export function copyWinners(
  data: Samples,
  _size: number,
  stride: number,
  pixels: number,
  channels: number,
  winners: Int32Array,
  out: Samples,
): void {
  for (let p = 0; p < pixels; p++) {
    for (let i = p * channels; winners[p] >= 0 && i < (p + 1) * channels; i++) out[i] = data[winners[p] * stride + i];
  }
}

/** Adds up each of `length` samples over the frames. Whole numbers are summed exactly. `out` is padded to 4 samples. */
export function sumFrames(
  data: Samples,
  _size: number,
  stride: number,
  count: number,
  length: number,
  out: Float64Array,
): void {
  for (let i = 0; i < length; i++) {
    let sum = 0;
    for (let f = 0; f < count; f++) sum += data[f * stride + i];
    out[i] = sum;
  }
}
