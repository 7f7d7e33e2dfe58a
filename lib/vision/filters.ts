// Neighbourhoods in arrays that hold a number for each pixel.
import type { Size } from "../core/geometry.ts";
import { planeKernels } from "../kernels/planes/mod.ts";
import { blur, convolveSeparable } from "../operators/neighbourhood/blur.ts";
import { type Plane, planeOf } from "./plane.ts";

/** Beyond so many standard deviations, a Gaussian has about a hundredth of its weight. */
const GAUSSIAN_REACH = 2.5;
const BINOMIAL = Float32Array.of(0.25, 0.5, 0.25);

/** A plane after a Gaussian blur, whose weights are taken at the pixels' centres or as means across them. */
export function gaussian(plane: Plane, sigma: number, pointSampled = true): Plane {
  return blur(plane, { sigma, radius: Math.ceil(GAUSSIAN_REACH * sigma), pointSampled }) as Plane;
}

/** The same for bare values. */
export function smooth(data: Float32Array, { width, height }: Size, sigma: number): Float32Array {
  return gaussian(planeOf(width, height, data), sigma, false).data;
}

/** A plane after the filter 1 2 1 both ways. That cancels a mosaic, and keeps matches from clinging to whole pixels. */
export function binomial(plane: Plane): Plane {
  return convolveSeparable(plane, BINOMIAL, BINOMIAL) as Plane;
}

/** The greatest value among each pixel and its eight neighbours. */
export function localMaximum(values: Float32Array, { width, height }: Size): Float32Array {
  const most = new Float32Array(values.length);
  planeKernels.greatestAround(values, width, height, most);
  return most;
}
