import { UsageError } from "../../core/errors.ts";
import type { Frame, Samples } from "../../core/frame.ts";
import { blur } from "../neighbourhood/blur.ts";
import { type ComparedChannel, flagDiffering, type PlanePair, planePairs } from "./planes.ts";

/**
 * `ae`: the number of pixels that differ. `mae`, `mse`, `rmse`, `pae`: the mean absolute, mean squared, root mean
 * squared and peak error, with 1 for black against white. `psnr`: the peak signal to noise ratio in decibels.
 * `ncc`: the correlation. `ssim`: the structural similarity, 1 for equal pictures. `dssim`: half of 1 minus that.
 */
export type Metric = "ae" | "mae" | "mse" | "rmse" | "pae" | "psnr" | "ncc" | "ssim" | "dssim";

/** What counts as a difference. */
export interface DifferenceOptions {
  /** How far apart, from 0 to 1, the samples of a pixel may be and still match. Of the metrics, only `ae` heeds it. */
  readonly fuzz?: number;
  /** Letters out of `rgba`; all by default. Colours always count by their alpha. */
  readonly channels?: string;
}

/** How two pictures are compared. */
export interface CompareOptions extends DifferenceOptions {
  /** `rmse` by default. */
  readonly metric?: Metric;
}

/** A metric of two pictures. */
export interface Comparison {
  /** Of all channels together. */
  readonly value: number;
  /** Of each channel that was compared. */
  readonly channels: Readonly<Partial<Record<ComparedChannel, number>>>;
}

function meanOf(length: number, valueAt: (index: number) => number): number {
  let sum = 0;
  for (let i = 0; i < length; i++) sum += valueAt(i);
  return sum / length;
}

function squaredError({ one: { data: a }, other: { data: b } }: PlanePair): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) * (a[i] - b[i]);
  return sum / a.length;
}

function absoluteError({ one: { data: a }, other: { data: b } }: PlanePair): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += Math.abs(a[i] - b[i]);
  return sum / a.length;
}

function peakError({ one: { data: a }, other: { data: b } }: PlanePair): number {
  let peak = 0;
  for (let i = 0; i < a.length; i++) peak = Math.max(peak, Math.abs(a[i] - b[i]));
  return peak;
}

function correlation(pair: PlanePair): number {
  const [a, b] = [pair.one.data, pair.other.data], [meanA, meanB] = [a, b].map((s) => meanOf(s.length, (i) => s[i]));
  const moment = (s: Samples, ms: number, t: Samples, mt: number): number =>
    meanOf(s.length, (i) => (s[i] - ms) * (t[i] - mt));
  const spread = Math.sqrt(moment(a, meanA, a, meanA) * moment(b, meanB, b, meanB));
  return spread > 0 ? moment(a, meanA, b, meanB) / spread : Number(peakError(pair) === 0);
}

/** After Wang, Bovik, Sheikh and Simoncelli (2004), with their window and constants. */
function structuralSimilarity({ one, other }: PlanePair): number {
  const local = (data: Samples): Samples => blur({ ...one, data }, { radius: 5, sigma: 1.5, pointSampled: true }).data;
  const a = one.data, b = other.data, meanA = local(a), meanB = local(b), c1 = 0.01 ** 2, c2 = 0.03 ** 2;
  const squares = local(a.map((value, i) => value * value + b[i] * b[i]));
  const products = local(a.map((value, i) => 2 * value * b[i]));
  return meanOf(a.length, (i) => {
    const cross = 2 * meanA[i] * meanB[i], power = meanA[i] ** 2 + meanB[i] ** 2;
    return (cross + c1) * (products[i] - cross + c2) / ((power + c1) * (squares[i] - power + c2));
  });
}

/** What is measured in each channel, and what is made of that or of its mean. */
const METRICS: Readonly<Record<Exclude<Metric, "ae">, [(pair: PlanePair) => number, ((value: number) => number)?]>> = {
  mae: [absoluteError],
  mse: [squaredError],
  rmse: [squaredError, Math.sqrt],
  pae: [peakError],
  psnr: [squaredError, (error) => 10 * Math.log10(1 / error)],
  ncc: [correlation],
  ssim: [structuralSimilarity],
  dssim: [structuralSimilarity, (similarity) => Math.max(0, 1 - similarity) / 2],
};

/**
 * Measures how two pictures differ. If their sizes do, the edges of the smaller go on to the right and down.
 *
 * ```ts
 * import { blur, compare, open } from "../../../mod.ts";
 *
 * const frame = await (await open("demo:")).at(0);
 * console.log(compare(frame, blur(frame, { sigma: 1 }), { metric: "psnr" }).value);
 * ```
 */
export function compare(one: Frame, other: Frame, options: CompareOptions = {}): Comparison {
  const { metric = "rmse", fuzz = 0, channels = "rgba" } = options;
  if (metric !== "ae" && !Object.hasOwn(METRICS, metric)) {
    throw new UsageError(`expected one of the metrics ae, ${Object.keys(METRICS).join(", ")}, got "${metric}"`);
  }
  if (!/^[rgba]+$/.test(channels)) throw new UsageError(`expected channels out of rgba, got "${channels}"`);
  const pixels = Math.max(one.width, other.width) * Math.max(one.height, other.height);
  const flags = new Uint8Array(metric === "ae" ? pixels : 0);
  const [measure, finish = Number] = metric === "ae"
    ? [(pair: PlanePair) => flagDiffering(pair, fuzz, flags)]
    : METRICS[metric];
  const measured = [...planePairs(one, other, channels).map((pair) => [pair.name, measure(pair)] as const)];
  const values = measured.map(([, value]) => value);
  const overall = metric === "ae"
    ? flags.reduce((sum, flag) => sum + flag, 0)
    : metric === "pae"
    ? Math.max(...values)
    : meanOf(values.length, (i) => values[i]);
  return {
    value: finish(overall),
    channels: Object.fromEntries(measured.map(([name, value]) => [name, finish(value)])),
  };
}
