import { type Frame, hasAlpha, type Header, headerOf } from "../../core/frame.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import type { OperatorFunction } from "../define.ts";
import * as option from "../option.ts";
import { lumaOf, mapColours } from "./pixels.ts";
import { defineToneOperator } from "./precision.ts";
import { contrast } from "./recolour.ts";
import { contrastStretch } from "./stretch.ts";

/** How strongly to tone. */
export interface SepiaOptions {
  /** The brightness, from 0 to 1, at which red is full; 0.8 by default. */
  readonly level?: number;
}

function colouredHeader(header: Header): Header {
  return { ...headerOf(header), channels: hasAlpha(header) ? 4 : 3 };
}

/** Tones a picture brown, like an old print. */
export const sepia: OperatorFunction<SepiaOptions> = defineToneOperator<SepiaOptions>({
  name: "sepia",
  summary: "tone brown",
  parameters: option.declare<SepiaOptions>({
    level: option.number("The brightness at which red is full", { default: 0.8 }),
  }),
  header: colouredHeader,
  apply(frame, { level = 0.8 }): Frame {
    const deep = convertFrame(frame, { type: "u16" }), least = level / 7;
    const toned = mapColours(deep, colouredHeader(deep), (pixel) => {
      const luma = lumaOf(pixel);
      pixel[0] = luma + 1 - level;
      pixel[1] = Math.max(least, luma + 1 - 7 * level / 6);
      pixel[2] = Math.max(least, luma - level / 6);
    });
    return convertFrame(contrast(contrastStretch(toned)), { type: frame.type });
  },
});
