// The inner loops of decompression. Each stops at a limit and can be called again: `state` keeps its place, as the
// bit to read next (`state[0]`) and the byte to write next (`state[1]`). Each returns 0 at a limit, 1 at the code that
// ends the data, and -1 at a code that is impossible.

function bitsAt(input: Uint8Array, bit: number): number {
  const at = bit >> 3;
  return (input[at] | input[at + 1] << 8 | input[at + 2] << 16) >> (bit & 7);
}

function lookUp(table: Int32Array, rootBits: number, bits: number): number {
  const entry = table[bits & ((1 << rootBits) - 1)];
  return entry & 0x4000 ? table[(entry >>> 16) + ((bits >> rootBits) & ((1 << (entry >> 8 & 15)) - 1))] : entry;
}

/**
 * Decodes the symbols of a deflate block. It may write 288 bytes past `outLimit`.
 * The tables have 11 and 8 root bits; `lib/codecs/common/deflate_tables.ts` describes their entries.
 */
export function inflateSymbols(
  input: Uint8Array,
  bitLimit: number,
  state: Int32Array,
  literals: Int32Array,
  distances: Int32Array,
  out: Uint8Array,
  outLimit: number,
): number {
  const withExtraBits = (entry: number): number => {
    const extra = entry >> 8 & 15, value = (entry >>> 16) + (bitsAt(input, state[0]) & ((1 << extra) - 1));
    state[0] += extra;
    return value;
  };
  while (state[0] < bitLimit && state[1] < outLimit) {
    const entry = lookUp(literals, 11, bitsAt(input, state[0]));
    state[0] += entry & 63;
    if (entry & 0x1000) {
      out[state[1]++] = entry >>> 16;
      continue;
    }
    if (!(entry & 0x2000)) return entry === 0 ? -1 : 1;
    const length = withExtraBits(entry), far = lookUp(distances, 8, bitsAt(input, state[0]));
    state[0] += far & 63;
    const distance = withExtraBits(far);
    if (distance === 0 || distance > state[1]) return -1;
    for (const end = state[1] + length; state[1] < end; state[1]++) out[state[1]] = out[state[1] - distance];
  }
  return 0;
}

/** Carries an Adler-32 checksum on over `length` more bytes. */
export function adler32(checksum: number, bytes: Uint8Array, length: number): number {
  let low = checksum & 0xffff, high = checksum >>> 16;
  for (let i = 0; i < length; i++) high = (high + (low = (low + bytes[i]) % 65521)) % 65521;
  return high << 16 | low;
}

/**
 * Decodes LZW codes: with `tiffOrder` high bit first and widening one code early, otherwise as in GIF.
 * `state` goes on with the next free code, the code width and the previous code (-1 after a clear).
 * An entry of `table` is `length << 20 | prefix << 8 | last byte`. It may write 4096 bytes past `outLimit`.
 */
export function decodeLzw(
  input: Uint8Array,
  bitLimit: number,
  state: Int32Array,
  table: Int32Array,
  rootBits: number,
  tiffOrder: number,
  out: Uint8Array,
  outLimit: number,
): number {
  const clear = 1 << rootBits;
  while (state[0] + state[3] <= bitLimit && state[1] < outLimit) {
    const [bit, start, free, width, previous] = state, at = bit >> 3;
    const highFirst = (input[at] << 16 | input[at + 1] << 8 | input[at + 2]) >> (24 - width - (bit & 7));
    const code = (tiffOrder ? highFirst : bitsAt(input, bit)) & ((1 << width) - 1);
    state[0] += width;
    if (code === clear + 1) return 1;
    if (code === clear) {
      state.set([clear + 2, rootBits + 1, -1], 2);
      continue;
    }
    if (code > free || (code === free && previous < 0)) return -1;
    let entry = table[code === free ? previous : code];
    state[1] += entry >>> 20;
    for (let to = state[1] - 1; to >= start; to--, entry = table[entry >> 8 & 4095]) out[to] = entry;
    if (code === free) out[state[1]++] = out[start];
    if (previous >= 0 && free < 4096) {
      table[state[2]++] = ((table[previous] >>> 20) + 1) << 20 | previous << 8 | out[start];
      if (state[2] + tiffOrder >= 1 << width && width < 12) state[3]++;
    }
    state[4] = code;
  }
  return 0;
}

/** Decodes the PackBits packets that lie whole within `length` bytes. It may write 128 bytes past `outLimit`. */
export function decodePackBits(
  input: Uint8Array,
  length: number,
  state: Int32Array,
  out: Uint8Array,
  outLimit: number,
): number {
  while (state[0] >> 3 < length && state[1] < outLimit) {
    const at = state[0] >> 3, head = input[at], next = at + (head < 128 ? head + 2 : head > 128 ? 2 : 1);
    if (next > length) break;
    if (head < 128) out.set(input.subarray(at + 1, next), (state[1] += head + 1) - head - 1);
    else if (head > 128) out.fill(input[at + 1], state[1], state[1] += 257 - head);
    state[0] = next << 3;
  }
  return 0;
}
