// T is the sample type: u8, u16 or f32.
import { channelMask, loadChannel } from "../../assembly/pixels";

// @inline
function loadFour<T>(at: usize): v128 {
  if (isFloat<T>()) return v128.load(at);
  if (sizeof<T>() === 2) return f32x4.convert_i32x4_s(v128.load16x4_u(at));
  return f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(v128.load8x8_u(at)));
}

function sumNearOf<T>(
  data: usize,
  stride: usize,
  count: i32,
  length: usize,
  channels: i32,
  frameWeights: usize,
  centres: usize,
  limits: usize,
  sums: usize,
  weights: usize,
): void {
  const last = 0x0f0e0d0c, second = channels === 2 ? 0x07060504 : last, alphaLanes = i32x4(second, second, last, last);
  for (let i: usize = 0; i < length; i += 4) {
    const centre = v128.load(centres + (i << 2)), limit = v128.load(limits + (i << 2));
    let sum = f32x4.splat(0), total = sum, at = data + i * sizeof<T>();
    for (let f = 0; f < count; f++, at += stride * sizeof<T>()) {
      const values = loadFour<T>(at), difference = f32x4.sub(values, centre);
      const near = f32x4.le(f32x4.abs(difference), limit);
      let weight = v128.load32_splat(frameWeights + (<usize> f << 2));
      if (!(channels & 1)) weight = f32x4.mul(weight, i8x16.swizzle(values, alphaLanes));
      sum = f32x4.add(sum, v128.and(f32x4.mul(difference, weight), near));
      total = f32x4.add(total, v128.and(weight, near));
    }
    v128.store(sums + (i << 2), sum);
    v128.store(weights + (i << 2), total);
  }
}

export function sumNear(
  data: usize,
  size: i32,
  stride: usize,
  count: i32,
  length: usize,
  channels: i32,
  frameWeights: usize,
  centres: usize,
  limits: usize,
  sums: usize,
  weights: usize,
): void {
  if (size === 1) sumNearOf<u8>(data, stride, count, length, channels, frameWeights, centres, limits, sums, weights);
  else if (size === 2) {
    sumNearOf<u16>(data, stride, count, length, channels, frameWeights, centres, limits, sums, weights);
  } else sumNearOf<f32>(data, stride, count, length, channels, frameWeights, centres, limits, sums, weights);
}

function extremesOf<T>(
  data: usize,
  stride: usize,
  count: i32,
  pixels: usize,
  channels: i32,
  leastAlpha: f32,
  strengths: usize,
  bases: usize,
  brightest: usize,
  darkest: usize,
): void {
  const red = channelMask<T>(channels, 0), green = channelMask<T>(channels, 1), blue = channelMask<T>(channels, 2);
  const alpha = channelMask<T>(channels, channels - 1), least = f32x4.splat(leastAlpha), nothing = f32x4.splat(NaN);
  for (let p: usize = 0; p < pixels; p += 4) {
    const base = v128.load(bases + (p << 2));
    let high = f32x4.splat(-Infinity), low = f32x4.splat(Infinity), highFrame = i32x4.splat(-1), lowFrame = highFrame;
    let at = data + p * channels * sizeof<T>();
    for (let f = 0; f < count; f++, at += stride * sizeof<T>()) {
      let sum = loadChannel<T>(at, channels, 0, red);
      if (channels >= 3) {
        sum = f32x4.add(f32x4.add(sum, loadChannel<T>(at, channels, 1, green)), loadChannel<T>(at, channels, 2, blue));
      }
      if (!(channels & 1)) {
        sum = v128.bitselect(sum, nothing, f32x4.ge(loadChannel<T>(at, channels, channels - 1, alpha), least));
      }
      const score = f32x4.mul(f32x4.sub(sum, base), v128.load32_splat(strengths + (<usize> f << 2)));
      // Frame numbers rise, so the later winner is the greater number.
      const frame = i32x4.splat(f);
      highFrame = i32x4.max_s(highFrame, v128.or(frame, v128.not(f32x4.gt(score, high))));
      lowFrame = i32x4.max_s(lowFrame, v128.or(frame, v128.not(f32x4.lt(sum, low))));
      high = f32x4.pmax(high, score);
      low = f32x4.pmin(low, sum);
    }
    v128.store(brightest + (p << 2), highFrame);
    v128.store(darkest + (p << 2), lowFrame);
  }
}

export function findExtremes(
  data: usize,
  size: i32,
  stride: usize,
  count: i32,
  pixels: usize,
  channels: i32,
  leastAlpha: f32,
  strengths: usize,
  bases: usize,
  high: usize,
  low: usize,
): void {
  if (size === 1) extremesOf<u8>(data, stride, count, pixels, channels, leastAlpha, strengths, bases, high, low);
  else if (size === 2) extremesOf<u16>(data, stride, count, pixels, channels, leastAlpha, strengths, bases, high, low);
  else extremesOf<f32>(data, stride, count, pixels, channels, leastAlpha, strengths, bases, high, low);
}
