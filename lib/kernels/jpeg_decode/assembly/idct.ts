import { hoisted } from "../../assembly/hoisted";
import { highBytes, highLanes, highWords, lowBytes, lowLanes, lowWords } from "../../assembly/interleave";
import { transposeWords } from "../../assembly/transpose";

/** Stores rows x and 7 - x of a transformed block, from the even sums and the interleaved odd frequencies. */
// @inline

function storeMirrored(
  to: usize,
  x: usize,
  factors: usize,
  shift: i32,
  evenLow: v128,
  evenHigh: v128,
  low13: v128,
  high13: v128,
  low57: v128,
  high57: v128,
): void {
  const first = v128.load(factors + x * 32, 64), second = v128.load(factors + x * 32, 80);
  const oddLow = i32x4.add(i32x4.dot_i16x8_s(low13, first), i32x4.dot_i16x8_s(low57, second));
  const oddHigh = i32x4.add(i32x4.dot_i16x8_s(high13, first), i32x4.dot_i16x8_s(high57, second));
  const sumLow = i32x4.shr_s(i32x4.add(evenLow, oddLow), shift),
    sumHigh = i32x4.shr_s(i32x4.add(evenHigh, oddHigh), shift);
  v128.store(to + x * 16, i16x8.narrow_i32x4_s(sumLow, sumHigh));
  const restLow = i32x4.shr_s(i32x4.sub(evenLow, oddLow), shift),
    restHigh = i32x4.shr_s(i32x4.sub(evenHigh, oddHigh), shift);
  v128.store(to + (7 - x) * 16, i16x8.narrow_i32x4_s(restLow, restHigh));
}

/** Transforms the eight columns of a block in place. */
// @inline

function transformColumns(block: usize, factors: usize, half: v128, shift: i32): void {
  const row0 = v128.load(block), row4 = v128.load(block, 64), row2 = v128.load(block, 32), row6 = v128.load(block, 96);
  const row1 = v128.load(block, 16),
    row3 = v128.load(block, 48),
    row5 = v128.load(block, 80),
    row7 = v128.load(block, 112);
  const low04 = lowWords(row0, row4),
    high04 = highWords(row0, row4),
    low26 = lowWords(row2, row6),
    high26 = highWords(row2, row6);
  const low13 = lowWords(row1, row3),
    high13 = highWords(row1, row3),
    low57 = lowWords(row5, row7),
    high57 = highWords(row5, row7);
  let flat = v128.load(factors), wave = v128.load(factors, 32);
  let flatLow = i32x4.add(i32x4.dot_i16x8_s(low04, flat), half),
    flatHigh = i32x4.add(i32x4.dot_i16x8_s(high04, flat), half);
  let waveLow = i32x4.dot_i16x8_s(low26, wave), waveHigh = i32x4.dot_i16x8_s(high26, wave);
  storeMirrored(
    block,
    0,
    factors,
    shift,
    i32x4.add(flatLow, waveLow),
    i32x4.add(flatHigh, waveHigh),
    low13,
    high13,
    low57,
    high57,
  );
  storeMirrored(
    block,
    3,
    factors,
    shift,
    i32x4.sub(flatLow, waveLow),
    i32x4.sub(flatHigh, waveHigh),
    low13,
    high13,
    low57,
    high57,
  );
  flat = v128.load(factors, 16);
  wave = v128.load(factors, 48);
  flatLow = i32x4.add(i32x4.dot_i16x8_s(low04, flat), half);
  flatHigh = i32x4.add(i32x4.dot_i16x8_s(high04, flat), half);
  waveLow = i32x4.dot_i16x8_s(low26, wave);
  waveHigh = i32x4.dot_i16x8_s(high26, wave);
  storeMirrored(
    block,
    1,
    factors,
    shift,
    i32x4.add(flatLow, waveLow),
    i32x4.add(flatHigh, waveHigh),
    low13,
    high13,
    low57,
    high57,
  );
  storeMirrored(
    block,
    2,
    factors,
    shift,
    i32x4.sub(flatLow, waveLow),
    i32x4.sub(flatHigh, waveHigh),
    low13,
    high13,
    low57,
    high57,
  );
}

// @inline

function dequantiseRow(from: usize, table: usize, to: usize, row: usize, zero: v128): void {
  v128.store(to + row * 16, i16x8.mul(v128.load(from + row * 16), v128.load(table + row * 16)));
  v128.store(from + row * 16, zero);
}

// @inline

function twoColumns(block: usize, column: usize, centre: v128): v128 {
  return v128.xor(i8x16.narrow_i16x8_s(v128.load(block + column * 16), v128.load(block + column * 16, 64)), centre);
}

// @inline

function storeTwoRows(to: usize, stride: usize, rows: v128): void {
  v128.store64_lane(to, rows, 0);
  v128.store64_lane(to + stride, rows, 1);
}

export function inverseDct(
  coefficients: usize,
  start: usize,
  count: usize,
  table: usize,
  out: usize,
  offset: usize,
  stride: usize,
): void {
  const factors = table + 128, block = factors + 192, zero = i32x4.splat(0), centre = hoisted(i8x16.splat(-128));
  const firstHalf = hoisted(i32x4.splat(1 << 10)), secondHalf = hoisted(i32x4.splat(1 << 17));
  let from = coefficients + (start << 1);
  for (let to = out + offset, end = to + count * 8; to < end; to += 8, from += 128) {
    dequantiseRow(from, table, block, 0, zero);
    dequantiseRow(from, table, block, 1, zero);
    dequantiseRow(from, table, block, 2, zero);
    dequantiseRow(from, table, block, 3, zero);
    dequantiseRow(from, table, block, 4, zero);
    dequantiseRow(from, table, block, 5, zero);
    dequantiseRow(from, table, block, 6, zero);
    dequantiseRow(from, table, block, 7, zero);
    transformColumns(block, factors, firstHalf, 11);
    transposeWords(block);
    transformColumns(block, factors, secondHalf, 18);
    // The block now lies on its side; turning it back is cheaper in bytes.
    const a = twoColumns(block, 0, centre), b = twoColumns(block, 1, centre);
    const c = twoColumns(block, 2, centre), d = twoColumns(block, 3, centre);
    const left01 = lowBytes(a, b), left23 = lowBytes(c, d), right01 = highBytes(a, b), right23 = highBytes(c, d);
    const topLeft = lowWords(left01, left23), topRight = lowWords(right01, right23);
    const bottomLeft = highWords(left01, left23), bottomRight = highWords(right01, right23);
    storeTwoRows(to, stride, lowLanes(topLeft, topRight));
    storeTwoRows(to + 2 * stride, stride, highLanes(topLeft, topRight));
    storeTwoRows(to + 4 * stride, stride, lowLanes(bottomLeft, bottomRight));
    storeTwoRows(to + 6 * stride, stride, highLanes(bottomLeft, bottomRight));
  }
}
