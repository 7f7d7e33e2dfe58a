// Finds an order statistic by bisection: count the values above a candidate, for a whole vector of samples at once.
// Samples are first gathered as keys K (i8, i16 or i32) whose signed order is the samples' order.
import { hoisted } from "../../assembly/hoisted";

// @inline

function lowestKey<K>(): v128 {
  return hoisted(v128.splat<K>(<K> (<K> 1 << <K> (<K> sizeof<K>() * 8 - 1))));
}

// @inline
function toKey<K>(samples: v128, lowest: v128): v128 {
  if (sizeof<K>() < 4) return v128.xor(samples, lowest);
  return v128.bitselect(mirrorNegatives(samples), i32x4.splat(0x7fc00000), f32x4.eq(samples, samples));
}

function mirrorNegatives(bits: v128): v128 {
  return v128.xor(bits, i32x4.shr_u(i32x4.shr_s(bits, 31), 1));
}

/** Writes `low + (high - low) * fraction` for four lanes. */
function storeBetween(out: usize, low: v128, high: v128, fraction: f32): void {
  v128.store(out, fraction === 0 ? low : f32x4.add(low, f32x4.mul(f32x4.sub(high, low), f32x4.splat(fraction))));
}

function storeWords(out: usize, low: v128, high: v128, fraction: f32): void {
  const lowLeft = f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(low));
  const lowRight = f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_u(low));
  storeBetween(out, lowLeft, f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(high)), fraction);
  storeBetween(out + 16, lowRight, f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_u(high)), fraction);
}

function storeKeys<K>(out: usize, lowKey: v128, highKey: v128, fraction: f32): void {
  if (sizeof<K>() === 4) {
    storeBetween(out, mirrorNegatives(lowKey), mirrorNegatives(highKey), fraction);
    return;
  }
  const low = toKey<K>(lowKey, lowestKey<K>()), high = toKey<K>(highKey, lowestKey<K>());
  if (sizeof<K>() === 2) storeWords(out, low, high, fraction);
  else {
    storeWords(out, i16x8.extend_low_i8x16_u(low), i16x8.extend_low_i8x16_u(high), fraction);
    storeWords(out + 32, i16x8.extend_high_i8x16_u(low), i16x8.extend_high_i8x16_u(high), fraction);
  }
}

/** Counts the keys above a candidate. The count wraps at the lane's width. */
// @inline

function countAbove<K>(keys: usize, count: i32, candidate: v128): v128 {
  let even = i32x4.splat(0), odd = even, at = keys;
  for (const end = keys + (<usize> (count & ~7) << 4); at < end; at += 128) {
    even = v128.sub<K>(even, v128.gt<K>(v128.load(at), candidate));
    odd = v128.sub<K>(odd, v128.gt<K>(v128.load(at, 16), candidate));
    even = v128.sub<K>(even, v128.gt<K>(v128.load(at, 32), candidate));
    odd = v128.sub<K>(odd, v128.gt<K>(v128.load(at, 48), candidate));
    even = v128.sub<K>(even, v128.gt<K>(v128.load(at, 64), candidate));
    odd = v128.sub<K>(odd, v128.gt<K>(v128.load(at, 80), candidate));
    even = v128.sub<K>(even, v128.gt<K>(v128.load(at, 96), candidate));
    odd = v128.sub<K>(odd, v128.gt<K>(v128.load(at, 112), candidate));
  }
  for (const end = keys + (<usize> count << 4); at < end; at += 16) {
    even = v128.sub<K>(even, v128.gt<K>(v128.load(at), candidate));
  }
  return v128.add<K>(even, odd);
}

/** The lanes in which at least `needed` keys lie above the candidate, for counts that overflow a narrow lane. */
function manyAbove<K>(keys: usize, count: i32, candidate: v128, needed: i32): v128 {
  let a = i32x4.splat(0), b = a, c = a, d = a;
  for (let done = 0; done < count; done += 248) {
    const part = countAbove<K>(keys + (<usize> done << 4), min(248, count - done), candidate);
    const left = sizeof<K>() === 1 ? i16x8.extend_low_i8x16_u(part) : part, right = i16x8.extend_high_i8x16_u(part);
    a = i32x4.add(a, i32x4.extend_low_i16x8_u(left));
    b = i32x4.add(b, i32x4.extend_high_i16x8_u(left));
    c = i32x4.add(c, i32x4.extend_low_i16x8_u(right));
    d = i32x4.add(d, i32x4.extend_high_i16x8_u(right));
  }
  const least = i32x4.splat(needed), left = i16x8.narrow_i32x4_s(i32x4.ge_s(a, least), i32x4.ge_s(b, least));
  if (sizeof<K>() === 2) return left;
  return i8x16.narrow_i16x8_s(left, i16x8.narrow_i32x4_s(i32x4.ge_s(c, least), i32x4.ge_s(d, least)));
}

/** The lanes in which at least `needed` keys lie above the candidate. U is K without a sign. */
// @inline

function enoughAbove<K, U>(keys: usize, count: i32, candidate: v128, needed: i32): v128 {
  if (sizeof<K>() < 4 && count >= 1 << (<i32> sizeof<K>() * 8)) return manyAbove<K>(keys, count, candidate, needed);
  return v128.ge<U>(countAbove<K>(keys, count, candidate), v128.splat<U>(<U> needed));
}

function selectVector<K, U>(keys: usize, count: i32, rank: i32, fraction: f32, out: usize): void {
  const ones = i32x4.splat(-1),
    lowest = lowestKey<K>(),
    highest = v128.not(lowest);
  // A few frames spread over the clip nearly always bracket the answer, and bracket it tightly where nothing moves.
  let low = highest, high = lowest;
  for (let k = 0, step = (count + 9) / 10; k < count; k += step) {
    const key = v128.load(keys + (<usize> k << 4));
    low = v128.min<K>(low, key);
    high = v128.max<K>(high, key);
  }
  // Search one step beyond the bracket: a lane that ends there was outside it, and is searched again in full.
  const floor = v128.add<K>(low, v128.ne<K>(low, lowest)), ceiling = v128.sub<K>(high, v128.ne<K>(high, highest));
  low = floor;
  high = ceiling;
  for (let attempt = 0; attempt < 2; attempt++) {
    while (v128.any_true(v128.xor(low, high))) {
      const middle = v128.add<K>(low, v128.shr<U>(v128.sub<K>(high, low), 1));
      const higher = v128.and(enoughAbove<K, U>(keys, count, middle, count - rank), v128.ne<K>(low, high));
      low = v128.bitselect(v128.sub<K>(middle, ones), low, higher);
      high = v128.bitselect(high, middle, higher);
    }
    if (attempt === 0) {
      low = v128.bitselect(lowest, low, v128.eq<K>(low, floor));
      high = v128.bitselect(highest, high, v128.eq<K>(high, ceiling));
    }
  }
  if (fraction !== 0) {
    // The next value is the same one again, or the least above it. Subtracting wraps the others out of the way.
    const above = v128.sub<K>(low, ones), differs = enoughAbove<K, U>(keys, count, low, count - rank - 1);
    let gap = ones, at = keys;
    for (const end = keys + (<usize> (count & ~3) << 4); at < end; at += 64) {
      const first = v128.min<U>(v128.sub<K>(v128.load(at), above), v128.sub<K>(v128.load(at, 16), above));
      const second = v128.min<U>(v128.sub<K>(v128.load(at, 32), above), v128.sub<K>(v128.load(at, 48), above));
      gap = v128.min<U>(gap, v128.min<U>(first, second));
    }
    for (const end = keys + (<usize> count << 4); at < end; at += 16) {
      gap = v128.min<U>(gap, v128.sub<K>(v128.load(at), above));
    }
    high = v128.bitselect(v128.add<K>(above, gap), low, differs);
  }
  storeKeys<K>(out, low, high, fraction);
}

/** Reads a word of each cache line, frame by frame. The processor fetches ahead along a frame, but not across them. */
function prefetch(data: usize, step: usize, frames: usize, count: i32, bytes: usize, scratch: usize): void {
  let seen = 0;
  for (let k = 0; k < count; k++) {
    const from = data + load<u32>(frames + (<usize> k << 2)) * step;
    for (let offset: usize = 0; offset < bytes; offset += 64) seen |= load<u8>(from + offset);
  }
  store<i32>(scratch, seen);
}

function selectAll<K, U>(
  data: usize,
  stride: usize,
  frames: usize,
  count: i32,
  length: usize,
  rank: i32,
  fraction: f32,
  scratch: usize,
  out: usize,
): void {
  const column = <usize> count << 4, size = <usize> sizeof<K>(), bytes = length * size, lowest = lowestKey<K>();
  for (let offset: usize = 0; offset < bytes; offset += 64) {
    for (let k = 0; k < count; k++) {
      const from = data + offset + load<u32>(frames + (<usize> k << 2)) * stride * size,
        to = scratch + (<usize> k << 4);
      v128.store(to, toKey<K>(v128.load(from), lowest));
      v128.store(to + column, toKey<K>(v128.load(from, 16), lowest));
      v128.store(to + 2 * column, toKey<K>(v128.load(from, 32), lowest));
      v128.store(to + 3 * column, toKey<K>(v128.load(from, 48), lowest));
    }
    for (let part: usize = 0; part < 4 && offset + part * 16 < bytes; part++) {
      selectVector<K, U>(scratch + part * column, count, rank, fraction, out + (offset + part * 16) * (4 / size));
    }
  }
}

export function quantile(
  data: usize,
  size: i32,
  stride: usize,
  frames: usize,
  count: i32,
  length: usize,
  rank: i32,
  fraction: f32,
  scratch: usize,
  out: usize,
): void {
  prefetch(data, stride * size, frames, count, length * size, scratch);
  if (size === 1) selectAll<i8, u8>(data, stride, frames, count, length, rank, fraction, scratch, out);
  else if (size === 2) selectAll<i16, u16>(data, stride, frames, count, length, rank, fraction, scratch, out);
  else selectAll<i32, u32>(data, stride, frames, count, length, rank, fraction, scratch, out);
}
