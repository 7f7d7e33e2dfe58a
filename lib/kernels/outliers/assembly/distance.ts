// Scores four pixels at a time through all frames.
import { channelMask, loadChannel } from "../../assembly/pixels";
import { highestSum, measureWhole, MOST_FRAMES, suitsWholeNumbers } from "./equal_weights";

// @inline

function weightedSquare(value: v128, centre: v128, factor: v128): v128 {
  const difference = f32x4.sub(value, centre);
  return f32x4.mul(f32x4.mul(difference, difference), factor);
}

/** Stores the squared distances of four pixels frame by frame, and after them a bit for each that reaches `least`. */
// @inline

function measure<T>(
  at: usize,
  step: usize,
  count: i32,
  channels: i32,
  centres: usize,
  factors: usize,
  least: f32,
  scratch: usize,
): void {
  const none = i32x4.splat(0), limit = f32x4.splat(least);
  const mask0 = channelMask<T>(channels, 0), mask1 = channelMask<T>(channels, 1);
  const mask2 = channelMask<T>(channels, 2), mask3 = channelMask<T>(channels, 3);
  const centre0 = loadChannel<f32>(centres, channels, 0, none), factor0 = loadChannel<f32>(factors, channels, 0, none);
  const centre1 = loadChannel<f32>(centres, channels, 1, none), factor1 = loadChannel<f32>(factors, channels, 1, none);
  const centre2 = loadChannel<f32>(centres, channels, 2, none), factor2 = loadChannel<f32>(factors, channels, 2, none);
  const centre3 = loadChannel<f32>(centres, channels, 3, none), factor3 = loadChannel<f32>(factors, channels, 3, none);
  let words = scratch + (<usize> count << 4);
  for (let done = 0; done < count; done += 32, words += 16) {
    const part = min(32, count - done), first = scratch + (<usize> done << 4);
    let bits = none, from = at + <usize> (done + part) * step;
    // Backwards, so that doubling leaves the earliest frame in the lowest bit.
    for (let to = first + (<usize> part << 4); to > first;) {
      from -= step;
      to -= 16;
      let square = weightedSquare(loadChannel<T>(from, channels, 0, mask0), centre0, factor0);
      if (channels > 1) {
        square = f32x4.add(square, weightedSquare(loadChannel<T>(from, channels, 1, mask1), centre1, factor1));
      }
      if (channels > 2) {
        square = f32x4.add(square, weightedSquare(loadChannel<T>(from, channels, 2, mask2), centre2, factor2));
      }
      if (channels > 3) {
        square = f32x4.add(square, weightedSquare(loadChannel<T>(from, channels, 3, mask3), centre3, factor3));
      }
      v128.store(to, square);
      bits = i32x4.sub(i32x4.add(bits, bits), f32x4.ge(square, limit));
    }
    v128.store(words, bits);
  }
  if ((count - 1 & 63) < 32) v128.store(words, none);
}

export function findOutliers(
  data: usize,
  size: i32,
  stride: usize,
  count: i32,
  pixels: i32,
  channels: i32,
  centres: usize,
  factors: usize,
  least: f32,
  scratch: usize,
  starts: usize,
  frames: usize,
  squares: usize,
): void {
  const step = stride * size, words = scratch + (<usize> count << 4);
  let found: usize = 0;
  for (let p = 0; p < pixels; p += 4) {
    const sample = <usize> (p * channels), at = data + sample * size;
    const centre = centres + (sample << 2), factor = factors + (sample << 2);
    const whole = size === 1 && channels === 3 && suitsWholeNumbers(centre, factor);
    let bases = f32x4.splat(0);
    if (whole) bases = measureWhole(at, step, count, centre, least, scratch);
    else if (size === 1 && channels === 3) measure<u8>(at, step, count, 3, centre, factor, least, scratch);
    else if (size === 1) measure<u8>(at, step, count, channels, centre, factor, least, scratch);
    else if (size === 2) measure<u16>(at, step, count, channels, centre, factor, least, scratch);
    else measure<f32>(at, step, count, channels, centre, factor, least, scratch);
    for (let lane = 0; lane < 4 && p + lane < pixels; lane++) {
      store<u32>(starts + (<usize> (p + lane) << 2), found >> 2);
      const base = f32x4.extract_lane(bases, 0);
      bases = v128.shuffle<f32>(bases, bases, 1, 2, 3, 0);
      for (let done = 0; done < count; done += 64) {
        const word = words + <usize> ((done >> 1) + (lane << 2));
        for (let bits = <u64> load<u32>(word) | <u64> load<u32>(word, 16) << 32; bits !== 0; bits &= bits - 1) {
          const frame = done + <i32> ctz(bits);
          store<i32>(frames + found, frame);
          const stored = v128.load32_zero(scratch + <usize> ((frame << 4) + (lane << 2)));
          const square = whole ? f32x4.add(f32x4.convert_i32x4_s(stored), f32x4.splat(base)) : stored;
          v128.store32_lane(squares + found, square, 0);
          found += 4;
        }
      }
    }
  }
  store<u32>(starts + (<usize> pixels << 2), found >> 2);
}

// @inline

function highest<T>(
  data: usize,
  step: usize,
  count: i32,
  pixels: i32,
  channels: i32,
  weights: usize,
  best: usize,
  winners: usize,
): void {
  const mask0 = channelMask<T>(channels, 0), mask1 = channelMask<T>(channels, 1);
  const mask2 = channelMask<T>(channels, 2), mask3 = channelMask<T>(channels, 3);
  const weight0 = v128.load32_splat(weights), weight1 = v128.load32_splat(weights, 4);
  const weight2 = v128.load32_splat(weights, 8), weight3 = v128.load32_splat(weights, 12);
  const whole = <usize> (pixels & ~3) << 2, all = <usize> pixels << 2;
  for (let offset: usize = 0; offset < all; offset += 4) store<i32>(winners + offset, -1);
  for (let frame = 0; frame < count; frame++) {
    const frames = i32x4.splat(frame);
    let at = data + <usize> frame * step;
    for (let offset: usize = 0; offset < all; offset += 16, at += <usize> channels * 4 * sizeof<T>()) {
      let score = f32x4.mul(loadChannel<T>(at, channels, 0, mask0), weight0);
      if (channels > 1) score = f32x4.add(score, f32x4.mul(loadChannel<T>(at, channels, 1, mask1), weight1));
      if (channels > 2) score = f32x4.add(score, f32x4.mul(loadChannel<T>(at, channels, 2, mask2), weight2));
      if (channels > 3) score = f32x4.add(score, f32x4.mul(loadChannel<T>(at, channels, 3, mask3), weight3));
      const before = v128.load(best + offset), wins = f32x4.gt(score, before);
      if (offset < whole) {
        v128.store(best + offset, f32x4.pmax(before, score));
        v128.store(winners + offset, i32x4.max_s(v128.load(winners + offset), v128.or(frames, v128.not(wins))));
        continue;
      }
      // The lanes past the last pixel belong to another thread.
      for (let lane = offset, won = i32x4.bitmask(wins); lane < all; lane += 4, won >>= 1) {
        if (won & 1) {
          v128.store32_lane(best + lane, score, 0);
          store<i32>(winners + lane, frame);
        }
        score = v128.shuffle<f32>(score, score, 1, 2, 3, 0);
      }
    }
  }
}

export function findHighest(
  data: usize,
  size: i32,
  stride: usize,
  count: i32,
  pixels: i32,
  channels: i32,
  weights: usize,
  best: usize,
  winners: usize,
): void {
  if (size === 1 && channels === 3) {
    const sign = load<f32>(weights), equal = sign === load<f32>(weights, 4) && sign === load<f32>(weights, 8);
    const done = equal && abs(sign) === 1 && count > 0 && count <= MOST_FRAMES ? pixels & ~3 : 0;
    if (done) highestSum(data, stride, count, done, sign, best, winners);
    if (done === pixels) return;
    highest<u8>(data + done * 3, stride, count, pixels - done, 3, weights, best + done * 4, winners + done * 4);
  } else if (size === 1) highest<u8>(data, stride, count, pixels, channels, weights, best, winners);
  else if (size === 2) highest<u16>(data, stride * 2, count, pixels, channels, weights, best, winners);
  else highest<f32>(data, stride * 4, count, pixels, channels, weights, best, winners);
}

export function sumFrames(data: usize, size: i32, stride: usize, count: i32, length: usize, out: usize): void {
  const step = stride * size;
  for (let i: usize = 0; i < length; i += 4) {
    let at = data + i * size, left = f64x2.splat(0), right = left;
    for (let done = 0; done < count;) {
      if (size === 4) {
        left = f64x2.add(left, f64x2.promote_low_f32x4(v128.load64_zero(at)));
        right = f64x2.add(right, f64x2.promote_low_f32x4(v128.load64_zero(at, 8)));
        at += step;
        done++;
        continue;
      }
      let sum = i32x4.splat(0);
      for (const end = min(count, done + 32768); done < end; done++, at += step) {
        sum = i32x4.add(sum, i32x4.extend_low_i16x8_u(size === 1 ? v128.load8x8_u(at) : v128.load64_zero(at)));
      }
      left = f64x2.add(left, f64x2.convert_low_i32x4_s(sum));
      right = f64x2.add(right, f64x2.convert_low_i32x4_s(v128.shuffle<i32>(sum, sum, 2, 3, 2, 3)));
    }
    v128.store(out + (i << 3), left);
    v128.store(out + (i << 3), right, 16);
  }
}
