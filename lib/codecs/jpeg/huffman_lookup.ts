import { END_OF_BLOCK, extend, LIMITS, LOOKUP_BITS, OFFSETS, SYMBOLS } from "../../kernels/jpeg_decode/entropy.ts";
import { damaged, type Segments } from "./segments.ts";
import { standardHuffman } from "./standard_tables.ts";

/** How a table's entries are to be read: as DC differences, as runs and values, or as bare symbols in the top half. */
export type TableUse = "dc" | "ac" | "symbols";

function entryOf(symbol: number, length: number, use: TableUse): number {
  if (use === "symbols") return symbol << 16 | length;
  const size = symbol & 15, run = use === "dc" ? 0 : size === 0 && symbol !== 0xf0 ? END_OF_BLOCK : symbol >> 4;
  return run << 10 | size << 6 | length;
}

/** Fills a table in the form that `kernels/jpeg_decode/entropy.ts` describes. */
export function buildLookup(segments: Segments, number: number, use: TableUse, table: Int32Array): void {
  const spec = segments.huffman[number] ?? standardHuffman(number);
  if (!spec) throw damaged("a scan uses a Huffman table that is not defined");
  table.fill(0);
  for (let length = 1, code = 0, index = 0; length <= 16; length++, code *= 2) {
    table[OFFSETS + length] = SYMBOLS + index - code;
    if (code + spec.counts[length - 1] > 1 << length) throw damaged("a Huffman table has too many codes");
    for (let left = spec.counts[length - 1]; left > 0; left--, code++, index++) {
      const entry = table[SYMBOLS + index] = entryOf(spec.symbols[index], length, use);
      const spare = LOOKUP_BITS - length, size = entry >> 6 & 15;
      for (let rest = 0; spare >= 0 && rest < 1 << spare; rest++) {
        const holdsValue = size > 0 && size <= spare;
        table[code << spare | rest] = holdsValue
          ? extend(rest >> (spare - size), size) << 16 | (entry & 0xfc00) | (length + size)
          : entry;
      }
    }
    table[LIMITS + length] = code << (16 - length);
  }
}
