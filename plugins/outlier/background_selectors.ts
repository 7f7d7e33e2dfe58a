import {
  type Canvas,
  defineBackgroundSelector,
  type Outliers,
  type Pixel,
  type Selector,
  toSample,
} from "../../lib/plugin_api.ts";

const CROWDED = "every frame is an outlier, so one of them is the background; a higher --threshold may help";

/** One of the frames that are no outliers, drawn evenly. */
export const random: Selector = defineBackgroundSelector({
  name: "random",
  summary: "A random frame that is no outlier, which keeps the grain",
  pixel(pixel: Pixel): number {
    const others = pixel.frameCount - pixel.outlierCount;
    if (others > 0) return pixel.backgroundFrame(Math.floor(pixel.random() * others));
    pixel.warn(CROWDED);
    return Math.floor(pixel.random() * pixel.frameCount);
  },
});

/** The first frame that is no outlier. */
export const first: Selector = defineBackgroundSelector({
  name: "first",
  summary: "The first frame that is no outlier",
  pixel(pixel: Pixel): number {
    if (pixel.outlierCount < pixel.frameCount) return pixel.backgroundFrame(0);
    pixel.warn(CROWDED);
    return 0;
  },
});

/** The mean of the frames that are no outliers, or the median where there is none. */
export const average: Selector = defineBackgroundSelector({
  name: "average",
  summary: "The mean of the frames that are no outliers",
  select({ slice, median, sums, starts, frames }: Outliers, { colours }: Canvas): void {
    const { data, stride, pixels, channels, count, type } = slice;
    for (let p = 0; p < pixels; p++) {
      const from = starts[p], to = starts[p + 1], others = count - (to - from);
      for (let i = p * channels; i < (p + 1) * channels; i++) {
        let sum = sums[i];
        for (let k = from; k < to; k++) sum -= data[frames[k] * stride + i];
        colours[i] = toSample(others > 0 ? sum / others : median[i], type);
      }
    }
  },
});

/** The median of all frames. */
export const median: Selector = defineBackgroundSelector({
  name: "median",
  summary: "The median of all frames",
  select({ slice, median }: Outliers, { colours }: Canvas): void {
    for (let i = 0; i < slice.pixels * slice.channels; i++) colours[i] = toSample(median[i], slice.type);
  },
});
