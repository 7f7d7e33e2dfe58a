// The weighted median by bisection, four samples at a time. T is the sample type: u8, u16 or f32.
// Each frame has 32 bytes of scratch: keys whose signed order is the samples' order, then their weights.
import { alphaLanes, loadFour, loadWhole } from "./lanes";

/** Turns floats into keys, and back. */
// @inline
function mirrorNegatives(bits: v128): v128 {
  return v128.xor(bits, i32x4.shr_u(i32x4.shr_s(bits, 31), 1));
}

// @inline
function weightAbove(scratch: usize, end: usize, candidate: v128): v128 {
  let even = i32x4.splat(0), odd = even, at = scratch;
  for (; at + 32 < end; at += 64) {
    even = i32x4.add(even, v128.and(i32x4.gt_s(v128.load(at), candidate), v128.load(at, 16)));
    odd = i32x4.add(odd, v128.and(i32x4.gt_s(v128.load(at, 32), candidate), v128.load(at, 48)));
  }
  if (at < end) even = i32x4.add(even, v128.and(i32x4.gt_s(v128.load(at), candidate), v128.load(at, 16)));
  return i32x4.add(even, odd);
}

/** The least key with weight that lies above the given one. */
function nextAbove(scratch: usize, end: usize, key: v128): v128 {
  const none = i32x4.splat(i32.MAX_VALUE), zero = i32x4.splat(0);
  let next = none;
  for (let at = scratch; at < end; at += 32) {
    const keys = v128.load(at), counts = v128.and(i32x4.gt_s(keys, key), i32x4.gt_s(v128.load(at, 16), zero));
    next = i32x4.min_s(next, v128.bitselect(keys, none, counts));
  }
  return next;
}

function middlesOf<T>(
  values: usize,
  valueStride: usize,
  data: usize,
  stride: usize,
  count: i32,
  length: usize,
  channels: i32,
  strengths: usize,
  scratch: usize,
  lower: usize,
  upper: usize,
): void {
  const toAlpha = alphaLanes(channels), zero = i32x4.splat(0), end = scratch + (<usize> count << 5);
  const opaque = f32x4.splat(isFloat<T>() ? 1 : sizeof<T>() === 1 ? 255 : 65535);
  const most = i32x4.splat(i32.MAX_VALUE), least = i32x4.splat(i32.MIN_VALUE);
  for (let i: usize = 0; i < length; i += 4) {
    let low = most, high = least, total = zero, from = values + i * sizeof<T>(), at = data + i * sizeof<T>();
    for (let to = scratch, strength = strengths; to < end; to += 32, strength += 4) {
      let keys = isFloat<T>() ? v128.load(from) : loadWhole<T>(from);
      let share = v128.load32_splat(strength);
      if (!(channels & 1)) {
        const alpha = f32x4.pmin(i8x16.swizzle(loadFour<T>(at), toAlpha), opaque);
        share = f32x4.mul(share, f32x4.div(alpha, opaque));
      }
      let weight = i32x4.max_s(i32x4.trunc_sat_f32x4_s(f32x4.ceil(share)), zero);
      if (isFloat<T>()) {
        weight = v128.and(weight, f32x4.eq(keys, keys));
        keys = mirrorNegatives(f32x4.add(keys, zero));
      }
      const counts = i32x4.gt_s(weight, zero);
      low = i32x4.min_s(low, v128.bitselect(keys, most, counts));
      high = i32x4.max_s(high, v128.bitselect(keys, least, counts));
      total = i32x4.add(total, weight);
      v128.store(to, keys);
      v128.store(to, weight, 16);
      from += valueStride * sizeof<T>();
      at += stride * sizeof<T>();
    }
    const covered = i32x4.gt_s(total, zero), half = i32x4.shr_s(total, 1);
    low = v128.and(low, covered);
    high = v128.and(high, covered);
    while (v128.any_true(v128.xor(low, high))) {
      const middle = i32x4.add(low, i32x4.shr_u(i32x4.sub(high, low), 1));
      const higher = i32x4.gt_s(weightAbove(scratch, end, middle), half);
      low = v128.bitselect(i32x4.add(middle, i32x4.splat(1)), low, higher);
      high = v128.bitselect(high, middle, higher);
    }
    const tied = v128.and(covered, i32x4.eq(i32x4.shl(weightAbove(scratch, end, low), 1), total));
    if (v128.any_true(tied)) high = v128.bitselect(nextAbove(scratch, end, low), low, tied);
    v128.store(lower + (i << 2), isFloat<T>() ? mirrorNegatives(low) : f32x4.convert_i32x4_s(low));
    v128.store(upper + (i << 2), isFloat<T>() ? mirrorNegatives(high) : f32x4.convert_i32x4_s(high));
  }
}

export function findMiddles(
  values: usize,
  valueStride: usize,
  data: usize,
  size: i32,
  stride: usize,
  count: i32,
  length: usize,
  channels: i32,
  strengths: usize,
  scratch: usize,
  lower: usize,
  upper: usize,
): void {
  if (size === 1) {
    middlesOf<u8>(values, valueStride, data, stride, count, length, channels, strengths, scratch, lower, upper);
  } else if (size === 2) {
    middlesOf<u16>(values, valueStride, data, stride, count, length, channels, strengths, scratch, lower, upper);
  } else middlesOf<f32>(values, valueStride, data, stride, count, length, channels, strengths, scratch, lower, upper);
}
