import { SAMPLE_BYTES } from "../../core/frame.ts";
import type { Slice } from "../../core/slice.ts";
import { defineSliceMode, type Mode, type Planes } from "../../engine/mode.ts";
import { composeKernels } from "../../kernels/compose/mod.ts";

/** ImageMagick's median: the whole pixel of middle brightness, and of an even number the darker of the two. */
export const middlePixel: Mode = defineSliceMode({
  name: "middle-pixel",
  home: "marey:lists",
  start({ arena, maxPixels, count }) {
    const keys = arena.take(Int32Array, 4 * count), winners = arena.take(Int32Array, maxPixels + 3);
    return ({ data, type, stride, pixels, channels }: Slice, { picture }: Planes): void => {
      composeKernels.findMiddlePixels(data, SAMPLE_BYTES[type], stride, count, pixels, channels, keys, winners);
      for (let p = 0, at = 0; p < pixels; p++) {
        for (let c = 0; c < channels; c++, at++) picture[at] = data[winners[p] * stride + at];
      }
    };
  },
});
