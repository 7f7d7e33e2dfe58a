// Colours as the samples of a frame.
import {
  type Channels,
  createFrame,
  type Frame,
  hasAlpha,
  type Header,
  type PixelFormat,
  SAMPLE_RANGE,
} from "../../core/frame.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { LUMA, toSample } from "../../core/pixel_format.ts";
import type { Colour } from "./parse.ts";

/** Whether red, green and blue are equal. */
export function isGrey(colour: Colour): boolean {
  return colour[0] === colour[1] && colour[1] === colour[2];
}

/** The channels that a frame needs to hold these colours too. */
export function channelsFor({ channels }: Pick<PixelFormat, "channels">, ...colours: Colour[]): Channels {
  const alpha = hasAlpha({ channels }) || colours.some((colour) => colour[3] < 1);
  return ((channels > 2 || !colours.every(isGrey) ? 3 : 1) + (alpha ? 1 : 0)) as Channels;
}

/** The samples of one pixel of this colour. */
export function colourSamples(colour: Colour, { channels, type }: PixelFormat): number[] {
  const grey = isGrey(colour) ? colour[0] : LUMA[0] * colour[0] + LUMA[1] * colour[1] + LUMA[2] * colour[2];
  const values = (channels > 2 ? colour : [grey, colour[3]]).slice(0, channels);
  return values.map((value) => toSample(value * SAMPLE_RANGE[type], type));
}

/** The colour of a pixel. */
export function colourAt(frame: Frame, x: number, y: number): Colour {
  const { channels, data } = frame, at = (y * frame.width + x) * channels, range = SAMPLE_RANGE[frame.type];
  const step = channels > 2 ? 1 : 0, alpha = hasAlpha(frame) ? data[at + channels - 1] / range : 1;
  return [data[at] / range, data[at + step] / range, data[at + 2 * step] / range, alpha];
}

/** Overwrites a rectangle, which must lie on the frame. */
export function fillRectangle(frame: Frame, { x, y, width, height }: Rectangle, colour: Colour): void {
  if (width <= 0 || height <= 0) return;
  const { channels, data } = frame, stride = frame.width * channels;
  const start = y * stride + x * channels, length = width * channels;
  data.set(colourSamples(colour, frame), start);
  for (let done = channels; done < length; done *= 2) {
    data.copyWithin(start + done, start, start + Math.min(done, length - done));
  }
  for (let row = 1; row < height; row++) data.copyWithin(start + row * stride, start, start + length);
}

/** A new frame of one colour, in exactly the header's format. */
export function filledFrame(header: Header, colour: Colour): Frame {
  const frame = createFrame(header, header.meta);
  fillRectangle(frame, { x: 0, y: 0, width: frame.width, height: frame.height }, colour);
  return frame;
}
