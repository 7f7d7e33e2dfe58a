import { hoisted } from "../../assembly/hoisted";
import { highBytes, highWords, lowBytes, lowWords } from "../../assembly/interleave";

export function shrinkPlane(
  plane: usize,
  stride: usize,
  width: usize,
  rows: usize,
  across: usize,
  down: usize,
  out: usize,
  offset: usize,
  outStride: usize,
): void {
  const shift = <i32> ctz(across * down), half = i16x8.splat(<i16> (across * down >> 1));
  for (let y: usize = 0; y < rows / down; y++) {
    let to = out + offset + y * outStride;
    for (let x: usize = 0; x < width; x += across === 1 ? 8 : 16) {
      let sums = i16x8.splat(0);
      for (let j: usize = 0, at = plane + y * down * stride + x; j < down; j++, at += stride) {
        sums = i16x8.add(sums, across === 1 ? v128.load8x8_u(at) : i16x8.extadd_pairwise_i8x16_u(v128.load(at)));
      }
      for (let done: usize = 2; done < across; done *= 2) {
        sums = i32x4.extadd_pairwise_i16x8_s(sums);
        sums = i16x8.narrow_i32x4_s(sums, sums);
      }
      sums = i16x8.shr_u(i16x8.add(sums, half), shift);
      let means = i64x2.extract_lane(i8x16.narrow_i16x8_u(sums, sums), 0);
      const count: usize = (across === 1 ? <usize> 8 : min<usize>(16, width - x)) >> ctz(across);
      if (count === 8) store<i64>(to, means);
      else for (let i: usize = 0; i < count; i++, means >>= 8) store<u8>(to + i, <u8> means);
      to += count;
    }
  }
}

/** Returns a component's row at full width: the plane's own, or one made in `to` with the help of `sums`. */
function fullRow(planes: usize, layout: usize, y: i32, pixels: usize, sums: usize, to: usize): usize {
  const plane = planes + load<u32>(layout), stride = load<i32>(layout, 4), ring = load<i32>(layout, 8);
  const across = <usize> load<i32>(layout, 12), down = load<i32>(layout, 16), width = <usize> load<i32>(layout, 20);
  const row = y / down, near = plane + <usize> (row % ring * stride);
  if (across === 1 && down !== 2) return near;
  if (across > 2 || down > 2 || (across === 2 && width <= 2)) {
    for (let x: usize = 0, from = near; x < pixels; x += across) {
      store<u32>(to + x, <u32> load<u8>(from++) * 0x01010101);
    }
    return to;
  }
  const other = max(0, min(load<i32>(layout, 24) - 1, row + (y & 1 ? 1 : -1)));
  const far = down === 1 ? near : plane + <usize> (other % ring * stride), three = hoisted(i16x8.splat(3));
  for (let x: usize = 0; x < width; x += 8) {
    v128.store(sums + 2 * x, i16x8.add(i16x8.mul(v128.load8x8_u(near + x), three), v128.load8x8_u(far + x)), 16);
  }
  if (across === 1) {
    const bias = i16x8.splat(<i16> (1 + (y & 1)));
    for (let x: usize = 0; x < width; x += 8) {
      const means = i16x8.shr_u(i16x8.add(v128.load(sums + 2 * x, 16), bias), 2);
      v128.store64_lane(to + x, i8x16.narrow_i16x8_u(means, means), 0);
    }
    return to;
  }
  store<u16>(sums, load<u16>(sums, 16), 14);
  store<u16>(sums + 2 * width, load<u16>(sums + 2 * width, 14), 16);
  const leftBias = i16x8.splat(down === 2 ? 8 : 4), rightBias = i16x8.splat(down === 2 ? 7 : 8);
  for (let x: usize = 0; x < 2 * width; x += 16) {
    const here = i16x8.mul(v128.load(sums + x, 16), three);
    const left = i16x8.shr_u(i16x8.add(i16x8.add(here, leftBias), v128.load(sums + x, 14)), 4);
    const right = i16x8.shr_u(i16x8.add(i16x8.add(here, rightBias), v128.load(sums + x, 18)), 4);
    v128.store(to + x, v128.or(left, i16x8.shl(right, 8)));
  }
  return to;
}

// @inline

function greenOf(luma: v128, blue: v128, red: v128, factors: v128): v128 {
  // Rounding by halves of the last step needs no constant: (x + 32768) >> 16 is ((x >> 15) + 1) >> 1.
  const low = i32x4.shr_s(i32x4.dot_i16x8_s(lowWords(blue, red), factors), 15);
  const high = i32x4.shr_s(i32x4.dot_i16x8_s(highWords(blue, red), factors), 15);
  const doubled = i16x8.narrow_i32x4_s(low, high);
  return i16x8.add(i16x8.sub(luma, red), i16x8.sub(doubled, i16x8.shr_s(doubled, 1)));
}

// @inline

function addChroma(luma: v128, chroma: v128, factor: v128): v128 {
  return i16x8.add(i16x8.add(luma, chroma), v128.relaxed_q15mulr<i16>(chroma, factor));
}

/** Writes groups of 16 pixels of three channels, and 4 bytes beyond them. */
function writeTriples(first: usize, second: usize, third: usize, pixels: usize, ycc: i32, to: usize): void {
  const centre = hoisted(i16x8.splat(128)), toRed = hoisted(i16x8.splat(13173)), toBlue = hoisted(i16x8.splat(25297));
  const toGreen = hoisted(i32x4.splat(18734 << 16 | (-22554 & 0xffff)));
  const pack = hoisted(i8x16(0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0));
  for (let x: usize = 0; x < pixels; x += 16, to += 48) {
    let r: v128, g: v128, b: v128;
    if (ycc) {
      const luma0 = v128.load8x8_u(first + x), luma1 = v128.load8x8_u(first + x, 8);
      const blue0 = i16x8.sub(v128.load8x8_u(second + x), centre),
        blue1 = i16x8.sub(v128.load8x8_u(second + x, 8), centre);
      const red0 = i16x8.sub(v128.load8x8_u(third + x), centre), red1 = i16x8.sub(v128.load8x8_u(third + x, 8), centre);
      r = i8x16.narrow_i16x8_u(addChroma(luma0, red0, toRed), addChroma(luma1, red1, toRed));
      g = i8x16.narrow_i16x8_u(greenOf(luma0, blue0, red0, toGreen), greenOf(luma1, blue1, red1, toGreen));
      b = i8x16.narrow_i16x8_u(addChroma(luma0, blue0, toBlue), addChroma(luma1, blue1, toBlue));
    } else {
      r = v128.load(first + x);
      g = v128.load(second + x);
      b = v128.load(third + x);
    }
    const lowPairs = lowBytes(r, g), highPairs = highBytes(r, g), lowBlue = lowBytes(b, b), highBlue = highBytes(b, b);
    v128.store(to, i8x16.relaxed_swizzle(lowWords(lowPairs, lowBlue), pack));
    v128.store(to, i8x16.relaxed_swizzle(highWords(lowPairs, lowBlue), pack), 12);
    v128.store(to, i8x16.relaxed_swizzle(lowWords(highPairs, highBlue), pack), 24);
    v128.store(to, i8x16.relaxed_swizzle(highWords(highPairs, highBlue), pack), 36);
  }
}

function copyBytes(to: usize, from: usize, length: usize): void {
  let i: usize = 0;
  for (; i + 16 <= length; i += 16) v128.store(to + i, v128.load(from + i));
  for (; i < length; i++) store<u8>(to + i, load<u8>(from + i));
}

export function convertRows(
  planes: usize,
  layout: usize,
  components: i32,
  ycc: i32,
  width: usize,
  top: i32,
  rows: i32,
  scratch: usize,
  out: usize,
  outOffset: usize,
): void {
  const line = (width + 64) & ~15, sums = scratch + 4 * line;
  for (let y = top, to = out + outOffset; y < top + rows; y++, to += width * components) {
    const first = fullRow(planes, layout, y, width, sums, scratch);
    if (components === 1) {
      copyBytes(to, first, width);
      continue;
    }
    const second = fullRow(planes, layout + 28, y, width, sums, scratch + line);
    const third = fullRow(planes, layout + 56, y, width, sums, scratch + 2 * line);
    if (components === 3) {
      // The last pixels go through scratch, since the bytes after the row may be another thread's.
      const direct: usize = width < 2 ? 0 : (width - 2) & ~15;
      writeTriples(first, second, third, direct, ycc, to);
      writeTriples(first + direct, second + direct, third + direct, width - direct, ycc, sums);
      copyBytes(to + direct * 3, sums, (width - direct) * 3);
      continue;
    }
    const fourth = fullRow(planes, layout + 84, y, width, sums, scratch + 3 * line);
    for (let x: usize = 0; x < width; x++) {
      if ((x & 15) === 0) writeTriples(first + x, second + x, third + x, 16, ycc, sums);
      store<u32>(to + x * 4, load<u32>(sums + (x & 15) * 3) & 0xffffff | <u32> load<u8>(fourth + x) << 24);
    }
  }
}
