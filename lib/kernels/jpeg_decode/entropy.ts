// Huffman decoding of sequential scans.
//
// A table has 1024 entries indexed by the next 10 bits: `value << 16 | run << 10 | extra << 6 | length`. `length` bits
// are consumed, then `extra` more hold the value, or none if the entry has it already. A value of 0 with a run of 63
// ends the block, and an entry of 0 stands for a longer code. For those, entry 1024 + n is the 16-bit prefix at which codes of n bits end,
// entry 1042 + n turns such a code into the position of its own entry, and those entries follow.

/** Bits that index a table. 11 and 12 are slower, since a hundred decoders' tables take turns in the cache. */
export const LOOKUP_BITS = 10;
/** Where a table keeps the limits of long codes. */
export const LIMITS = 1024;
/** Where a table keeps the offsets of long codes. */
export const OFFSETS = 1042;
/** Where a table keeps an entry for each symbol. */
export const SYMBOLS = 1060;
/** The entries in a table. */
export const TABLE_LENGTH = SYMBOLS + 256;
/** The run that ends a block. */
export const END_OF_BLOCK = 63;

/**
 * Copies entropy-coded bytes without their stuffing and fill bytes, up to the first marker that is no restart.
 * They are written backwards from `end`, so that a little-endian load gives the bits in order.
 * `progress` receives the bytes read, the bytes written, and 1 if a marker stopped it.
 */
export function unstuff(raw: Uint8Array, length: number, clean: Uint8Array, end: number, progress: Int32Array): void {
  let read = 0, written = 0;
  progress[2] = 0;
  while (read < length) {
    if (raw[read] !== 0xff) {
      clean[end - ++written] = raw[read++];
      continue;
    }
    if (read + 1 === length) break;
    const next = raw[read + 1];
    if (next === 0xff) read++;
    else if (next === 0 || (next & 0xf8) === 0xd0) {
      clean[end - ++written] = 0xff;
      if (next !== 0) clean[end - ++written] = next;
      read += 2;
    } else {
      progress[2] = 1;
      break;
    }
  }
  progress[0] = read;
  progress[1] = written;
}

/** The 16 bits from a bit position of bytes that run backwards from `end`. */
export function peekBits(clean: Uint8Array, end: number, position: number): number {
  const at = end - 1 - (position >>> 3);
  return ((clean[at] << 16 | clean[at - 1] << 8 | clean[at - 2]) >>> (8 - (position & 7))) & 0xffff;
}

/** The entry for the code at the top of 16 bits, or 0 if there is no such code. */
export function lookUp(tables: Int32Array, table: number, bits: number): number {
  const entry = tables[table + (bits >>> (16 - LOOKUP_BITS))];
  if (entry !== 0) return entry;
  for (let length = LOOKUP_BITS + 1; length <= 16; length++) {
    if (bits < tables[table + LIMITS + length]) {
      return tables[table + tables[table + OFFSETS + length] + (bits >>> (16 - length))];
    }
  }
  return 0;
}

/** The signed number that `size` bits stand for. */
export function extend(bits: number, size: number): number {
  return bits >> (size - 1) ? bits : bits - (1 << size) + 1;
}

/**
 * Decodes the units from `from` to before `to` into zeroed coefficients, and returns the new bit position, or -1 for
 * a bad code. It stops early once the position passes `limit`. Each block of a unit has five numbers in `layout`:
 * its place in unit 0, the step to the next unit, its DC and AC table, and its predictor.
 */
export function decodeUnits(
  clean: Uint8Array,
  end: number,
  position: number,
  limit: number,
  tables: Int32Array,
  zigzag: Uint8Array,
  layout: Int32Array,
  blocks: number,
  predictors: Int32Array,
  from: number,
  to: number,
  coefficients: Int16Array,
): number {
  for (let unit = from; unit < to; unit++) {
    for (let b = 0; b < blocks * 5; b += 5) {
      if (position > limit) return position;
      const block = layout[b] + unit * layout[b + 1];
      for (let k = 0; k < 64; k++) {
        const entry = lookUp(tables, layout[b + (k === 0 ? 2 : 3)], peekBits(clean, end, position));
        if (entry === 0) return -1;
        position += entry & 63;
        const extra = entry >> 6 & 15;
        const value = extra ? extend(peekBits(clean, end, position) >>> (16 - extra), extra) : entry >> 16;
        position += extra;
        if (k === 0) coefficients[block] = predictors[layout[b + 4]] += value;
        else if ((k += entry >> 10 & 63) < 64) coefficients[block + zigzag[k]] = value;
        else if (value !== 0) return -1;
      }
    }
  }
  return position;
}
