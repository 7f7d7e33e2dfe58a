// Changing what a frame's colour channels mean.
import { hasAlpha, type Header, headerOf } from "../../core/frame.ts";
import type { Metadata } from "../../core/metadata.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import type { Triple } from "../colour/hue.ts";
import { checkChoice } from "../colour/numbers.ts";
import { fromLinear, SPACES, toLinear } from "../colour/spaces.ts";
import type { OperatorFunction } from "../define.ts";
import type { NoOptions } from "../geometry/orient.ts";
import * as option from "../option.ts";
import { lumaOf } from "./pixels.ts";
import { definePointwise, onChannels, type Pointwise } from "./pointwise.ts";

/** The colour spaces. `rgb` is linear light, and `ycbcr` that of Rec. 601. `cmyk` keeps the sRGB samples, from which
 * `extractChannel` works out the inks.
 */
export type ColourSpace =
  | "srgb"
  | "rgb"
  | "xyz"
  | "lab"
  | "lch"
  | "luv"
  | "hsl"
  | "hsb"
  | "hsi"
  | "hwb"
  | "hcl"
  | "cmy"
  | "cmyk"
  | "ycbcr"
  | "rec709ycbcr"
  | "yuv"
  | "ydbdr"
  | "yiq"
  | "ohta";

/** Where to convert to, from the frame's `meta.colourSpace`. */
export interface ColourSpaceOptions {
  /** The new space. */
  readonly space: ColourSpace;
}

/** How to weigh the colours. */
export interface GreyscaleOptions {
  /** `rec709luma` by default. The luminances give linear light. */
  readonly method?:
    | "rec709luma"
    | "rec601luma"
    | "rec709luminance"
    | "rec601luminance"
    | "average"
    | "brightness"
    | "lightness"
    | "rms";
}

/** The metadata of a frame in a space. */
export function inSpace({ colourSpace: _earlier, ...meta }: Metadata, colourSpace: string): Metadata {
  if (meta.storage?.inks) meta.storage = { ...meta.storage, inks: false };
  return colourSpace === "srgb" ? meta : { ...meta, colourSpace };
}

/** The header of a frame that has been made grey. A colour profile does not describe it any more. */
export function greyHeader(header: Header): Header {
  const { icc: _profile, colours: _declared, ...untagged } = header.meta;
  return {
    ...headerOf(header),
    channels: hasAlpha(header) ? 2 : 1,
    meta: inSpace(header.channels > 2 ? untagged : header.meta, "srgb"),
  };
}

function converting(header: Header, space: string): Pointwise {
  const { colourSpace: from = "srgb" } = header.meta, meta = inSpace(header.meta, space);
  const [, back] = checkChoice("meta.colourSpace", from, SPACES)(), [into] = checkChoice("space", space, SPACES)();
  if (from === space) return { meta, band: (band) => band };
  if (/^s?rgb$/.test(from) && /^s?rgb$/.test(space)) {
    return { ...onChannels(header, {}, space === "rgb" ? toLinear : fromLinear), meta };
  }
  return { channels: hasAlpha(header) ? 4 : 3, meta, colour: (pixel) => (back(pixel), into(pixel)) };
}

/** Converts to another colour space, and records it in `meta.colourSpace`. Give it 16 bits or floats. */
export const convertColourSpace: OperatorFunction<ColourSpaceOptions> = definePointwise<ColourSpaceOptions>(
  "colour-space",
  "convert to another colour space",
  option.declare<ColourSpaceOptions>({
    space: option.choice("The new space; `rgb` is linear light", Object.keys(SPACES), { required: true }),
  }),
  (header, { space }) => converting(header, space),
);

/** What a file or a screen can show. */
export interface DisplayableOptions {
  /** Whether colours in linear light may stay so, as they do by default. Greys always may. */
  readonly linear?: boolean;
  /** Whether it may stay marked as CMYK, whose samples are sRGB. */
  readonly inks?: boolean;
}

/** Converts to sRGB, unless the frame holds red, green and blue already. */
export const displayable: OperatorFunction<DisplayableOptions> = definePointwise<DisplayableOptions>(
  "displayable",
  "convert to sRGB what is not RGB",
  option.declare<DisplayableOptions>({
    linear: option.flag("Whether colours in linear light may stay so", { default: true }),
    inks: option.flag("Whether it may stay marked as CMYK"),
  }),
  (header, { linear = true, inks }) => {
    const { colourSpace: space = "srgb" } = header.meta;
    const stays = space === "rgb" ? linear || header.channels < 3 : space === "cmyk" && inks;
    return converting(header, stays ? space : "srgb");
  },
);

/** Gives a grey frame three equal channels, so that it is written in colour. */
export const inColour: OperatorFunction<NoOptions> = definePointwise<NoOptions>(
  "in-colour",
  "make grey into RGB",
  option.declare({}),
  (header) => {
    const channels = hasAlpha(header) ? 4 : 3;
    return { channels, band: (band) => convertFrame(band, { channels }) };
  },
);

function luma601(pixel: Triple): number {
  return 0.298839 * pixel[0] + 0.586811 * pixel[1] + 0.11435 * pixel[2];
}

const GREYS: Readonly<Record<string, (pixel: Triple) => number>> = {
  rec709luma: lumaOf,
  rec601luma: luma601,
  rec709luminance: lumaOf,
  rec601luminance: luma601,
  average: (pixel) => (pixel[0] + pixel[1] + pixel[2]) / 3,
  brightness: (pixel) => Math.max(pixel[0], pixel[1], pixel[2]),
  lightness: (pixel) => (Math.max(pixel[0], pixel[1], pixel[2]) + Math.min(pixel[0], pixel[1], pixel[2])) / 2,
  rms: (pixel) => Math.sqrt((pixel[0] ** 2 + pixel[1] ** 2 + pixel[2] ** 2) / 3),
};

/** Makes a grey picture, and keeps its alpha. */
export const greyscale: OperatorFunction<GreyscaleOptions> = definePointwise<GreyscaleOptions>(
  "greyscale",
  "make a grey picture",
  option.declare<GreyscaleOptions>({
    method: option.choice("How to weigh the colours; the luminances give linear light", Object.keys(GREYS), {
      default: "rec709luma",
    }),
  }),
  (header, { method = "rec709luma" }) => {
    const weigh = GREYS[method], space = method.endsWith("luminance") ? "rgb" : "srgb";
    const { colourSpace: from = "srgb" } = header.meta,
      grey = greyHeader(header),
      { channels } = grey,
      meta = inSpace(grey.meta, space);
    if (from === "srgb" && method === "rec709luma") {
      return {
        channels,
        meta,
        band: (band) => convertFrame(band, { channels }),
      };
    }
    const [, back] = checkChoice("meta.colourSpace", from, SPACES)(), [into] = SPACES[space]();
    return {
      channels,
      meta,
      colour(pixel): void {
        back(pixel);
        into(pixel);
        pixel[0] = weigh(pixel);
      },
    };
  },
);
