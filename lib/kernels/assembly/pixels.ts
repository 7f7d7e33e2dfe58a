// Loads one channel of four neighbouring pixels as floats. T is u8, u16 or f32.

/** The swizzle that spreads a channel's samples over four 32-bit lanes. */
export function channelMask<T>(channels: i32, channel: i32): v128 {
  const size = <i32> sizeof<T>();
  const offsets = i32x4.add(i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(channels * size)), i32x4.splat(channel * size));
  if (size === 1) return v128.or(offsets, i32x4.splat(0x40404000));
  return i32x4.add(i32x4.mul(offsets, i32x4.splat(0x101)), i32x4.splat(0x40400100));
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
  let lanes = i8x16.swizzle(v128.load(at), mask);
  if (sizeof<T>() === 2) lanes = v128.or(lanes, i8x16.swizzle(v128.load(at, 16), i8x16.sub(mask, i8x16.splat(16))));
  return f32x4.convert_i32x4_s(lanes);
}
