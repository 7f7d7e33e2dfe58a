// The example tables of ITU-T T.81, annex K. Motion JPEG leaves the Huffman tables out and means these.
import { fromHex } from "../../core/byte_text.ts";
import type { HuffmanSpec } from "./segments.ts";

const DC_SYMBOLS = Array.from({ length: 12 }, (_, size) => size);

/** An AC table: the symbols with codes of under 16 bits, then all the others in rising order. */
function acTable(counts: number[], shortOnes: string): HuffmanSpec {
  const symbols = [...fromHex(shortOnes)];
  for (let symbol = 0; symbol < 256; symbol++) {
    if ((symbol & 15) >= 1 && (symbol & 15) <= 10 && !symbols.includes(symbol)) symbols.push(symbol);
  }
  return { counts, symbols };
}

/** The table that a file means when it defines none under this number. */
export function standardHuffman(number: number): HuffmanSpec | undefined {
  switch (number) {
    case 0:
      return { counts: [0, 1, 5, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0], symbols: DC_SYMBOLS };
    case 1:
      return { counts: [0, 3, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0], symbols: DC_SYMBOLS };
    case 16:
      return acTable(
        [0, 2, 1, 3, 3, 2, 4, 3, 5, 5, 4, 4, 0, 0, 1, 125],
        "01020300041105122131410613516107227114328191a1082342b1c11552d1f02433627282",
      );
    case 17:
      return acTable(
        [0, 2, 1, 2, 4, 4, 3, 4, 7, 5, 4, 4, 0, 1, 2, 119],
        "000102031104052131061241510761711322328108144291a1b1c109233352f0156272d10a162434e125f1",
      );
  }
}

// deno-fmt-ignore
const LUMA_STEPS = [
  16, 11, 10, 16, 24, 40, 51, 61,
  12, 12, 14, 19, 26, 58, 60, 55,
  14, 13, 16, 24, 40, 57, 69, 56,
  14, 17, 22, 29, 51, 87, 80, 62,
  18, 22, 37, 56, 68, 109, 103, 77,
  24, 35, 55, 64, 81, 104, 113, 92,
  49, 64, 78, 87, 103, 121, 120, 101,
  72, 92, 95, 98, 112, 100, 103, 99,
];

/** The top left of the chroma table; the rest is 99. */
const CHROMA_CORNER = [[17, 18, 24, 47], [18, 21, 26, 66], [24, 26, 56], [47, 66]];

const sum = (steps: ArrayLike<number>): number => Array.from(steps).reduce((total, step) => total + step);
const luminanceSums: number[] = [];

/** The quality whose steps for luma are nearest to these in their sum. */
export function qualityOfSteps(steps: ArrayLike<number>): number {
  const total = sum(steps),
    sumAt = (quality: number): number => luminanceSums[quality] ??= sum(stepsForQuality(quality, false));
  let low = 1, high = 100;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (sumAt(middle) > total) low = middle;
    else high = middle;
  }
  return sumAt(low) - total < total - sumAt(high) ? low : high;
}

/** The quantisation steps, row by row, for a quality from 1 to 100 on the usual scale. */
export function stepsForQuality(quality: number, chroma: boolean): number[] {
  const percent = quality < 50 ? Math.floor(5000 / quality) : 200 - 2 * quality;
  return LUMA_STEPS.map((luma, i) => {
    const step = chroma ? CHROMA_CORNER[i >> 3]?.[i & 7] ?? 99 : luma;
    return Math.min(255, Math.max(1, Math.floor((step * percent + 50) / 100)));
  });
}
