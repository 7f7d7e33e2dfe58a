// A vector holds one pixel, whose spare lanes the next pixel overwrites; or, for grey floats, four columns.
import { hoisted } from "../../assembly/hoisted";

/** The swizzle that sets each channel of two neighbouring pixels side by side, as words. */
function pairMask(channels: u32, first: u32): v128 {
  const lanes = i32x4.add(i32x4(0, 1, 2, 3), i32x4.splat(first * channels));
  return i32x4.add(i32x4.mul(lanes, i32x4.splat(0x10001)), i32x4.splat(0x80008000 + (channels << 16)));
}

function linearBytes(
  data: usize,
  stride: usize,
  channels: usize,
  xs: usize,
  ys: usize,
  pixels: usize,
  wholeWeights: usize,
  weights: usize,
  step: usize,
  out: usize,
): void {
  const mask = pairMask(channels, 0), scale = f32x4.splat(1.0 / 16384);
  for (let i: usize = 0; i < pixels << 2; i += 4, out += step << 2) {
    const x = load<u32>(xs + i), y = load<u32>(ys + i), at = data + (y >> 10) * stride + (x >> 10) * channels;
    const pair = v128.load32_splat(wholeWeights + ((x & 1023) << 4)), down = weights + ((y & 1023) << 5);
    const top = f32x4.convert_i32x4_s(i32x4.dot_i16x8_s(i8x16.relaxed_swizzle(v128.load64_zero(at), mask), pair));
    const bottom = f32x4.convert_i32x4_s(
      i32x4.dot_i16x8_s(i8x16.relaxed_swizzle(v128.load64_zero(at + stride), mask), pair),
    );
    const sum = f32x4.add(f32x4.mul(top, v128.load32_splat(down)), f32x4.mul(bottom, v128.load32_splat(down, 4)));
    v128.store(out, f32x4.mul(sum, scale));
  }
}

// @inline
function cubicRow(at: usize, near: v128, far: v128, first: v128, second: v128, weight: usize): v128 {
  const four = v128.load(at);
  const line = i32x4.add(
    i32x4.dot_i16x8_s(i8x16.relaxed_swizzle(four, near), first),
    i32x4.dot_i16x8_s(i8x16.relaxed_swizzle(four, far), second),
  );
  return f32x4.mul(f32x4.convert_i32x4_s(line), v128.load32_splat(weight));
}

/** The usual filter has a loop of its own, since one over its rows would cost as much as their sums. */
function cubicBytes(
  data: usize,
  stride: usize,
  channels: usize,
  xs: usize,
  ys: usize,
  pixels: usize,
  wholeWeights: usize,
  weights: usize,
  step: usize,
  out: usize,
): void {
  const near = pairMask(channels, 0), far = pairMask(channels, 2), scale = hoisted(f32x4.splat(1.0 / 16384));
  for (const end = xs + (pixels << 2); xs < end; xs += 4, ys += 4, out += step << 2) {
    const x = load<u32>(xs), y = load<u32>(ys), across = wholeWeights + ((x & 1023) << 4);
    const first = v128.load32_splat(across), second = v128.load32_splat(across, 4), down = weights + ((y & 1023) << 5);
    let at = data + (y >> 10) * stride + (x >> 10) * channels, sum = cubicRow(at, near, far, first, second, down);
    sum = f32x4.add(sum, cubicRow(at += stride, near, far, first, second, down + 4));
    sum = f32x4.add(sum, cubicRow(at += stride, near, far, first, second, down + 8));
    sum = f32x4.add(sum, cubicRow(at + stride, near, far, first, second, down + 12));
    v128.store(out, f32x4.mul(sum, scale));
  }
}

export function sampleBytes(
  data: usize,
  stride: usize,
  channels: usize,
  xs: usize,
  ys: usize,
  pixels: usize,
  wholeWeights: usize,
  weights: usize,
  taps: usize,
  step: usize,
  out: usize,
): void {
  if (taps === 2) {
    linearBytes(data, stride, channels, xs, ys, pixels, wholeWeights, weights, step, out);
    return;
  }
  if (taps === 4) {
    cubicBytes(data, stride, channels, xs, ys, pixels, wholeWeights, weights, step, out);
    return;
  }
  const near = pairMask(channels, 0), far = pairMask(channels, 2), scale = hoisted(f32x4.splat(1.0 / 16384));
  for (let i: usize = 0; i < pixels << 2; i += 4, out += step << 2) {
    const x = load<u32>(xs + i), y = load<u32>(ys + i), across = wholeWeights + ((x & 1023) << 4);
    const first = v128.load32_splat(across),
      second = v128.load32_splat(across, 4),
      third = v128.load32_splat(across, 8);
    let at = data + (y >> 10) * stride + (x >> 10) * channels, down = weights + ((y & 1023) << 5), sum = f32x4.splat(0);
    for (const last = down + (taps << 2); down < last; down += 8, at += stride << 1) {
      const upper = v128.load(at), lower = v128.load(at + stride);
      let top = i32x4.add(
        i32x4.dot_i16x8_s(i8x16.relaxed_swizzle(upper, near), first),
        i32x4.dot_i16x8_s(i8x16.relaxed_swizzle(upper, far), second),
      );
      let bottom = i32x4.add(
        i32x4.dot_i16x8_s(i8x16.relaxed_swizzle(lower, near), first),
        i32x4.dot_i16x8_s(i8x16.relaxed_swizzle(lower, far), second),
      );
      const rest = at + (channels << 2);
      top = i32x4.add(top, i32x4.dot_i16x8_s(i8x16.relaxed_swizzle(v128.load64_zero(rest), near), third));
      bottom = i32x4.add(
        bottom,
        i32x4.dot_i16x8_s(i8x16.relaxed_swizzle(v128.load64_zero(rest + stride), near), third),
      );
      sum = f32x4.add(sum, f32x4.mul(f32x4.convert_i32x4_s(top), v128.load32_splat(down)));
      sum = f32x4.add(sum, f32x4.mul(f32x4.convert_i32x4_s(bottom), v128.load32_splat(down, 4)));
    }
    v128.store(out, f32x4.mul(sum, scale));
  }
}

function cubicGreys(
  data: usize,
  stride: usize,
  xs: usize,
  ys: usize,
  pixels: usize,
  weights: usize,
  step: usize,
  out: usize,
): void {
  for (const end = xs + (pixels << 2); xs < end; xs += 4, ys += 4, out += step << 2) {
    const x = load<u32>(xs), y = load<u32>(ys), down = weights + ((y & 1023) << 5);
    let at = data + (y >> 10) * stride + (x >> 10 << 2), sum = f32x4.mul(v128.load(at), v128.load32_splat(down));
    sum = f32x4.add(sum, f32x4.mul(v128.load(at += stride), v128.load32_splat(down, 4)));
    sum = f32x4.add(sum, f32x4.mul(v128.load(at += stride), v128.load32_splat(down, 8)));
    sum = f32x4.add(sum, f32x4.mul(v128.load(at + stride), v128.load32_splat(down, 12)));
    sum = f32x4.mul(sum, v128.load(weights + ((x & 1023) << 5)));
    sum = f32x4.add(sum, v128.shuffle<f32>(sum, sum, 2, 3, 2, 3));
    store<f32>(out, f32x4.extract_lane(sum, 0) + f32x4.extract_lane(sum, 1));
  }
}

function greyFloats(
  data: usize,
  stride: usize,
  xs: usize,
  ys: usize,
  pixels: usize,
  weights: usize,
  taps: usize,
  step: usize,
  out: usize,
): void {
  for (let i: usize = 0; i < pixels << 2; i += 4, out += step << 2) {
    const x = load<u32>(xs + i), y = load<u32>(ys + i), across = weights + ((x & 1023) << 5);
    let at = data + (y >> 10) * stride + (x >> 10 << 2), down = weights + ((y & 1023) << 5);
    let sum = f32x4.splat(0), rest = sum;
    if (taps === 2) {
      const top = f32x4.mul(v128.load64_zero(at), v128.load32_splat(down));
      sum = f32x4.add(top, f32x4.mul(v128.load64_zero(at + stride), v128.load32_splat(down, 4)));
    } else {
      for (const last = down + (taps << 2); down < last; down += 4, at += stride) {
        const weight = v128.load32_splat(down);
        sum = f32x4.add(sum, f32x4.mul(v128.load(at), weight));
        rest = f32x4.add(rest, f32x4.mul(v128.load64_zero(at, 16), weight));
      }
    }
    sum = f32x4.add(f32x4.mul(sum, v128.load(across)), f32x4.mul(rest, v128.load(across, 16)));
    sum = f32x4.add(sum, v128.shuffle<f32>(sum, sum, 2, 3, 2, 3));
    store<f32>(out, f32x4.extract_lane(sum, 0) + f32x4.extract_lane(sum, 1));
  }
}

export function sampleFloats(
  data: usize,
  stride: usize,
  channels: usize,
  xs: usize,
  ys: usize,
  pixels: usize,
  weights: usize,
  taps: usize,
  step: usize,
  out: usize,
): void {
  stride <<= 2;
  if (channels === 1) {
    if (taps === 4) cubicGreys(data, stride, xs, ys, pixels, weights, step, out);
    else greyFloats(data, stride, xs, ys, pixels, weights, taps, step, out);
    return;
  }
  const bytes = channels << 2;
  for (let i: usize = 0; i < pixels << 2; i += 4, out += step << 2) {
    const x = load<u32>(xs + i), y = load<u32>(ys + i), firstDown = weights + ((y & 1023) << 5);
    let corner = data + (y >> 10) * stride + (x >> 10) * bytes, across = weights + ((x & 1023) << 5);
    let sum = f32x4.splat(0);
    for (const end = across + (taps << 2); across < end; across += 8, corner += bytes << 1) {
      let left = f32x4.splat(0), right = left, at = corner;
      for (let down = firstDown; down < firstDown + (taps << 2); down += 4, at += stride) {
        const weight = v128.load32_splat(down);
        left = f32x4.add(left, f32x4.mul(v128.load(at), weight));
        right = f32x4.add(right, f32x4.mul(v128.load(at + bytes), weight));
      }
      sum = f32x4.add(sum, f32x4.mul(left, v128.load32_splat(across)));
      sum = f32x4.add(sum, f32x4.mul(right, v128.load32_splat(across, 4)));
    }
    v128.store(out, sum);
  }
}

// @inline
function weighFour(at: usize, weights: usize, near: v128, far: v128): v128 {
  const four = v128.load(at);
  return i32x4.add(
    i32x4.dot_i16x8_s(i8x16.relaxed_swizzle(four, near), v128.load32_splat(weights)),
    i32x4.dot_i16x8_s(i8x16.relaxed_swizzle(four, far), v128.load32_splat(weights, 4)),
  );
}

export function sampleByTable(
  data: usize,
  stride: usize,
  channels: usize,
  xs: usize,
  ys: usize,
  pixels: usize,
  table: usize,
  out: usize,
): void {
  const near = pairMask(channels, 0), far = pairMask(channels, 2), scale = hoisted(f32x4.splat(1.0 / 16384));
  for (let i: usize = 0; i < pixels << 2; i += 4, out += channels << 2) {
    const x = (load<u32>(xs + i) + 4) >> 3, y = (load<u32>(ys + i) + 4) >> 3;
    const at = data + (y >> 7) * stride + (x >> 7) * channels, weights = table + ((y & 127) << 12) + ((x & 127) << 5);
    const top = i32x4.add(weighFour(at, weights, near, far), weighFour(at + stride, weights + 8, near, far));
    const bottom = i32x4.add(
      weighFour(at + 2 * stride, weights + 16, near, far),
      weighFour(at + 3 * stride, weights + 24, near, far),
    );
    v128.store(out, f32x4.mul(f32x4.convert_i32x4_s(i32x4.add(top, bottom)), scale));
  }
}
