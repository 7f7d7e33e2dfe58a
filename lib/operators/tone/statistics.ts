import { type Frame, SAMPLE_RANGE } from "../../core/frame.ts";

/** The spread of some samples, on the scale from 0 to 1. */
export interface SampleStatistics {
  /** The least. */
  readonly min: number;
  /** The greatest. */
  readonly max: number;
  /** The mean. */
  readonly mean: number;
  /** The standard deviation. */
  readonly deviation: number;
  /** Above 0 where the tail is on the bright side. */
  readonly skewness: number;
  /** How much heavier the tails are than a normal distribution's. */
  readonly kurtosis: number;
}

function statisticsOf({ data, channels, type }: Frame, channel: number): SampleStatistics {
  const count = data.length / channels, range = SAMPLE_RANGE[type];
  let min = Infinity, max = -Infinity, sum = 0, squares = 0, cubes = 0, fourths = 0;
  for (let i = channel; i < data.length; i += channels) {
    const value = data[i];
    if (value < min) min = value;
    if (value > max) max = value;
    sum += value;
  }
  const mean = sum / count;
  for (let i = channel; i < data.length; i += channels) {
    const distance = data[i] - mean, square = distance * distance;
    squares += square;
    cubes += square * distance;
    fourths += square * square;
  }
  const variance = squares / Math.max(1, count - 1);
  return {
    min: min / range,
    max: max / range,
    mean: mean / range,
    deviation: Math.sqrt(variance) / range,
    skewness: variance > 0 ? cubes / count / variance ** 1.5 : 0,
    kurtosis: variance > 0 ? fourths / count / variance ** 2 - 3 : 0,
  };
}

/** The statistics of each of a frame's channels. */
export function channelStatistics(frame: Frame): SampleStatistics[] {
  return Array.from({ length: frame.channels }, (_, channel) => statisticsOf(frame, channel));
}

/** The extremes of several channels, and the means of their other figures. */
export function overallStatistics(channels: readonly SampleStatistics[]): SampleStatistics {
  const meanOf = (name: keyof SampleStatistics): number =>
    channels.reduce((sum, channel) => sum + channel[name], 0) / channels.length;
  return {
    min: Math.min(...channels.map(({ min }) => min)),
    max: Math.max(...channels.map(({ max }) => max)),
    mean: meanOf("mean"),
    deviation: meanOf("deviation"),
    skewness: meanOf("skewness"),
    kurtosis: meanOf("kurtosis"),
  };
}
