// Between one picture and a grey picture for each channel.
import { InputError, UsageError } from "../../core/errors.ts";
import { createFrame, type Frame, hasAlpha, type Header, SAMPLE_RANGE } from "../../core/frame.ts";
import { inkOf } from "../../core/inks.ts";
import { convertFrame, richestFormat, toSample } from "../../core/pixel_format.ts";
import { checkChoice } from "../colour/numbers.ts";
import { type ColourLike, parseColour } from "../colour/parse.ts";
import { filledFrame } from "../colour/samples.ts";
import type { OperatorFunction } from "../define.ts";
import * as option from "../option.ts";
import { inSpace } from "./colour_space.ts";
import { fillPixel } from "./pixels.ts";
import { definePointwise, type Pointwise } from "./pointwise.ts";

/** One channel. */
export interface ExtractChannelOptions {
  /** Its letter. Grey stands for each colour, and a frame without alpha is opaque. In CMYK, `rgbk` are the inks. */
  readonly channel: "r" | "g" | "b" | "k" | "a";
}

const POSITIONS = { r: 0, g: 1, b: 2, a: 3 };

function planeOf(frame: Frame, first: number): Frame {
  const result = createFrame({ ...frame, channels: 1 }), out = result.data, { data, channels } = frame;
  for (let i = 0; i < out.length; i++) out[i] = data[first + i * channels];
  return result;
}

/** The work of taking one channel out of frames with this header. */
export function extracting(header: Header, channel: string): Pointwise {
  const { icc: _colourProfile, colours: _declared, ...meta } = header.meta;
  const inks = meta.colourSpace === "cmyk",
    position = checkChoice("channel", channel, inks ? { ...POSITIONS, k: -1 } : POSITIONS);
  const grey = { channels: 1, meta: inSpace(meta, "srgb") } as const;
  if (inks && channel !== "a") return { ...grey, colour: (pixel) => fillPixel(pixel, inkOf(pixel, position)) };
  if (channel === "a" && !hasAlpha(header)) return { ...grey, colour: fillPixel };
  const first = channel === "a" ? header.channels - 1 : header.channels > 2 ? position : 0;
  return { ...grey, band: (band) => planeOf(band, first) };
}

/** Gives one channel as a grey picture. */
export const extractChannel: OperatorFunction<ExtractChannelOptions> = definePointwise<ExtractChannelOptions>(
  "extract-channel",
  "give one channel as a grey picture",
  option.declare<ExtractChannelOptions>({
    channel: option.choice("Its letter; in CMYK, `r`, `g`, `b` and `k` are the inks", [..."rgbka"], { required: true }),
  }),
  (header, { channel }) => extracting(header, channel),
);

/** Which channel each picture becomes. */
export interface CombineOptions {
  /** Letters out of `rgba`, one for each picture; `rgb` by default. With `k`, `rgbk` are the inks of CMYK. */
  readonly channels?: string;
  /** The colour that gives the other channels; black by default. */
  readonly background?: ColourLike;
}

/** Makes one picture whose channels are the luma of several. */
export function combineChannels(
  planes: readonly Frame[],
  { channels = "rgb", background = "black" }: CombineOptions = {},
): Frame {
  if (planes.length === 0) throw new UsageError("expected pictures to combine, got none");
  const [{ width, height, meta }] = planes, { type } = richestFormat(planes), step = channels.includes("a") ? 4 : 3;
  const result = filledFrame({ width, height, type, channels: step, meta }, parseColour(background)), out = result.data;
  const greys = new Map(
    planes.slice(0, channels.length).map((plane, index) => {
      if (plane.width === width && plane.height === height) {
        return [channels[index], convertFrame(plane, { channels: 1, type }).data];
      }
      throw new InputError(`expected channels of ${width}x${height} to combine, got ${plane.width}x${plane.height}`);
    }),
  );
  const black = greys.get("k"), range = SAMPLE_RANGE[type];
  greys.delete("k");
  for (const [letter, grey] of greys) {
    const first = checkChoice("a channel", letter, POSITIONS), inks = black && letter !== "a";
    for (let i = 0; i < grey.length; i++) {
      out[first + i * step] = inks ? toSample((range - grey[i]) * (1 - black[i] / range), type) : grey[i];
    }
  }
  return result;
}
