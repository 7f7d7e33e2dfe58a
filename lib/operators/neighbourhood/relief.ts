// Effects that draw a picture's edges.
import {
  colourChannels,
  createFrame,
  type Frame,
  hasAlpha,
  type Header,
  headerOf,
  SAMPLE_RANGE,
} from "../../core/frame.ts";
import { convertFrame, toSample } from "../../core/pixel_format.ts";
import type { OperatorFunction } from "../define.ts";
import { type Outside, outsideOption, withMargin } from "../geometry/outside.ts";
import * as option from "../option.ts";
import { greyHeader, greyscale } from "../tone/colour_space.ts";
import { negate } from "../tone/curves.ts";
import { contrastStretch, equalize } from "../tone/stretch.ts";
import { blur } from "./blur.ts";
import { convolve, edge, normalised, squareKernel } from "./convolve.ts";
import { GAUSSIAN, type GaussianOptions, gaussianReach } from "./gaussian.ts";
import { defineNeighbourOperator, filteredHeader } from "./options.ts";

/** The width of an effect's strokes. */
export interface ReliefOptions extends GaussianOptions {
  /** `edge` by default. */
  readonly outside?: Outside;
}

/** A distant light. */
export interface ShadeOptions {
  /** Degrees anticlockwise from the right. */
  readonly azimuth: number;
  /** Degrees above the picture. */
  readonly elevation: number;
  /** Light the picture's own colours, where the result would be grey. */
  readonly coloured?: boolean;
  /** `edge` by default. */
  readonly outside?: Outside;
}

/** These effects stretch small differences, and rely on negative sums being clipped, so they work in 16 bits. */
function inSixteenBits(frame: Frame, effect: (frame: Frame) => Frame): Frame {
  return convertFrame(effect(convertFrame(frame, { type: "u16" })), { type: frame.type });
}

/** Makes the picture look stamped, with light from the top right. */
export const emboss: OperatorFunction<ReliefOptions> = defineNeighbourOperator<ReliefOptions>({
  name: "emboss",
  summary: "make the picture look stamped",
  parameters: option.declare<ReliefOptions>({ ...GAUSSIAN, outside: outsideOption() }),
  header: filteredHeader,
  apply(frame, options): Frame {
    const { sigma, outside } = options;
    const weightAt = (x: number, y: number): number => x !== -y ? 0 : x === 0 ? 1 : -Math.exp(-((x / sigma) ** 2));
    const kernel = normalised(squareKernel(gaussianReach(options, 1), weightAt));
    return inSixteenBits(
      frame,
      (deep) => equalize(convolve(deep, { kernel, outside }), { separately: true, channels: "rgba" }),
    );
  },
});

/** Makes a grey drawing of the picture's edges. */
export const charcoal: OperatorFunction<ReliefOptions> = defineNeighbourOperator<ReliefOptions>({
  name: "charcoal",
  summary: "make a grey drawing of the edges",
  parameters: option.declare<ReliefOptions>({ ...GAUSSIAN, outside: outsideOption() }),
  header: (header, options) => greyHeader(filteredHeader(header, options)),
  apply: (frame, options) =>
    inSixteenBits(frame, (deep) => {
      const strokes = blur.definition.apply(edge.definition.apply(deep, options), options);
      return greyscale(negate(contrastStretch(strokes)));
    }),
});

function shadedHeader(header: Header, { coloured }: ShadeOptions): Header {
  return coloured ? headerOf(header) : greyHeader(header);
}

/** Lights the picture as a landscape whose height is its brightness. */
export const shade: OperatorFunction<ShadeOptions> = defineNeighbourOperator<ShadeOptions>({
  name: "shade",
  summary: "light the picture as a landscape",
  parameters: option.declare<ShadeOptions>({
    azimuth: option.number("The light's direction, in degrees anticlockwise from the right", { required: true }),
    elevation: option.number("Its degrees above the picture", { required: true }),
    coloured: option.flag("Light the picture's own colours, where the result would be grey"),
    outside: outsideOption(),
  }),
  header: shadedHeader,
  apply(frame, options): Frame {
    const azimuth = options.azimuth * Math.PI / 180, elevation = options.elevation * Math.PI / 180;
    const lightX = Math.cos(azimuth) * Math.cos(elevation),
      lightY = Math.sin(azimuth) * Math.cos(elevation),
      lightZ = Math.sin(elevation);
    const header = shadedHeader(frame, options), result = createFrame(header, header.meta), out = result.data;
    const { width, height, channels, type, data } = frame, stride = width + 2, colours = colourChannels(header);
    const heights = convertFrame(withMargin(frame, 1, 1, options.outside), { channels: 1, type: "f32" }).data;
    for (let y = 0, i = 0, o = 0; y < height; y++) {
      for (let x = 0, at = (y + 1) * stride + 1; x < width; x++, at++, i += channels, o += header.channels) {
        const falling = heights[at - stride - 1] - heights[at + stride + 1],
          rising = heights[at + stride - 1] - heights[at - stride + 1];
        const across = falling + rising + heights[at - 1] - heights[at + 1];
        const down = rising - falling + heights[at + stride] - heights[at - stride];
        const lit = Math.max(0, across * lightX + down * lightY + 2 * lightZ) /
          Math.sqrt(across * across + down * down + 4);
        for (let c = 0; c < colours; c++) {
          out[o + c] = toSample(lit * (options.coloured ? data[i + c] : SAMPLE_RANGE[type]), type);
        }
        if (hasAlpha(frame)) out[o + colours] = data[i + channels - 1];
      }
    }
    return result;
  },
});
