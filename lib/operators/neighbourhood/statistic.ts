// Each sample replaced by a statistic of the window around it.
import { createFrame, type Frame, SAMPLE_RANGE } from "../../core/frame.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { chosenChannels } from "../colour/channels.ts";
import { checkNumber } from "../colour/numbers.ts";
import type { OperatorFunction } from "../define.ts";
import { crop } from "../geometry/crop.ts";
import { withMargin } from "../geometry/outside.ts";
import * as option from "../option.ts";
import { convolveSeparable } from "./blur.ts";
import { LARGEST_KERNEL } from "./convolve.ts";
import { defineFilter, type NeighbourOptions, neighbourOptions } from "./options.ts";
import { smallMedian } from "./taps.ts";
import { WindowCounts } from "./window_counts.ts";

/** A window around each pixel. Of an even side, the longer half lies before the pixel. */
export interface WindowOptions extends NeighbourOptions {
  /** Its columns. */
  readonly width: number;
  /** Its rows; `width` by default. */
  readonly height?: number;
}

/** A window, and what to take of it. Only the colours are changed by default. */
export interface StatisticOptions extends WindowOptions {
  /**
   * `nonpeak` is the median, or the next value where the median is the least or greatest. `mode` is the commonest
   * value, `gradient` the greatest less the least, and `deviation` the standard deviation.
   */
  readonly statistic: "median" | "nonpeak" | "mode" | "minimum" | "maximum" | "gradient" | "mean" | "rms" | "deviation";
}

/** Declares a window. */
export const WINDOW: option.Declarations<WindowOptions> = {
  width: option.anyNumber("The window's columns, up to 4004", { required: true }),
  height: option.anyNumber("Its rows, if not `width`"),
  ...neighbourOptions("rgb"),
};

/** The sides of a window, checked. */
export function windowSides({ width, height = width }: WindowOptions): [width: number, height: number] {
  const side = (name: string, value: number): number => Math.floor(checkNumber(name, value, 1, 4 * LARGEST_KERNEL));
  return [side("the window's width", width), side("the window's height", height)];
}

/** Picks one of the `size` values in a window. */
type Picker = (window: WindowCounts, size: number) => number;

function nonpeak(window: WindowCounts, size: number): number {
  const median = window.ranked(size >> 1), { below, upTo } = window;
  if (below === 0) return upTo < size ? window.ranked(upTo) : median;
  return upTo === size ? window.ranked(below - 1) : median;
}

function commonest(window: WindowCounts, size: number): number {
  let best = 0, most = 0;
  for (let rank = 0; size - rank > most; rank = window.upTo) {
    const value = window.ranked(rank), count = window.upTo - rank;
    if (count > most) [best, most] = [value, count];
  }
  return best;
}

/** Floats as their places among all different samples, which a histogram can count. */
function asPlaces(data: Float32Array): [places: Int32Array, values: Float32Array] {
  const values = data.toSorted().filter((value, i, sorted) => !Object.is(value, sorted[i - 1]));
  const places = new Int32Array(data.length);
  for (let i = 0; i < data.length; i++) {
    let low = 0;
    for (let high = values.length - 1; low < high;) {
      const middle = (low + high) >> 1;
      if (values[middle] >= data[i]) high = middle;
      else low = middle + 1;
    }
    places[i] = low;
  }
  return [places, values];
}

function pickFromWindows(frame: Frame, options: WindowOptions & { channels: string }, pick: Picker): Frame {
  const [across, down] = windowSides(options), { width, height, channels, type } = frame, size = across * down;
  const source = withMargin(frame, across >> 1, down >> 1, options.outside), stride = source.width * channels;
  const [samples, values] = source.data instanceof Float32Array ? asPlaces(source.data) : [source.data];
  const window = new WindowCounts(values?.length ?? SAMPLE_RANGE[type]), result = createFrame(frame), out = result.data;
  for (const channel of chosenChannels(frame, options.channels)) {
    for (let y = 0; y < height; y++) {
      const countColumn = (x: number, change: number): void =>
        window.count(samples, y * stride + x * channels + channel, stride, down, change);
      for (let x = 0; x < across - 1; x++) countColumn(x, 1);
      for (let x = 0, at = y * width * channels + channel; x < width; x++, at += channels) {
        countColumn(x + across - 1, 1);
        const picked = pick(window, size);
        out[at] = values ? values[picked] : picked;
        countColumn(x, -1);
      }
      for (let x = 0; x < across - 1; x++) countColumn(width + x, -1);
    }
  }
  return result;
}

/** The mean of a power of the samples in each window, as floats. */
function windowMeans(frame: Frame, options: WindowOptions, power: 1 | 2): Float32Array {
  const [across, down] = windowSides(options), margins = [across >> 1, down >> 1] as const;
  const wide = convertFrame(withMargin(frame, ...margins, options.outside), { type: "f32" });
  const box = (side: number): Float32Array => new Float32Array(side | 1).fill(1 / side, 0, side);
  const means = convolveSeparable({ ...wide, data: wide.data.map((value) => value ** power) }, box(across), box(down), {
    weighted: false,
  });
  return crop(means, { x: margins[0], y: margins[1], width: frame.width, height: frame.height }).data as Float32Array;
}

type Statistic = (frame: Frame, options: WindowOptions & { channels: string }) => Frame;

function picking(pick: Picker): Statistic {
  return (frame, options) => pickFromWindows(frame, options, pick);
}

function inFloats(compute: (frame: Frame, options: WindowOptions) => Float32Array): Statistic {
  return (frame, options) => convertFrame({ ...frame, type: "f32", data: compute(frame, options) }, frame);
}

const median = picking((window, size) => window.ranked(size >> 1));
const minimum = picking((window) => window.ranked(0)), maximum = picking((window, size) => window.ranked(size - 1));

const STATISTICS: Readonly<Record<StatisticOptions["statistic"], Statistic>> = {
  median: (frame, options) =>
    windowSides(options).every((side) => side === 3) ? smallMedian(frame, options.outside) : median(frame, options),
  nonpeak: picking(nonpeak),
  mode: picking(commonest),
  minimum,
  maximum,
  gradient(frame, options): Frame {
    const least = minimum(frame, options).data;
    return { ...frame, data: maximum(frame, options).data.map((most, i) => most - least[i]) };
  },
  mean: inFloats((frame, options) => windowMeans(frame, options, 1)),
  rms: inFloats((frame, options) => windowMeans(frame, options, 2).map(Math.sqrt)),
  deviation: inFloats((frame, options) => {
    const means = windowMeans(frame, options, 1);
    return windowMeans(frame, options, 2).map((square, i) => Math.sqrt(Math.max(0, square - means[i] ** 2)));
  }),
};

/**
 * Replaces each sample by the median, or another statistic, of the window around it.
 *
 * ```ts
 * import { createFrame, localStatistic } from "../../../mod.ts";
 * localStatistic(createFrame({ width: 64, height: 48, channels: 3, type: "u8" }), { statistic: "median", width: 3 });
 * ```
 */
export const localStatistic: OperatorFunction<StatisticOptions> = defineFilter<StatisticOptions>(
  "local-statistic",
  "take the median, or another statistic, of each window",
  option.declare<StatisticOptions>({
    statistic: option.choice("What to take of each window", Object.keys(STATISTICS), { required: true }),
    ...WINDOW,
  }),
  (frame, options) => STATISTICS[options.statistic](frame, options),
);
