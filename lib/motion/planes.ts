// Neighbourhoods in arrays that hold a number for each pixel.
import { blur } from "../operators/neighbourhood/blur.ts";
import type { Grid } from "./grid.ts";

/** The values under a Gaussian blur. */
export function smooth(data: Float32Array, { width, height }: Grid, sigma: number): Float32Array {
  const plane = { width, height, channels: 1, type: "f32", meta: {}, data } as const;
  return blur(plane, { sigma, radius: Math.ceil(2.5 * sigma) }).data as Float32Array;
}

/** The greatest value among each pixel and its eight neighbours. */
export function localMaximum(values: Float32Array, { width, height }: Grid): Float32Array {
  const across = values.slice();
  for (let row = 0; row < height * width; row += width) {
    for (let p = row + 1; p < row + width; p++) {
      if (values[p - 1] > across[p]) across[p] = values[p - 1];
      if (values[p] > across[p - 1]) across[p - 1] = values[p];
    }
  }
  const most = across.slice();
  for (let p = width; p < values.length; p++) {
    if (across[p - width] > most[p]) most[p] = across[p - width];
    if (across[p] > most[p - width]) most[p - width] = across[p];
  }
  return most;
}
