// Finding colours in a palette. A colour is a word with a sample in each byte, the first lowest.
// `table` holds the palette in blocks of four entries: their first two samples in pairs, then their last two.

/** The first of the entries in `blocks` blocks that lies nearest to a colour. */
function nearest(colour: number, table: Int16Array, blocks: number): number {
  let best = 0, least = Infinity;
  for (let entry = 0; entry < 4 * blocks; entry++) {
    let distance = 0;
    for (let c = 0; c < 4; c++) distance += ((colour >>> (8 * c) & 255) - sampleOf(table, entry, c)) ** 2;
    if (distance < least) [best, least] = [entry, distance];
  }
  return best;
}

function sampleOf(table: Int16Array, entry: number, c: number): number {
  return table[(entry >> 2) * 16 + (c >> 1) * 8 + (entry & 3) * 2 + (c & 1)];
}

/** Finds the nearest entry for each of `count` colours. */
export function nearestEntries(
  colours: Int32Array,
  count: number,
  table: Int16Array,
  blocks: number,
  out: Uint16Array,
): void {
  for (let i = 0; i < count; i++) out[i] = nearest(colours[i], table, blocks);
}

/**
 * Gives each pixel of a row its entry. Pixels that are all zeros get the entry `clear`, unless that is negative.
 *
 * With `direction` 1 or -1 the row is walked that way, and each pixel's error is spread as Floyd and Steinberg do:
 * `errors` holds 16 times what the row above has left for each pixel, four numbers each, with a spare pixel at both ends.
 *
 * `cache` remembers searches as pairs of a key and its entry, in 2¹⁶ slots; an entry of -1 is none. The key is the
 * colour with only the bits of `keyMask`, and the first colour to bring a key answers for the others.
 */
export function mapRow(
  row: Uint8Array,
  width: number,
  channels: number,
  table: Int16Array,
  blocks: number,
  clear: number,
  cache: Int32Array,
  keyMask: number,
  direction: number,
  errors: Int16Array,
  out: Uint16Array,
): void {
  const step = direction || 1, ahead = [0, 0, 0, 0], diagonal = [0, 0, 0, 0];
  for (let done = 0, x = step > 0 ? 0 : width - 1; done < width; done++, x += step) {
    const pixel = row.subarray(x * channels, (x + 1) * channels), at = 4 * (x + 1);
    const isClear = clear >= 0 && pixel.every((sample) => sample === 0);
    const wanted = Array.from(
      pixel,
      (sample, c) => Math.min(255, Math.max(0, sample + (direction && (errors[at + c] + ahead[c] + 8) >> 4))),
    );
    const colour = wanted.reduce((word, sample, c) => word | sample << (8 * c), 0);
    const key = colour & keyMask, slot = 2 * (Math.imul(key, 0x9e3779b1) >>> 16);
    if (!isClear && (cache[slot] !== key || cache[slot + 1] < 0)) {
      cache.set([key, nearest(colour, table, blocks)], slot);
    }
    out[x] = isClear ? clear : cache[slot + 1];
    for (let c = 0; direction && c < channels; c++) {
      const error = isClear ? 0 : wanted[c] - sampleOf(table, out[x], c);
      errors[at - 4 * step + c] += 3 * error;
      errors[at + c] = 5 * error + diagonal[c];
      diagonal[c] = error;
      ahead[c] = 7 * error;
    }
  }
}
