import { createFrame, type Frame } from "../../core/frame.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { type ColourLike, parseColour } from "../colour/parse.ts";
import { colourSamples, filledFrame } from "../colour/samples.ts";
import { composeInto, composite } from "../composing/composite.ts";
import type { ComposeMethod } from "../composing/methods.ts";
import type { DifferenceOptions } from "./compare.ts";
import { flagDiffering, planePairs } from "./planes.ts";

/** How differences are shown. */
export interface MarkOptions extends DifferenceOptions {
  /** The colour over pixels that differ; a translucent red by default. */
  readonly highlight?: ColourLike;
  /** The colour over the others; a translucent white by default. */
  readonly lowlight?: ColourLike;
  /** How those are laid over the first picture; `over` by default, and `src` shows them alone. */
  readonly compose?: ComposeMethod;
}

/** The first of two pictures, paled, with the pixels marked in which the other differs. */
export function markDifferences(one: Frame, other: Frame, options: MarkOptions = {}): Frame {
  const { highlight = "#f1001ecc", lowlight = "#ffffffcc", fuzz = 0, channels, compose } = options;
  const width = Math.max(one.width, other.width), height = Math.max(one.height, other.height);
  const flags = new Uint8Array(width * height), overlay = createFrame({ width, height, channels: 4, type: one.type });
  for (const pair of planePairs(one, other, channels)) flagDiffering(pair, fuzz, flags);
  const marks = [lowlight, highlight].map((colour) => colourSamples(parseColour(colour), overlay));
  for (let i = 0; i < overlay.data.length; i++) overlay.data[i] = marks[flags[i >> 2]][i & 3];
  const base = filledFrame({ ...overlay, meta: one.meta }, [1, 1, 1, 1]);
  composeInto(base, convertFrame(one, { channels: 3 }), 0, 0);
  const marked = composite(base, { overlay, compose });
  return compose === undefined || compose === "over" ? convertFrame(marked, { channels: 3 }) : marked;
}
