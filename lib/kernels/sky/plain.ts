// Loops of the night sky. Arithmetic is rounded to 32-bit floats at each step, as the vector lanes do it.
import type { Samples } from "../../core/frame.ts";

const { fround } = Math;

/**
 * Lists the pixels that none of their four neighbours exceeds, and that lie more than `least` above the mean of the
 * four pixels `reach` away. It stops after `room` of them, and returns their number.
 */
export function findPeaks(
  values: Float32Array,
  width: number,
  height: number,
  reach: number,
  least: number,
  room: number,
  out: Int32Array,
): number {
  let count = 0;
  for (let y = reach; y < height - reach; y++) {
    for (let p = y * width + reach, end = (y + 1) * width - reach; p < end; p++) {
      const own = values[p], across = fround(values[p - reach] + values[p + reach]);
      const around = fround(across + fround(values[p - reach * width] + values[p + reach * width]));
      if (!(fround(own - around / 4) > fround(least))) continue;
      if (!(own >= values[p - 1] && own >= values[p + 1] && own >= values[p - width] && own >= values[p + width])) {
        continue;
      }
      if (count === room) return count;
      out[count++] = p;
    }
  }
  return count;
}

/**
 * Follows the greatest value that each sample keeps up for three frames in a row. Sample `i` of frame `f` is
 * `data[f * stride + i]`, and `size` is its bytes. `state` has three rows of `room` samples, a multiple of 16: the last
 * frame, the lesser of the last two, and the result. NaN counts as 0.
 */
export function followLasting(
  data: Samples,
  _size: number,
  stride: number,
  count: number,
  length: number,
  state: Samples,
  room: number,
): void {
  for (let i = 0; i < length; i++) {
    for (let f = 0; f < count; f++) {
      const value = data[f * stride + i] > 0 ? data[f * stride + i] : 0;
      state[2 * room + i] = Math.max(state[2 * room + i], Math.min(value, state[room + i]));
      state[room + i] = Math.min(value, state[i]);
      state[i] = value;
    }
  }
}
