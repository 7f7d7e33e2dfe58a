// Loads one channel of four neighbouring pixels as floats. T is u8, u16 or f32.
import { hoisted } from "./hoisted";

/** The swizzle that spreads a channel's samples over four 32-bit lanes. */
export function channelMask<T>(channels: i32, channel: i32): v128 {
  const size = <i32> sizeof<T>();
  const offsets = i32x4.add(i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(channels * size)), i32x4.splat(channel * size));
  if (size === 1) return hoisted(v128.or(offsets, i32x4.splat(0xc0c0c000)));
  return hoisted(i32x4.add(i32x4.mul(offsets, i32x4.splat(0x101)), i32x4.splat(0xc0c00100)));
}

// @inline

export function loadChannel<T>(at: usize, channels: i32, channel: i32, mask: v128): v128 {
  if (isFloat<T>()) {
    const first = at + (<usize> channel << 2), step = <usize> channels << 2;
    let lanes = v128.load32_zero(first);
    lanes = v128.load32_lane(first + step, lanes, 1);
    lanes = v128.load32_lane(first + 2 * step, lanes, 2);
    return v128.load32_lane(first + 3 * step, lanes, 3);
  }
  // The relaxed swizzle is one instruction, and is the same everywhere for indices below 16 or from 128.
  if (sizeof<T>() === 1) return f32x4.convert_i32x4_s(i8x16.relaxed_swizzle(v128.load(at), mask));
  const rest = i8x16.swizzle(v128.load(at, 16), i8x16.sub(mask, i8x16.splat(16)));
  return f32x4.convert_i32x4_s(v128.or(i8x16.swizzle(v128.load(at), mask), rest));
}
