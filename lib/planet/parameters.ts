import type { BayerPattern } from "../core/metadata.ts";
import * as parameter from "../core/parameter_types.ts";
import { parseNumber } from "../core/parameter_types.ts";
import type { Parameter } from "../core/parameters.ts";

/** The mosaics, in the order in which ninox numbers them from 1. */
export const BAYER_PATTERNS: readonly BayerPattern[] = ["GBRG", "RGGB", "BGGR", "GRBG"];

/** How many frames are kept: a share from 0 to 1, or a count. */
export type BestFrames = { readonly share: number } | { readonly count: number };

function readBest(given: unknown): BestFrames {
  const { share, count } = typeof given === "object"
    ? given as { share?: number; count?: number }
    : /%\s*$/.test(String(given))
    ? { share: parseNumber(String(given).replace(/\s*%\s*$/, "")) / 100, count: undefined }
    : { share: undefined, count: parseNumber(given) };
  if (share !== undefined && share > 0 && share <= 1) return { share };
  if (count !== undefined && Number.isInteger(count) && count >= 1) return { count };
  throw new Error("expected a share such as 15%, or a count of frames");
}

/** Reads the strength of each wavelet layer from the finest, or one strength for the usual mix of layers. */
export function readStrengths(given: unknown): readonly number[] {
  const strengths = (Array.isArray(given) ? given : given === true ? [1] : String(given).split(",")).map(parseNumber);
  if (strengths.length >= 1 && strengths.length <= 6 && strengths.every((one) => one >= 0 && one <= 100)) {
    return strengths;
  }
  throw new Error("expected a strength such as 1, or up to six of them with commas, each from 0 to 100");
}

/** The declarations of the options for stacking that a user can type. */
export const PLANET_PARAMETERS: {
  readonly best: Parameter<BestFrames | undefined>;
  readonly target: Parameter<"auto" | "planet" | "surface">;
  readonly debayer: Parameter<BayerPattern | "auto" | "none">;
  readonly drizzle: Parameter<"1" | "1.5" | "2" | "3">;
  readonly rgbAlign: Parameter<boolean>;
  readonly sharpen: Parameter<readonly number[] | undefined>;
  readonly float: Parameter<boolean>;
} = {
  best: parameter.custom({
    syntax: "N%|N",
    harmless: true,
    help: "The share or count of frames to keep in each region; by default 15%, and more of a short capture",
    read: readBest,
  }),
  target: parameter.choice({
    choices: ["auto", "planet", "surface"],
    default: "auto",
    help: "A whole disk against the sky, or a part of the Moon or Sun",
  }),
  debayer: parameter.choice({
    choices: ["auto", "none", ...BAYER_PATTERNS],
    default: "auto",
    syntax: "PATTERN",
    help: "The colour mosaic, such as RGGB; auto follows the file or the pixels, and none keeps it grey",
  }),
  drizzle: parameter.choice({ choices: ["1", "1.5", "2", "3"], default: "1", help: "Stack onto a finer grid" }),
  rgbAlign: parameter.boolean({ default: false, help: "Move red and blue onto green, against colour fringes" }),
  sharpen: parameter.custom({
    syntax: "[X|X,X,…]",
    harmless: true,
    help: "Sharpen with wavelets: a strength (1 if left out), or one for each layer from the finest",
    read: readStrengths,
  }),
  float: parameter.boolean({ default: false, help: "Give floats in place of 16 bits" }),
};
