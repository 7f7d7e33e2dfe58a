// Gaussian weights, cut off where ImageMagick cuts them off.
import { checkNumber } from "../colour/numbers.ts";
import * as option from "../option.ts";

/** The spread of a Gaussian. */
export interface GaussianOptions {
  /** The standard deviation, in pixels. */
  readonly sigma: number;
  /** Where to cut it off. By default, and at 0, where a weight no longer shows in 16 bits. */
  readonly radius?: number;
}

const LARGEST_RADIUS = 20000;

/** Declares a Gaussian's spread. */
export const GAUSSIAN: option.Declarations<GaussianOptions> = {
  sigma: option.anyNumber("The standard deviation in pixels, up to 5000", { required: true }),
  radius: option.anyNumber("Where to cut it off; at 0, where a weight no longer shows in 16 bits", { default: 0 }),
};

/** The pixels on each side of the centre, for a kernel of one or two dimensions. */
export function gaussianReach({ sigma, radius = 0 }: GaussianOptions, dimensions: 1 | 2): number {
  checkNumber("radius", radius, 0, LARGEST_RADIUS);
  checkNumber("sigma", sigma, 0, radius > 0 ? Infinity : LARGEST_RADIUS / 4);
  if (radius > 0) return Math.ceil(radius);
  let reach = 1, sum = 1 + 2 * Math.exp(-0.5 / sigma ** 2);
  for (;; reach++) {
    const next = Math.exp(-0.5 * ((reach + 1) / sigma) ** 2);
    sum += 2 * next;
    if (next / sum ** dimensions < 1 / 65535) return reach;
  }
}

/** `2 · reach + 1` weights that add up to 1, each the mean of `samples` points across its pixel. */
export function gaussianWeights(sigma: number, reach: number, samples = 1): Float32Array {
  const weights = new Float64Array(2 * reach + 1), count = weights.length * samples;
  for (let i = 0; i < count; i++) {
    const distance = (i - (count - 1) / 2) / samples;
    weights[Math.floor(i / samples)] += distance === 0 ? 1 : Math.exp(-0.5 * (distance / sigma) ** 2);
  }
  const sum = weights.reduce((total, weight) => total + weight);
  return Float32Array.from(weights, (weight) => weight / sum);
}
