// Averages and extremes through time. Sample `i` of frame `f` is `data[f * stride + i]`; `size` is the bytes of a sample.
// Arithmetic is rounded to 32-bit floats at each step, as the vector lanes do it. Outputs are padded to 16 values.
// `strengths` has a weight for each frame. If `channels` is even, a value's weight is also multiplied by its alpha.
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

function weightAt(data: Samples, start: number, i: number, channels: number, strength: number): number {
  return channels % 2 ? strength : fround(strength * data[start + (i | channels - 1)]);
}

function opaque(size: number): number {
  return size === 4 ? 1 : 256 ** size - 1;
}

/** Each sample's weighted sum, and the sum of its weights. NaN has no weight. */
export function sumWeighted(
  data: Samples,
  _size: number,
  stride: number,
  count: number,
  length: number,
  channels: number,
  strengths: Float32Array,
  sums: Float64Array,
  weights: Float64Array,
): void {
  for (let i = 0; i < length; i++) {
    sums[i] = weights[i] = 0;
    for (let f = 0; f < count; f++) {
      const value = data[f * stride + i], weight = weightAt(data, f * stride, i, channels, strengths[f]);
      if (Number.isNaN(value) || !(weight > 0)) continue;
      sums[i] += value * weight;
      weights[i] += weight;
    }
  }
}

/** How much a value counts: in full up to half of its limit, by half at that, and not at all from half as far again. */
function nearness(difference: number, limit: number): number {
  return Math.max(0, Math.min(1, fround(1.5 - fround(Math.abs(difference) * fround(1 / Math.max(2 ** -100, limit))))));
}

/**
 * The weighted mean of each sample's values by their nearness to its centre; the centre if none is near. `judged`
 * neighbouring samples, which is 1 or the channels of a pixel, get the least nearness among them, leaving out NaN and
 * an alpha that is a weight.
 */
export function averageNear(
  data: Samples,
  _size: number,
  stride: number,
  count: number,
  length: number,
  channels: number,
  judged: number,
  strengths: Float32Array,
  centres: Float32Array,
  limits: Float32Array,
  out: Float32Array,
): void {
  for (let i = 0; i < length; i++) {
    const first = i - i % judged, end = first + (channels === 4 ? Math.min(3, judged) : judged);
    let sum = 0, total = 0;
    for (let f = 0; f < count; f++) {
      const differenceAt = (at: number): number => fround(data[f * stride + at] - centres[at]);
      let share = 1;
      for (let at = first; at < end; at++) {
        const own = nearness(differenceAt(at), limits[at]);
        if (own < share) share = own;
      }
      if (share === 0 || Number.isNaN(differenceAt(i))) continue;
      const weight = fround(share * weightAt(data, f * stride, i, channels, strengths[f]));
      sum = fround(sum + fround(differenceAt(i) * weight));
      total = fround(total + weight);
    }
    out[i] = centres[i] + (total > 0 ? fround(sum / total) : 0);
  }
}

/**
 * The least and the greatest of each sample's `values` with at most half of the weight on either side, or 0 if there
 * is no weight. Alpha comes from `data` and counts from 0 to 1; weights are rounded up to whole numbers, so that
 * halves are exact; NaN has none. `scratch` holds 32 bytes a frame.
 */
export function findMiddles(
  values: Samples,
  valueStride: number,
  data: Samples,
  size: number,
  stride: number,
  count: number,
  length: number,
  channels: number,
  strengths: Float32Array,
  _scratch: Uint8Array,
  lower: Float32Array,
  upper: Float32Array,
): void {
  for (let i = 0; i < length; i++) {
    const entries = Array.from({ length: count }, (_, f) => {
      const alpha = channels % 2 ? 1 : fround(Math.min(1, data[f * stride + (i | channels - 1)] / opaque(size)));
      return { value: values[f * valueStride + i] + 0, weight: Math.ceil(fround(strengths[f] * alpha)) };
    }).filter(({ value, weight }) => weight > 0 && !Number.isNaN(value)).sort((a, b) => a.value - b.value);
    let left = entries.reduce((sum, { weight }) => sum + weight, 0) / 2;
    const middle = entries.findIndex(({ weight }) => (left -= weight) <= 0);
    lower[i] = entries[middle]?.value ?? 0;
    upper[i] = entries[left === 0 ? middle + 1 : middle]?.value ?? 0;
  }
}

/**
 * Follows each pixel's darkest value, and the one that stands out most above that, times its frame's strength. A value
 * is the sum of the colours, and is passed over if it is less than half opaque.
 *
 * `levels` has three rows of `room` entries: the darkest value, the winning value, and the winner's strength, which is
 * negative while there is none. `winners` gets two: the frames of the darkest and of the winner, or -1 if unchanged.
 */
export function followTrails(
  data: Samples,
  size: number,
  stride: number,
  count: number,
  pixels: number,
  channels: number,
  strengths: Float32Array,
  levels: Float32Array,
  room: number,
  winners: Int32Array,
): void {
  for (let p = 0; p < pixels; p++) {
    const high = room + p, strength = 2 * room + p;
    const score = (value: number, factor: number): number => fround(fround(value - levels[p]) * factor);
    winners[p] = winners[high] = -1;
    for (let f = 0, at = p * channels; f < count; f++, at += stride) {
      const sum = channels < 3 ? data[at] : fround(fround(data[at] + data[at + 1]) + data[at + 2]);
      if (Number.isNaN(sum) || (channels % 2 === 0 && !(data[at + channels - 1] >= opaque(size) / 2))) continue;
      if (sum < levels[p]) [levels[p], winners[p]] = [sum, f];
      if (levels[strength] < 0 || score(sum, strengths[f]) > score(levels[high], levels[strength])) {
        [levels[high], levels[strength], winners[high]] = [sum, strengths[f], f];
      }
    }
  }
}
