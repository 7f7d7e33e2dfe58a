// Between one picture and a grey picture for each channel.
import { InputError, UsageError } from "../../core/errors.ts";
import { createFrame, type Frame, SAMPLE_RANGE } from "../../core/frame.ts";
import { convertFrame, richestFormat } from "../../core/pixel_format.ts";
import type { Triple } from "../colour/hue.ts";
import { checkChoice } from "../colour/numbers.ts";
import type { OperatorFunction } from "../define.ts";
import { inSpace } from "./colour_space.ts";
import { definePointwise } from "./pointwise.ts";

/** One channel. */
export interface ExtractChannelOptions {
  /** Its letter. Grey stands for each colour, and a frame without alpha is opaque. In CMYK, `rgbk` are the inks. */
  readonly channel: "r" | "g" | "b" | "k" | "a";
}

const POSITIONS = { r: 0, g: 1, b: 2, a: 3 };

/** How much cyan, magenta or yellow a colour needs once black has taken what it can; at -1, that black. */
function inkOf(pixel: Triple, position: number): number {
  const lightest = Math.max(pixel[0], pixel[1], pixel[2]);
  return position < 0 ? 1 - lightest : lightest > 0 ? 1 - pixel[position] / lightest : 0;
}

/** Gives one channel as a grey picture. */
export const extractChannel: OperatorFunction<ExtractChannelOptions> = definePointwise<ExtractChannelOptions>(
  "extract-channel",
  "give one channel as a grey picture",
  ({ meta: { icc: _colourProfile, ...meta } }, { channel }) => {
    const inks = meta.colourSpace === "cmyk",
      position = checkChoice("channel", channel, inks ? { ...POSITIONS, k: -1 } : POSITIONS);
    return {
      channels: 1,
      meta: inSpace(meta, "srgb"),
      colour(pixel, alpha): void {
        pixel[0] = position === 3 ? alpha : inks ? inkOf(pixel, position) : pixel[position];
      },
    };
  },
);

/** Makes one picture whose channels, named by letters out of `rgba`, are the luma of these. The others are 0. */
export function combineChannels(planes: readonly Frame[], channels = "rgb"): Frame {
  if (planes.length === 0) throw new UsageError("expected pictures to combine, got none");
  const [{ width, height, meta }] = planes, { type } = richestFormat(planes), step = channels.includes("a") ? 4 : 3;
  const result = createFrame({ width, height, type, channels: step }, meta), out = result.data;
  for (let i = 3; step === 4 && i < out.length; i += 4) out[i] = SAMPLE_RANGE[type];
  for (const [index, plane] of planes.slice(0, channels.length).entries()) {
    if (plane.width !== width || plane.height !== height) {
      throw new InputError(`expected channels of ${width}x${height} to combine, got ${plane.width}x${plane.height}`);
    }
    const { data } = convertFrame(plane, { channels: 1, type }),
      first = checkChoice("a channel", channels[index], POSITIONS);
    for (let i = 0; i < data.length; i++) out[first + i * step] = data[i];
  }
  return result;
}
