// Choosing the channels that an operator changes.
import { UsageError } from "../../core/errors.ts";
import { type Channels, type Frame, hasAlpha, type Header, headerOf } from "../../core/frame.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import * as option from "../option.ts";

/** The option of every operator that can leave some channels as they are. */
export interface ChannelOptions {
  /** Letters out of `rgba`. Choosing only some of `rgb` makes a grey frame colour; `a` needs a frame with alpha. */
  readonly channels?: string;
}

/** Declares `channels`. */
export function channelsOption(usual?: string): option.Option {
  return option.text("The channels to change, as letters out of `rgba`", { default: usual });
}

/** The header with the channels that the choice needs. */
export function widenedHeader(header: Header, { channels }: ChannelOptions): Header {
  if (channels !== undefined && !/^[rgba]*$/.test(channels)) {
    throw new UsageError(`expected channels as letters out of rgba, got "${channels}"`);
  }
  const some = channels !== undefined && new Set(channels.replaceAll("a", "")).size % 3 !== 0;
  return {
    ...headerOf(header),
    channels: some && header.channels < 3 ? header.channels + 2 as Channels : header.channels,
  };
}

/** The frame with the channels that the choice needs. */
export function widened(frame: Frame, options: ChannelOptions): Frame {
  return convertFrame(frame, widenedHeader(frame, options));
}

/** The positions, in a pixel of a widened frame, of the chosen channels. */
export function chosenChannels(header: Pick<Header, "channels">, letters: string): number[] {
  const own = (header.channels > 2 ? "rgb" : "r") + (hasAlpha(header) ? "a" : "");
  return [...own].flatMap((letter, index) => letters.includes(letter) ? [index] : []);
}

/** Puts the channels that were not chosen back into `result`, a new frame of the source's shape. */
export function restoreChannels(result: Frame, source: Frame, letters: string): Frame {
  const chosen = chosenChannels(source, letters), { channels, data } = source, out = result.data;
  for (let c = 0; c < channels; c++) {
    if (!chosen.includes(c)) { for (let i = c; i < data.length; i += channels) out[i] = data[i]; }
  }
  return result;
}
