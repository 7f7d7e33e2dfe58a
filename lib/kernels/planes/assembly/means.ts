import { channelMask, loadChannel } from "../../assembly/pixels";
import { at, storeUpTo } from "../../assembly/floats";

function mix<T>(data: usize, channels: i32, pixels: i32, red: f32, green: f32, blue: f32, out: usize): void {
  const mask0 = channelMask<T>(channels, 0), mask1 = channelMask<T>(channels, 1), mask2 = channelMask<T>(channels, 2);
  const reds = f32x4.splat(red), greens = f32x4.splat(green), blues = f32x4.splat(blue);
  for (let p = 0; p < pixels; p += 4, data += <usize> channels * 4 * sizeof<T>()) {
    let sum = f32x4.mul(loadChannel<T>(data, channels, 0, mask0), reds);
    if (channels > 2) {
      sum = f32x4.add(sum, f32x4.mul(loadChannel<T>(data, channels, 1, mask1), greens));
      sum = f32x4.add(sum, f32x4.mul(loadChannel<T>(data, channels, 2, mask2), blues));
    }
    storeUpTo(at(out, p), isFloat<T>() ? v128.and(sum, f32x4.eq(sum, sum)) : sum, pixels - p);
  }
}

export function mixChannels(
  data: usize,
  size: i32,
  channels: i32,
  pixels: i32,
  red: f32,
  green: f32,
  blue: f32,
  out: usize,
): void {
  if (size === 1) mix<u8>(data, channels, pixels, red, green, blue, out);
  else if (size === 2) mix<u16>(data, channels, pixels, red, green, blue, out);
  else mix<f32>(data, channels, pixels, red, green, blue, out);
}

// @inline
function lanesOfCell(cell: usize, whole: i32, tail: v128): v128 {
  if (whole === 0) return v128.and(v128.load(cell), tail);
  let lanes = v128.load(cell);
  for (let x = 4; x < whole; x += 4) lanes = f32x4.add(lanes, v128.load(at(cell, x)));
  return f32x4.add(lanes, v128.and(v128.load(at(cell, whole)), tail));
}

function sumAlong(line: usize, columns: i32, cellWidth: i32, scale: f32, out: usize): void {
  if (cellWidth === 2) {
    for (let column = 0; column < columns; column += 4, line += 32) {
      const first = v128.load(line), second = v128.load(line, 16);
      const sums = f32x4.add(
        v128.shuffle<f32>(first, second, 0, 2, 4, 6),
        v128.shuffle<f32>(first, second, 1, 3, 5, 7),
      );
      storeUpTo(at(out, column), f32x4.mul(sums, f32x4.splat(scale)), columns - column);
    }
    return;
  }
  const whole = (cellWidth - 1) & ~3, tail = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(cellWidth - whole));
  for (let column = 0; column < columns; column += 4) {
    // Past the last cell, it is summed again, so that nothing is read beyond the line.
    const a = lanesOfCell(at(line, column * cellWidth), whole, tail);
    const b = lanesOfCell(at(line, min(column + 1, columns - 1) * cellWidth), whole, tail);
    const c = lanesOfCell(at(line, min(column + 2, columns - 1) * cellWidth), whole, tail);
    const d = lanesOfCell(at(line, min(column + 3, columns - 1) * cellWidth), whole, tail);
    const front = f32x4.add(v128.shuffle<f32>(a, b, 0, 4, 1, 5), v128.shuffle<f32>(a, b, 2, 6, 3, 7));
    const back = f32x4.add(v128.shuffle<f32>(c, d, 0, 4, 1, 5), v128.shuffle<f32>(c, d, 2, 6, 3, 7));
    const sums = f32x4.add(v128.shuffle<f32>(front, back, 0, 1, 4, 5), v128.shuffle<f32>(front, back, 2, 3, 6, 7));
    storeUpTo(at(out, column), f32x4.mul(sums, f32x4.splat(scale)), columns - column);
  }
}

/** Adds a row of `a`, or of its products with `b`, to the sums so far. */
function addRow(a: usize, b: usize, multiply: i32, width: i32, soFar: usize, line: usize): void {
  const whole = <usize> (width & ~3) << 2;
  let i: usize = 0;
  if (multiply) {
    for (; i < whole; i += 16) {
      v128.store(line + i, f32x4.add(v128.load(soFar + i), f32x4.mul(v128.load(a + i), v128.load(b + i))));
    }
  }
  for (; i < whole; i += 16) v128.store(line + i, f32x4.add(v128.load(soFar + i), v128.load(a + i)));
  for (; i < <usize> width << 2; i += 4) {
    store<f32>(line + i, load<f32>(soFar + i) + (multiply ? load<f32>(a + i) * load<f32>(b + i) : load<f32>(a + i)));
  }
}

export function sumCells(
  a: usize,
  b: usize,
  multiply: i32,
  stride: i32,
  columns: i32,
  rows: i32,
  cellWidth: i32,
  cellHeight: i32,
  scale: f32,
  line: usize,
  out: usize,
): void {
  const width = columns * cellWidth, down = <usize> stride << 2;
  for (let row = 0; row < rows; row++) {
    const top = at(0, row * cellHeight * stride);
    if (multiply) memory.fill(line, 0, <usize> width << 2);
    let soFar = multiply ? line : a + top;
    for (let y = multiply ? 0 : 1; y < cellHeight; y++, soFar = line) {
      addRow(a + top + <usize> y * down, b + top + <usize> y * down, multiply, width, soFar, line);
    }
    sumAlong(soFar, columns, cellWidth, scale, at(out, row * columns));
  }
}
