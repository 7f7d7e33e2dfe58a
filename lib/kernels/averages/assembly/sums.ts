// T is the sample type: u8, u16 or f32.
import { alphaLanes, loadFour } from "./lanes";

function sumWeightedOf<T>(
  data: usize,
  stride: usize,
  count: i32,
  length: usize,
  channels: i32,
  strengths: usize,
  sums: usize,
  weights: usize,
): void {
  const toAlpha = alphaLanes(channels);
  for (let i: usize = 0; i < length; i += 4) {
    let left = f64x2.splat(0), right = left, leftTotal = left, rightTotal = left, at = data + i * sizeof<T>();
    for (let f = 0; f < count; f++, at += stride * sizeof<T>()) {
      let values = loadFour<T>(at), weight = v128.load32_splat(strengths + (<usize> f << 2));
      if (!(channels & 1)) weight = f32x4.mul(weight, i8x16.swizzle(values, toAlpha));
      if (isFloat<T>()) {
        const counts = v128.and(f32x4.eq(values, values), f32x4.gt(weight, f32x4.splat(0)));
        values = v128.and(values, counts);
        weight = v128.and(weight, counts);
      }
      const leftWeight = f64x2.promote_low_f32x4(weight), rightWeight = upperPair(weight);
      left = f64x2.add(left, f64x2.mul(f64x2.promote_low_f32x4(values), leftWeight));
      right = f64x2.add(right, f64x2.mul(upperPair(values), rightWeight));
      leftTotal = f64x2.add(leftTotal, leftWeight);
      rightTotal = f64x2.add(rightTotal, rightWeight);
    }
    v128.store(sums + (i << 3), left);
    v128.store(sums + (i << 3), right, 16);
    v128.store(weights + (i << 3), leftTotal);
    v128.store(weights + (i << 3), rightTotal, 16);
  }
}

// @inline
function upperPair(lanes: v128): v128 {
  return f64x2.promote_low_f32x4(v128.shuffle<i64>(lanes, lanes, 1, 1));
}

export function sumWeighted(
  data: usize,
  size: i32,
  stride: usize,
  count: i32,
  length: usize,
  channels: i32,
  strengths: usize,
  sums: usize,
  weights: usize,
): void {
  if (size === 1) sumWeightedOf<u8>(data, stride, count, length, channels, strengths, sums, weights);
  else if (size === 2) sumWeightedOf<u16>(data, stride, count, length, channels, strengths, sums, weights);
  else sumWeightedOf<f32>(data, stride, count, length, channels, strengths, sums, weights);
}
