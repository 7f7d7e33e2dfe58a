import type { RowReader } from "../core/codec.ts";
import { createFrame, type Frame, hasAlpha, type PixelFormat, SAMPLE_RANGE, type Samples } from "../core/frame.ts";
import { toSample } from "../core/pixel_format.ts";
import { defineOperator, type OperatorFunction } from "../operators/define.ts";

/** For each colour channel, what evenly spaced values from black (0) to white (1) become. */
export type ToneCurves = readonly (readonly number[])[];

export const CURVE_POINTS = 65;

/** Interpolates a curve, and extends it in a straight line past its ends. */
export function curveAt(curve: readonly number[], value: number): number {
  const place = value * (curve.length - 1), before = Math.max(0, Math.min(curve.length - 2, place | 0));
  return curve[before] + (curve[before + 1] - curve[before]) * (place - before);
}

function lookUpThree(table: Uint16Array, size: number, channels: number, from: Samples, to: Samples): void {
  for (let i = 0, green = size, blue = 2 * size; i < from.length; i += channels) {
    to[i] = table[from[i]];
    to[i + 1] = table[green + from[i + 1]];
    to[i + 2] = table[blue + from[i + 2]];
  }
}

/** A function that puts samples through the curves. It may work in place. */
function toner(format: PixelFormat, curves: ToneCurves): (from: Samples, to: Samples) => void {
  const { channels, type } = format, range = SAMPLE_RANGE[type], size = range + 1;
  const table = new Uint16Array(type === "f32" ? 0 : size * curves.length);
  for (let i = 0; i < table.length; i++) {
    table[i] = toSample(curveAt(curves[Math.floor(i / size)], i % size / range) * range, type);
  }
  return (from, to) => {
    if (hasAlpha(format) && from !== to) to.set(from);
    if (type !== "f32" && curves.length === 3) return lookUpThree(table, size, channels, from, to);
    curves.forEach((curve, c) => {
      for (let i = c; i < from.length; i += channels) {
        const value = from[i];
        to[i] = type !== "f32" ? table[value] : value > 1 ? value * curve[curve.length - 1] : curveAt(curve, value);
      }
    });
  };
}

/** Puts each colour channel through its curve. */
export const retone: OperatorFunction<{ curves: ToneCurves }> = defineOperator<{ curves: ToneCurves }>({
  name: "retone",
  home: "marey:register",
  header: (header) => header,
  apply(frame, { curves }): Frame {
    const result = createFrame(frame, frame.meta);
    toner(frame, curves)(frame.data, result.data);
    return result;
  },
  rows(reader, { curves }): RowReader {
    const tone = toner(reader.header, curves);
    return {
      header: reader.header,
      async read(into: Samples, rows: number): Promise<void> {
        await reader.read(into, rows);
        tone(into, into);
      },
      close: () => reader.close?.(),
    };
  },
});
