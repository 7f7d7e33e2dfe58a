// The weighted mean of frames, with weights that are given for each cell and interpolated between.
import {
  colourChannels,
  hasAlpha,
  type PixelFormat,
  SAMPLE_BYTES,
  SAMPLE_RANGE,
  type Samples,
} from "../../core/frame.ts";
import type { Size } from "../../core/geometry.ts";
import { clamp } from "../../core/numbers.ts";
import type { Parameter } from "../../core/parameters.ts";
import { toSample } from "../../core/pixel_format.ts";
import { type Slice, sliceOfFrame } from "../../core/slice.ts";
import { defineFoldMode, type FoldMode } from "../../engine/mode.ts";
import { sceneKernels } from "../../kernels/scene/mod.ts";
import * as parameter from "../../core/parameter_types.ts";

/** The weights of some frames. */
export interface Weighting {
  readonly cells: Size;
  /** The side of a cell, in the frames' pixels. */
  readonly side: number;
  readonly weights: readonly Float32Array[];
}

/** Adds a slice's frames to its sums. `line` has room for three values more than a row has cells. */
export function addSlice(
  slice: Slice,
  { cells, side, weights }: Weighting,
  line: Float32Array,
  sums: Float32Array,
): void {
  const { width, channels, start } = slice, size = SAMPLE_BYTES[slice.type];
  for (let done = 0; done < slice.pixels;) {
    const y = Math.floor((start + done) / width), x = start + done - y * width;
    const pixels = Math.min(width - x, slice.pixels - done), row = clamp((y + 0.5) / side - 0.5, 0, cells.height - 1);
    const upper = Math.floor(row) * cells.width, lower = Math.ceil(row) * cells.width, down = row - Math.floor(row);
    for (let f = 0; f < slice.count; f++) {
      const own = weights[slice.first + f];
      // The line starts a cell before the picture, so that every pixel lies between two of its values.
      for (let i = 0; i < line.length; i++) {
        const column = clamp(i - 1, 0, cells.width - 1);
        line[i] = own[upper + column] + (own[lower + column] - own[upper + column]) * down;
      }
      const data = sliceOfFrame(slice, f).subarray(done * channels, (done + pixels) * channels);
      const target = sums.subarray(done * 4, (done + pixels) * 4);
      sceneKernels.addWeighted(data, size, channels, pixels, line, (x + 0.5) / side + 0.5, 1 / side, target);
    }
    done += pixels;
  }
}

/** Writes the means. A pixel that no frame covers is transparent. */
export function storeMeans(sums: Float32Array, picture: Samples, format: PixelFormat): void {
  const { channels, type } = format, colours = colourChannels(format), alpha = hasAlpha(format);
  for (let i = 0, o = 0; i < sums.length; i += 4, o += channels) {
    if (sums[i + 3] === 0) continue;
    for (let c = 0; c < colours; c++) picture[o + c] = toSample(sums[i + c] / sums[i + 3], type);
    if (alpha) picture[o + colours] = SAMPLE_RANGE[type];
  }
}

/** Merges frames at their full size, on all threads. */
export const mergeFrames: FoldMode<{ weighting: Parameter<Weighting | undefined> }> = defineFoldMode({
  name: "merging",
  home: "marey:scene",
  parameters: {
    weighting: parameter.custom({ syntax: "", help: "The frames' weights", read: (given) => given as Weighting }),
  },
  planes: () => ({ sums: { channels: 4, type: "f32" } }),
  start({ options, arena }) {
    const weighting = options.weighting!, line = arena.take(Float32Array, weighting.cells.width + 3);
    return {
      add: (slice, { sums }) => addSlice(slice, weighting, line, sums as Float32Array),
      finish: (slice, { sums, picture }) => storeMeans(sums as Float32Array, picture, slice),
    };
  },
});
