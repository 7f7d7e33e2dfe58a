import { type Frame, hasAlpha, type Header } from "../../core/frame.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { type ColourLike, parseColour } from "../colour/parse.ts";
import { channelsFor, filledFrame } from "../colour/samples.ts";
import { composite, type CompositeOptions } from "../composing/composite.ts";
import { defineOperator, type OperatorFunction } from "../define.ts";
import * as option from "../option.ts";
import { copyInto, rescaled } from "./canvas.ts";
import { RECTANGLE } from "./crop.ts";

/** How a frame meets the colour behind it. */
export interface BackingOptions {
  /** `over` by default, so the colour shows through transparency; `copy` keeps the transparency. */
  readonly compose?: CompositeOptions["compose"];
}

/** The rectangle to show, in the frame's own pixels. It may reach beyond the frame. */
export interface ExtentOptions extends Rectangle, BackingOptions {
  /** White by default. */
  readonly background?: ColourLike;
}

/** Declares how a frame meets the colour behind it. */
export const BACKING: option.Declarations<BackingOptions> = {
  compose: option.text("A method of `composite`; `copy` keeps the frame's transparency", { default: "over" }),
};

/** Lays a frame on a new one, which has at least its channels and which this may change. */
export function layOn(base: Frame, frame: Frame, x: number, y: number, { compose = "over" }: BackingOptions): Frame {
  if (compose === "copy" || (compose === "over" && !hasAlpha(frame))) {
    copyInto(base, convertFrame(frame, base), x, y);
    return base;
  }
  return convertFrame(composite(base, { overlay: frame, x, y, compose }), base);
}

function extendedHeader(header: Header, { width, height, background = "white" }: ExtentOptions): Header {
  return { ...rescaled(header, width, height), channels: channelsFor(header, parseColour(background)) };
}

/** Crops or pads to a rectangle. */
export const extent: OperatorFunction<ExtentOptions> = defineOperator<ExtentOptions>({
  name: "extent",
  home: "marey:geometry",
  summary: "crop or pad to a rectangle",
  parameters: option.declare<ExtentOptions>({
    ...RECTANGLE,
    background: option.colour("The colour beyond the frame", { default: "white" }),
    ...BACKING,
  }),
  header: extendedHeader,
  apply(frame, options): Frame {
    const base = filledFrame(extendedHeader(frame, options), parseColour(options.background ?? "white"));
    return layOn(base, frame, -options.x, -options.y, options);
  },
});
