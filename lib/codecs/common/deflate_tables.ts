// Look-up tables for deflate's Huffman codes. An entry is `value << 16 | kind | extra bits << 8 | code length`, and 0
// where no code leads. A code longer than the table's root bits goes through a link to a second table.

const LITERAL = 0x1000, BASE = 0x2000, LINK = 0x4000, END = 0x8000;

/** The symbols of one code, and the table that holds it. */
export interface Alphabet {
  readonly entries: Int32Array;
  readonly rootBits: number;
  readonly tableSize: number;
}

/** Entries for ranges that follow each other from `first`, where each `group` of them has one more extra bit. */
function ranges(count: number, first: number, group: number): number[] {
  return Array.from({ length: count }, (_, symbol) => {
    const extra = Math.max(0, Math.floor(symbol / group) - 1), base = first;
    first += 1 << extra;
    return base << 16 | BASE | extra << 8;
  });
}

const bytes = Array.from({ length: 256 }, (_, byte) => byte << 16 | LITERAL);

/** Bytes, the end of a block, and the lengths of matches. */
export const LITERALS: Alphabet = {
  entries: Int32Array.of(...bytes, END, ...ranges(28, 3, 4), 258 << 16 | BASE, 0, 0),
  rootBits: 11,
  tableSize: 2048 + 145 * 16,
};

/** The distances of matches. */
export const DISTANCES: Alphabet = {
  entries: Int32Array.of(...ranges(30, 1, 2), 0, 0),
  rootBits: 8,
  tableSize: 256 + 17 * 128,
};

/** The code in which the other two are sent. */
export const CODE_LENGTHS: Alphabet = { entries: LITERALS.entries, rootBits: 7, tableSize: 128 };

const REVERSED = Uint8Array.from(bytes, (_, byte) => reverseByte(byte));

/** A byte with its bits in the opposite order. */
export function reverseByte(byte: number): number {
  let reversed = 0;
  for (let bit = 0; bit < 8; bit++) reversed = reversed << 1 | byte >> bit & 1;
  return reversed;
}

const nextCodes = new Int32Array(16);

/** Fills a table from each symbol's code length. Returns false if there are more codes than the lengths have room for. */
export function buildTable({ entries, rootBits }: Alphabet, lengths: Uint8Array, table: Int32Array): boolean {
  nextCodes.fill(0);
  for (let symbol = 0; symbol < lengths.length; symbol++) nextCodes[lengths[symbol]]++;
  let longest = 0;
  for (let length = 1, code = 0; length < 16; length++) {
    const count = nextCodes[length];
    if (count > 0) longest = length;
    if (code + count > 1 << length) return false;
    nextCodes[length] = code;
    code = (code + count) << 1;
  }
  const rootSize = 1 << rootBits, linkBits = longest - rootBits;
  table.fill(0, 0, rootSize);
  for (let symbol = 0, free = rootSize; symbol < lengths.length; symbol++) {
    const length = lengths[symbol];
    if (length === 0) continue;
    const code = nextCodes[length]++, bits = (REVERSED[code & 255] << 8 | REVERSED[code >> 8]) >> (16 - length);
    const entry = entries[symbol] && entries[symbol] | length;
    if (length <= rootBits) {
      for (let at = bits; at < rootSize; at += 1 << length) table[at] = entry;
      continue;
    }
    const root = bits & (rootSize - 1);
    if (table[root] === 0) {
      table[root] = free << 16 | LINK | linkBits << 8;
      table.fill(0, free, free += 1 << linkBits);
    }
    const second = table[root] >>> 16;
    for (let at = bits >> rootBits; at < 1 << linkBits; at += 1 << (length - rootBits)) table[second + at] = entry;
  }
  return true;
}
