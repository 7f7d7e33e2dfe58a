import { SAMPLE_RANGE, type Samples } from "../../core/frame.ts";
import * as parameter from "../../core/parameter_types.ts";
import { toSample } from "../../core/pixel_format.ts";
import { type Slice, sliceOfFrame } from "../../core/slice.ts";
import { defineFoldMode, type Mode, type Planes } from "../../engine/mode.ts";

function bitwise(combine: (a: number, b: number) => number): (total: number, value: number) => number {
  return (total, value) => combine(Math.round(total * 65535), Math.round(value * 65535)) / 65535;
}

/** How the next value, from 0 to 1, goes into the total. */
const STEPS: Readonly<Record<string, (total: number, value: number) => number>> = {
  add: (total, value) => total + value,
  // ImageMagick takes what it has so far from the next frame.
  subtract: (total, value) => value - total,
  multiply: (total, value) => total * value,
  rms: (total, value) => total + value * value,
  and: bitwise((a, b) => a & b),
  or: bitwise((a, b) => a | b),
  xor: bitwise((a, b) => a ^ b),
};

/** Arithmetic on each sample through time. Alpha is always added. */
export const accumulate: Mode = defineFoldMode({
  name: "accumulate",
  home: "marey:lists",
  ignoresOrientation: true,
  parameters: { method: parameter.choice({ choices: Object.keys(STEPS), default: "add", help: "What to work out" }) },
  planes: ({ shape: { channels } }) => ({ totals: { channels, type: "f32" } }),
  start({ options: { method }, shape: { type, channels } }) {
    const white = SAMPLE_RANGE[type], squares = method === "rms";
    const addFrame = (values: Samples, totals: Samples, isFirst: boolean): void => {
      for (let c = 0; c < channels; c++) {
        const isAlpha = channels % 2 === 0 && c === channels - 1;
        const step = STEPS[!squares && (isFirst || isAlpha) ? "add" : method];
        for (let i = c; i < values.length; i += channels) totals[i] = step(totals[i], values[i] / white);
      }
    };
    return {
      add(slice: Slice, { totals }: Planes): void {
        for (let f = 0; f < slice.count; f++) addFrame(sliceOfFrame(slice, f), totals, slice.first + f === 0);
      },
      finish({ first: count }: Slice, { totals, picture }: Planes): void {
        for (let i = 0; i < picture.length; i++) {
          picture[i] = toSample((squares ? Math.sqrt(totals[i] / count) : totals[i]) * white, type);
        }
      },
    };
  },
});
