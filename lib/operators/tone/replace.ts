// Changing the pixels of one colour.
import { type Channels, colourChannels, type Frame } from "../../core/frame.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { type ChannelOptions, channelsOption, chosenChannels, widenedHeader } from "../colour/channels.ts";
import { colourMatcher } from "../colour/fuzz.ts";
import { type Colour, type ColourLike, parseColour } from "../colour/parse.ts";
import { channelsFor, colourSamples } from "../colour/samples.ts";
import type { OperatorFunction } from "../define.ts";
import * as option from "../option.ts";
import { definePointwise, type Pointwise } from "./pointwise.ts";

/** Which pixels to change. */
export interface ColourMatchOptions {
  /** Their colour. */
  readonly colour: ColourLike;
  /** How far, from 0 to 1, they may be from it. */
  readonly fuzz?: number;
  /** Change all the others instead. */
  readonly inverse?: boolean;
}

/** Which pixels to change, and to what. */
export interface ReplaceColourOptions extends ColourMatchOptions, ChannelOptions {
  /** Their new colour. All its channels are used unless `channels` names some. */
  readonly fill: ColourLike;
}

const MATCH: option.Declarations<ColourMatchOptions> = {
  colour: option.colour("The colour of the pixels to change", { required: true }),
  fuzz: option.number("How far they may be from it, where 1 takes in every colour", { min: 0, default: 0 }),
  inverse: option.flag("Change all the others instead"),
};

function replacing(options: ColourMatchOptions, channels: Channels, letters: string, fill: Colour): Pointwise {
  const { inverse = false } = options,
    colour = parseColour(options.colour),
    fuzz = options.fuzz ?? 0;
  return {
    channels,
    band(band): Frame {
      const wide = convertFrame(band, { channels }), data = wide === band ? band.data.slice() : wide.data;
      const matches = colourMatcher(band, colour, fuzz), samples = colourSamples(fill, wide);
      const chosen = chosenChannels(wide, letters), pixels = band.width * band.height;
      for (let pixel = 0; pixel < pixels; pixel++) {
        if (matches(pixel) !== inverse) { for (const c of chosen) data[pixel * channels + c] = samples[c]; }
      }
      return { ...wide, data };
    },
  };
}

/** Gives the pixels of one colour another. */
export const replaceColour: OperatorFunction<ReplaceColourOptions> = definePointwise<ReplaceColourOptions>(
  "replace-colour",
  "give the pixels of one colour another",
  option.declare<ReplaceColourOptions>({
    ...MATCH,
    fill: option.colour("Their new colour", { required: true }),
    channels: channelsOption("rgba"),
  }),
  (header, options) => {
    const { channels = "rgba" } = options, fill = parseColour(options.fill);
    const shown: Colour = channels.includes("a") ? fill : [fill[0], fill[1], fill[2], 1];
    return replacing(options, channelsFor(widenedHeader(header, options), shown), channels, fill);
  },
);

/** Makes the pixels of one colour transparent. */
export const makeTransparent: OperatorFunction<ColourMatchOptions> = definePointwise<ColourMatchOptions>(
  "make-transparent",
  "make the pixels of one colour transparent",
  option.declare<ColourMatchOptions>(MATCH),
  (header, options) => replacing(options, colourChannels(header) + 1 as Channels, "a", [0, 0, 0, 0]),
);
