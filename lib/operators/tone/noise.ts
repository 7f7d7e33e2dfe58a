import { type Frame, SAMPLE_RANGE } from "../../core/frame.ts";
import { toSample } from "../../core/pixel_format.ts";
import { randomAt } from "../../core/random.ts";
import { type ChannelOptions, channelsOption, chosenChannels, widened, widenedHeader } from "../colour/channels.ts";
import type { OperatorFunction } from "../define.ts";
import * as option from "../option.ts";
import { defineToneOperator } from "./precision.ts";

/** A kind and strength of noise. */
export interface NoiseOptions extends ChannelOptions {
  /** `gaussian` by default. `random` replaces the samples. */
  readonly kind?: "uniform" | "gaussian" | "multiplicative" | "impulse" | "laplacian" | "poisson" | "random";
  /** 1 by default. Poisson noise falls as it rises, since it counts photons. */
  readonly amount?: number;
  /** The same seed gives the same noise. */
  readonly seed?: number;
}

/** `first` and `second` are uniform in (0, 1). */
type Noise = (value: number, amount: number, first: number, second: number) => number;

function normal(first: number, second: number): number {
  return Math.sqrt(-2 * Math.log(first)) * Math.cos(2 * Math.PI * second);
}

function photons(expected: number, first: number, second: number): number {
  if (expected > 100) return expected + Math.sqrt(expected) * normal(first, second);
  let count = 0;
  for (let chance = Math.exp(-expected), sum = chance; sum < first && chance > 0; sum += chance) {
    chance *= expected / ++count;
  }
  return count;
}

/** The strengths are ImageMagick's. */
const NOISES: Readonly<Record<string, Noise>> = {
  uniform: (value, amount, first) => value + amount / 64 * (first - 0.5),
  gaussian: (value, amount, first, second) => value + amount * 5 / 64 * normal(first, second),
  multiplicative: (value, amount, first, second) => value * (1 + amount / 4 * normal(first, second)),
  impulse: (value, amount, first) => first < amount / 20 ? 0 : first >= 1 - amount / 20 ? 1 : value,
  laplacian: (value, amount, first) =>
    value + amount * 5 / 128 * (first < 0.5 ? Math.log(2 * first) : -Math.log(2 - 2 * first)),
  poisson: (value, amount, first, second) =>
    amount > 0 ? photons(12.5 * amount * value, first, second) / (12.5 * amount) : value,
  random: (_, amount, first) => amount * first,
};

/** Adds random noise to each sample. */
export const addNoise: OperatorFunction<NoiseOptions> = defineToneOperator<NoiseOptions>({
  name: "add-noise",
  summary: "add random noise",
  parameters: option.declare<NoiseOptions>({
    kind: option.choice("The noise's distribution; `random` replaces the samples", Object.keys(NOISES), {
      default: "gaussian",
    }),
    amount: option.number("Its strength; Poisson noise falls as this rises", { min: 0, default: 1 }),
    seed: option.anyNumber("The same seed gives the same noise", { default: 0 }),
    channels: channelsOption("rgb"),
  }),
  header: widenedHeader,
  apply(given, options): Frame {
    const { kind = "gaussian", amount = 1, seed = 0 } = options, noise = NOISES[kind];
    const frame = widened(given, options),
      { channels, type } = frame,
      data = frame.data.slice(),
      range = SAMPLE_RANGE[type];
    const uniform = (position: number): number => randomAt(seed, position) + 2 ** -33;
    for (const channel of chosenChannels(frame, options.channels ?? "rgb")) {
      for (let i = channel; i < data.length; i += channels) {
        data[i] = toSample(noise(data[i] / range, amount, uniform(2 * i), uniform(2 * i + 1)) * range, type);
      }
    }
    return { ...frame, data };
  },
});
