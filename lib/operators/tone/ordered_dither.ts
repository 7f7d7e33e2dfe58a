import { type Frame, SAMPLE_RANGE } from "../../core/frame.ts";
import { toSample } from "../../core/pixel_format.ts";
import { type ChannelOptions, channelsOption, chosenChannels, widened, widenedHeader } from "../colour/channels.ts";
import { clampShare } from "../colour/numbers.ts";
import type { OperatorFunction } from "../define.ts";
import * as option from "../option.ts";
import { defineToneOperator } from "./precision.ts";

/** A pattern and the levels that it mixes. */
export interface OrderedDitherOptions extends ChannelOptions {
  /** No pattern, a chequerboard, or a dispersed one of that size; `o8x8` by default. */
  readonly pattern?: "threshold" | "checks" | "o2x2" | "o3x3" | "o4x4" | "o8x8";
  /** Evenly spaced levels a channel; 2 by default. */
  readonly levels?: number;
}

/** The order in which the cells of a square turn light, row by row, from 0. */
type Pattern = readonly (readonly number[])[];

/** Bayer's pattern of twice the size. */
function doubled(pattern: Pattern): Pattern {
  const half = (left: number, right: number): Pattern =>
    pattern.map((row) => [left, right].flatMap((offset) => row.map((cell) => 4 * cell + offset)));
  return [...half(0, 2), ...half(3, 1)];
}

function transposed(pattern: Pattern): Pattern {
  return pattern.map((row, y) => row.map((_, x) => pattern[x][y]));
}

const PATTERNS: Readonly<Record<string, () => Pattern>> = {
  threshold: () => [[0]],
  checks: () => [[0, 1], [1, 0]],
  o2x2: () => doubled([[0]]),
  o3x3: () => [[2, 6, 3], [5, 0, 8], [1, 7, 4]],
  o4x4: () => doubled(doubled([[0]])),
  o8x8: () => transposed(doubled(doubled(doubled([[0]])))),
};

/** Rounds each channel to a few levels in a fixed pattern, which stays still from frame to frame. */
export const orderedDither: OperatorFunction<OrderedDitherOptions> = defineToneOperator<OrderedDitherOptions>({
  name: "ordered-dither",
  summary: "round to a few levels in a fixed pattern",
  parameters: option.declare<OrderedDitherOptions>({
    pattern: option.choice("No pattern, a chequerboard, or a dispersed one of that size", Object.keys(PATTERNS), {
      default: "o8x8",
    }),
    levels: option.number("Evenly spaced levels a channel", { min: 2, default: 2 }),
    channels: channelsOption("rgb"),
  }),
  header: widenedHeader,
  apply(given, options): Frame {
    const pattern = PATTERNS[options.pattern ?? "o8x8"](),
      cells = Math.max(...pattern.flat()) + 1;
    const steps = Math.floor(options.levels ?? 2) - 1, frame = widened(given, options);
    const { width, height, channels, type } = frame, data = frame.data.slice(), range = SAMPLE_RANGE[type];
    for (const channel of chosenChannels(frame, options.channels ?? "rgb")) {
      for (let y = 0, at = channel; y < height; y++) {
        const row = pattern[y % pattern.length];
        for (let x = 0; x < width; x++, at += channels) {
          const tone = Math.floor(clampShare(data[at] / range) * (steps * cells + 1));
          const level = Math.floor(tone / cells) + (tone % cells > row[x % row.length] ? 1 : 0);
          data[at] = toSample(Math.min(1, level / steps) * range, type);
        }
      }
    }
    return { ...frame, data };
  },
});
