// From pixels to a JPEG's entropy-coded bytes. Blocks lie on their side here: column by column.
//
// A token is one Huffman symbol and the bits after it: `length << 27 | table << 24 | symbol << 16 | bits`.
import { DCT_BASIS } from "../dct_tables.ts";

const { fround } = Math;
/** Adding this leaves a 32-bit float no room for a fraction, which rounds it. */
const ROUNDER = 12582912;

/** Splits `rows` rows of RGB into three planes of YCbCr, `planeSize` apart. Rows may be overrun by 7 samples. */
export function splitColours(
  rgb: Uint8Array,
  width: number,
  rows: number,
  planes: Uint8Array,
  stride: number,
  planeSize: number,
): void {
  for (let y = 0, i = 0; y < rows; y++) {
    for (let at = y * stride; at < y * stride + width; at++, i += 3) {
      const r = rgb[i], g = rgb[i + 1], b = rgb[i + 2];
      planes[at] = (9798 * r + 19234 * g + 3736 * b + 16384) >> 15;
      planes[at + planeSize] = (-5529 * r - 10855 * g + 16384 * b + 4210687) >> 15;
      planes[at + 2 * planeSize] = (16384 * r - 13720 * g - 2664 * b + 4210687) >> 15;
    }
  }
}

/** Transforms each column of a block, and stores it as a row. */
function transformColumns(from: Int32Array, to: Int32Array): void {
  for (let column = 0; column < 8; column++) {
    for (let u = 0; u < 8; u++) {
      let sum = 0;
      for (let x = 0; x < 4; x++) {
        sum += DCT_BASIS[x][u] * (from[x * 8 + column] + (u & 1 ? -1 : 1) * from[(7 - x) * 8 + column]);
      }
      to[column * 8 + u] = sum;
    }
  }
}

/**
 * Turns `count` blocks of 8 rows at `offset` into quantised coefficients at `start`. `scales` holds `2⁻¹⁸ / step` for
 * each coefficient; `factors` holds the basis as the vector kernel multiplies it, then room for 64 numbers.
 */
export function forwardDct(
  plane: Uint8Array,
  offset: number,
  stride: number,
  count: number,
  _factors: Int16Array,
  scales: Float32Array,
  coefficients: Int16Array,
  start: number,
): void {
  const block = new Int32Array(64), turned = new Int32Array(64);
  for (let b = 0; b < count; b++) {
    for (let i = 0; i < 64; i++) block[i] = plane[offset + (i >> 3) * stride + b * 8 + (i & 7)] - 128;
    transformColumns(block, turned);
    for (let i = 0; i < 64; i++) turned[i] = (turned[i] + 1024) >> 11;
    transformColumns(turned, block);
    for (let i = 0; i < 64; i++) {
      const sum = fround(block[(i & 7) * 8 + (i >> 3)]);
      coefficients[start + b * 64 + i] = fround(fround(sum * scales[i]) + ROUNDER) - ROUNDER;
    }
  }
}

/** The token of a value after a run of zeros. */
export function valueToken(table: number, run: number, value: number): number {
  const size = 32 - Math.clz32(Math.abs(value));
  return size << 27 | table << 24 | (run << 4 | size) << 16 | (value < 0 ? value - 1 : value) & ((1 << size) - 1);
}

/**
 * Writes the tokens of a row of units, counts each table's symbols, and returns how many tokens there are. Each block
 * of a unit has four numbers in `layout`: its place in unit 0, the step to the next unit, its DC table (the AC table
 * is the next), and its predictor. `order` lists a block's positions in zigzag order; `scratch` holds a block.
 */
export function tokenise(
  coefficients: Int16Array,
  layout: Int32Array,
  blocks: number,
  units: number,
  order: Uint8Array,
  predictors: Int32Array,
  _scratch: Int16Array,
  tokens: Int32Array,
  counts: Int32Array,
): number {
  let length = 0;
  const add = (token: number): void => void counts[(tokens[length++] = token) >> 16 & 0x7ff]++;
  for (let unit = 0; unit < units; unit++) {
    for (let b = 0; b < blocks * 4; b += 4) {
      const block = layout[b] + unit * layout[b + 1], table = layout[b + 2];
      add(valueToken(table, 0, coefficients[block] - predictors[layout[b + 3]]));
      predictors[layout[b + 3]] = coefficients[block];
      let run = 0;
      for (let k = 1; k < 64; k++, run++) {
        if (coefficients[block + order[k]] === 0) continue;
        for (; run > 15; run -= 16) add(valueToken(table + 1, 15, 0));
        add(valueToken(table + 1, run, coefficients[block + order[k]]));
        run = -1;
      }
      if (run > 0) add(valueToken(table + 1, 0, 0));
    }
  }
  return length;
}

/**
 * Writes tokens as stuffed bytes, and returns how many. `codes` has `code << 8 | length` for each table and symbol.
 * `pending` carries the bits of an unfinished byte, and their number, from call to call.
 */
export function writeTokens(
  tokens: Int32Array,
  count: number,
  codes: Int32Array,
  pending: Int32Array,
  out: Uint8Array,
): number {
  let length = 0;
  const put = (bits: number, size: number): void => {
    pending[0] = pending[0] << size | bits;
    for (pending[1] += size; pending[1] >= 8;) {
      if ((out[length++] = pending[0] >> (pending[1] -= 8) & 255) === 255) out[length++] = 0;
    }
    pending[0] &= (1 << pending[1]) - 1;
  };
  for (let i = 0; i < count; i++) {
    const code = codes[tokens[i] >> 16 & 0x7ff];
    put(code >> 8, code & 255);
    put(tokens[i] & 0xffff, tokens[i] >>> 27);
  }
  return length;
}
