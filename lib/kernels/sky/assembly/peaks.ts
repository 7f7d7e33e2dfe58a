import { at } from "../../assembly/floats";

export function findPeaks(values: usize, width: i32, height: i32, reach: i32, least: f32, room: i32, out: usize): i32 {
  const row = <usize> width << 2, across = <usize> reach << 2, down = row * reach;
  const limit = f32x4.splat(least), quarter = f32x4.splat(0.25);
  let count = 0;
  for (let y = reach; y < height - reach; y++) {
    for (let p = y * width + reach, end = (y + 1) * width - reach; p < end; p += 4) {
      const here = at(values, p), own = v128.load(here);
      const around = f32x4.add(
        f32x4.add(v128.load(here - across), v128.load(here + across)),
        f32x4.add(v128.load(here - down), v128.load(here + down)),
      );
      const high = f32x4.gt(f32x4.sub(own, f32x4.mul(around, quarter)), limit);
      if (!v128.any_true(high)) continue;
      const inRow = v128.and(f32x4.ge(own, v128.load(here - 4)), f32x4.ge(own, v128.load(here + 4)));
      const inColumn = v128.and(f32x4.ge(own, v128.load(here - row)), f32x4.ge(own, v128.load(here + row)));
      for (let lanes = i32x4.bitmask(v128.and(high, v128.and(inRow, inColumn))); lanes; lanes &= lanes - 1) {
        const peak = p + ctz(lanes);
        if (peak >= end) break;
        if (count === room) return count;
        store<i32>(at(out, count++), peak);
      }
    }
  }
  return count;
}
