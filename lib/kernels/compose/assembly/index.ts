// One pixel is one vector. T is u8, u16 or f32.
export { findMiddlePixels } from "./middle";

// @inline
function whiteOf<T>(): f32 {
  return sizeof<T>() === 1 ? 255 : sizeof<T>() === 2 ? 65535 : 1;
}

function unpack<T>(samples: usize, channels: i32, count: i32, opacity: f32, out: usize): void {
  const size = <i32> sizeof<T>(), step = channels > 2 ? size : 0, white = f32x4.splat(whiteOf<T>());
  const offsets = i32x4(0, step, 2 * step, (channels - 1) * size);
  const mask = size === 1
    ? v128.or(offsets, i32x4.splat(0x40404000))
    : size === 2
    ? i32x4.add(i32x4.mul(offsets, i32x4.splat(0x101)), i32x4.splat(0x40400100))
    : i32x4.add(i32x4.mul(offsets, i32x4.splat(0x1010101)), i32x4.splat(0x3020100));
  const kept = i32x4(-1, -1, -1, channels & 1 ? 0 : -1), scale = f32x4(1, 1, 1, opacity);
  for (const end = out + (<usize> count << 4); out < end; out += 16, samples += channels * size) {
    let pixel = i8x16.swizzle(v128.load(samples), mask);
    if (!isFloat<T>()) pixel = f32x4.div(f32x4.convert_i32x4_s(pixel), white);
    v128.store(out, f32x4.mul(v128.bitselect(pixel, f32x4.splat(1), kept), scale));
  }
}

export function unpackPixels(samples: usize, bytes: i32, channels: i32, count: i32, opacity: f32, out: usize): void {
  if (bytes === 1) unpack<u8>(samples, channels, count, opacity, out);
  else if (bytes === 2) unpack<u16>(samples, channels, count, opacity, out);
  else unpack<f32>(samples, channels, count, opacity, out);
}

// @inline
function storeSample<T>(at: usize, bits: i32): void {
  if (isFloat<T>()) store<i32>(at, bits);
  else store<T>(at, <T> bits);
}

function pack<T>(run: usize, count: i32, channels: i32, out: usize): void {
  const size = sizeof<T>(), white = f32x4.splat(whiteOf<T>()), zero = f32x4.splat(0);
  for (const end = run + (<usize> count << 4); run < end; run += 16, out += channels * size) {
    let pixel = v128.load(run);
    if (!isFloat<T>()) {
      pixel = f32x4.add(f32x4.mul(pixel, white), f32x4.splat(0.5));
      pixel = i32x4.trunc_sat_f32x4_s(f32x4.pmin(white, f32x4.pmax(zero, pixel)));
    }
    storeSample<T>(out, i32x4.extract_lane(pixel, 0));
    if (channels > 2) {
      storeSample<T>(out + size, i32x4.extract_lane(pixel, 1));
      storeSample<T>(out + 2 * size, i32x4.extract_lane(pixel, 2));
    }
    if (!(channels & 1)) storeSample<T>(out + (channels - 1) * size, i32x4.extract_lane(pixel, 3));
  }
}

export function packPixels(run: usize, count: i32, bytes: i32, channels: i32, out: usize): void {
  if (bytes === 1) pack<u8>(run, count, channels, out);
  else if (bytes === 2) pack<u16>(run, count, channels, out);
  else pack<f32>(run, count, channels, out);
}

// @inline
function hardLight(s: v128, d: v128): v128 {
  const one = f32x4.splat(1), rest = f32x4.sub(one, s);
  const light = f32x4.sub(one, f32x4.mul(f32x4.add(rest, rest), f32x4.sub(one, d)));
  return v128.bitselect(f32x4.mul(f32x4.add(s, s), d), light, f32x4.lt(s, f32x4.splat(0.5)));
}

// @inline
function blended(blend: i32, s: v128, d: v128): v128 {
  switch (blend) {
    case 0:
      return f32x4.mul(s, d);
    case 1:
      return f32x4.sub(f32x4.add(s, d), f32x4.mul(s, d));
    case 2:
      return f32x4.pmin(s, d);
    case 3:
      return f32x4.pmax(s, d);
    case 4:
      return f32x4.abs(f32x4.sub(s, d));
    case 5:
      return f32x4.mul(f32x4.add(s, d), f32x4.splat(0.5));
    case 6:
      return f32x4.add(s, d);
    case 7:
      return f32x4.sub(s, d);
    case 8:
      return f32x4.sub(d, s);
    case 9:
      return hardLight(s, d);
    default:
      return hardLight(d, s);
  }
}

export function blendColours(blend: i32, overlay: usize, base: usize, count: i32, out: usize): void {
  for (let at: usize = 0; at < <usize> count << 4; at += 16) {
    v128.store(out + at, blended(blend, v128.load(overlay + at), v128.load(base + at)));
  }
}

export function mixPixels(
  overlay: usize,
  base: usize,
  shared: usize,
  count: i32,
  both: f32,
  overlayOnly: f32,
  baseOnly: f32,
): void {
  for (let at: usize = 0; at < <usize> count << 4; at += 16) {
    const s = v128.load32_splat(overlay + at, 12), d = v128.load32_splat(base + at, 12), common = f32x4.mul(s, d);
    const x = f32x4.mul(common, f32x4.splat(both)), y = f32x4.mul(f32x4.sub(s, common), f32x4.splat(overlayOnly));
    const z = f32x4.mul(f32x4.sub(d, common), f32x4.splat(baseOnly));
    const alpha = f32x4.pmin(f32x4.splat(1), f32x4.add(f32x4.add(x, y), z));
    const above = f32x4.add(f32x4.mul(v128.load(shared + at), x), f32x4.mul(v128.load(overlay + at), y));
    const sum = f32x4.add(above, f32x4.mul(v128.load(base + at), z));
    const colour = f32x4.div(sum, f32x4.pmax(f32x4.splat(1e-10), alpha));
    v128.store(base + at, v128.bitselect(colour, alpha, i32x4(-1, -1, -1, 0)));
  }
}
