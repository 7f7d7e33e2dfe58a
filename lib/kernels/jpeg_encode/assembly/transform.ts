import { hoisted } from "../../assembly/hoisted";
import { highWords, lowWords } from "../../assembly/interleave";
import { transposeWords } from "../../assembly/transpose";

function pair(first: i32, second: i32): v128 {
  return hoisted(i32x4.splat(second << 16 | first & 0xffff));
}

// @inline

function storeMix(to: usize, rg0: v128, b0: v128, rg1: v128, b1: v128, ofRg: v128, ofB: v128, bias: v128): void {
  const left = i32x4.add(i32x4.add(i32x4.dot_i16x8_s(rg0, ofRg), i32x4.dot_i16x8_s(b0, ofB)), bias);
  const right = i32x4.add(i32x4.add(i32x4.dot_i16x8_s(rg1, ofRg), i32x4.dot_i16x8_s(b1, ofB)), bias);
  const words = i16x8.narrow_i32x4_s(i32x4.shr_s(left, 15), i32x4.shr_s(right, 15));
  v128.store64_lane(to, i8x16.narrow_i16x8_u(words, words), 0);
}

export function splitColours(
  rgb: usize,
  width: usize,
  rows: usize,
  planes: usize,
  stride: usize,
  planeSize: usize,
): void {
  const redGreen = hoisted(i8x16(0, -1, 1, -1, 3, -1, 4, -1, 6, -1, 7, -1, 9, -1, 10, -1));
  const blue = hoisted(i8x16(2, -1, -1, -1, 5, -1, -1, -1, 8, -1, -1, -1, 11, -1, -1, -1));
  const lumaRg = pair(9798, 19234), lumaB = pair(3736, 0), blueRg = pair(-5529, -10855), blueB = pair(16384, 0);
  const redRg = pair(16384, -13720),
    redB = pair(-2664, 0),
    half = hoisted(i32x4.splat(16384)),
    centre = hoisted(i32x4.splat(4210687));
  for (let y: usize = 0; y < rows; y++) {
    for (let x: usize = 0, from = rgb + y * width * 3; x < width; x += 8, from += 24) {
      const left = v128.load(from), right = v128.load(from, 12), to = planes + y * stride + x;
      const rg0 = i8x16.relaxed_swizzle(left, redGreen), b0 = i8x16.relaxed_swizzle(left, blue);
      const rg1 = i8x16.relaxed_swizzle(right, redGreen), b1 = i8x16.relaxed_swizzle(right, blue);
      storeMix(to, rg0, b0, rg1, b1, lumaRg, lumaB, half);
      storeMix(to + planeSize, rg0, b0, rg1, b1, blueRg, blueB, centre);
      storeMix(to + 2 * planeSize, rg0, b0, rg1, b1, redRg, redB, centre);
    }
  }
}

/** Stores every second frequency from `first`, given the mirrored rows' sums or differences. Without scales, it only rounds. */
// @inline

function storeFrequencies(
  to: usize,
  first: usize,
  factors: usize,
  scales: usize,
  a: v128,
  b: v128,
  c: v128,
  d: v128,
): void {
  const low01 = lowWords(a, b), high01 = highWords(a, b), low23 = lowWords(c, d), high23 = highWords(c, d);
  const half = hoisted(i32x4.splat(1024)), rounder = hoisted(f32x4.splat(12582912));
  for (let u = first; u < 8; u += 2) {
    const of01 = v128.load(factors + u * 32), of23 = v128.load(factors + u * 32, 16);
    let low = i32x4.add(i32x4.dot_i16x8_s(low01, of01), i32x4.dot_i16x8_s(low23, of23));
    let high = i32x4.add(i32x4.dot_i16x8_s(high01, of01), i32x4.dot_i16x8_s(high23, of23));
    if (scales === 0) {
      low = i32x4.shr_s(i32x4.add(low, half), 11);
      high = i32x4.shr_s(i32x4.add(high, half), 11);
    } else {
      low = i32x4.sub(f32x4.add(f32x4.mul(f32x4.convert_i32x4_s(low), v128.load(scales + u * 32)), rounder), rounder);
      high = i32x4.sub(
        f32x4.add(f32x4.mul(f32x4.convert_i32x4_s(high), v128.load(scales + u * 32, 16)), rounder),
        rounder,
      );
    }
    v128.store(to + u * 16, i16x8.narrow_i32x4_s(low, high));
  }
}

// @inline

function transformColumns(from: usize, to: usize, factors: usize, scales: usize): void {
  const a = v128.load(from), b = v128.load(from, 16), c = v128.load(from, 32), d = v128.load(from, 48);
  const e = v128.load(from, 64), f = v128.load(from, 80), g = v128.load(from, 96), h = v128.load(from, 112);
  storeFrequencies(to, 0, factors, scales, i16x8.add(a, h), i16x8.add(b, g), i16x8.add(c, f), i16x8.add(d, e));
  storeFrequencies(to, 1, factors, scales, i16x8.sub(a, h), i16x8.sub(b, g), i16x8.sub(c, f), i16x8.sub(d, e));
}

export function forwardDct(
  plane: usize,
  offset: usize,
  stride: usize,
  count: usize,
  factors: usize,
  scales: usize,
  coefficients: usize,
  start: usize,
): void {
  const block = factors + 256, centre = hoisted(i16x8.splat(128));
  for (let b: usize = 0; b < count; b++) {
    for (let y: usize = 0, from = plane + offset + b * 8; y < 128; y += 16, from += stride) {
      v128.store(block + y, i16x8.sub(v128.load8x8_u(from), centre));
    }
    transformColumns(block, block, factors, 0);
    transposeWords(block);
    transformColumns(block, coefficients + (start << 1) + b * 128, factors, scales);
  }
}
