import { type Frame, headerOf } from "../../core/frame.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { defineOperator, type OperatorFunction } from "../define.ts";
import { outsideOption } from "../geometry/outside.ts";
import { interpolationOption, sampleFrame, type Sampling } from "../geometry/sampler.ts";
import * as option from "../option.ts";
import { composeInto, editableCopy } from "./composite.ts";

/** A map of shifts, and where it lies. */
export interface DisplaceOptions extends Sampling {
  /** Its red shifts across and its green down. Middle grey shifts nothing. */
  readonly map: Frame;
  /** The shifts that white stands for, in pixels: a pixel is read from so far to the right and below. */
  readonly scale: readonly [across: number, down: number];
  /** The column of the map's left edge. */
  readonly x?: number;
  /** The row of its top edge. */
  readonly y?: number;
  /** Measures the shifts from the map's centre, not from each pixel. */
  readonly absolute?: boolean;
}

/** Shifts the pixels under a map as that says. */
export const displace: OperatorFunction<DisplaceOptions> = defineOperator<DisplaceOptions>({
  name: "displace",
  home: "marey:composing",
  summary: "shift pixels by a map",
  parameters: option.declare<DisplaceOptions>({
    map: option.frame("Its red shifts across and its green down; middle grey shifts nothing", { required: true }),
    scale: option.list("The shifts that white stands for, across and down, in pixels", { required: true }),
    x: option.anyNumber("The column of the map's left edge", { default: 0 }),
    y: option.anyNumber("The row of its top edge", { default: 0 }),
    absolute: option.flag("Measure the shifts from the map's centre"),
    filter: interpolationOption("bilinear"),
    outside: outsideOption(),
  }),
  header: (header) => header,
  apply(frame, { map, scale: [across, down], x = 0, y = 0, absolute, filter = "bilinear", outside = "edge" }): Frame {
    const { width, height, data } = convertFrame(map, { channels: 3, type: "f32" });
    const part = sampleFrame(frame, { ...headerOf(frame), width, height }, { filter, outside }, (row, xs, ys) => {
      for (let column = 0, at = 3 * row * width; column < width; column++, at += 3) {
        xs[column] = x + (absolute ? (width - 1) / 2 : column) + across * (2 * data[at] - 1);
        ys[column] = y + (absolute ? (height - 1) / 2 : row) + down * (2 * data[at + 1] - 1);
      }
    });
    const result = editableCopy(frame, frame);
    composeInto(result, part, x, y, { compose: "copy" });
    return result;
  },
});
