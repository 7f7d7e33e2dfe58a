import { at } from "../../assembly/floats";

function sumLanes(lanes: v128): i32 {
  return i32x4.extract_lane(lanes, 0) + i32x4.extract_lane(lanes, 1) + i32x4.extract_lane(lanes, 2) +
    i32x4.extract_lane(lanes, 3);
}

export function countBright(plane: usize, width: i32, height: i32, threshold: f32, counts: usize, sums: usize): void {
  const least = f32x4.splat(threshold), end = i32x4.splat(width - 1), four = i32x4.splat(4), down = <usize> width << 2;
  for (let y = 1; y < height - 1; y++) {
    let count = i32x4.splat(0), sum = count, columns = i32x4(1, 2, 3, 4);
    for (let x = 1, from = at(plane, y * width + 1); x < width - 1; x += 4, from += 16) {
      let bright = f32x4.ge(v128.load(from), least);
      if (v128.any_true(bright)) {
        bright = v128.and(bright, v128.and(i32x4.lt_s(columns, end), f32x4.ge(v128.load(from - 4), least)));
        bright = v128.and(bright, f32x4.ge(v128.load(from + 4), least));
        bright = v128.and(bright, f32x4.ge(v128.load(from - down), least));
        bright = v128.and(bright, f32x4.ge(v128.load(from + down), least));
        count = i32x4.sub(count, bright);
        sum = i32x4.add(sum, v128.and(bright, columns));
      }
      columns = i32x4.add(columns, four);
    }
    store<i32>(at(counts, y), sumLanes(count));
    store<i32>(at(sums, y), sumLanes(sum));
  }
}
