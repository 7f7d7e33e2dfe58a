import { type Frame, type Header, pageOf, SAMPLE_RANGE } from "../../core/frame.ts";
import { convertFrame, toSample } from "../../core/pixel_format.ts";
import { type ColourLike, parseColour } from "../colour/parse.ts";
import { channelsFor, filledFrame } from "../colour/samples.ts";
import type { OperatorFunction } from "../define.ts";
import { resized, withMosaic } from "../geometry/canvas.ts";
import { withMargin } from "../geometry/outside.ts";
import * as option from "../option.ts";
import { extractChannel } from "../tone/planes.ts";
import { blur } from "./blur.ts";
import { defineNeighbourOperator } from "./options.ts";

/** A shadow's colour, softness and place. */
export interface ShadowOptions {
  /** Black by default. Its alpha does not count. */
  readonly colour?: ColourLike;
  /** From 0 to 1; 0.8 by default. */
  readonly opacity?: number;
  /** The standard deviation of its blur; 3 by default. It grows by twice that on each side. */
  readonly sigma?: number;
  /** Pixels to the right of the picture; 4 by default. */
  readonly x?: number;
  /** Pixels below the picture; 4 by default. */
  readonly y?: number;
}

function shadowHeader(header: Header, { colour = "black", sigma = 3, x = 4, y = 4 }: ShadowOptions): Header {
  const margin = Math.round(2 * sigma), page = pageOf(header);
  const right = Math.round(x), down = Math.round(y);
  const moved = {
    x: page.x + right - margin,
    y: page.y + down - margin,
    width: Math.max(0, page.width + right + margin),
    height: Math.max(0, page.height + down + margin),
  };
  const grown = resized(withMosaic(header), header.width + 2 * margin, header.height + 2 * margin, moved);
  return { ...grown, channels: channelsFor({ channels: 2 }, parseColour(colour)) };
}

/** Makes just the shadow that the picture casts, and records in `meta.page` where it lies. */
export const shadow: OperatorFunction<ShadowOptions> = defineNeighbourOperator<ShadowOptions>({
  name: "shadow",
  summary: "make the picture's shadow",
  parameters: option.declare<ShadowOptions>({
    colour: option.colour("Its colour, whose alpha does not count", { default: "black" }),
    opacity: option.number("How dense it is, where 1 is opaque", { min: 0, default: 0.8 }),
    sigma: option.number("The standard deviation of its blur; it grows by twice that on each side", {
      min: 0,
      max: 5000,
      default: 3,
    }),
    x: option.number("Pixels to the right of the picture", { default: 4 }),
    y: option.number("Pixels below the picture", { default: 4 }),
  }),
  header: shadowHeader,
  apply(frame, options): Frame {
    const { sigma = 3, opacity = 0.8 } = options, header = shadowHeader(frame, options), { channels, type } = header;
    const colour = parseColour(options.colour ?? "black"), margin = (header.width - frame.width) / 2;
    const outline = convertFrame(withMargin(extractChannel(frame, { channel: "a" }), margin, margin, "black"), {
      type: "f32",
    });
    const dense = outline.data.map((alpha) => Math.min(1, alpha * opacity));
    const cover = blur({ ...outline, data: dense }, { sigma }).data, result = filledFrame(header, colour);
    for (let i = 0; i < cover.length; i++) {
      result.data[(i + 1) * channels - 1] = toSample(cover[i] * SAMPLE_RANGE[type], type);
    }
    return result;
  },
});
