import { defineOutlierSelector, type Paint, type Pixel, ramp, type Selector } from "../../lib/plugin_api.ts";

/** The outlier that is furthest from the median; the earliest on a tie. */
export const extreme: Selector = defineOutlierSelector({
  name: "extreme",
  summary: "The outlier furthest from the median",
  pixel(pixel: Pixel): number {
    let furthest = 0, most = pixel.squaredDistance(0);
    for (let k = 1; k < pixel.outlierCount; k++) {
      const square = pixel.squaredDistance(k);
      if (square > most) {
        furthest = k;
        most = square;
      }
    }
    return furthest;
  },
});

/** The outliers' mean colour, at their mean distance and their mean fade. */
export const average: Selector = defineOutlierSelector({
  name: "average",
  summary: "The mean of all outliers",
  pixel(pixel: Pixel): Paint | number {
    const count = pixel.outlierCount;
    if (count === 1) return 0;
    let distance = 0, fade = 0;
    for (let k = 0; k < count; k++) {
      distance += pixel.distance(k);
      fade += pixel.fade(pixel.frame(k));
    }
    const colour: number[] = new Array(pixel.channels);
    for (let c = 0; c < pixel.channels; c++) {
      let sum = 0;
      for (let k = 0; k < count; k++) sum += pixel.value(pixel.frame(k), c);
      colour[c] = pixel.round(sum / count);
    }
    return { colour, blend: fade / count * ramp(distance / count, pixel.threshold) };
  },
});

function allOutliers(count: number, backwards: boolean): number[] {
  const order: number[] = new Array(count);
  for (let k = 0; k < count; k++) order[k] = backwards ? count - 1 - k : k;
  return order;
}

/** All outliers, later ones on top. */
export const forward: Selector = defineOutlierSelector({
  name: "forward",
  summary: "All outliers in turn, later ones on top",
  pixel: (pixel: Pixel): number[] => allOutliers(pixel.outlierCount, false),
});

/** All outliers, earlier ones on top. */
export const backward: Selector = defineOutlierSelector({
  name: "backward",
  summary: "All outliers in turn, earlier ones on top",
  pixel: (pixel: Pixel): number[] => allOutliers(pixel.outlierCount, true),
});

/** The earliest outlier. */
export const first: Selector = defineOutlierSelector({
  name: "first",
  summary: "The earliest outlier",
  pixel: (): number => 0,
});

/** The latest outlier. */
export const last: Selector = defineOutlierSelector({
  name: "last",
  summary: "The latest outlier",
  pixel: (pixel: Pixel): number => pixel.outlierCount - 1,
});
