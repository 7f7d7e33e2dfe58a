function scramble(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  value = Math.imul(value ^ (value >>> 15), 0x846ca68b);
  return value ^ (value >>> 16);
}

/** A number in [0, 1) that depends only on a seed and a position, so threads and slices cannot change it. */
export function randomAt(seed: number, position: number): number {
  return (scramble(position + scramble(seed + 0x9e3779b9)) >>> 0) / 4294967296;
}

/** Draws `count` different numbers below `total`, and returns them in rising order. */
export function drawIndices(seed: number, count: number, total: number): number[] {
  const drawn: number[] = [];
  for (let index = 0; index < total; index++) {
    if (randomAt(~seed, index) * (total - index) < count - drawn.length) drawn.push(index);
  }
  return drawn;
}
