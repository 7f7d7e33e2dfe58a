// Convolution with any kernel, and the filters that are one.
import { UsageError } from "../../core/errors.ts";
import type { Frame } from "../../core/frame.ts";
import { restoreChannels } from "../colour/channels.ts";
import { checkNumber } from "../colour/numbers.ts";
import type { OperatorFunction } from "../define.ts";
import * as option from "../option.ts";
import { GAUSSIAN, type GaussianOptions, gaussianReach } from "./gaussian.ts";
import { defineFilter, isWeighted, WEIGHING, type WeighingOptions } from "./options.ts";
import { tapsOf, weighTaps } from "./taps.ts";

/** A kernel and what is added to its sum. */
export interface ConvolveOptions extends WeighingOptions {
  /** Rows of weights, which lie on the picture as they are written. The pixel is at the middle, or just before it. */
  readonly kernel: readonly (readonly number[])[];
  /** From 0 to 1. */
  readonly bias?: number;
}

/** The size of an edge detector. */
export interface EdgeOptions extends WeighingOptions {
  /** The pixels on each side of the centre; 2 by default, and at 0. */
  readonly radius?: number;
}

/** A smear in one direction. */
export interface MotionBlurOptions extends GaussianOptions, WeighingOptions {
  /** Where the picture seems to move to, clockwise from the right. */
  readonly degrees?: number;
}

/** The widest kernel that is spelt out in full. */
export const LARGEST_KERNEL = 1001;

/** Refuses what is not rows of numbers, all of one length. NaN stands for a gap. */
export function checkKernel(kernel: ConvolveOptions["kernel"]): ConvolveOptions["kernel"] {
  const width = kernel?.[0]?.length;
  const sound = (row: readonly number[]): boolean =>
    row?.length === width && row.every((weight) => typeof weight === "number" && Math.abs(weight) !== Infinity);
  if (width > 0 && kernel.every(sound)) return kernel;
  throw new UsageError("expected a kernel as rows of numbers, all of one length");
}

/** A square kernel from the weight at each offset. */
export function squareKernel(reach: number, weightAt: (x: number, y: number) => number): number[][] {
  const length = 2 * checkNumber("the kernel's radius", reach, 0, LARGEST_KERNEL >> 1) + 1;
  return Array.from({ length }, (_, y) => Array.from({ length }, (_, x) => weightAt(x - reach, y - reach)));
}

/** The kernel with weights that add up to 1, unless they add up to 0. */
export function normalised(kernel: ConvolveOptions["kernel"]): number[][] {
  const sum = kernel.flat().reduce((total, weight) => total + (weight || 0), 0);
  return kernel.map((row) => row.map((weight) => Math.abs(sum) > 1e-12 ? weight / sum : weight));
}

function applyKernel(frame: Frame, kernel: ConvolveOptions["kernel"], options: WeighingOptions, bias = 0): Frame {
  const taps = tapsOf(kernel),
    averages = bias === 0 && Math.abs(taps.reduce((sum, tap) => sum + tap.weight, -1)) < 1e-4;
  if (averages || !isWeighted(options)) return weighTaps(frame, taps, options, bias);
  return restoreChannels(weighTaps(frame, taps, { ...options, weighted: false }, bias), frame, "rgb");
}

/**
 * Makes each pixel a weighted sum of its neighbours. Only an average can be weighted by alpha, so a kernel that does
 * not add up to 1 leaves alpha as it is, unless `weighted` is false.
 *
 * ```ts
 * import { convolve, createFrame } from "../../../mod.ts";
 * const frame = createFrame({ width: 64, height: 48, channels: 1, type: "u8" });
 * convolve(frame, { kernel: [[-1, 0, 1], [-2, 0, 2], [-1, 0, 1]], bias: 0.5 });
 * ```
 */
export const convolve: OperatorFunction<ConvolveOptions> = defineFilter<ConvolveOptions>(
  "convolve",
  "weigh each pixel's neighbours",
  option.declare<ConvolveOptions>({
    kernel: option.list("Rows of weights, which lie on the picture as they are written", { required: true }),
    bias: option.number("The level that is added to the sum", { default: 0 }),
    ...WEIGHING,
  }),
  (frame, options) => applyKernel(frame, checkKernel(options.kernel), options, options.bias ?? 0),
);

/** Keeps what is brighter than its surroundings, and makes plain areas black. */
export const edge: OperatorFunction<EdgeOptions> = defineFilter<EdgeOptions>(
  "edge",
  "find edges",
  option.declare<EdgeOptions>({
    radius: option.anyNumber("The pixels on each side of the centre; 0 stands for 2", { default: 2 }),
    ...WEIGHING,
  }),
  (frame, options) => {
    const reach = gaussianReach({ sigma: 0.5, radius: options.radius }, 1);
    return applyKernel(frame, squareKernel(reach, (x, y) => x || y ? -1 : (2 * reach + 1) ** 2 - 1), options);
  },
);

/** Smears the picture along a line, fading like one half of a Gaussian. */
export const motionBlur: OperatorFunction<MotionBlurOptions> = defineFilter<MotionBlurOptions>(
  "motion-blur",
  "smear in one direction",
  option.declare<MotionBlurOptions>({
    ...GAUSSIAN,
    degrees: option.number("Where the picture seems to move to, clockwise from the right", { default: 0 }),
    ...WEIGHING,
  }),
  (frame, options) => {
    const angle = (options.degrees ?? 0) * Math.PI / 180,
      length = 2 * gaussianReach(options, 1) + 1;
    const [weights] = normalised([Array.from({ length }, (_, i) => i ? Math.exp(-0.5 * (i / options.sigma) ** 2) : 1)]);
    const offset = (distance: number): number => Math.ceil(distance - 0.5);
    const taps = weights.map((weight, i) => ({
      x: offset(i * Math.cos(angle)),
      y: offset(i * Math.sin(angle)),
      weight,
    }));
    return weighTaps(frame, taps, options);
  },
);
