import { at, storeUpTo } from "../../assembly/floats";

export function addScaled(a: usize, gain: f32, offset: f32, b: usize, count: i32, out: usize): void {
  const gains = f32x4.splat(gain), offsets = f32x4.splat(offset);
  for (let i = 0; i < count; i += 4) {
    const scaled = f32x4.add(f32x4.mul(v128.load(at(a, i)), gains), offsets);
    storeUpTo(at(out, i), f32x4.add(scaled, v128.load(at(b, i))), count - i);
  }
}

export function curvature(grids: usize, width: i32, height: i32, count: i32, own: f32, factor: f32, out: usize): void {
  const owns = f32x4.splat(4 + own), factors = f32x4.splat(factor), last = i32x4.splat(width - 1);
  for (let row = 0; row < count * height; row++, grids = at(grids, width), out = at(out, width)) {
    const above = row % height > 0 ? grids - at(0, width) : grids;
    const below = row % height < height - 1 ? at(grids, width) : grids;
    let earlier = v128.load32_splat(grids);
    for (let x = 0; x < width; x += 4) {
      const here = v128.load(at(grids, x)), isLast = i32x4.eq(i32x4.add(i32x4.splat(x), i32x4(0, 1, 2, 3)), last);
      const right = v128.bitselect(here, v128.load(at(grids, x), 4), isLast);
      const beside = f32x4.add(v128.shuffle<f32>(earlier, here, 3, 4, 5, 6), right);
      const around = f32x4.add(beside, f32x4.add(v128.load(at(above, x)), v128.load(at(below, x))));
      storeUpTo(at(out, x), f32x4.mul(f32x4.sub(f32x4.mul(here, owns), around), factors), width - x);
      earlier = here;
    }
  }
}

// @inline
function cross(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), f32x4.mul(c, d));
}

// @inline
function mapPairs(
  divides: bool,
  pairs: usize,
  xx: usize,
  xy: usize,
  yy: usize,
  more: f32,
  count: i32,
  out: usize,
): f64 {
  const diagonal = f32x4.splat(more);
  let lanes = f32x4.splat(0);
  for (let i = 0; i < count; i += 4) {
    const a = f32x4.add(v128.load(at(xx, i)), diagonal), d = f32x4.add(v128.load(at(yy, i)), diagonal);
    const b = v128.load(at(xy, i)), x = v128.load(at(pairs, i)), y = v128.load(at(pairs, count + i));
    let first: v128, second: v128;
    if (divides) {
      const minusB = f32x4.neg(b), least = f32x4.mul(f32x4.add(a, d), f32x4.splat(more / 2));
      const determinant = f32x4.pmax(cross(a, d, minusB, b), least);
      first = f32x4.div(cross(d, x, minusB, y), determinant);
      second = f32x4.div(cross(a, y, minusB, x), determinant);
    } else {
      first = f32x4.add(v128.load(at(out, i)), cross(a, x, b, y));
      second = f32x4.add(v128.load(at(out, count + i)), cross(d, y, b, x));
    }
    storeUpTo(at(out, i), first, count - i);
    storeUpTo(at(out, count + i), second, count - i);
    const inside = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count - i));
    lanes = f32x4.add(lanes, v128.and(cross(x, first, y, second), inside));
  }
  return <f64> f32x4.extract_lane(lanes, 0) + <f64> f32x4.extract_lane(lanes, 1) + <f64> f32x4.extract_lane(lanes, 2) +
    <f64> f32x4.extract_lane(lanes, 3);
}

export function divideByBlocks(pairs: usize, xx: usize, xy: usize, yy: usize, more: f32, count: i32, out: usize): f64 {
  return mapPairs(true, pairs, xx, xy, yy, more, count, out);
}

export function addTimesBlocks(pairs: usize, xx: usize, xy: usize, yy: usize, more: f32, count: i32, out: usize): f64 {
  return mapPairs(false, pairs, xx, xy, yy, more, count, out);
}
