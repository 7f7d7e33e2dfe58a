// Predicting a row's bytes from their neighbours, as PNG and TIFF do. `step` is the bytes of a pixel, at most 8.
// The filters are PNG's: 0 none, 1 left, 2 above, 3 their mean, 4 Paeth's choice.

function predict(filter: number, left: number, above: number, corner: number): number {
  if (filter < 4) return filter === 0 ? 0 : filter === 1 ? left : filter === 2 ? above : (left + above) >> 1;
  const toLeft = Math.abs(above - corner), toAbove = Math.abs(left - corner);
  const toCorner = Math.abs(left + above - 2 * corner);
  return toLeft <= toAbove && toLeft <= toCorner ? left : toAbove <= toCorner ? above : corner;
}

/** Adds the prediction back to `length` bytes. `out` is a third array, with 16 bytes to spare. */
export function unfilterRow(
  filter: number,
  row: Uint8Array,
  above: Uint8Array,
  length: number,
  step: number,
  out: Uint8Array,
): void {
  for (let i = 0; i < length; i++) {
    out[i] = row[i] + predict(filter, i < step ? 0 : out[i - step], above[i], i < step ? 0 : above[i - step]);
  }
}

/**
 * Takes the prediction off `length` bytes, and returns the sum of what is left, as signed bytes without their sign.
 * `row` and `above` begin with 16 zeros before those bytes. `out` has 16 bytes to spare.
 */
export function filterRow(
  filter: number,
  row: Uint8Array,
  above: Uint8Array,
  length: number,
  step: number,
  out: Uint8Array,
): number {
  let cost = 0;
  for (let i = 0, at = 16; i < length; i++, at++) {
    out[i] = row[at] - predict(filter, row[at - step], above[at], above[at - step]);
    cost = (cost + Math.min(out[i], 256 - out[i])) | 0;
  }
  return cost;
}

/** Adds to each of `length` words the sum `step` words before it; `step` is at most 8. `out` has 8 words to spare. */
export function accumulateWords(row: Uint16Array, length: number, step: number, out: Uint16Array): void {
  for (let i = 0; i < length; i++) out[i] = row[i] + (i < step ? 0 : out[i - step]);
}

/** Exchanges the bytes of each pair among `length` bytes, in place. */
export function swapPairs(bytes: Uint8Array, length: number): void {
  for (let i = 0; i + 1 < length; i += 2) {
    const first = bytes[i];
    bytes[i] = bytes[i + 1];
    bytes[i + 1] = first;
  }
}
