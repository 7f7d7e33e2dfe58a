// marey chrono sunset -o out.jpg --mode ./slit_scan.ts --set direction=down
import { defineSliceMode, type Mode, parameter, toSample } from "@marey/marey/plugin";

/** Time runs across the picture: each column, or row, is from its own moment. */
export const slitScan: Mode = defineSliceMode({
  name: "slit-scan",
  summary: "Takes each column or row from its own moment",
  parameters: {
    direction: parameter.choice({ choices: ["right", "down"], default: "right", help: "Where later moments lie" }),
  },
  start: ({ options }) => ({ data, stride, start, pixels, width, height, channels, type, count }, { picture }) => {
    for (let p = 0; p < pixels; p++) {
      const x = (start + p) % width, y = Math.floor((start + p) / width);
      const time = (count - 1) * (options.direction === "right" ? x / (width - 1 || 1) : y / (height - 1 || 1));
      const before = Math.floor(time) * stride, after = Math.ceil(time) * stride;
      for (let i = p * channels; i < (p + 1) * channels; i++) {
        picture[i] = toSample(data[before + i] + (data[after + i] - data[before + i]) * (time % 1), type);
      }
    }
  },
});
