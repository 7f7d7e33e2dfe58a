// What can be said of an image only from its pixels.
import { colourChannels, depthOf, type Frame, hasAlpha } from "../../../core/frame.ts";
import { convertFrame, isOpaque } from "../../../core/pixel_format.ts";
import { builtIn } from "../../../host/runtime.ts";
import type { Colour } from "../../../operators/colour/parse.ts";
import { contentBounds } from "../../../operators/geometry/trim.ts";
import { countColours } from "../../../operators/tone/count_colours.ts";
import { channelStatistics, overallStatistics, type SampleStatistics } from "../../../operators/tone/statistics.ts";
import type { Settings } from "../settings.ts";
import { QUANTUM } from "../parse/values.ts";
import { bitsNeeded, colourCounts, entropyOf, hasFewColours, levelCounts } from "./census.ts";
import { colourTexts } from "./colour_text.ts";
import type { Subject } from "./facts.ts";
import { numberText, signed } from "./numbers.ts";

/** The figures of a channel, or of several. */
export interface Figures extends SampleStatistics {
  readonly entropy: number;
}

const measured = new WeakMap<Frame, Figures[]>();

/** The figures of each channel. */
export function channelFigures(frame: Frame): Figures[] {
  const measure = (): Figures[] =>
    channelStatistics(frame).map((figures, channel) => ({
      ...figures,
      entropy: entropyOf(levelCounts(frame, channel)),
    }));
  return measured.get(frame) ?? measured.set(frame, measure()).get(frame)!;
}

/** As ImageMagick has it: the deviation is the channels' mean, but skewness and kurtosis are of all samples together. */
export function overallFigures(channels: readonly Figures[], { width, height }: Frame): Figures {
  const overall = overallStatistics(channels), unbiased = 1 - 1 / Math.max(2, width * height);
  const meanOf = (value: (one: Figures, offset: number, variance: number) => number): number =>
    channels.reduce((sum, one) => sum + value(one, one.mean - overall.mean, one.deviation ** 2 * unbiased), 0) /
    channels.length;
  const second = meanOf((_, d, variance) => variance + d * d);
  const third = meanOf(({ deviation: s, skewness }, d, variance) => skewness * s ** 3 + 3 * variance * d + d ** 3);
  const fourth = meanOf(({ deviation: s, skewness, kurtosis }, d, variance) =>
    (kurtosis + 3) * s ** 4 + 4 * skewness * s ** 3 * d + 6 * variance * d * d + d ** 4
  );
  const shape = second > 0 && { skewness: third / second ** 1.5, kurtosis: fourth / second ** 2 - 3 };
  return { ...overall, ...shape, entropy: meanOf(({ entropy }) => entropy) };
}

/** Those of the colours, or of the channels that `-channel` names. */
function chosenFigures(frame: Frame, { channel }: Settings): Figures {
  const all = channelFigures(frame), colours = all.slice(0, colourChannels(frame));
  const named = channel && [
    ...colours.filter((_, c) => colours.length === 1 ? channel.red : [channel.red, channel.green, channel.blue][c]),
    ...channel.alpha ? all.slice(colours.length) : [],
  ];
  return overallFigures(named?.length ? named : colours, frame);
}

function looksGrey({ data, channels }: Frame): boolean {
  for (let i = 0; channels > 2 && i < data.length; i += channels) {
    if (data[i] !== data[i + 1] || data[i] !== data[i + 2]) return false;
  }
  return true;
}

/** The plainest of ImageMagick's types that holds the pixels. */
export function typeOf(frame: Frame): string {
  const alpha = hasAlpha(frame) ? "Alpha" : "";
  if (looksGrey(frame)) return !alpha && bitsNeeded(levelCounts(frame, 0)) === 1 ? "Bilevel" : `Grayscale${alpha}`;
  return `${hasFewColours(frame, 256) ? "Palette" : "TrueColor"}${alpha}`;
}

/** A hash of the pixels that does not depend on the file's format. */
export function signatureOf(frame: Frame): string {
  const hash = builtIn("node:crypto").createHash("sha256"), length = frame.width * frame.channels;
  for (let at = 0; at < frame.data.length; at += length) {
    const row = { ...frame, height: 1, data: frame.data.subarray(at, at + length) };
    hash.update(convertFrame(row, { channels: hasAlpha(frame) ? 4 : 3, type: depthOf(frame) > 8 ? "u16" : "u8" }).data);
  }
  return hash.digest("hex");
}

/** A line for each colour, with its number of pixels. */
export function histogramText(frame: Frame, digits: number): string {
  const line = ([colour, count]: [Colour, number]): string =>
    `    ${count}: ${colourTexts(colour, frame, digits).join(" ")}\n`;
  // As in ImageMagick, colours that differ in alpha alone come with the most frequent first.
  const sorted = [...colourCounts(frame)].sort(([a, ofA], [b, ofB]) =>
    a[0] - b[0] || a[1] - b[1] || a[2] - b[2] || ofB - ofA || b[3] - a[3]
  );
  return sorted.map(line).join("");
}

function trimBox(frame: Frame, { fuzz }: Settings): string {
  const { x, y, width, height } = contentBounds(frame, { fuzz }) ??
    { x: frame.width, y: frame.height, width: 0, height: 0 };
  return `${width}x${height}${signed(x)}${signed(y)}`;
}

type PixelFact = (frame: Frame, settings: Settings) => string | number | Promise<string>;

function figure(name: keyof Figures, scale = 1): PixelFact {
  return (frame, settings) => chosenFigures(frame, settings)[name] * scale;
}

const FACTS: Readonly<Record<string, PixelFact>> = {
  "min": figure("min", QUANTUM),
  "minima": figure("min", QUANTUM),
  "max": figure("max", QUANTUM),
  "maxima": figure("max", QUANTUM),
  "mean": figure("mean", QUANTUM),
  "standard-deviation": figure("deviation", QUANTUM),
  "standard_deviation": figure("deviation", QUANTUM),
  "skewness": figure("skewness"),
  "kurtosis": figure("kurtosis"),
  "entropy": figure("entropy"),
  "colors": (frame) => `${countColours(frame)}`,
  "opaque": (frame) => `${isOpaque(frame)}`,
  "type": typeOf,
  "bit-depth": (frame) =>
    Math.max(...Array.from({ length: frame.channels }, (_, c) => bitsNeeded(levelCounts(frame, c)))),
  "trim-box": trimBox,
  "signature": signatureOf,
};

/** The fact of a name in lower case, if there is one. Only then are the pixels computed. */
export async function pixelFact(name: string, { image, settings }: Subject): Promise<string | undefined> {
  const value = Object.hasOwn(FACTS, name) ? await FACTS[name](await image.pixels(), settings) : undefined;
  return typeof value === "number" ? numberText(value, settings.precision) : value;
}
