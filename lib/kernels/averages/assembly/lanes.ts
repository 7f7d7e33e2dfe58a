// T is the sample type: u8, u16 or f32.

/** Four integer samples, a lane each. */
// @inline
export function loadWhole<T>(at: usize): v128 {
  return sizeof<T>() === 2 ? v128.load16x4_u(at) : i32x4.extend_low_i16x8_u(v128.load8x8_u(at));
}

// @inline
export function loadFour<T>(at: usize): v128 {
  return isFloat<T>() ? v128.load(at) : f32x4.convert_i32x4_s(loadWhole<T>(at));
}

/** The swizzle that gives each of four samples the alpha of its pixel. */
export function alphaLanes(channels: i32): v128 {
  const last = 0x0f0e0d0c, second = channels === 2 ? 0x07060504 : last;
  return i32x4(second, second, last, last);
}
