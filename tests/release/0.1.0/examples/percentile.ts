// marey chrono burst -o out.jpg --background ./percentile.ts --set percent=80
import { defineBackgroundSelector, parameter, type Selector, toSample } from "@marey/marey/plugin";

/** A percentile through time. A high one clears dark birds from the sky; a low one, snowflakes from a street. */
export const percentile: Selector = defineBackgroundSelector({
  name: "percentile",
  summary: "Each channel's percentile through time",
  parameters: {
    percent: parameter.number({ min: 0, max: 100, default: 75, help: "0 is the darkest, 100 the brightest" }),
  },
  select({ slice, statistics }, { colours }, { percent }): void {
    const values = statistics.quantile(slice, percent / 100);
    for (let i = 0; i < slice.pixels * slice.channels; i++) colours[i] = toSample(values[i], slice.type);
  },
});
