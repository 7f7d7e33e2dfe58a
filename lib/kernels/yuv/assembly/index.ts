import { hoisted } from "../../assembly/hoisted";
import { highBytes, highWords, lowBytes, lowWords } from "../../assembly/interleave";

// @inline

function scaled(value: i32, factors: usize, index: usize): i32 {
  return (value * load<i16>(factors + 2 * index) + 0x4000) >> 15;
}

// @inline

function chromaAt(near: usize, far: usize, step: usize): i32 {
  const nearSum = <i32> load<u8>(near) + load<u8>(near + step);
  return (3 * nearSum + load<u8>(far) + load<u8>(far + step) - 1024) << 5;
}

// @inline

function level(value: i32): u8 {
  return <u8> max(0, min(255, value >> 5));
}

/** Eight chroma samples between their two rows, without the centre, times 128; two of them make a pixel's. */
// @inline
function between(near: usize, far: usize, centre: v128): v128 {
  const close = v128.load8x8_u(near);
  return i16x8.shl(i16x8.add(i16x8.add(i16x8.add(close, close), close), i16x8.sub(v128.load8x8_u(far), centre)), 5);
}

// @inline

function times(value: v128, factor: v128): v128 {
  return v128.relaxed_q15mulr<i16>(value, factor);
}

/** The levels of eight even pixels, then those of the eight odd ones. */
// @inline
function levels(even: v128, odd: v128): v128 {
  return i8x16.narrow_i16x8_u(i16x8.shr_s(even, 5), i16x8.shr_s(odd, 5));
}

/** Converts groups of 16 pixels. It reads one chroma sample beyond them, and writes four bytes beyond. */
function convertGroups(
  luma: usize,
  blue: usize,
  red: usize,
  far: isize,
  pixels: usize,
  factors: usize,
  to: usize,
): void {
  const gain = v128.load16_splat(factors), offset = v128.load16_splat(factors, 2);
  const redToRed = v128.load16_splat(factors, 4), blueToGreen = v128.load16_splat(factors, 6);
  const redToGreen = v128.load16_splat(factors, 8), blueToBlue = v128.load16_splat(factors, 10);
  const centre = hoisted(i16x8.splat(512));
  const pack = hoisted(i8x16(0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0));
  for (const end = luma + pixels; luma < end; luma += 16, blue += 8, red += 8, to += 48) {
    const pairs = v128.load(luma);
    const even = i16x8.add(times(i16x8.shr_u(i16x8.shl(pairs, 8), 1), gain), offset);
    const odd = i16x8.add(times(i16x8.shl(i16x8.shr_u(pairs, 8), 7), gain), offset);
    const u = between(blue, blue + far, centre), v = between(red, red + far, centre);
    const evenU = i16x8.add(u, u), oddU = i16x8.add(u, between(blue + 1, blue + far + 1, centre));
    const evenV = i16x8.add(v, v), oddV = i16x8.add(v, between(red + 1, red + far + 1, centre));
    const r = levels(i16x8.add(even, times(evenV, redToRed)), i16x8.add(odd, times(oddV, redToRed)));
    const b = levels(i16x8.add(even, times(evenU, blueToBlue)), i16x8.add(odd, times(oddU, blueToBlue)));
    const g = levels(
      i16x8.add(i16x8.add(even, times(evenU, blueToGreen)), times(evenV, redToGreen)),
      i16x8.add(i16x8.add(odd, times(oddU, blueToGreen)), times(oddV, redToGreen)),
    );
    const evenPairs = lowBytes(r, g), oddPairs = highBytes(r, g), evenBlue = lowBytes(b, b), oddBlue = highBytes(b, b);
    const leftPairs = lowWords(evenPairs, oddPairs), leftBlue = lowWords(evenBlue, oddBlue);
    v128.store(to, i8x16.relaxed_swizzle(lowWords(leftPairs, leftBlue), pack));
    v128.store(to, i8x16.relaxed_swizzle(highWords(leftPairs, leftBlue), pack), 12);
    const rightPairs = highWords(evenPairs, oddPairs), rightBlue = highWords(evenBlue, oddBlue);
    v128.store(to, i8x16.relaxed_swizzle(lowWords(rightPairs, rightBlue), pack), 24);
    v128.store(to, i8x16.relaxed_swizzle(highWords(rightPairs, rightBlue), pack), 36);
  }
}

export function yuvToRgb(
  luma: usize,
  blue: usize,
  red: usize,
  width: usize,
  top: i32,
  rows: i32,
  chromaRows: i32,
  factors: usize,
  out: usize,
): void {
  // The last two pixels have no chroma to their right, and must not be written past.
  const across = (width + 1) >> 1, grouped: usize = width < 18 ? 0 : width - 2;
  for (let y = top; y < top + rows; y++, luma += width, out += 3 * width) {
    const near = <usize> (y >> 1) * across;
    const far = <isize> (max(0, min(chromaRows - 1, (y >> 1) + (y & 1 ? 1 : -1))) - (y >> 1)) * <isize> across;
    let x: usize = 0;
    if (grouped) {
      convertGroups(luma, blue + near, red + near, far, grouped & ~15, factors, out);
      x = (grouped - 16) & ~1;
      convertGroups(luma + x, blue + near + x / 2, red + near + x / 2, far, 16, factors, out + 3 * x);
      x += 16;
    }
    for (; x < width; x++) {
      const at = near + (x >> 1), step = min(across - 1, (x + 1) >> 1) - (x >> 1);
      const grey = scaled(<i32> load<u8>(luma + x) << 7, factors, 0) + load<i16>(factors, 2);
      const u = chromaAt(blue + at, blue + at + far, step), v = chromaAt(red + at, red + at + far, step);
      store<u8>(out + 3 * x, level(grey + scaled(v, factors, 2)));
      store<u8>(out + 3 * x, level(grey + scaled(u, factors, 3) + scaled(v, factors, 4)), 1);
      store<u8>(out + 3 * x, level(grey + scaled(u, factors, 5)), 2);
    }
  }
}
