import { type Frame, hasAlpha, type Header, pageOf } from "../../core/frame.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { colourMatcher } from "../colour/fuzz.ts";
import { colourAt, filledFrame } from "../colour/samples.ts";
import { defineOperator, type OperatorFunction } from "../define.ts";
import * as option from "../option.ts";
import { resized } from "./canvas.ts";
import { crop } from "./crop.ts";

/** What counts as margin. */
export interface TrimOptions {
  /** How far, from 0 to 1, a colour may be from the corner's. */
  readonly fuzz?: number;
}

/** What is left without the margins that have the corners' colours; `undefined` if nothing is. */
export function contentBounds(frame: Frame, { fuzz = 0 }: TrimOptions = {}): Rectangle | undefined {
  const { width, height } = frame;
  const [likeTopLeft, likeTopRight, likeBottomLeft] = [[0, 0], [width - 1, 0], [0, height - 1]]
    .map(([x, y]) => colourMatcher(frame, colourAt(frame, x, y), fuzz));
  const plain = (like: (pixel: number) => boolean, first: number, step: number, count: number): boolean => {
    for (let i = 0; i < count; i++) if (!like(first + i * step)) return false;
    return true;
  };
  let left = 0, top = 0, right = width, bottom = height;
  while (left < width && plain(likeTopLeft, left, width, height)) left++;
  while (top < height && plain(likeTopLeft, top * width, 1, width)) top++;
  while (right > left && plain(likeTopRight, right - 1, width, height)) right--;
  while (bottom > top && plain(likeBottomLeft, (bottom - 1) * width, 1, width)) bottom--;
  return right > left && bottom > top ? { x: left, y: top, width: right - left, height: bottom - top } : undefined;
}

/** What stands for a picture of which nothing is left: one transparent pixel, just off the page. */
export function emptyPicture(header: Header): Frame {
  const channels = hasAlpha(header) ? header.channels : header.channels === 1 ? 2 : 4;
  return filledFrame({ ...resized(header, 1, 1, { ...pageOf(header), x: -1, y: -1 }), channels }, [1, 1, 1, 0]);
}

/** Removes the margins that have the corners' colours, and records in `meta.page` where the rest lay. */
export const trim: OperatorFunction<TrimOptions> = defineOperator<TrimOptions>({
  name: "trim",
  home: "marey:geometry",
  summary: "remove plain margins",
  parameters: option.declare<TrimOptions>({
    fuzz: option.anyNumber("How far, from 0 to 1, a colour may be from the corner's", { default: 0 }),
  }),
  apply(frame, options): Frame {
    const bounds = contentBounds(frame, options);
    return bounds ? crop(frame, { ...bounds, keepPage: true }) : emptyPicture(frame);
  },
});
