// marey chrono burst -o out.jpg --outlier ./time_colour.ts --set strength=0.8
import { defineOutlierSelector, type Paint, parameter, type Selector } from "@marey/marey/plugin";

/** Tints each outlier by its time, from blue at the start to red at the end. */
export const timeColour: Selector = defineOutlierSelector({
  name: "time-colour",
  summary: "Tints each outlier by its time, from blue to red",
  parameters: { strength: parameter.number({ min: 0, max: 1, default: 0.6, help: "How much of the tint shows" }) },
  pixel(pixel, { strength }): Paint[] {
    const colours = pixel.channels < 3 ? 1 : 3;
    return Array.from({ length: pixel.outlierCount }, (_, outlier) => {
      const frame = pixel.frame(outlier), time = frame / Math.max(1, pixel.frameCount - 1);
      const tint = [time, 1 - Math.abs(2 * time - 1), 1 - time];
      const colour = Array.from({ length: pixel.channels }, (_, c) => {
        const value = pixel.value(frame, c);
        return c < colours ? value + (tint[c] * pixel.range - value) * strength : value;
      });
      return { colour, blend: pixel.blend(outlier) };
    });
  },
});
