// The `extreme` selector as a user would write it, to compare with the built-in.
import { defineOutlierSelector, type Selector } from "../mod.ts";

export const furthest: Selector = defineOutlierSelector({
  name: "furthest",
  pixel(pixel): number {
    let best = 0;
    for (let k = 1; k < pixel.outlierCount; k++) if (pixel.distance(k) > pixel.distance(best)) best = k;
    return best;
  },
});
