/** For each position in JPEG's zigzag order, the position in the block, row by row. */
export const ZIGZAG: Uint8Array = Uint8Array.from({ length: 64 }, (_, i) => i).sort((a, b) => {
  const diagonal = (a >> 3) + (a & 7);
  return diagonal - (b >> 3) - (b & 7) || (diagonal % 2 ? a - b : b - a);
});

/**
 * `DCT_BASIS[x][u]` is frequency `u` at sample `x`, times 8192 √8, for the left half; odd frequencies change sign in
 * the right half. The last digits are those that the Loeffler factorisation gives in fixed point, which makes
 * decoded pixels equal to libjpeg's.
 */
export const DCT_BASIS: readonly (readonly number[])[] = [
  [8192, 11363, 10703, 9633, 8192, 6437, 4433, 2260],
  [8192, 9633, 4433, -2259, -8192, -11362, -10704, -6436],
  [8192, 6437, -4433, -11362, -8192, 2261, 10704, 9633],
  [8192, 2260, -10703, -6436, 8192, 9633, -4433, -11363],
];

/** Repeats each pair of factors over a vector. Loading such a vector is cheaper than a constant in the code. */
export function pairVectors(pairs: readonly (readonly [number, number])[]): Int16Array {
  return Int16Array.from(pairs.flatMap((pair) => [...pair, ...pair, ...pair, ...pair]));
}
