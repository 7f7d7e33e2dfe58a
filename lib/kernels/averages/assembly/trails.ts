// T is the sample type: u8, u16 or f32.
import { channelMask, loadChannel } from "../../assembly/pixels";

function trailsOf<T>(
  data: usize,
  stride: usize,
  count: i32,
  pixels: usize,
  channels: i32,
  strengths: usize,
  levels: usize,
  room: usize,
  winners: usize,
): void {
  const red = channelMask<T>(channels, 0), green = channelMask<T>(channels, 1), blue = channelMask<T>(channels, 2);
  const alpha = channelMask<T>(channels, channels - 1), nothing = f32x4.splat(NaN), zero = f32x4.splat(0);
  const half = f32x4.splat(isFloat<T>() ? 0.5 : sizeof<T>() === 1 ? 127.5 : 32767.5), row = room << 2;
  for (let p: usize = 0; p < pixels; p += 4) {
    const state = levels + (p << 2);
    let low = v128.load(state), high = v128.load(state + row), highStrength = v128.load(state + 2 * row);
    let highFrame = i32x4.splat(-1), lowFrame = highFrame, at = data + p * channels * sizeof<T>();
    for (let f = 0; f < count; f++, at += stride * sizeof<T>()) {
      let sum = loadChannel<T>(at, channels, 0, red);
      if (channels >= 3) {
        sum = f32x4.add(f32x4.add(sum, loadChannel<T>(at, channels, 1, green)), loadChannel<T>(at, channels, 2, blue));
      }
      if (!(channels & 1)) {
        sum = v128.bitselect(sum, nothing, f32x4.ge(loadChannel<T>(at, channels, channels - 1, alpha), half));
      }
      const frame = i32x4.splat(f), strength = v128.load32_splat(strengths + (<usize> f << 2));
      lowFrame = v128.bitselect(frame, lowFrame, f32x4.lt(sum, low));
      low = f32x4.pmin(low, sum);
      const beats = f32x4.gt(f32x4.mul(f32x4.sub(sum, low), strength), f32x4.mul(f32x4.sub(high, low), highStrength));
      const wins = v128.or(beats, v128.and(f32x4.lt(highStrength, zero), f32x4.eq(sum, sum)));
      highFrame = v128.bitselect(frame, highFrame, wins);
      high = v128.bitselect(sum, high, wins);
      highStrength = v128.bitselect(strength, highStrength, wins);
    }
    v128.store(state, low);
    v128.store(state + row, high);
    v128.store(state + 2 * row, highStrength);
    v128.store(winners + (p << 2), lowFrame);
    v128.store(winners + (p << 2) + row, highFrame);
  }
}

export function followTrails(
  data: usize,
  size: i32,
  stride: usize,
  count: i32,
  pixels: usize,
  channels: i32,
  strengths: usize,
  levels: usize,
  room: usize,
  winners: usize,
): void {
  if (size === 1) trailsOf<u8>(data, stride, count, pixels, channels, strengths, levels, room, winners);
  else if (size === 2) trailsOf<u16>(data, stride, count, pixels, channels, strengths, levels, room, winners);
  else trailsOf<f32>(data, stride, count, pixels, channels, strengths, levels, room, winners);
}
