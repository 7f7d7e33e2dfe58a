// What the readout says of a pixel.
import { type Frame, hasAlpha, SAMPLE_RANGE } from "../../core/frame.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { forScreen } from "../server/for_screen.ts";
import { Refusal } from "../server/replies.ts";
import type { Reading } from "../shared/protocol.ts";

/** So many decimal digits tell any two floats apart. */
const FLOAT_DIGITS = 9;

/** One pixel, as a frame of its own. */
export function pixelAt(frame: Frame, x: number, y: number): Frame {
  const { width, height, channels, data } = frame, start = (y * width + x) * channels;
  if (x >= width || y >= height) throw new Refusal(404, `expected a pixel within ${width}x${height}, got ${x},${y}`);
  return { ...frame, width: 1, height: 1, data: data.slice(start, start + channels) };
}

/** Undoes a codec's scaling to the range of the sample type. A float gets the fewest digits that give the same sample. */
function numberInFile(sample: number, { type, meta: { levels, depth } }: Frame): number {
  const range = SAMPLE_RANGE[type], isShallow = type !== "f32" && depth !== undefined && 2 ** depth <= range;
  const { black, white } = levels ?? { black: 0, white: isShallow ? 2 ** depth - 1 : range };
  const number = black + sample / range * (white - black);
  if (type !== "f32") return Math.round(number);
  for (let digits = 1; digits < FLOAT_DIGITS; digits++) {
    const short = +number.toPrecision(digits);
    if (Math.fround((short - black) / (white - black)) === sample) return short;
  }
  return +number.toPrecision(FLOAT_DIGITS);
}

/** The reading of a frame of one pixel. */
export async function readingOf(pixel: Frame): Promise<Reading> {
  const { data } = convertFrame(await forScreen(pixel), { channels: hasAlpha(pixel) ? 4 : 3, type: "f32" });
  return { samples: Array.from(pixel.data, (sample) => numberInFile(sample, pixel)), colour: [...data.subarray(0, 3)] };
}
