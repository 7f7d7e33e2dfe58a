export function toFloats(samples: usize, size: usize, length: usize, out: usize): void {
  for (const end = out + (length << 2); out < end; out += 32, samples += size << 3) {
    if (size === 4) {
      v128.store(out, v128.load(samples));
      v128.store(out, v128.load(samples, 16), 16);
      continue;
    }
    const words = size === 1 ? v128.load8x8_u(samples) : v128.load(samples);
    v128.store(out, f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(words)));
    v128.store(out, f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_u(words)), 16);
  }
}

export function fromFloats(floats: usize, size: usize, length: usize, out: usize): void {
  const none = f32x4.splat(0), half = f32x4.splat(0.5), range = f32x4.splat(size === 1 ? 255 : 65535);
  // Adding 2^23 leaves a whole number in the low bits, for less than a saturating conversion costs.
  const shift = f32x4.splat(8388608);
  for (const end = floats + (length << 2); floats < end; floats += 32, out += size << 3) {
    const left = f32x4.floor(f32x4.pmin(range, f32x4.add(f32x4.pmax(none, v128.load(floats)), half)));
    const right = f32x4.floor(f32x4.pmin(range, f32x4.add(f32x4.pmax(none, v128.load(floats, 16)), half)));
    const words = i16x8.narrow_i32x4_u(
      i32x4.sub(f32x4.add(left, shift), shift),
      i32x4.sub(f32x4.add(right, shift), shift),
    );
    if (size === 1) v128.store64_lane(out, i8x16.narrow_i16x8_u(words, words), 0);
    else v128.store(out, words);
  }
}

export function premultiply(row: usize, channels: i32, length: usize): void {
  const kept = channels === 4 ? i32x4(0, 0, 0, -1) : i32x4(0, -1, 0, -1);
  for (const end = row + (length << 2); row < end; row += 16) {
    const value = v128.load(row);
    const alpha = channels === 4
      ? v128.shuffle<f32>(value, value, 3, 3, 3, 3)
      : v128.shuffle<f32>(value, value, 1, 1, 3, 3);
    v128.store(row, v128.bitselect(value, f32x4.mul(value, alpha), kept));
  }
}

export function unpremultiply(row: usize, channels: i32, length: usize, least: f32): void {
  const kept = channels === 4 ? i32x4(0, 0, 0, -1) : i32x4(0, -1, 0, -1), limit = f32x4.splat(least);
  for (const end = row + (length << 2); row < end; row += 16) {
    const value = v128.load(row);
    const alpha = channels === 4
      ? v128.shuffle<f32>(value, value, 3, 3, 3, 3)
      : v128.shuffle<f32>(value, value, 1, 1, 3, 3);
    v128.store(row, v128.bitselect(value, v128.and(f32x4.div(value, alpha), f32x4.gt(alpha, limit)), kept));
  }
}
