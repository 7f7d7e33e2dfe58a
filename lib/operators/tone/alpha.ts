import { type Channels, colourChannels, hasAlpha, type Header } from "../../core/frame.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { reciprocal } from "../colour/numbers.ts";
import { type Colour, type ColourLike, parseColour } from "../colour/parse.ts";
import { channelsFor } from "../colour/samples.ts";
import type { OperatorFunction } from "../define.ts";
import * as option from "../option.ts";
import { lumaOf } from "./pixels.ts";
import { extracting } from "./planes.ts";
import { definePointwise, type Pointwise } from "./pointwise.ts";

/** What to do with the alpha channel. */
export interface AlphaOptions {
  /**
   * `on` adds one if there is none, and `off` drops it. `opaque` and `transparent` fill it. `extract` gives it as a grey
   * picture; `copy` sets it to the luma, and `shape` does so on the background colour. `remove` lays the picture on the
   * background, and `background` gives that colour to wholly transparent pixels. `associate` multiplies the colours by
   * alpha and `disassociate` divides them; both then drop it.
   */
  readonly method:
    | "on"
    | "off"
    | "opaque"
    | "transparent"
    | "extract"
    | "copy"
    | "shape"
    | "remove"
    | "background"
    | "associate"
    | "disassociate";
  /** White by default. */
  readonly background?: ColourLike;
}

function withAlpha(header: Pick<Header, "channels">): Channels {
  return colourChannels(header) + 1 as Channels;
}

function converting(channels: Channels): Pointwise {
  return { channels, band: (band) => convertFrame(band, { channels }) };
}

function scaling(header: Header, factorOf: (alpha: number) => number): Pointwise {
  return {
    channels: colourChannels(header),
    colour(pixel, alpha): void {
      for (let c = 0; c < 3; c++) pixel[c] *= factorOf(alpha);
    },
  };
}

const METHODS: Readonly<Record<AlphaOptions["method"], (header: Header, background: Colour) => Pointwise>> = {
  on: (header) => converting(withAlpha(header)),
  off: (header) => converting(colourChannels(header)),
  opaque: (header) => ({ channels: withAlpha(header), colour: () => 1 }),
  transparent: (header) => ({ channels: withAlpha(header), colour: () => 0 }),
  extract: (header) => extracting(header, "a"),
  copy: (header) => ({ channels: withAlpha(header), colour: lumaOf }),
  shape: (_, background) => ({
    channels: channelsFor({ channels: 2 }, background),
    colour(pixel): number {
      const luma = lumaOf(pixel);
      for (let c = 0; c < 3; c++) pixel[c] = background[c];
      return luma;
    },
  }),
  remove: (header, background) =>
    !hasAlpha(header) ? converting(header.channels) : {
      channels: channelsFor({ channels: colourChannels(header) }, background),
      colour(pixel, alpha): number {
        const behind = background[3] * (1 - alpha), scale = reciprocal(alpha + behind);
        for (let c = 0; c < 3; c++) pixel[c] = (pixel[c] * alpha + background[c] * behind) * scale;
        return alpha + behind;
      },
    },
  background: (header, background) =>
    !hasAlpha(header) ? converting(header.channels) : {
      channels: channelsFor(header, background),
      colour(pixel, alpha): void {
        for (let c = 0; alpha <= 0 && c < 3; c++) pixel[c] = background[c];
      },
    },
  associate: (header) => scaling(header, (alpha) => alpha),
  disassociate: (header) => scaling(header, (alpha) => alpha > 0 ? 1 / alpha : 0),
};

/** Adds, drops, fills or extracts the alpha channel, as `-alpha` does. */
export const changeAlpha: OperatorFunction<AlphaOptions> = definePointwise<AlphaOptions>(
  "alpha",
  "add, drop, fill or extract alpha",
  option.declare<AlphaOptions>({
    method: option.choice("What to do, as in `-alpha`", Object.keys(METHODS), { required: true }),
    background: option.colour("The colour for `shape`, `remove` and `background`", { default: "white" }),
  }),
  (header, { method, background = "white" }) => METHODS[method](header, parseColour(background)),
);
