/**
 * An outlier selector in one file that runs wherever marey does, since it imports nothing but types.
 *
 * ```sh
 * marey chrono demo: -o out.jpg --outlier examples/brightest.ts --set channel=2
 * ```
 *
 * @module
 */
import type * as Marey from "@marey/marey/plugin";

export default ({ defineOutlierSelector, parameter }: typeof Marey): Marey.Definition[] => [
  defineOutlierSelector({
    name: "brightest",
    summary: "The outlier that is brightest in one channel",
    parameters: { channel: parameter.integer({ min: 0, max: 2, default: 0, help: "0 is red, 2 is blue" }) },
    pixel(pixel, { channel }) {
      const value = (outlier: number): number => pixel.value(pixel.frame(outlier), channel);
      let best = 0;
      for (let k = 1; k < pixel.outlierCount; k++) if (value(k) > value(best)) best = k;
      return best;
    },
  }),
];
