import type { HuffmanSpec } from "./segments.ts";

/** The length of each symbol's Huffman code, where symbols are sorted from the rarest. */
function codeLengths(weights: readonly number[]): number[] {
  const lengths = weights.map(() => 0), groups = weights.map((weight, symbol) => ({ weight, symbols: [symbol] }));
  while (groups.length > 1) {
    const [a, b] = groups.splice(0, 2), joined = { weight: a.weight + b.weight, symbols: [...a.symbols, ...b.symbols] };
    for (const symbol of joined.symbols) lengths[symbol]++;
    groups.splice(groups.findLastIndex(({ weight }) => weight <= joined.weight) + 1, 0, joined);
  }
  return lengths;
}

/** The best table for these counts of the 256 symbols, with no code longer than 16 bits or made of ones alone. */
export function optimalTable(counts: Int32Array): HuffmanSpec {
  const symbols = [...counts.keys()].filter((symbol) => counts[symbol] > 0).sort((a, b) => counts[a] - counts[b]);
  // A symbol that is never used takes the last code, which is the one of all ones.
  const lengths = codeLengths([0, ...symbols.map((symbol) => counts[symbol])]);
  const perLength: number[] = new Array(Math.max(16, ...lengths) + 1).fill(0);
  for (const length of lengths) perLength[length]++;
  for (let length = perLength.length - 1; length > 16; length--) {
    // Of two overlong siblings, one takes their parent's place and the other joins a shorter code.
    for (; perLength[length] > 0; perLength[length] -= 2) {
      const shorter = perLength.findLastIndex((count, at) => at < length - 1 && count > 0);
      perLength[length - 1]++;
      perLength[shorter]--;
      perLength[shorter + 1] += 2;
    }
  }
  perLength[perLength.findLastIndex((count) => count > 0)]--;
  return { counts: perLength.slice(1, 17), symbols: symbols.reverse() };
}

/** Writes `code << 8 | length` for each symbol of a table. */
export function fillCodes({ counts, symbols }: HuffmanSpec, codes: Int32Array): void {
  for (let length = 1, code = 0, index = 0; length <= 16; length++, code *= 2) {
    for (let left = counts[length - 1]; left > 0; left--) codes[symbols[index++]] = code++ << 8 | length;
  }
}
