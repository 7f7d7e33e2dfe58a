// What lies beyond a frame's edges.
import { createFrame, type Frame } from "../../core/frame.ts";
import { allowingPixels, DEFAULT_LIMITS } from "../../core/limits.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { type Colour, type ColourLike, parseColour } from "../colour/parse.ts";
import { channelsFor, filledFrame } from "../colour/samples.ts";
import * as option from "../option.ts";
import { copyInto, resized } from "./canvas.ts";

/** What lies beyond the edges: the nearest pixel, the picture repeated or mirrored, or a colour, as `transparent` is. */
export type Outside = "edge" | "tile" | "mirror" | "transparent" | (ColourLike & NonNullable<unknown>);

/** Declares `outside`. */
export function outsideOption(usual = "edge"): option.Option {
  return option.colour("What lies beyond the edges; also `edge`, `tile` or `mirror`", { default: usual });
}

/** The colour beyond the edges, if it is one. */
export function outsideColour(outside: Outside): Colour | undefined {
  return outside === "edge" || outside === "tile" || outside === "mirror" ? undefined : parseColour(outside);
}

/** The row or column that stands for any other, or -1 where a colour does. */
export function foldIndex(index: number, size: number, outside: Outside): number {
  if (index >= 0 && index < size) return index;
  if (outside === "edge") return index < 0 ? 0 : size - 1;
  if (outside === "tile") return (index % size + size) % size;
  if (outside !== "mirror") return -1;
  const place = (index % (2 * size) + 2 * size) % (2 * size);
  return place < size ? place : 2 * size - 1 - place;
}

/** The frame with a margin on every side. A colour is reduced to the channels that the frame has. */
export function withMargin(frame: Frame, across: number, down: number, outside: Outside = "edge"): Frame {
  // This is room to work in, not a result, so a frame right at the limit gets it too.
  const header = allowingPixels(
    frame.width * frame.height + DEFAULT_LIMITS.pixels,
    () => resized(frame, frame.width + 2 * across, frame.height + 2 * down, undefined),
  );
  const colour = outsideColour(outside);
  if (colour) {
    const result = filledFrame(header, colour);
    copyInto(result, frame, across, down);
    return result;
  }
  const result = createFrame(header, header.meta),
    { width, height, channels } = frame,
    { data } = result,
    stride = header.width * channels;
  copyInto(result, frame, across, down);
  for (let side = 0; side < 2 * across; side++) {
    const x = side < across ? side : width + side,
      shift = (across + foldIndex(x - across, width, outside) - x) * channels;
    for (let y = down; y < down + height; y++) {
      for (let at = y * stride + x * channels, end = at + channels; at < end; at++) data[at] = data[at + shift];
    }
  }
  for (let side = 0; side < 2 * down; side++) {
    const y = side < down ? side : height + side, from = (down + foldIndex(y - down, height, outside)) * stride;
    data.copyWithin(y * stride, from, from + stride);
  }
  return result;
}

/** The frame with the channels that it needs to show what lies outside. */
export function readyFor(frame: Frame, outside: Outside): Frame {
  const colour = outsideColour(outside);
  return colour ? convertFrame(frame, { channels: channelsFor(frame, colour) }) : frame;
}
