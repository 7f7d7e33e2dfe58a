// Looking colours up in another picture.
import { InputError } from "../../core/errors.ts";
import { colourChannels, type Frame, hasAlpha, SAMPLE_RANGE } from "../../core/frame.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { type ChannelOptions, channelsOption, chosenChannels, widenedHeader } from "../colour/channels.ts";
import type { Triple } from "../colour/hue.ts";
import { clampShare } from "../colour/numbers.ts";
import type { OperatorFunction } from "../define.ts";
import { pointReader } from "../geometry/point.ts";
import * as option from "../option.ts";
import { type Curve, lumaOf, mapSamples } from "./pixels.ts";
import { definePointwise } from "./pointwise.ts";

/** A curve for each channel, as a picture. */
export interface LookUpOptions extends ChannelOptions {
  /** Its diagonal, from the top left, gives the new values for black to white. Mostly it is one row or column. */
  readonly table: Frame;
  /** Take the table's nearest pixel, where two would be blended. */
  readonly nearest?: boolean;
}

/** A cube of colours, as a picture. */
export interface HaldOptions {
  /** A Hald picture, such as `hald:8` makes: red changes fastest, and blue slowest. */
  readonly table: Frame;
}

/** Puts each channel through the same channel of a table. A grey picture takes on the table's colours. */
export const lookUpColours: OperatorFunction<LookUpOptions> = definePointwise<LookUpOptions>(
  "look-up",
  "put each channel through a table",
  option.declare<LookUpOptions>({
    table: option.frame("Its diagonal gives the new values for black to white", { required: true }),
    nearest: option.flag("Take the table's nearest pixel, where two would be blended"),
    channels: channelsOption("rgb"),
  }),
  (header, { table, nearest, channels: letters }) => {
    const wide = widenedHeader(header, { channels: colourChannels(table) > 1 ? "r" : letters });
    const read = pointReader(table, "edge", nearest), pixel: Triple = [0.5, 0.5, 0.5];
    const curveOf = (channel: number): Curve => (value) => {
      const alpha = read(value * (table.width - 1), value * (table.height - 1), pixel);
      return channel < colourChannels(wide) ? pixel[channel] : hasAlpha(table) ? alpha : lumaOf(pixel);
    };
    const chosen = chosenChannels(wide, letters ?? "rgb");
    const curves = Array.from(
      { length: wide.channels },
      (_, channel) => chosen.includes(channel) ? curveOf(channel) : undefined,
    );
    return { channels: wide.channels, band: (band) => mapSamples(convertFrame(band, wide), curves) };
  },
);

/** Changes each colour as a Hald picture says, blending the eight nearest entries. */
export const lookUpHald: OperatorFunction<HaldOptions> = definePointwise<HaldOptions>(
  "look-up-hald",
  "put each colour through a cube of colours",
  option.declare<HaldOptions>({ table: option.frame("A Hald picture, such as `hald:8` makes", { required: true }) }),
  (header, { table }) => {
    const side = Math.round(Math.cbrt(table.width * table.height)), last = side - 1;
    if (side < 2 || side ** 3 !== table.width * table.height) {
      throw new InputError(`expected a Hald picture such as 64x64 or 512x512, got ${table.width}x${table.height}`);
    }
    const { data, channels } = table, scale = 1 / SAMPLE_RANGE[table.type], step = channels > 2 ? 1 : 0;
    const blend = (at: number, share: number): number => data[at] + (data[at + channels] - data[at]) * share;
    return {
      channels: hasAlpha(header) ? 4 : 3,
      colour(pixel): void {
        const red = clampShare(pixel[0]) * last,
          green = clampShare(pixel[1]) * last,
          blue = clampShare(pixel[2]) * last;
        const x = Math.min(last - 1, red | 0), y = Math.min(last - 1, green | 0), z = Math.min(last - 1, blue | 0);
        const row = side * channels, layer = side * row, across = red - x, down = green - y;
        for (let c = 0, at = z * layer + y * row + x * channels; c < 3; c++, at += step) {
          const front = blend(at, across) * (1 - down) + blend(at + row, across) * down;
          const back = blend(at + layer, across) * (1 - down) + blend(at + layer + row, across) * down;
          pixel[c] = (front + (back - front) * (blue - z)) * scale;
        }
      },
    };
  },
);
