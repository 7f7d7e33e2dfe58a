// Growing and shrinking the light parts of a picture.
import { UsageError } from "../../core/errors.ts";
import type { Frame } from "../../core/frame.ts";
import type { OperatorFunction } from "../define.ts";
import * as option from "../option.ts";
import { checkKernel } from "./convolve.ts";
import { defineFilter, type NeighbourOptions, neighbourOptions } from "./options.ts";
import { extremeOfTaps, tapsOf } from "./taps.ts";

/** A method and the shape that it works with. Only the colours are changed by default. */
export interface MorphologyOptions extends NeighbourOptions {
  /**
   * `dilate` grows what is light and `erode` shrinks it. `open` erodes and dilates, `close` does the reverse, and
   * `smooth` does both. The others are differences: `edge` of dilated and eroded, and `edgeOut`, `edgeIn`, `topHat`
   * and `bottomHat` of the picture and its dilated, eroded, opened and closed form.
   */
  readonly method:
    | "dilate"
    | "erode"
    | "open"
    | "close"
    | "smooth"
    | "edge"
    | "edgeIn"
    | "edgeOut"
    | "topHat"
    | "bottomHat";
  /** Rows of numbers; those of at least 0.5 make the shape. */
  readonly kernel: readonly (readonly number[])[];
  /** How often each dilation and erosion is done; 1 by default. */
  readonly iterations?: number;
}

type Change = (frame: Frame) => Frame;

function difference(a: Frame, b: Frame): Frame {
  return { ...a, data: a.data.map((value, i) => Math.abs(value - b.data[i])) };
}

const METHODS: Readonly<Record<MorphologyOptions["method"], (frame: Frame, dilate: Change, erode: Change) => Frame>> = {
  dilate: (frame, dilate) => dilate(frame),
  erode: (frame, _, erode) => erode(frame),
  open: (frame, dilate, erode) => dilate(erode(frame)),
  close: (frame, dilate, erode) => erode(dilate(frame)),
  smooth: (frame, dilate, erode) => erode(dilate(dilate(erode(frame)))),
  edge: (frame, dilate, erode) => difference(dilate(frame), erode(frame)),
  edgeIn: (frame, _, erode) => difference(frame, erode(frame)),
  edgeOut: (frame, dilate) => difference(frame, dilate(frame)),
  topHat: (frame, dilate, erode) => difference(frame, dilate(erode(frame))),
  bottomHat: (frame, dilate, erode) => difference(frame, erode(dilate(frame))),
};

/** Dilates or erodes each channel, or does both in turn. */
export const morphology: OperatorFunction<MorphologyOptions> = defineFilter<MorphologyOptions>(
  "morphology",
  "dilate, erode, open or close",
  option.declare<MorphologyOptions>({
    method: option.choice("What to do, as in `-morphology`", Object.keys(METHODS), { required: true }),
    kernel: option.list("Rows of numbers; those of at least 0.5 make the shape", { required: true }),
    iterations: option.number("How often each dilation and erosion is done", { min: 1, max: 10000, default: 1 }),
    ...neighbourOptions("rgb"),
  }),
  (frame, { method, kernel, iterations = 1, outside }) => {
    const shape = tapsOf(checkKernel(kernel)).filter(({ weight }) => weight >= 0.5);
    if (shape.length === 0) throw new UsageError("expected a kernel with a number of at least 0.5, got none");
    const mirrored = shape.map((tap) => ({ ...tap, x: -tap.x, y: -tap.y }));
    const repeated = (sign: 1 | -1): Change => (changed) => {
      for (let done = 0; done < iterations; done++) {
        changed = extremeOfTaps(changed, sign > 0 ? mirrored : shape, sign, outside);
      }
      return changed;
    };
    return METHODS[method](frame, repeated(1), repeated(-1));
  },
);
