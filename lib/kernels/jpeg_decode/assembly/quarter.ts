import { hoisted } from "../../assembly/hoisted";
import { highHalves, lowHalves } from "../../assembly/interleave";

/** A row's part in the left quarter, in the lower two lanes, and in the right quarter, in the upper two. */
// @inline

function weighRow(block: usize, table: usize, frequency: usize, row: usize): v128 {
  const values = i16x8.mul(v128.load(block + frequency * 16), v128.load(table + frequency * 16));
  const left = i32x4.dot_i16x8_s(values, v128.load(table + row * 32, 128));
  const right = i32x4.dot_i16x8_s(values, v128.load(table + row * 32, 144));
  return i32x4.add(lowHalves(left, right), highHalves(left, right));
}

export function quarterDct(
  coefficients: usize,
  start: usize,
  count: usize,
  table: usize,
  out: usize,
  offset: usize,
  stride: usize,
): void {
  const zero = i32x4.splat(0), half = hoisted(i32x4.splat(1 << 14)), centre = hoisted(i8x16.splat(-128));
  let block = coefficients + (start << 1);
  for (let to = out + offset, end = to + count * 2; to < end; to += 2, block += 128) {
    const even = weighRow(block, table, 0, 0);
    const odd = i32x4.add(
      i32x4.add(weighRow(block, table, 1, 1), weighRow(block, table, 3, 2)),
      i32x4.add(weighRow(block, table, 5, 3), weighRow(block, table, 7, 4)),
    );
    const top = i32x4.add(even, odd), bottom = i32x4.sub(even, odd);
    const sums = i32x4.add(v128.shuffle<i32>(top, bottom, 0, 2, 4, 6), v128.shuffle<i32>(top, bottom, 1, 3, 5, 7));
    const means = i32x4.shr_s(i32x4.add(sums, half), 15), words = i16x8.narrow_i32x4_s(means, means);
    const samples = v128.xor(i8x16.narrow_i16x8_s(words, words), centre);
    v128.store16_lane(to, samples, 0);
    v128.store16_lane(to + stride, samples, 1);
    for (let at = block; at < block + 128; at += 64) {
      v128.store(at, zero);
      v128.store(at, zero, 16);
      v128.store(at, zero, 32);
      v128.store(at, zero, 48);
    }
  }
}
