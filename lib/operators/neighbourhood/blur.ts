import type { Frame } from "../../core/frame.ts";
import { type ChannelOptions, restoreChannels, widened, widenedHeader } from "../colour/channels.ts";
import { defineOperator, type OperatorFunction } from "../define.ts";
import { crop } from "../geometry/crop.ts";
import { type Outside, withMargin } from "../geometry/outside.ts";
import { filterFrame } from "../geometry/separable.ts";
import { type GaussianOptions, gaussianReach, gaussianWeights } from "./gaussian.ts";

/** What the operators that weigh a pixel's neighbours have in common. */
export interface NeighbourOptions extends ChannelOptions {
  /** Letters out of `rgba`; all by default. With `a` among them, colours count by their alpha. */
  readonly channels?: string;
  /** `edge` by default. */
  readonly outside?: Outside;
}

/** A Gaussian blur. */
export interface BlurOptions extends GaussianOptions, NeighbourOptions {
  /** Take each weight at its pixel's centre, as `-gaussian-blur` does, not as the mean across the pixel. */
  readonly pointSampled?: boolean;
}

/** Convolves with two centred kernels of odd length. */
export function convolveSeparable(
  given: Frame,
  across: Float32Array,
  down: Float32Array,
  options: NeighbourOptions = {},
): Frame {
  const { outside = "edge", channels = "rgba" } = options, frame = widened(given, options);
  const separable = { across, down, weighted: channels.includes("a") };
  if (outside === "edge") return restoreChannels(filterFrame(frame, frame, separable), frame, channels);
  const x = across.length >> 1, y = down.length >> 1, larger = withMargin(frame, x, y, outside);
  const result = crop(filterFrame(larger, larger, separable), { x, y, width: frame.width, height: frame.height });
  return restoreChannels({ ...result, meta: frame.meta }, frame, channels);
}

/** Blurs with a Gaussian. */
export const blur: OperatorFunction<BlurOptions> = defineOperator<BlurOptions>({
  name: "blur",
  home: "marey:neighbourhood",
  summary: "blur with a Gaussian",
  header: widenedHeader,
  apply(frame, options): Frame {
    const { sigma, pointSampled } = options;
    const weights = gaussianWeights(sigma, gaussianReach(options, pointSampled ? 2 : 1), pointSampled ? 1 : 3);
    return convolveSeparable(frame, weights, weights, options);
  },
});
