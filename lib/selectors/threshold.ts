import { custom, parseNumber } from "../core/parameter_types.ts";
import type { Parameter } from "../core/parameters.ts";
import { readOrigin } from "./fade.ts";

/** The distances from the median at which an outlier begins to show, and shows fully. */
export interface Threshold {
  /** `abs` measures in shares of the sample range, `rel` in interquartile ranges. */
  readonly unit: "abs" | "rel";
  /** From here on a frame is an outlier. */
  readonly min: number;
  /** From here on it covers the background. */
  readonly max: number;
}

function readThreshold(given: unknown): Threshold {
  const threshold = given as Threshold;
  const [word, ...numbers] = typeof given === "string"
    ? given.split("/")
    : [threshold.unit, threshold.min, threshold.max ?? threshold.min];
  const unit = readOrigin(word), [min, max = min] = numbers.map(parseNumber);
  if (!unit || numbers.length > 2 || !(min >= 0 && max >= 0)) throw new Error("expected abs|rel/MIN[/MAX]");
  if (max < min) throw new Error("expected a MAX of at least MIN");
  return { unit, min, max };
}

/** The declaration of `--threshold`. */
export const THRESHOLD: Parameter<Threshold> = custom({
  syntax: "abs|rel/MIN[/MAX]",
  harmless: true,
  short: "t",
  default: "abs/0.05/0.2",
  help: "Distance from the median where an outlier starts to show, and where it shows fully",
  read: readThreshold,
});

/** Share of an outlier's colour that shows: 0 up to `min`, 1 from `max`. */
export function ramp(distance: number, { min, max }: Threshold): number {
  if (distance <= min) return 0;
  return distance >= max ? 1 : (distance - min) / (max - min);
}
