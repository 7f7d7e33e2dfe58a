import { createFrame, createSamples, hasAlpha } from "../../core/frame.ts";
import { toSample } from "../../core/pixel_format.ts";
import { colourSamples } from "../colour/samples.ts";
import type { OperatorFunction } from "../define.ts";
import { foldIndex, outsideColour } from "../geometry/outside.ts";
import * as option from "../option.ts";
import { defineFilter, isWeighted, WEIGHING, type WeighingOptions } from "./options.ts";

/** A smear about the centre. */
export interface RotationalBlurOptions extends WeighingOptions {
  /** The whole angle of the smear. */
  readonly degrees: number;
}

/** Smears the picture along circles about its centre. */
export const rotationalBlur: OperatorFunction<RotationalBlurOptions> = defineFilter<RotationalBlurOptions>(
  "rotational-blur",
  "smear about the centre",
  option.declare<RotationalBlurOptions>({
    degrees: option.number("The whole angle of the smear", { min: -3600, max: 3600, required: true }),
    ...WEIGHING,
  }),
  (frame, options) => {
    const { width, height, channels, type, data } = frame,
      { outside = "edge" } = options,
      result = createFrame(frame),
      out = result.data;
    const angle = options.degrees * Math.PI / 180;
    const middleX = (width - 1) / 2, middleY = (height - 1) / 2, furthest = Math.hypot(middleX, middleY);
    const count = Math.max(2, Math.floor(Math.abs(4 * angle * Math.sqrt(furthest) + 2)));
    const turns = Float64Array.from({ length: count }, (_, i) => angle * (i / (count - 1) - 0.5));
    const cosines = turns.map(Math.cos), sines = turns.map(Math.sin), step = channels > 2 ? 1 : 0, last = channels - 1;
    const beyond = createSamples(type, channels),
      transparent = hasAlpha(frame),
      weighted = transparent && isWeighted(options);
    beyond.set(colourSamples(outsideColour(outside) ?? [0, 0, 0, 0], frame));
    for (let y = 0, o = 0; y < height; y++) {
      for (let x = 0; x < width; x++, o += channels) {
        // A small circle needs fewer points.
        const across = x - middleX, down = y - middleY, radius = Math.sqrt(across * across + down * down);
        const skip = radius === 0 ? 1 : Math.min(count - 1, Math.floor(furthest / radius)) || 1;
        let red = 0, green = 0, blue = 0, cover = 0, total = 0, points = 0;
        for (let i = 0; i < count; i += skip, points++) {
          const column = foldIndex((middleX + across * cosines[i] - down * sines[i] + 0.5) | 0, width, outside);
          const row = foldIndex((middleY + across * sines[i] + down * cosines[i] + 0.5) | 0, height, outside);
          const off = column < 0 || row < 0,
            from = off ? beyond : data,
            at = off ? 0 : (row * width + column) * channels;
          const weight = weighted ? from[at + last] : 1;
          red += weight * from[at];
          green += weight * from[at + step];
          blue += weight * from[at + 2 * step];
          cover += from[at + last];
          total += weight;
        }
        out[o] = toSample(red / (total || 1), type);
        out[o + step] = toSample(green / (total || 1), type);
        out[o + 2 * step] = toSample(blue / (total || 1), type);
        if (transparent) out[o + last] = toSample(cover / points, type);
      }
    }
    return result;
  },
);
