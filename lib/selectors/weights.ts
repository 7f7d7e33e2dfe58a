import type { Channels } from "../core/frame.ts";
import { custom, parseNumber } from "../core/parameter_types.ts";
import type { Parameter } from "../core/parameters.ts";

/** The declaration of `--weights`: how much red, green, blue and alpha count. */
export const WEIGHTS: Parameter<readonly number[]> = custom({
  syntax: "R G B A",
  harmless: true,
  words: 4,
  default: "1 1 1 1",
  help: "How much each channel counts",
  read(given: unknown): readonly number[] {
    const weights = (Array.isArray(given) ? given : String(given).trim().split(/\s+/)).map(parseNumber);
    if (weights.length !== 4 || weights.some(Number.isNaN)) throw new Error("expected four numbers");
    return weights;
  },
});

/** The weight of each channel of a format. Grey uses the first weight, and its alpha the fourth. */
export function channelWeights(weights: readonly number[], channels: Channels): number[] {
  return channels === 2 ? [weights[0], weights[3]] : weights.slice(0, channels);
}
