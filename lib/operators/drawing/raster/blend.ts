import { colourChannels, type Frame, hasAlpha, SAMPLE_RANGE } from "../../../core/frame.ts";
import type { Colour } from "../../colour/parse.ts";
import type { RowSink } from "./shapes.ts";

/** One colour, or a function that gives the colour of a pixel. Its result is good until the next call. */
export type Ink = Colour | ((x: number, y: number) => ArrayLike<number>);

/** A sink that lays ink over a frame, which must have colour channels unless the ink is grey. */
export function inkOnto(frame: Frame, ink: Ink, opacity: number): RowSink {
  const { width, channels, data } = frame, range = SAMPLE_RANGE[frame.type], half = frame.type === "f32" ? 0 : 0.5;
  const colours = colourChannels(frame), transparent = hasAlpha(frame), varies = typeof ink === "function";
  const colour = Float64Array.from(varies ? [0, 0, 0, 0] : ink);
  return (y, start, end, cover) => {
    for (let x = start, at = (y * width + start) * channels; x < end; x++, at += channels) {
      if (cover[x] === 0) continue;
      if (varies) colour.set(ink(x, y));
      let share = cover[x] * opacity * colour[3];
      if (share === 0) continue;
      if (transparent) {
        const alpha = share + (1 - share) * data[at + colours] / range;
        data[at + colours] = alpha * range + half;
        share /= alpha;
      }
      for (let c = 0; c < colours; c++) data[at + c] = colour[c] * range * share + data[at + c] * (1 - share) + half;
    }
  };
}
