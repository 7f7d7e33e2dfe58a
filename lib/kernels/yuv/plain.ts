/** A product of fixed-point numbers, as the processor rounds it. */
function scaled(value: number, factor: number): number {
  return (value * factor + 0x4000) >> 15;
}

/** A level from thirty-seconds of one. */
function level(value: number): number {
  return Math.max(0, Math.min(255, value >> 5));
}

/**
 * Turns rows of 4:2:0 video into RGB. Chroma lies on the even columns and between two rows, and is interpolated.
 * `blue` and `red` hold `chromaRows` rows; `top` is the place of luma's first row among the rows that those cover.
 * `factors` are luma's gain × 8192 and offset × 32, then × 4096: red to red, blue to green, red to green, blue to blue.
 */
export function yuvToRgb(
  luma: Uint8Array,
  blue: Uint8Array,
  red: Uint8Array,
  width: number,
  top: number,
  rows: number,
  chromaRows: number,
  factors: Int16Array,
  out: Uint8Array,
): void {
  const [gain, offset, redToRed, blueToGreen, redToGreen, blueToBlue] = factors, across = (width + 1) >> 1;
  for (let y = top, i = 0; y < top + rows; y++) {
    const near = (y >> 1) * across, far = Math.max(0, Math.min(chromaRows - 1, (y >> 1) + (y & 1 ? 1 : -1))) * across;
    const chroma = (plane: Uint8Array, left: number, right: number): number =>
      (3 * (plane[near + left] + plane[near + right]) + plane[far + left] + plane[far + right] - 1024) << 5;
    for (let x = 0; x < width; x++, i++) {
      const left = x >> 1, right = Math.min(across - 1, (x + 1) >> 1);
      const grey = scaled(luma[i] << 7, gain) + offset, u = chroma(blue, left, right), v = chroma(red, left, right);
      out[3 * i] = level(grey + scaled(v, redToRed));
      out[3 * i + 1] = level(grey + scaled(u, blueToGreen) + scaled(v, redToGreen));
      out[3 * i + 2] = level(grey + scaled(u, blueToBlue));
    }
  }
}
