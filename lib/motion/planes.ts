// Neighbourhoods in arrays that hold a number for each pixel.
import { motionKernels } from "../kernels/motion/mod.ts";
import { blur } from "../operators/neighbourhood/blur.ts";
import type { Grid } from "./grid.ts";

/** The values under a Gaussian blur. */
export function smooth(data: Float32Array, { width, height }: Grid, sigma: number): Float32Array {
  const plane = { width, height, channels: 1, type: "f32", meta: {}, data } as const;
  return blur(plane, { sigma, radius: Math.ceil(2.5 * sigma) }).data as Float32Array;
}

/** The greatest value among each pixel and its eight neighbours. */
export function localMaximum(values: Float32Array, { width, height }: Grid): Float32Array {
  const most = new Float32Array(values.length);
  motionKernels.greatestAround(values, width, height, most);
  return most;
}
