// The times under the poses of a row or a grid.
import type { Point } from "../../core/geometry.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { textFrame } from "../../operators/drawing/made/text.ts";
import type { ClipJob } from "../../register/layout.ts";
import type { Stack } from "./stack.ts";

/** The height of a caption's strip as a share of a pose's size, but at least in pixels; and of its letters in that. */
const STRIP_SHARE = 0.11, LEAST_STRIP = 14, LETTER_SHARE = 0.62;

/** What white captions stand on, and the rules of a grid. */
export const STRIP_COLOUR = [0.07, 0.065, 0.06, 1] as const;

export function stripHeight(poseSize: number): number {
  return Math.max(LEAST_STRIP, Math.round(STRIP_SHARE * poseSize));
}

/** Seconds from the first pose, where the frames have times that tell them apart; else the frames' numbers. */
export function captionsOf({ clip, job }: ClipJob<unknown>, positions: readonly number[]): string[] {
  const times = positions.map((position) => {
    const { time, taken = NaN } = clip.items[position].header!.meta;
    return time ?? taken / 1000;
  });
  const shortest = Math.min(...times.slice(1).map((time, i) => time - times[i]));
  if (!(shortest > 0) || Number.isNaN(times[0])) return positions.map((position) => String(position + job.offset));
  return times.map((time) => `${(time - times[0]).toFixed(shortest < 0.02 ? 3 : 2)} s`);
}

/** Writes a caption in a strip, given the middle of its upper edge. */
export function addCaption(
  stack: Stack,
  text: string,
  [x, y]: Point,
  strip: number,
  fill: string,
  { job }: ClipJob<unknown>,
): void {
  const letters = textFrame({ text, pointSize: LETTER_SHARE * strip, fill, background: "none" });
  const frame = convertFrame(letters, { channels: 4, type: job.shape.type });
  stack.add({ frame, x: Math.round(x - frame.width / 2), y: Math.round(y + (strip - frame.height) / 2) }, {
    name: text,
  });
}
