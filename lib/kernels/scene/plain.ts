// The hot loops of finding a background and what moves before it.
// Arithmetic is rounded to 32-bit floats at each step, as the vector lanes do it.
import type { Samples } from "../../core/frame.ts";

const { fround } = Math;

/**
 * For each RGBA pixel, how far its colour lies outside the range from `low` to `high`, in the channel where that is
 * most. It is 0 where the pixel or `low` is transparent.
 */
export function colourDistance(
  colours: Uint8Array,
  low: Uint8Array,
  high: Uint8Array,
  pixels: number,
  out: Uint8Array,
): void {
  for (let p = 0, i = 0; p < pixels; p++, i += 4) {
    let most = 0;
    for (let c = i; c < i + 3; c++) most = Math.max(most, low[c] - colours[c], colours[c] - high[c]);
    out[p] = colours[i + 3] !== 0 && low[i + 3] !== 0 ? most : 0;
  }
}

/**
 * Adds weighted pixels to `sums`, which holds three colours and the weight for each. Pixel `p` takes the weight at
 * `from + p × step` in `weights`, interpolated, times its alpha. Grey counts as all three colours.
 */
export function addWeighted(
  data: Samples,
  _size: number,
  channels: number,
  pixels: number,
  weights: Float32Array,
  from: number,
  step: number,
  sums: Float32Array,
): void {
  const colourStep = channels < 3 ? 0 : 1;
  for (let p = 0, i = 0; p < pixels; p++, i += channels) {
    const at = fround(fround(from) + fround(p * fround(step))), cell = Math.trunc(at);
    let weight = fround(weights[cell] + fround(fround(weights[cell + 1] - weights[cell]) * fround(at - cell)));
    if (channels % 2 === 0) weight = fround(weight * data[i + channels - 1]);
    if (!(weight > 0)) continue;
    for (let c = 0; c < 3; c++) sums[p * 4 + c] += fround(weight * data[i + c * colourStep]);
    sums[p * 4 + 3] += weight;
  }
}

/** For each RGBA pixel, the colours a quarter of the way to the least and the greatest among its four opaque neighbours. */
export function colourRange(
  colours: Uint8Array,
  width: number,
  height: number,
  low: Uint8Array,
  high: Uint8Array,
): void {
  for (let p = 0; p < width * height; p++) {
    const x = p % width, y = (p - x) / width;
    const beside = [
      x > 0 ? p - 1 : p,
      x < width - 1 ? p + 1 : p,
      y > 0 ? p - width : p,
      y < height - 1 ? p + width : p,
    ];
    for (let c = 0; c < 4; c++) {
      const own = colours[p * 4 + c],
        values = beside.map((q) => c < 3 && colours[q * 4 + 3] ? colours[q * 4 + c] : own);
      low[p * 4 + c] = own - (own - Math.min(own, ...values) >> 2);
      high[p * 4 + c] = own + (Math.max(own, ...values) - own >> 2);
    }
  }
}
