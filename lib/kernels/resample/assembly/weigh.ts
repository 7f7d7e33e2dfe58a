import { highBytes, lowBytes } from "../../assembly/interleave";

export function weighBytes(
  data: usize,
  offsets: usize,
  weights: usize,
  taps: usize,
  length: usize,
  scale: f32,
  low: f32,
  high: f32,
  out: usize,
): void {
  const none = i32x4.splat(0), factor = f32x4.splat(scale), least = f32x4.splat(low), most = f32x4.splat(high);
  for (const end = data + length; data < end; data += 16, out += 64) {
    let a = none, b = none, c = none, d = none;
    // Two rows at a time: their samples side by side meet a pair of weights in one instruction.
    for (let k: usize = 0; k < taps << 1; k += 4) {
      const first = v128.load(data + load<u32>(offsets + (k << 1)));
      const second = v128.load(data + load<u32>(offsets + (k << 1), 4));
      const pair = v128.load32_splat(weights + k), left = lowBytes(first, second), right = highBytes(first, second);
      a = i32x4.add(a, i32x4.dot_i16x8_s(i16x8.extend_low_i8x16_u(left), pair));
      b = i32x4.add(b, i32x4.dot_i16x8_s(i16x8.extend_high_i8x16_u(left), pair));
      c = i32x4.add(c, i32x4.dot_i16x8_s(i16x8.extend_low_i8x16_u(right), pair));
      d = i32x4.add(d, i32x4.dot_i16x8_s(i16x8.extend_high_i8x16_u(right), pair));
    }
    v128.store(out, f32x4.pmin(f32x4.pmax(f32x4.mul(f32x4.convert_i32x4_s(a), factor), least), most));
    v128.store(out, f32x4.pmin(f32x4.pmax(f32x4.mul(f32x4.convert_i32x4_s(b), factor), least), most), 16);
    v128.store(out, f32x4.pmin(f32x4.pmax(f32x4.mul(f32x4.convert_i32x4_s(c), factor), least), most), 32);
    v128.store(out, f32x4.pmin(f32x4.pmax(f32x4.mul(f32x4.convert_i32x4_s(d), factor), least), most), 48);
  }
}

export function weighFloats(
  data: usize,
  offsets: usize,
  weights: usize,
  taps: usize,
  length: usize,
  low: f32,
  high: f32,
  out: usize,
): void {
  const none = f32x4.splat(0), least = f32x4.splat(low), most = f32x4.splat(high);
  for (const end = data + (length << 2); data < end; data += 64, out += 64) {
    let a = none, b = none, c = none, d = none;
    for (let k: usize = 0; k < taps << 2; k += 4) {
      const at = data + (load<u32>(offsets + k) << 2), weight = v128.load32_splat(weights + k);
      a = f32x4.add(a, f32x4.mul(v128.load(at), weight));
      b = f32x4.add(b, f32x4.mul(v128.load(at, 16), weight));
      c = f32x4.add(c, f32x4.mul(v128.load(at, 32), weight));
      d = f32x4.add(d, f32x4.mul(v128.load(at, 48), weight));
    }
    v128.store(out, f32x4.pmin(f32x4.pmax(a, least), most));
    v128.store(out, f32x4.pmin(f32x4.pmax(b, least), most), 16);
    v128.store(out, f32x4.pmin(f32x4.pmax(c, least), most), 32);
    v128.store(out, f32x4.pmin(f32x4.pmax(d, least), most), 48);
  }
}

function resampleGrey(row: usize, starts: usize, weights: usize, taps: usize, pixels: usize, out: usize): void {
  for (const end = starts + (pixels << 2); starts < end; starts += 4, out += 4) {
    let sum = f32x4.splat(0), at = row + (load<u32>(starts) << 2);
    for (const last = weights + (taps << 2); weights < last; weights += 16, at += 16) {
      sum = f32x4.add(sum, f32x4.mul(v128.load(at), v128.load(weights)));
    }
    sum = f32x4.add(sum, v128.shuffle<f32>(sum, sum, 2, 3, 2, 3));
    store<f32>(out, f32x4.extract_lane(sum, 0) + f32x4.extract_lane(sum, 1));
  }
}

export function resampleRow(
  row: usize,
  channels: usize,
  starts: usize,
  weights: usize,
  taps: usize,
  pixels: usize,
  out: usize,
): void {
  if (channels === 1) {
    resampleGrey(row, starts, weights, taps, pixels, out);
    return;
  }
  // A vector holds one pixel; the next pixel overwrites its spare lanes.
  const step = channels << 2, none = f32x4.splat(0);
  for (const end = starts + (pixels << 2); starts < end; starts += 4, out += step) {
    let a = none, b = none, c = none, d = none, at = row + load<u32>(starts) * step;
    for (const last = weights + (taps << 2); weights < last; weights += 16, at += step << 2) {
      a = f32x4.add(a, f32x4.mul(v128.load(at), v128.load32_splat(weights)));
      b = f32x4.add(b, f32x4.mul(v128.load(at + step), v128.load32_splat(weights, 4)));
      c = f32x4.add(c, f32x4.mul(v128.load(at + 2 * step), v128.load32_splat(weights, 8)));
      d = f32x4.add(d, f32x4.mul(v128.load(at + 3 * step), v128.load32_splat(weights, 12)));
    }
    v128.store(out, f32x4.add(f32x4.add(a, c), f32x4.add(b, d)));
  }
}
