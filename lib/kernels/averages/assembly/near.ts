// T is the sample type: u8, u16 or f32. Where the channels of a pixel are judged together, a vector holds one pixel.
import { storeUpTo } from "../../assembly/floats";
import { alphaLanes, loadFour } from "./lanes";

function averageNearOf<T>(
  data: usize,
  stride: usize,
  count: i32,
  length: usize,
  channels: i32,
  judged: i32,
  strengths: usize,
  centres: usize,
  limits: usize,
  out: usize,
): void {
  const toAlpha = alphaLanes(channels), zero = f32x4.splat(0), one = f32x4.splat(1), far = f32x4.splat(1.5);
  const tiny = f32x4.splat(reinterpret<f32>(27 << 23));
  // With three channels, the fourth lane is the next pixel's first, and is written again with that.
  const counted = i32x4(-1, -1, -1, judged === 3 || (judged === 4 && channels === 4) ? 0 : -1);
  for (let i: usize = 0; i < length; i += judged === 3 ? 3 : 4) {
    const centre = v128.load(centres + (i << 2));
    const scale = v128.and(f32x4.div(one, f32x4.max(tiny, v128.load(limits + (i << 2)))), counted);
    let sum = zero, total = zero, at = data + i * sizeof<T>();
    for (let f = 0; f < count; f++, at += stride * sizeof<T>()) {
      const values = loadFour<T>(at);
      let difference = f32x4.sub(values, centre);
      let share = f32x4.pmin(one, f32x4.sub(far, f32x4.mul(f32x4.abs(difference), scale)));
      if (judged > 1) {
        share = f32x4.pmin(share, v128.shuffle<f32>(share, share, 1, 0, 3, 2));
        share = f32x4.pmin(share, v128.shuffle<f32>(share, share, 2, 3, 0, 1));
      }
      let weight = v128.load32_splat(strengths + (<usize> f << 2));
      if (!(channels & 1)) weight = f32x4.mul(weight, i8x16.swizzle(values, toAlpha));
      share = f32x4.pmax(zero, share);
      weight = f32x4.mul(share, weight);
      if (isFloat<T>()) {
        const counts = v128.and(f32x4.eq(difference, difference), f32x4.gt(share, zero));
        difference = v128.and(difference, counts);
        weight = v128.and(weight, counts);
      }
      sum = f32x4.add(sum, f32x4.mul(difference, weight));
      total = f32x4.add(total, weight);
    }
    const mean = f32x4.add(centre, v128.and(f32x4.div(sum, total), f32x4.gt(total, zero)));
    storeUpTo(out + (i << 2), mean, <i32> (length - i));
  }
}

export function averageNear(
  data: usize,
  size: i32,
  stride: usize,
  count: i32,
  length: usize,
  channels: i32,
  judged: i32,
  strengths: usize,
  centres: usize,
  limits: usize,
  out: usize,
): void {
  if (size === 1) averageNearOf<u8>(data, stride, count, length, channels, judged, strengths, centres, limits, out);
  else if (size === 2) {
    averageNearOf<u16>(data, stride, count, length, channels, judged, strengths, centres, limits, out);
  } else averageNearOf<f32>(data, stride, count, length, channels, judged, strengths, centres, limits, out);
}
