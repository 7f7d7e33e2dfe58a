import { at } from "../../assembly/floats";

export function bytesAbove(values: usize, count: i32, limit: i32, out: usize): void {
  const limits = i8x16.splat(<i8> limit);
  let p = 0;
  for (; p + 16 <= count; p += 16) v128.store(out + p, i8x16.neg(i8x16.gt_u(v128.load(values + p), limits)));
  for (; p < count; p++) store<u8>(out + p, <i32> load<u8>(values + p) > limit);
}

export function invert(mask: usize, count: i32): void {
  let p = 0;
  for (; p + 16 <= count; p += 16) v128.store(mask + p, v128.xor(v128.load(mask + p), i8x16.splat(1)));
  for (; p < count; p++) store<u8>(mask + p, load<u8>(mask + p) ^ 1);
}

export function remove(mask: usize, other: usize, count: i32): void {
  let p = 0;
  for (; p + 16 <= count; p += 16) v128.store(mask + p, v128.andnot(v128.load(mask + p), v128.load(other + p)));
  for (; p < count; p++) store<u8>(mask + p, load<u8>(mask + p) & ~load<u8>(other + p));
}

export function sum(values: usize, count: i32): i32 {
  let lanes = i32x4.splat(0), total = 0, p = 0;
  for (; p + 16 <= count; p += 16) {
    lanes = i32x4.add(lanes, i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(v128.load(values + p))));
  }
  for (; p < count; p++) total += load<u8>(values + p);
  return total + i32x4.extract_lane(lanes, 0) + i32x4.extract_lane(lanes, 1) + i32x4.extract_lane(lanes, 2) +
    i32x4.extract_lane(lanes, 3);
}

/** The first index from `p` on whose byte is the value, or with `flip` set to 0xffff is not; at most `end`. */
// @inline
function find(bytes: usize, p: i32, end: i32, value: i8, flip: i32): i32 {
  for (; p < end; p += 16) {
    const found = i8x16.bitmask(i8x16.eq(v128.load(bytes + p), i8x16.splat(value))) ^ flip;
    if (found) return min(end, p + ctz(found));
  }
  return end;
}

export function listRuns(mask: usize, width: i32, height: i32, out: usize): i32 {
  let runs = 0;
  for (let row = 0; row < width * height; row += width) {
    for (let p = find(mask, row, row + width, 1, 0); p < row + width; p = find(mask, p, row + width, 1, 0)) {
      store<i32>(at(out, 2 * runs), p);
      p = find(mask, p, row + width, 1, 0xffff);
      store<i32>(at(out, 2 * runs++), p, 4);
    }
  }
  return runs;
}

export function paintRuns(runs: usize, count: i32, width: i32, height: i32, radius: i32, out: usize): void {
  for (let run = 0; run < count; run++, runs += 8) {
    const y = load<i32>(runs) / width, row = y * width;
    const from = max(0, load<i32>(runs) - row - radius), to = min(width, load<i32>(runs, 4) - row + radius);
    for (let v = max(0, y - radius); v <= y + radius && v < height; v++) {
      const line = out + v * width;
      let x = from;
      for (; x + 16 <= to; x += 16) v128.store(line + x, i8x16.splat(1));
      for (; x < to; x++) store<u8>(line + x, 1);
    }
  }
}

export function rowExtents(values: usize, width: i32, height: i32, out: usize): void {
  for (let y = 0; y < height; y++, values += width, out += 8) {
    const first = find(values, 0, width, 0, 0xffff);
    let end = first < width ? width : 0;
    while (end >= 16 && !v128.any_true(v128.load(values + end - 16))) end -= 16;
    while (end > 0 && !load<u8>(values + end - 1)) end--;
    store<i32>(out, first);
    store<i32>(out, end - 1, 4);
  }
}
