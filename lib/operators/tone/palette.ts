// Reducing a picture to a few colours. Palettes hold 8 bits a sample.
import { indexColours, type IndexedPicture, mapToPalette, paintIndices } from "../../codecs/palette/mod.ts";
import {
  type Channels,
  colourChannels,
  type Frame,
  hasAlpha,
  type Header,
  headerOf,
  type Samples,
} from "../../core/frame.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { restoreChannels } from "../colour/channels.ts";
import { defineOperator, type OperatorFunction } from "../define.ts";
import * as option from "../option.ts";
import { greyHeader, greyscale } from "./colour_space.ts";
import { contrastStretch } from "./stretch.ts";
import { threshold } from "./threshold.ts";

/** Whether to dither. */
export interface DitherOptions {
  /** Spread each pixel's error over its neighbours, so that areas keep their mean colour. On by default. */
  readonly dither?: boolean;
}

/** How many colours to keep. */
export interface ReduceColoursOptions extends DitherOptions {
  /** From 1 to 65,536. */
  readonly colours: number;
}

/** The colours to use. */
export interface PaletteOptions extends DitherOptions {
  /** A picture that has them, in any order. Without alpha, it leaves the frame's own as it is. */
  readonly palette: Frame;
}

/** How far to move through the palette. */
export interface CycleOptions {
  /** Places towards the lighter colours. */
  readonly amount: number;
}

const MOST_COLOURS = 65536;
const DITHER = option.flag("Spread each pixel's error over its neighbours", { default: true });

/** Reduces a picture to a number of colours that are chosen for it. */
export const reduceColours: OperatorFunction<ReduceColoursOptions> = defineOperator<ReduceColoursOptions>({
  name: "reduce-colours",
  home: "marey:palette",
  summary: "reduce to a number of colours",
  parameters: option.declare<ReduceColoursOptions>({
    colours: option.number("How many to keep; no more than 65,536 are made", { min: 1, required: true }),
    dither: DITHER,
  }),
  header: headerOf,
  apply(frame, { colours, dither }): Frame {
    return convertFrame(paintIndices(indexColours(frame, colours, dither), frame), frame);
  },
});

function paintedHeader(header: Header, { palette }: PaletteOptions): Header {
  return {
    ...headerOf(header),
    channels: colourChannels(palette) + Number(hasAlpha(header) || hasAlpha(palette)) as Channels,
  };
}

/** Gives each pixel the nearest of another picture's colours. */
export const applyPalette: OperatorFunction<PaletteOptions> = defineOperator<PaletteOptions>({
  name: "apply-palette",
  home: "marey:palette",
  summary: "use only another picture's colours",
  parameters: option.declare<PaletteOptions>({
    palette: option.frame("A picture that has the colours, in any order", { required: true }),
    dither: DITHER,
  }),
  header: paintedHeader,
  apply(frame, options): Frame {
    const { palette } = indexColours(options.palette, MOST_COLOURS, false);
    const header = paintedHeader(frame, options),
      painted = convertFrame(paintIndices(mapToPalette(frame, palette, options.dither), header), header);
    return hasAlpha(palette) || !hasAlpha(header)
      ? painted
      : restoreChannels(painted, convertFrame(frame, header), "rgb");
  },
});

function bilevelHeader(header: Header): Header {
  return { ...greyHeader(header), channels: 1 };
}

/** The means of the dark and of the light 16-bit samples, from 0 to 1. Dithering between them keeps paper and ink clean. */
function halfMeans(samples: Samples): number[] {
  const sums = new Float64Array(2), counts = new Float64Array(2);
  for (let i = 0; i < samples.length; i++) {
    sums[samples[i] >> 15] += samples[i];
    counts[samples[i] >> 15]++;
  }
  return Array.from(sums, (sum, half) => counts[half] > 0 ? sum / counts[half] / 65535 : half);
}

/** Makes a picture of black and white alone, without alpha, after stretching its tones. */
export const monochrome: OperatorFunction<DitherOptions> = defineOperator<DitherOptions>({
  name: "monochrome",
  home: "marey:palette",
  summary: "make black and white",
  parameters: option.declare<DitherOptions>({ dither: DITHER }),
  header: bilevelHeader,
  apply(frame, { dither }): Frame {
    const grey = contrastStretch(convertFrame(greyscale(convertFrame(frame, { type: "u16" })), { channels: 1 }));
    const [dark, light] = halfMeans(grey.data), header = bilevelHeader(frame);
    if (dither === false) return convertFrame(threshold(grey, { level: (dark + light) / 2 }), header);
    const { indices } = mapToPalette(grey, {
      channels: 1,
      colours: Uint8Array.of(dark * 255 + 0.5, light * 255 + 0.5),
    });
    return convertFrame(
      paintIndices({ palette: { channels: 1, colours: Uint8Array.of(0, 255) }, indices }, header),
      header,
    );
  },
});

function asGreys(frame: Frame): IndexedPicture {
  const colours = new Uint8Array(256).map((_, grey) => grey);
  return { palette: { channels: 1, colours }, indices: convertFrame(frame, { type: "u8" }).data as Uint8Array };
}

/** Moves each pixel through the picture's palette of up to 256 colours, which runs from dark to light, and round. */
export const cycleColours: OperatorFunction<CycleOptions> = defineOperator<CycleOptions>({
  name: "cycle-colours",
  home: "marey:palette",
  summary: "move each pixel through the palette",
  parameters: option.declare<CycleOptions>({
    amount: option.number("Places towards the lighter colours", { required: true }),
  }),
  header: headerOf,
  apply(frame, { amount }): Frame {
    const { palette, indices } = frame.channels === 1 ? asGreys(frame) : indexColours(frame, 256),
      count = palette.colours.length / palette.channels;
    const shift = Math.round(amount) % count + count;
    return convertFrame(
      paintIndices({ palette, indices: indices.map((index) => (index + shift) % count) }, frame),
      frame,
    );
  },
});
