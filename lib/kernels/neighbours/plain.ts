// The steps of filters that are no weighted sums, on rows of 32-bit floats. Every `out` is padded to 16 samples.

const { fround } = Math;

/** Turns `blurred` into the source plus `amount` times their difference, where that is at least `least`. */
export function sharpenRow(
  source: Float32Array,
  length: number,
  amount: number,
  least: number,
  blurred: Float32Array,
): void {
  for (let i = 0; i < length; i++) {
    const detail = fround(source[i] - blurred[i]);
    blurred[i] = source[i] + (Math.abs(detail) < fround(least) ? 0 : fround(detail * fround(amount)));
  }
}

/** `out[i]` is the greatest of `data[offsets[k] + i]` where `sign` is 1, and the least where it is -1. */
export function extremeRow(
  data: Float32Array,
  offsets: Int32Array,
  taps: number,
  length: number,
  sign: number,
  out: Float32Array,
): void {
  for (let i = 0; i < length; i++) {
    let most = -Infinity;
    for (let k = 0; k < taps; k++) if (most < sign * data[offsets[k] + i]) most = sign * data[offsets[k] + i];
    out[i] = sign * most;
  }
}

/**
 * One step of Crimmins' speckle filter, on `length` samples from `start`: each moves by `step` where the neighbour at
 * the offset `far` lies at least two steps that way, and the one at `near` lies that way at all.
 */
export function nudgeRow(
  data: Float32Array,
  start: number,
  length: number,
  far: number,
  near: number,
  step: number,
  out: Float32Array,
): void {
  const sign = Math.sign(step), twice = 2 * Math.abs(fround(step));
  for (let i = start; i < start + length; i++) {
    const moves = sign * fround(data[i + far] - data[i]) >= twice && sign * fround(data[i + near] - data[i]) > 0;
    out[i] = data[i] + (moves ? fround(step) : 0);
  }
}

/** `out[i]` is the median of the nine `data[offsets[k] + i]`. */
export function medianOfNine(data: Float32Array, offsets: Int32Array, length: number, out: Float32Array): void {
  const window = new Float32Array(9);
  for (let i = 0; i < length; i++) {
    for (let k = 0; k < 9; k++) window[k] = data[offsets[k] + i];
    out[i] = window.sort()[4];
  }
}
