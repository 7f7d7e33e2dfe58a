// Counting a frame's colours and levels.
import { type Frame, SAMPLE_RANGE } from "../../../core/frame.ts";
import { convertFrame } from "../../../core/pixel_format.ts";
import type { Colour } from "../../../operators/colour/parse.ts";
import { countColours } from "../../../operators/tone/count_colours.ts";

/** Floats are counted as 16 bits. */
function inWholeNumbers(frame: Frame): Frame {
  return frame.type === "f32" ? convertFrame(frame, { type: "u16" }) : frame;
}

/** Each pixel as 16 bits of red, green, blue and alpha in one number, so that sorting brings equal ones together. */
function sortedPixels(frame: Frame): BigUint64Array {
  const { data } = convertFrame(frame, { channels: 4, type: "u16" });
  return new BigUint64Array((data as Uint16Array).toReversed().buffer).sort();
}

/** The colours of a frame in rising order, each with its number of pixels. */
export function* colourCounts(frame: Frame): Generator<[colour: Colour, count: number]> {
  const { buffer, length } = sortedPixels(frame), halves = new Uint32Array(buffer), samples = new Uint16Array(buffer);
  for (let first = 0, next = 1; first < length; first = next++) {
    while (next < length && halves[2 * next] === halves[2 * first] && halves[2 * next + 1] === halves[2 * first + 1]) {
      next++;
    }
    const at = 4 * first;
    yield [
      [samples[at + 3] / 65535, samples[at + 2] / 65535, samples[at + 1] / 65535, samples[at] / 65535],
      next - first,
    ];
  }
}

/** Whether a frame has no more than some number of colours. A photograph tells within its first rows. */
export function hasFewColours(frame: Frame, most: number): boolean {
  const height = Math.min(frame.height, 16), data = frame.data.subarray(0, height * frame.width * frame.channels);
  return countColours({ ...frame, height, data }) <= most && countColours(frame) <= most;
}

/** How many samples of a channel have each level, from black to white. */
export function levelCounts(given: Frame, channel: number): Uint32Array {
  const { data, channels, type } = inWholeNumbers(given), counts = new Uint32Array(SAMPLE_RANGE[type] + 1);
  for (let i = channel; i < data.length; i += channels) counts[data[i]]++;
  return counts;
}

/** From 0 for one level to 1 for levels that are all as common. */
export function entropyOf(counts: Uint32Array): number {
  const used = counts.filter(Boolean), total = used.reduce((sum, count) => sum + count, 0);
  const nats = used.reduce((sum, count) => sum - count / total * Math.log(count / total), 0);
  return used.length > 1 ? nats / Math.log(used.length) : 0;
}

/** The fewest bits that hold the levels which occur. */
export function bitsNeeded(counts: Uint32Array): number {
  const scale = 65535 / (counts.length - 1);
  const holds = (steps: number): boolean =>
    counts.every((count, level) =>
      !count || Math.round(Math.round(level * scale * steps / 65535) * 65535 / steps) === level * scale
    );
  return Array.from({ length: 15 }, (_, i) => i + 1).find((bits) => holds(2 ** bits - 1)) ?? 16;
}
