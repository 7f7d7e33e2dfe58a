import { createFrame, type Frame, headerOf } from "../../core/frame.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import type { OperatorFunction } from "../define.ts";
import { type Outside, outsideOption, withMargin } from "../geometry/outside.ts";
import * as option from "../option.ts";
import { LARGEST_KERNEL } from "./convolve.ts";
import { gaussianReach } from "./gaussian.ts";
import { defineNeighbourOperator } from "./options.ts";

/** The size of a brush. */
export interface OilPaintOptions {
  /** The pixels on each side of the centre; 2 by default, and at 0. */
  readonly radius?: number;
  /** `edge` by default. */
  readonly outside?: Outside;
}

/** Gives each pixel the colour of the commonest brightness around it, which leaves patches like a brush's. */
export const oilPaint: OperatorFunction<OilPaintOptions> = defineNeighbourOperator<OilPaintOptions>({
  name: "oil-paint",
  summary: "paint in patches",
  parameters: option.declare<OilPaintOptions>({
    radius: option.number("The pixels on each side of the centre; 0 stands for 2", {
      min: 0,
      max: LARGEST_KERNEL >> 1,
      default: 2,
    }),
    outside: outsideOption(),
  }),
  header: headerOf,
  apply(frame, { radius = 0, outside }): Frame {
    const reach = gaussianReach({ sigma: 0.5, radius }, 2);
    const { width, height, channels } = frame, source = withMargin(frame, reach, reach, outside), side = 2 * reach + 1;
    const tones = convertFrame(source, { channels: 1, type: "u8" }).data, counts = new Int32Array(256);
    const result = createFrame(frame, frame.meta), stride = source.width;
    for (let y = 0, o = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        let most = 0, best = 0;
        for (let row = y * stride + x, end = row + side * stride; row < end; row += stride) {
          for (let at = row; at < row + side; at++) {
            if (++counts[tones[at]] <= most) continue;
            most++;
            best = at;
          }
        }
        counts.fill(0);
        for (let c = 0; c < channels; c++) result.data[o++] = source.data[best * channels + c];
      }
    }
    return result;
  },
});
