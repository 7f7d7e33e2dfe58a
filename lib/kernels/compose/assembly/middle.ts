// The frame whose pixel is of middle brightness, four pixels at a time. T is u8, u16 or f32.
import { channelMask, loadChannel } from "../../assembly/pixels";

/** The lumas of the two pixels in the low lanes. */
// @inline
function lumaPair(red: v128, green: v128, blue: v128): v128 {
  let sum = f64x2.mul(f64x2.promote_low_f32x4(red), f64x2.splat(0.212656));
  sum = f64x2.add(sum, f64x2.mul(f64x2.promote_low_f32x4(green), f64x2.splat(0.715158)));
  sum = f64x2.add(sum, f64x2.mul(f64x2.promote_low_f32x4(blue), f64x2.splat(0.072186)));
  return i32x4.trunc_sat_f64x2_s_zero(sum);
}

// @inline
function highPair(lanes: v128): v128 {
  return v128.shuffle<i64>(lanes, lanes, 1, 1);
}

// @inline
function countAbove(keys: usize, end: usize, level: v128): v128 {
  let above = i32x4.splat(0);
  for (let at = keys; at < end; at += 16) above = i32x4.sub(above, i32x4.gt_s(v128.load(at), level));
  return above;
}

function find<T>(data: usize, stride: usize, count: i32, pixels: i32, channels: i32, keys: usize, out: usize): void {
  const step = channels > 2 ? 1 : 0, end = keys + (<usize> count << 4), rank = i32x4.splat(count >> 1);
  const reds = channelMask<T>(channels, 0), greens = channelMask<T>(channels, step);
  const blues = channelMask<T>(channels, 2 * step), zero = i32x4.splat(0), one = i32x4.splat(1);
  const scale = f32x4.splat(isFloat<T>() ? 65535 : sizeof<T>() === 1 ? 257 : 1);
  for (let p = 0; p < pixels; p += 4) {
    let low = i32x4.splat(i32.MAX_VALUE), high = zero, from = data + <usize> (p * channels) * sizeof<T>();
    for (let at = keys; at < end; at += 16, from += stride * sizeof<T>()) {
      const red = f32x4.mul(loadChannel<T>(from, channels, 0, reds), scale);
      const green = f32x4.mul(loadChannel<T>(from, channels, step, greens), scale);
      const blue = f32x4.mul(loadChannel<T>(from, channels, 2 * step, blues), scale);
      const last = lumaPair(highPair(red), highPair(green), highPair(blue));
      const key = i32x4.max_s(v128.shuffle<i64>(lumaPair(red, green, blue), last, 0, 2), zero);
      v128.store(at, key);
      low = i32x4.min_s(low, key);
      high = i32x4.max_s(high, key);
    }
    while (v128.any_true(v128.xor(low, high))) {
      const middle = i32x4.add(low, i32x4.shr_u(i32x4.sub(high, low), 1));
      const higher = i32x4.gt_s(countAbove(keys, end, middle), rank);
      low = v128.bitselect(i32x4.add(middle, one), low, higher);
      high = v128.bitselect(high, middle, higher);
    }
    // The winner is the frame at which so many equal keys have been passed over.
    let left = i32x4.sub(rank, countAbove(keys, end, low)), winner = zero;
    for (let at = keys; at < end; at += 16) {
      left = i32x4.add(left, i32x4.eq(v128.load(at), low));
      winner = i32x4.sub(winner, i32x4.ge_s(left, zero));
    }
    v128.store(out + (<usize> p << 2), winner);
  }
}

export function findMiddlePixels(
  data: usize,
  bytes: i32,
  stride: usize,
  count: i32,
  pixels: i32,
  channels: i32,
  keys: usize,
  out: usize,
): void {
  if (bytes === 1) find<u8>(data, stride, count, pixels, channels, keys, out);
  else if (bytes === 2) find<u16>(data, stride, count, pixels, channels, keys, out);
  else find<f32>(data, stride, count, pixels, channels, keys, out);
}
