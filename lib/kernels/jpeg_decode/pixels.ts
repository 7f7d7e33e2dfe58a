// From coefficients to pixels.
import { clamp } from "../../core/numbers.ts";
import { DCT_BASIS, pairVectors } from "../dct_tables.ts";

/** The basis as the vector kernel multiplies it: the pairs of frequencies 0 and 4, 2 and 6, 1 and 3, 5 and 7. */
export const IDCT_FACTORS: Int16Array = pairVectors(
  [[0, 0, 4], [1, 0, 4], [0, 2, 6], [1, 2, 6], ...[0, 1, 2, 3].flatMap((x) => [[x, 1, 3], [x, 5, 7]])]
    .map(([x, u, v]) => [DCT_BASIS[x][u], DCT_BASIS[x][v]]),
);

/** Transforms each column of a block, and stores it as a row. */
function transformColumns(from: Int16Array, to: Int16Array, shift: number): void {
  for (let column = 0; column < 8; column++) {
    for (let x = 0; x < 4; x++) {
      let even = 1 << (shift - 1), odd = 0;
      for (let u = 0; u < 8; u += 2) {
        even += DCT_BASIS[x][u] * from[u * 8 + column];
        odd += DCT_BASIS[x][u + 1] * from[u * 8 + 8 + column];
      }
      to[column * 8 + x] = clamp((even + odd) >> shift, -32768, 32767);
      to[column * 8 + 7 - x] = clamp((even - odd) >> shift, -32768, 32767);
    }
  }
}

/**
 * Turns `count` blocks from `start` into 8 rows of samples at `offset`, and zeroes the blocks.
 * `table` holds the 64 quantisation steps, then `IDCT_FACTORS`, then room for 128 numbers.
 */
export function inverseDct(
  coefficients: Int16Array,
  start: number,
  count: number,
  table: Int16Array,
  out: Uint8Array,
  offset: number,
  stride: number,
): void {
  const block = new Int16Array(64), turned = new Int16Array(64);
  for (let b = 0; b < count; b++) {
    for (let i = 0; i < 64; i++) block[i] = coefficients[start + b * 64 + i] * table[i];
    transformColumns(block, turned, 11);
    transformColumns(turned, block, 18);
    for (let i = 0; i < 64; i++) out[offset + (i >> 3) * stride + b * 8 + (i & 7)] = clamp(block[i] + 128, 0, 255);
  }
  coefficients.fill(0, start, start + count * 64);
}

/** The vertical frequencies that do not cancel out over half a block. */
const QUARTER_ROWS = [0, 1, 3, 5, 7];

/** The mean of a frequency's basis function over the first or the second half of a block. */
function halfMean(frequency: number, half: number): number {
  const waves = [0, 1, 2, 3].map((x) => Math.cos((2 * (4 * half + x) + 1) * frequency * Math.PI / 16));
  return waves.reduce((sum, wave) => sum + wave) / 8 * (frequency === 0 ? Math.SQRT1_2 : 1);
}

/** For each of those rows of coefficients, their weights in the top left quarter and then in the top right, in 15 bits. */
export const QUARTER_FACTORS: Int16Array = Int16Array.from(
  { length: QUARTER_ROWS.length * 16 },
  (_, i) => Math.round(halfMean(QUARTER_ROWS[i >> 4], 0) * halfMean(i & 7, i >> 3 & 1) * 32768),
);

/**
 * Like `inverseDct`, but makes only the mean of each quarter of a block, in 2 rows, which takes a fifth of the work.
 * `table` holds the 64 quantisation steps, then `QUARTER_FACTORS`.
 */
export function quarterDct(
  coefficients: Int16Array,
  start: number,
  count: number,
  table: Int16Array,
  out: Uint8Array,
  offset: number,
  stride: number,
): void {
  for (let x = 0; x < 2 * count; x++) {
    let even = 1 << 14, odd = 0;
    QUARTER_ROWS.forEach((v, row) => {
      for (let u = 0; u < 8; u++) {
        const value = coefficients[start + (x >> 1) * 64 + v * 8 + u] * table[v * 8 + u] << 16 >> 16;
        if (v === 0) even += value * table[64 + (x & 1) * 8 + u];
        else odd += value * table[64 + row * 16 + (x & 1) * 8 + u];
      }
    });
    out[offset + x] = clamp((even + odd >> 15) + 128, 0, 255);
    out[offset + stride + x] = clamp((even - odd >> 15) + 128, 0, 255);
  }
  coefficients.fill(0, start, start + count * 64);
}

/** Replaces `rows` rows of `width` samples by the means of boxes of `across` by `down`, each a power of two up to 8. */
export function shrinkPlane(
  plane: Uint8Array,
  stride: number,
  width: number,
  rows: number,
  across: number,
  down: number,
  out: Uint8Array,
  offset: number,
  outStride: number,
): void {
  for (let y = 0; y < rows / down; y++) {
    for (let x = 0; x < width / across; x++) {
      let sum = across * down >> 1;
      for (let j = 0; j < down; j++) {
        for (let i = 0; i < across; i++) sum += plane[(y * down + j) * stride + x * across + i];
      }
      out[offset + y * outStride + x] = sum / (across * down);
    }
  }
}

/** The numbers that describe one component to `convertRows`. */
export const PLANE_FIELDS = 7;

/** A component's sample at a pixel. Doubling weighs the nearer sample by 3 to 1; other factors repeat it. */
function sampleAt(planes: Uint8Array, layout: Int32Array, at: number, x: number, y: number): number {
  const offset = layout[at], stride = layout[at + 1], ring = layout[at + 2], across = layout[at + 3];
  const down = layout[at + 4], width = layout[at + 5], height = layout[at + 6];
  const column = Math.floor(x / across), row = Math.floor(y / down), near = offset + row % ring * stride;
  if (across > 2 || down > 2 || across * down === 1 || (across === 2 && width <= 2)) return planes[near + column];
  const far = down === 1 ? near : offset + clamp(row + (y & 1 ? 1 : -1), 0, height - 1) % ring * stride;
  const here = 3 * planes[near + column] + planes[far + column];
  if (across === 1) return (here + 1 + (y & 1)) >> 2;
  const other = clamp(column + (x & 1 ? 1 : -1), 0, width - 1);
  const bias = down === 2 ? 8 - (x & 1) : 4 + 4 * (x & 1);
  return (3 * here + 3 * planes[near + other] + planes[far + other] + bias) >> 4;
}

/**
 * Writes rows of interleaved pixels from the components' planes, at `outOffset`. With `ycc`, the first three become RGB.
 * For each component, `layout` has its plane's offset and stride, the rows after which the plane wraps, the pixels
 * to a sample across and down, and its width and height. `scratch` holds 6 × (width + 64) bytes.
 */
export function convertRows(
  planes: Uint8Array,
  layout: Int32Array,
  components: number,
  ycc: number,
  width: number,
  top: number,
  rows: number,
  _scratch: Uint8Array,
  out: Uint8Array,
  outOffset: number,
): void {
  for (let y = top, o = outOffset; y < top + rows; y++) {
    for (let x = 0; x < width; x++, o += components) {
      for (let c = 0; c < components; c++) out[o + c] = sampleAt(planes, layout, c * PLANE_FIELDS, x, y);
      if (!ycc) continue;
      const luma = out[o], blue = out[o + 1] - 128, red = out[o + 2] - 128;
      out[o] = clamp(luma + red + ((13173 * red + 16384) >> 15), 0, 255);
      out[o + 1] = clamp(luma + ((-22554 * blue - 46802 * red + 32768) >> 16), 0, 255);
      out[o + 2] = clamp(luma + blue + ((25297 * blue + 16384) >> 15), 0, 255);
    }
  }
}
