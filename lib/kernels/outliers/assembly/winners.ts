/** A bit for each of 16 pixels that has a winner. In a growing trail few have, so a branch for each would be missed. */
// @inline

function wonBits(winners: usize): i32 {
  const low = i16x8.narrow_i32x4_s(v128.load(winners), v128.load(winners, 16));
  const high = i16x8.narrow_i32x4_s(v128.load(winners, 32), v128.load(winners, 48));
  return i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)) ^ 0xffff;
}

export function copyWinners(
  data: usize,
  size: usize,
  stride: usize,
  pixels: usize,
  channels: usize,
  winners: usize,
  out: usize,
): void {
  const bytes = size * channels, step = size * stride;
  for (let first: usize = 0; first < pixels; first += 16) {
    const inside = (1 << <i32> min<usize>(16, pixels - first)) - 1;
    for (let bits = wonBits(winners + (first << 2)) & inside; bits !== 0; bits &= bits - 1) {
      const p = first + <usize> ctz(bits), to = out + p * bytes;
      const from = data + load<u32>(winners + (p << 2)) * step + p * bytes;
      if (bytes === 3) store<u16>(to, load<u16>(from));
      else for (let i: usize = 0; i + 1 < bytes; i += 2) store<u16>(to + i, load<u16>(from + i));
      store<u8>(to + bytes - 1, load<u8>(from + bytes - 1));
    }
  }
}
