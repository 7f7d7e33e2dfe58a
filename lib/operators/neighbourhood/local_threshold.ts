import { createFrame, SAMPLE_RANGE } from "../../core/frame.ts";
import type { OperatorFunction } from "../define.ts";
import { withMargin } from "../geometry/outside.ts";
import * as option from "../option.ts";
import { defineFilter } from "./options.ts";
import { WINDOW, type WindowOptions, windowSides } from "./statistic.ts";

/** A window, and how far above its mean white begins. Only the colours are changed by default. */
export interface LocalThresholdOptions extends WindowOptions {
  /** From -1 to 1; 0 by default. */
  readonly offset?: number;
}

/** Makes each sample white if it is above the mean of the window around it, and else black. */
export const localThreshold: OperatorFunction<LocalThresholdOptions> = defineFilter<LocalThresholdOptions>(
  "local-threshold",
  "make black and white by the mean of each window",
  option.declare<LocalThresholdOptions>({
    offset: option.number("How far above the mean white begins, as a level", { default: 0 }),
    ...WINDOW,
  }),
  (frame, options) => {
    const [across, down] = windowSides(options),
      { width, height, channels, data } = frame,
      white = SAMPLE_RANGE[frame.type];
    const source = withMargin(frame, across >> 1, down >> 1, options.outside), stride = source.width * channels;
    const offset = (options.offset ?? 0) * white,
      size = across * down,
      result = createFrame(frame);
    // Sums of whole numbers in doubles are exact, so a plain area is never a rounding error above its own mean.
    const columns = new Float64Array(stride), reach = (across - 1) * channels;
    const addRow = (y: number, sign: number): void => {
      for (let i = 0; i < stride; i++) columns[i] += sign * source.data[y * stride + i];
    };
    for (let y = 0; y < down - 1; y++) addRow(y, 1);
    for (let y = 0, row = 0; y < height; y++, row += width * channels) {
      addRow(y + down - 1, 1);
      for (let channel = 0; channel < channels; channel++) {
        let sum = 0;
        for (let i = channel; i < reach; i += channels) sum += columns[i];
        for (let i = channel; i < width * channels; i += channels) {
          sum += columns[i + reach];
          result.data[row + i] = (data[row + i] - offset) * size > sum ? white : 0;
          sum -= columns[i];
        }
      }
      addRow(y, -1);
    }
    return result;
  },
);
