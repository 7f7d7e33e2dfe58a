import { type Frame, hasAlpha, SAMPLE_RANGE } from "../../core/frame.ts";
import { colourSamples } from "./samples.ts";
import type { Colour } from "./parse.ts";

/**
 * Tests pixels, by number, for being within `fuzz` (0 to 1) of a colour. The distance is the root mean square of
 * the channels, weighted by both alphas, so that all transparent colours are alike.
 */
export function colourMatcher(frame: Frame, colour: Colour, fuzz: number): (pixel: number) => boolean {
  const { channels, data, type } = frame, range = SAMPLE_RANGE[type], step = channels > 2 ? 1 : 0;
  const [red, green, blue, alpha] = fuzz > 0
    ? colour.map((value) => value * range)
    : colourSamples(colour, { channels: 4, type });
  // The margin lets a colour at exactly the distance match, whatever the rounding.
  const limit = (Math.max(fuzz, Math.SQRT1_2 / 65535) * range * (1 + 1e-6)) ** 2, transparent = hasAlpha(frame);
  return (pixel) => {
    const at = pixel * channels, own = transparent ? data[at + channels - 1] : range;
    const square = (data[at] - red) ** 2 + (data[at + step] - green) ** 2 + (data[at + 2 * step] - blue) ** 2;
    return (own - alpha) ** 2 + square * own * alpha / (3 * range * range) <= limit;
  };
}
