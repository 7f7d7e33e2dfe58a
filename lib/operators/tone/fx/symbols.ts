// What the names in an expression stand for: images, pixels, channels and statistics.
import { UsageError } from "../../../core/errors.ts";
import { colourChannels, type Frame, hasAlpha, type Header, pageOf, SAMPLE_RANGE } from "../../../core/frame.ts";
import { rgbToHsl, type Triple } from "../../colour/hue.ts";
import { type Colour, parseColour } from "../../colour/parse.ts";
import { isGrey } from "../../colour/samples.ts";
import type { Outside } from "../../geometry/outside.ts";
import { pointReader } from "../../geometry/point.ts";
import { lumaOf } from "../pixels.ts";
import { channelStatistics, overallStatistics, type SampleStatistics } from "../statistics.ts";
import type { Segment } from "./parse.ts";

/** A compiled part of an expression. */
export type Compiled = () => number;

/** The channel of an expression that stands for all colours together. */
export const OVERALL = 4;

/** The images that an expression sees, the sample that it is at, and what it has turned out to need. */
export interface Scope {
  readonly images: readonly (Frame | Header)[];
  /** The position of the current image, and the length of the list. */
  readonly index: number;
  readonly count: number;
  readonly outside: Outside;
  readonly nearest: boolean;
  readonly needs: Set<"pixels" | "colour">;
  x: number;
  y: number;
  /** Red, green, blue, alpha or `OVERALL`. */
  channel: number;
}

type Part = (pixel: Triple, alpha: number) => number;

function hsl(component: number): Part {
  return (pixel) => (rgbToHsl(pixel), pixel[component]);
}

const CHANNELS: Readonly<Record<string, number>> = { r: 0, g: 1, b: 2, a: 3, c: 0, m: 1, y: 2 };

const MIXTURES: Readonly<Record<string, Part>> = {
  o: (_, alpha) => 1 - alpha,
  intensity: lumaOf,
  luma: lumaOf,
  luminance: lumaOf,
  hue: hsl(0),
  saturation: hsl(1),
  lightness: hsl(2),
};

const STATISTICS: Readonly<Record<string, keyof SampleStatistics>> = {
  minima: "min",
  maxima: "max",
  mean: "mean",
  standard_deviation: "deviation",
  skewness: "skewness",
  kurtosis: "kurtosis",
};

function depthOf({ type, meta }: Header): number {
  return meta.depth ?? (type === "u8" ? 8 : type === "u16" ? 16 : 32);
}

const FACTS: Readonly<Record<string, (header: Header) => number>> = {
  "w": ({ width }) => width,
  "h": ({ height }) => height,
  "z": depthOf,
  "depth": depthOf,
  "page.x": (header) => pageOf(header).x,
  "page.y": (header) => pageOf(header).y,
  "page.width": (header) => pageOf(header).width,
  "page.height": (header) => pageOf(header).height,
  "resolution.x": ({ meta }) => meta.resolution?.x ?? 0,
  "resolution.y": ({ meta }) => meta.resolution?.y ?? 0,
  "printsize.x": ({ width, meta }) => width / (meta.resolution?.x || 72),
  "printsize.y": ({ height, meta }) => height / (meta.resolution?.y || 72),
};

function entry<Entry>(table: Readonly<Record<string, Entry>>, name: string | undefined): Entry | undefined {
  return name !== undefined && Object.hasOwn(table, name) ? table[name] : undefined;
}

function spelt(path: readonly Segment[]): string {
  return path.map(({ name, bracket }) => name + (bracket ?? "")).join(".");
}

/** The part of a colour that a path names; with no path, the current channel. */
function partOf(scope: Scope, path: readonly Segment[]): Part | undefined {
  const name = spelt(path), fixed = entry(CHANNELS, name);
  if (name && fixed === undefined) return entry(MIXTURES, name);
  return (pixel, alpha) => {
    const channel = fixed ?? scope.channel;
    return channel < 3 ? pixel[channel] : channel === 3 ? alpha : lumaOf(pixel);
  };
}

/** A colour, or a part of it. */
export function compileColour(scope: Scope, colour: Colour, path: readonly Segment[]): Compiled {
  const part = partOf(scope, path);
  if (!part) throw new UsageError(`expected a channel such as r or hue after a colour, got "${spelt(path)}"`);
  if (!isGrey(colour)) scope.needs.add("colour");
  return () => part([colour[0], colour[1], colour[2]], colour[3]);
}

function compileStatistic(scope: Scope, image: Compiled, name: keyof SampleStatistics, fixed?: number): Compiled {
  const known: SampleStatistics[][] = [];
  const measure = (frame: Frame): SampleStatistics[] => {
    const all = channelStatistics(frame), colours = all.slice(0, colourChannels(frame));
    const opaque = { min: 1, max: 1, mean: 1, deviation: 0, skewness: 0, kurtosis: 0 };
    const [red, green = red, blue = red] = colours;
    return [red, green, blue, all[colours.length] ?? opaque, overallStatistics(colours)];
  };
  return () => {
    const index = image();
    return (known[index] ??= measure(scope.images[index] as Frame))[fixed ?? scope.channel][name];
  };
}

function compilePixel(scope: Scope, image: Compiled, part: Part, [x, y]: readonly Compiled[]): Compiled {
  const readers: ReturnType<typeof pointReader>[] = [], pixel: Triple = [0.5, 0.5, 0.5];
  return () => {
    const index = image(),
      read = readers[index] ??= pointReader(scope.images[index] as Frame, scope.outside, scope.nearest);
    const alpha = x ? read(x(), y(), pixel) : read(scope.x, scope.y, pixel);
    return part(pixel, alpha);
  };
}

/** The commonest case by far, without the detour through a whole colour. */
function compileSample(scope: Scope, frame: Frame, fixed: number | undefined, otherwise: Compiled): Compiled {
  const { width, height, channels, data } = frame, scale = 1 / SAMPLE_RANGE[frame.type], step = channels > 2 ? 1 : 0;
  const alpha = hasAlpha(frame) ? channels - 1 : -1;
  return () => {
    const { x, y } = scope, channel = fixed ?? scope.channel, at = (y * width + x) * channels;
    if (x >= width || y >= height || channel === OVERALL) return otherwise();
    return channel < 3 ? data[at + channel * step] * scale : alpha < 0 ? 1 : data[at + alpha] * scale;
  };
}

function namedColour(name: string): Colour | undefined {
  try {
    return parseColour(name);
  } catch {
    return undefined;
  }
}

/** A symbol such as `w`, `v.r`, `u[2].p[-1,0].hue`, `mean.g` or `navy.b`; nothing if it is none. */
export function compileSymbol(
  scope: Scope,
  path: readonly Segment[],
  operandsOf: (segment: Segment) => Compiled[],
): Compiled | undefined {
  const rest = [...path],
    { length } = scope.images,
    chooser = /^[uvs]\[?$/.test(spelt(rest.slice(0, 1))) ? rest.shift() : undefined;
  const [computed] = chooser ? operandsOf(chooser) : [],
    usual = chooser?.name === "u" ? 0 : chooser?.name === "v" ? 1 : scope.index;
  const image = computed ? () => (Math.trunc(computed()) % length + length) % length || 0 : () => usual % length;
  const fact = entry(FACTS, spelt(rest)), statistic = entry(STATISTICS, rest[0]?.name);
  if (fact) return () => fact(scope.images[image()]);
  if (/^[ijnt]$/.test(spelt(rest))) {
    return { i: () => scope.x, j: () => scope.y, n: () => scope.count, t: () => scope.index }[rest[0].name];
  }
  if (statistic) {
    const fixed = entry(CHANNELS, spelt(rest.slice(1)));
    if (rest.length > 1 && fixed === undefined) return undefined;
    scope.needs.add("pixels");
    return compileStatistic(scope, image, statistic, fixed);
  }
  const place = rest[0]?.name === "p" ? rest.shift() : undefined, part = partOf(scope, rest);
  if (!part) {
    const colour = namedColour(path[0].name);
    return colour && compileColour(scope, colour, path.slice(1));
  }
  scope.needs.add("pixels");
  if (place?.bracket) {
    const [x, y = () => 0] = operandsOf(place);
    if (![1, 2].includes(place.operands.length)) {
      throw new UsageError(`expected an x and a y after p, got ${place.operands.length} numbers`);
    }
    return compilePixel(
      scope,
      image,
      part,
      place.bracket === "{" ? [x, y] : [() => scope.x + x(), () => scope.y + y()],
    );
  }
  const whole = compilePixel(scope, image, part, []), frame = scope.images[usual % length];
  const plain = !computed && !entry(MIXTURES, spelt(rest)) && frame && "data" in frame;
  return plain ? compileSample(scope, frame, entry(CHANNELS, spelt(rest)), whole) : whole;
}
