import type { OperatorFunction } from "../define.ts";
import * as option from "../option.ts";
import { greyHeader } from "./colour_space.ts";
import type { CutOptions } from "./curves.ts";
import { fillPixel, lumaOf } from "./pixels.ts";
import { definePointwise, onChannels } from "./pointwise.ts";

/** Makes pixels white if their luma is above a level, and else black. With `channels`, each is cut by itself. */
export const threshold: OperatorFunction<CutOptions> = definePointwise<CutOptions>(
  "threshold",
  "make black and white",
  option.declare<CutOptions>({
    level: option.number("The level above which a pixel is white", { required: true }),
    channels: option.text("Letters out of `rgba`, to cut each of these by itself"),
  }),
  (header, options) => {
    // The margin keeps a sample that equals the level from passing it through a rounding error.
    const level = options.level + 1e-12;
    if (options.channels !== undefined) return onChannels(header, options, (value) => value > level ? 1 : 0);
    return { ...greyHeader(header), colour: (pixel) => fillPixel(pixel, lumaOf(pixel) > level ? 1 : 0) };
  },
);
