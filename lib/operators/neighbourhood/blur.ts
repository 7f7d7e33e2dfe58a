// The Gaussian blur, and the sharpening that is built on it.
import { UsageError } from "../../core/errors.ts";
import { type Frame, hasAlpha, SAMPLE_RANGE } from "../../core/frame.ts";
import { Arena } from "../../kernels/arena.ts";
import { neighbourKernels } from "../../kernels/neighbours/mod.ts";
import { channelsOption } from "../colour/channels.ts";
import { checkNumber } from "../colour/numbers.ts";
import type { OperatorFunction } from "../define.ts";
import { crop } from "../geometry/crop.ts";
import { FloatRows, padded } from "../geometry/float_rows.ts";
import { withMargin } from "../geometry/outside.ts";
import { filterFrame, type Separable } from "../geometry/separable.ts";
import * as option from "../option.ts";
import { GAUSSIAN, type GaussianOptions, gaussianReach, gaussianWeights } from "./gaussian.ts";
import { defineFilter, isWeighted, WEIGHING, type WeighingOptions } from "./options.ts";
import { tapsOf, weighTaps } from "./taps.ts";

/** A Gaussian blur. */
export interface BlurOptions extends GaussianOptions, WeighingOptions {
  /** Take each weight at its pixel's centre, as `-gaussian-blur` does, not as the mean across the pixel. */
  readonly pointSampled?: boolean;
  /** An odd number of weights to use across and down in place of the Gaussian's. */
  readonly weights?: readonly number[];
}

/** An unsharp mask. Only the colours are changed by default. */
export interface UnsharpOptions extends BlurOptions {
  /** How much of the difference from the blurred picture is added; 1 by default. */
  readonly amount?: number;
  /** A difference of less than half this, from 0 to 1, is left alone; 0 by default. */
  readonly threshold?: number;
}

/** Sharpening whose strength follows from its Gaussian. */
export interface SharpenOptions extends GaussianOptions, WeighingOptions {}

const BLUR: option.Declarations<BlurOptions> = {
  ...GAUSSIAN,
  pointSampled: option.flag("Take each weight at its pixel's centre, not as the mean across the pixel"),
  weights: option.list("An odd number of weights to use in place of the Gaussian's"),
  ...WEIGHING,
};

/** Has `filter`, which repeats the edges, see what the options put beyond them instead. */
function seeingOutside(
  frame: Frame,
  x: number,
  y: number,
  { outside = "edge" }: WeighingOptions,
  filter: (frame: Frame) => Frame,
): Frame {
  if (outside === "edge") return filter(frame);
  const result = crop(filter(withMargin(frame, x, y, outside)), { x, y, width: frame.width, height: frame.height });
  return { ...result, meta: frame.meta };
}

/** Convolves every channel with two centred kernels of odd length. */
export function convolveSeparable(
  frame: Frame,
  across: Float32Array,
  down: Float32Array,
  options: WeighingOptions = {},
): Frame {
  const separable = { across, down, weighted: isWeighted(options) };
  return seeingOutside(
    frame,
    across.length >> 1,
    down.length >> 1,
    options,
    (seen) => filterFrame(seen, seen, separable),
  );
}

function weightsOf(options: BlurOptions): Float32Array {
  const { sigma, pointSampled, weights } = options;
  if (weights && !(weights.length % 2 === 1 && weights.every(Number.isFinite))) {
    throw new UsageError(`expected an odd number of weights, got ${weights}`);
  }
  if (weights) return Float32Array.from(weights);
  return gaussianWeights(sigma, gaussianReach(options, pointSampled ? 2 : 1), pointSampled ? 1 : 3);
}

/**
 * Blurs with a Gaussian.
 *
 * ```ts
 * import { blur, createFrame } from "../../../mod.ts";
 * blur(createFrame({ width: 64, height: 48, channels: 4, type: "u8" }), { sigma: 4 });
 * ```
 */
export const blur: OperatorFunction<BlurOptions> = defineFilter<BlurOptions>(
  "blur",
  "blur with a Gaussian",
  option.declare<BlurOptions>(BLUR),
  (frame, options) => {
    const weights = weightsOf(options);
    return convolveSeparable(frame, weights, weights, options);
  },
);

function addDetail(frame: Frame, options: UnsharpOptions, weighted: boolean): Frame {
  const { amount = 1, threshold = 0 } = options, weights = weightsOf(options), reach = weights.length >> 1;
  const least = checkNumber("threshold", threshold) / 2 * SAMPLE_RANGE[frame.type];
  checkNumber("amount", amount);
  return seeingOutside(frame, reach, reach, options, (seen) => {
    using arena = new Arena();
    const length = seen.width * seen.channels, source = arena.take(Float32Array, padded(length));
    const reader = new FloatRows(arena, seen, seen.width, false);
    const finish: Separable["finish"] = (y, blurred) => {
      reader.load(seen.data.subarray(y * length, (y + 1) * length), source);
      neighbourKernels.sharpenRow(source, length, amount, least, blurred);
    };
    return filterFrame(seen, seen, { across: weights, down: weights, weighted, finish });
  });
}

/** Sharpens by adding what a blur would take away. */
export const unsharp: OperatorFunction<UnsharpOptions> = defineFilter<UnsharpOptions>(
  "unsharp",
  "sharpen with an unsharp mask",
  option.declare<UnsharpOptions>({
    ...BLUR,
    amount: option.number("How much of the difference from the blurred picture is added", { default: 1 }),
    threshold: option.number("A difference of less than half this level is left alone", { default: 0 }),
    weighted: option.flag("Whether colours count by their alpha", { default: true }),
    channels: channelsOption("rgb"),
  }),
  (frame, options) => addDetail(frame, options, options.weighted ?? true),
);

/** Sharpens with a kernel whose centre outweighs a Gaussian around it. */
export const sharpen: OperatorFunction<SharpenOptions> = defineFilter<SharpenOptions>(
  "sharpen",
  "sharpen with a Gaussian kernel",
  option.declare<SharpenOptions>({ ...GAUSSIAN, ...WEIGHING }),
  (frame, options) => {
    const gaussian = { ...options, pointSampled: true }, weights = weightsOf(gaussian);
    const amount = 1 / (1 + weights[weights.length >> 1] ** 2);
    if (!(hasAlpha(frame) && isWeighted(options))) return addDetail(frame, { ...gaussian, amount }, false);
    // Weighted by alpha the sum is no longer the picture plus its detail, so the kernel is spelt out.
    const reach = weights.length >> 1;
    const kernel = Array.from(
      weights,
      (down, y) =>
        Array.from(weights, (across, x) => (x === reach && y === reach ? 1 + amount : 0) - amount * down * across),
    );
    return weighTaps(frame, tapsOf(kernel), options);
  },
);
