// The common case, 8-bit RGB whose channels all count the same, in whole numbers. It takes half the instructions, and
// gives the same results, since floats hold every one of these sums exactly.
import { hoisted } from "../../assembly/hoisted";
import { loadChannel } from "../../assembly/pixels";

/** A key is a score times this, plus a number that is higher for earlier frames. */
export const MOST_FRAMES = 16384;

// @inline

function keyOf(at: usize, spread: v128, scale: v128, earliness: v128): v128 {
  const pairs = i16x8.extadd_pairwise_i8x16_u(i8x16.relaxed_swizzle(v128.load(at), spread));
  return i32x4.add(i32x4.dot_i16x8_s(pairs, scale), earliness);
}

/** `findHighest` for groups of four pixels, where each weight is `sign`. `winners` holds the keys meanwhile. */
export function highestSum(
  data: usize,
  stride: usize,
  count: i32,
  pixels: i32,
  sign: f32,
  best: usize,
  winners: usize,
): void {
  const spread = hoisted(i8x16(0, 1, 2, -1, 3, 4, 5, -1, 6, 7, 8, -1, 9, 10, 11, -1));
  const scale = i16x8.splat(<i16> (<i32> sign * MOST_FRAMES)), end = winners + (<usize> pixels << 2);
  for (let to = winners; to < end; to += 16) v128.store(to, i32x4.splat(i32.MIN_VALUE));
  for (let frame = 0; frame < count; frame += 2) {
    const next = min(frame + 1, count - 1), gap = <usize> (next - frame) * stride;
    const first = i32x4.splat(MOST_FRAMES - 1 - frame), second = i32x4.splat(MOST_FRAMES - 1 - next);
    for (let to = winners, at = data + <usize> frame * stride; to < end; to += 16, at += 12) {
      const higher = i32x4.max_s(keyOf(at, spread, scale, first), keyOf(at + gap, spread, scale, second));
      v128.store(to, i32x4.max_s(v128.load(to), higher));
    }
  }
  for (let to = winners; to < end; to += 16, best += 16) {
    const keys = v128.load(to), before = v128.load(best);
    const score = f32x4.mul(f32x4.convert_i32x4_s(i32x4.abs(i32x4.shr_s(keys, 14))), f32x4.splat(sign));
    v128.store(best, f32x4.pmax(before, score));
    v128.store(to, v128.or(v128.andnot(i32x4.splat(MOST_FRAMES - 1), keys), v128.not(f32x4.gt(score, before))));
  }
}

// @inline

function isHalfLevel(centres: v128): v128 {
  const doubled = f32x4.add(centres, centres);
  return f32x4.eq(doubled, f32x4.pmin(f32x4.abs(f32x4.floor(doubled)), f32x4.splat(510)));
}

/** Whether four pixels have factors of 1, and centres that are whole or half levels. */
// @inline

export function suitsWholeNumbers(centres: usize, factors: usize): bool {
  let suits = i32x4.splat(-1);
  for (let at: usize = 0; at < 48; at += 16) {
    suits = v128.and(suits, isHalfLevel(v128.load(centres + at)));
    suits = v128.and(suits, f32x4.eq(v128.load(factors + at), f32x4.splat(1)));
  }
  return i32x4.all_true(suits);
}

// @inline

function doubledCentres(centres: usize, channel: i32): v128 {
  const halves = loadChannel<f32>(centres, 3, channel, i32x4.splat(0));
  return i32x4.trunc_sat_f32x4_s(f32x4.add(halves, halves));
}

/**
 * Like `measure`, but stores `Σ v (v - 2c)`, and returns the `Σ c²` that each pixel's squared distances are above that.
 */
// @inline

export function measureWhole(at: usize, stride: usize, count: i32, centres: usize, least: f32, scratch: usize): v128 {
  const pickRedGreen = hoisted(i8x16(0, -1, 1, -1, 3, -1, 4, -1, 6, -1, 7, -1, 9, -1, 10, -1));
  const pickBlue = hoisted(i8x16(2, -1, -1, -1, 5, -1, -1, -1, 8, -1, -1, -1, 11, -1, -1, -1));
  const redGreen = v128.or(doubledCentres(centres, 0), i32x4.shl(doubledCentres(centres, 1), 16));
  const blue = doubledCentres(centres, 2), none = i32x4.splat(0);
  const quarters = i32x4.add(i32x4.dot_i16x8_s(redGreen, redGreen), i32x4.dot_i16x8_s(blue, blue));
  const leastQuarters = i32x4.splat(<i32> ceil(max<f32>(0, min<f32>(least, 1e6)) * 4));
  const tooLittle = i32x4.shr_s(i32x4.sub(i32x4.sub(leastQuarters, quarters), i32x4.splat(1)), 2);
  let words = scratch + (<usize> count << 4);
  for (let done = 0; done < count; done += 32, words += 16) {
    const part = min(32, count - done), first = scratch + (<usize> done << 4);
    let bits = none, from = at + <usize> (done + part) * stride;
    for (let to = first + (<usize> part << 4); to > first;) {
      from -= stride;
      to -= 16;
      const bytes = v128.load(from);
      const left = i8x16.relaxed_swizzle(bytes, pickRedGreen), right = i8x16.relaxed_swizzle(bytes, pickBlue);
      const sum = i32x4.add(
        i32x4.dot_i16x8_s(left, i16x8.sub(left, redGreen)),
        i32x4.dot_i16x8_s(right, i16x8.sub(right, blue)),
      );
      v128.store(to, sum);
      bits = i32x4.sub(i32x4.add(bits, bits), i32x4.gt_s(sum, tooLittle));
    }
    v128.store(words, bits);
  }
  if ((count - 1 & 63) < 32) v128.store(words, none);
  return f32x4.mul(f32x4.convert_i32x4_s(quarters), f32x4.splat(0.25));
}
