// The operators that find their curve in the picture.
import { colourChannels, type Frame, hasAlpha, SAMPLE_RANGE } from "../../core/frame.ts";
import type { Parameters } from "../../core/parameters.ts";
import { LUMA } from "../../core/pixel_format.ts";
import { type ChannelOptions, channelsOption, chosenChannels, widened, widenedHeader } from "../colour/channels.ts";
import { checkNumber, clampShare } from "../colour/numbers.ts";
import type { OperatorFunction } from "../define.ts";
import * as option from "../option.ts";
import { levelCurve } from "./curves.ts";
import { type Curve, mapSamples } from "./pixels.ts";
import { defineToneOperator } from "./precision.ts";
import { channelStatistics, overallStatistics, type SampleStatistics } from "./statistics.ts";

/** Which channels get a curve. */
export interface StretchOptions extends ChannelOptions {
  /** Find a curve for each channel. By default all get the same, which keeps the hues. */
  readonly separately?: boolean;
}

/** How many pixels may be clipped. */
export interface ContrastStretchOptions extends StretchOptions {
  /** The share, from 0 to 1, that turns black; 0.0015 by default. */
  readonly dark?: number;
  /** The share that turns white; 0.0005 by default. */
  readonly light?: number;
}

const STRETCH: option.Declarations<StretchOptions> = {
  separately: option.flag("Find a curve for each channel, which changes the hues"),
  channels: channelsOption("rgb"),
};

const TOP = 65535;

/** Counts of one channel, or of the luma, in even steps from `low` to `high`. */
interface Histogram {
  readonly counts: Uint32Array;
  readonly low: number;
  readonly high: number;
}

function histogramOf(frame: Frame, channel: number | undefined): Histogram {
  const { data, channels, type } = frame, counts = new Uint32Array(TOP + 1), range = SAMPLE_RANGE[type];
  // Floats may lie anywhere, or all within one step.
  const { min: low, max: high } = type === "f32" ? statisticsFor(frame, channel) : { min: 0, max: 1 };
  const scale = TOP / range / (high - low || 1),
    [red, green, blue] = LUMA,
    mixed = channel === undefined && channels > 2;
  for (let i = channel ?? 0; i < data.length; i += channels) {
    const value = mixed ? red * data[i] + green * data[i + 1] + blue * data[i + 2] : data[i];
    counts[((value - low) * scale + 0.5) | 0]++;
  }
  return { counts, low, high };
}

function statisticsFor(frame: Frame, channel: number | undefined): SampleStatistics {
  const all = channelStatistics(frame);
  return channel === undefined ? overallStatistics(all.slice(0, frame.channels > 2 ? 3 : 1)) : all[channel];
}

/** `curveOf` is given no channel where the colours are to share a curve. `forAlpha` adapts that one. */
function defineStretch<Options extends StretchOptions>(
  name: string,
  summary: string,
  parameters: Parameters,
  curveOf: (frame: Frame, channel: number | undefined, options: Options) => Curve | undefined,
  forAlpha: (curve: Curve) => Curve = (curve) => curve,
): OperatorFunction<Options> {
  return defineToneOperator<Options>({
    name,
    summary,
    parameters,
    header: widenedHeader,
    apply(given, options): Frame {
      const frame = widened(given, options), chosen = chosenChannels(frame, options.channels ?? "rgb");
      const together = options.separately ? undefined : curveOf(frame, undefined, options);
      const curves = Array.from({ length: frame.channels }, (_, channel) => {
        if (chosen.includes(channel)) return options.separately ? curveOf(frame, channel, options) : together;
      });
      const alpha = hasAlpha(frame) ? curves.at(-1) : undefined;
      return mapSamples(frame, alpha && !options.separately ? curves.with(-1, forAlpha(alpha)) : curves);
    },
  });
}

/** Stretches the tones until a share of the pixels is black and a share is white. By default it is `-normalize`. */
export const contrastStretch: OperatorFunction<ContrastStretchOptions> = defineStretch<ContrastStretchOptions>(
  "contrast-stretch",
  "stretch the tones until some pixels clip",
  option.declare<ContrastStretchOptions>({
    dark: option.anyNumber("The share of the pixels that turns black", { default: 0.0015 }),
    light: option.anyNumber("The share that turns white", { default: 0.0005 }),
    ...STRETCH,
  }),
  (frame, channel, { dark = 0.0015, light = 0.0005 }) => {
    const { counts, low, high } = histogramOf(frame, channel), pixels = frame.width * frame.height;
    const darkest = checkNumber("dark", dark, 0) * pixels + 1e-6,
      lightest = checkNumber("light", light, 0) * pixels + 1e-6;
    let black = 0, white = TOP;
    for (let sum = counts[0]; sum <= darkest && black < TOP;) sum += counts[++black];
    for (let sum = counts[TOP]; sum <= lightest && white > 0;) sum += counts[--white];
    if (black === white) return undefined;
    const step = (high - low) / TOP, line = levelCurve({ black: low + black * step, white: low + white * step });
    return black < white ? (value) => clampShare(line(value)) : (value) => value < low + black * step ? 0 : 1;
  },
);

/** Spreads the tones so that each is about as frequent as any other. Alpha is counted from the opaque end. */
export const equalize: OperatorFunction<StretchOptions> = defineStretch<StretchOptions>(
  "equalize",
  "make all tones as frequent",
  option.declare<StretchOptions>(STRETCH),
  (frame, channel) => {
    const { counts: sums, low, high } = histogramOf(frame, channel);
    for (let i = 1; i <= TOP; i++) sums[i] += sums[i - 1];
    if (sums[TOP] === sums[0]) return undefined;
    const stepOf = (value: number): number => Math.round(clampShare((value - low) / (high - low)) * TOP);
    if (channel !== colourChannels(frame)) return (value) => (sums[stepOf(value)] - sums[0]) / (sums[TOP] - sums[0]);
    return (alpha) => sums[TOP - 1] ? (sums[stepOf(alpha) - 1] ?? 0) / sums[TOP - 1] : alpha;
  },
  (curve) => (alpha) => 1 - curve(1 - alpha),
);

/** Stretches the darkest sample to black and the lightest to white. */
export const autoLevel: OperatorFunction<StretchOptions> = defineStretch<StretchOptions>(
  "auto-level",
  "stretch the tones to the full range",
  option.declare<StretchOptions>(STRETCH),
  (frame, channel) => {
    const { min, max } = statisticsFor(frame, channel);
    return max > min ? levelCurve({ black: min, white: max }) : undefined;
  },
);

/** Applies the gamma that takes the mean to middle grey. */
export const autoGamma: OperatorFunction<StretchOptions> = defineStretch<StretchOptions>(
  "auto-gamma",
  "take the mean to middle grey",
  option.declare<StretchOptions>(STRETCH),
  (frame, channel) => {
    const { mean } = statisticsFor(frame, channel);
    return mean > 0 && mean < 1 ? levelCurve({ gamma: Math.log(mean) / Math.log(0.5) }) : undefined;
  },
);
