// Which colours a thing has, and how much of each.
import { clamp } from "../core/numbers.ts";
import type { Sketch } from "./sketch.ts";

/** Colours are counted in bins of luma and two chromas: so many along each, and so many levels wide. */
const LUMAS = 32, CHROMAS = 40, LUMA_STEP = 8, CHROMA_STEP = 5;
const BINS = LUMAS * CHROMAS * CHROMAS, BIN_VOLUME = LUMA_STEP * CHROMA_STEP * CHROMA_STEP;
/** How a colour that was counted is shared: among those very like it, those roughly like it, and all others. */
const ALIKE = 0.65, RELATED = 0.3, UNSEEN = 0.05;

/** The bin of a pixel's colour. */
export function colourBin(sketch: Sketch, p: number): number {
  const red = sketch[p * 4], blue = sketch[p * 4 + 2], luma = 0.3 * red + 0.59 * sketch[p * 4 + 1] + 0.11 * blue;
  const towardsBlue = clamp(0.56 * (blue - luma) / CHROMA_STEP + CHROMAS / 2 + 0.5, 0, CHROMAS - 1) | 0;
  const towardsRed = clamp(0.71 * (red - luma) / CHROMA_STEP + CHROMAS / 2 + 0.5, 0, CHROMAS - 1) | 0;
  return ((luma / LUMA_STEP | 0) * CHROMAS + towardsBlue) * CHROMAS + towardsRed;
}

/** The bin that holds a bin, among those that are twice as wide. */
function coarseBin(bin: number): number {
  const luma = bin / (CHROMAS * CHROMAS) | 0, blue = (bin / CHROMAS | 0) % CHROMAS, red = bin % CHROMAS;
  return ((luma >> 1) * CHROMAS / 2 + (blue >> 1)) * CHROMAS / 2 + (red >> 1);
}

/** Gives a share of each count to the two bins that lie a step away. Few bins are filled, so only those are visited. */
function spreadAlong(counts: Float32Array, step: number, share: number): Float32Array {
  const next = new Float32Array(counts.length), last = counts.length - step;
  for (let bin = 0; bin < counts.length; bin++) {
    const count = counts[bin];
    if (count === 0) continue;
    next[bin] += (1 - 2 * share) * count;
    next[bin >= step ? bin - step : bin] += share * count;
    next[bin < last ? bin + step : bin] += share * count;
  }
  return next;
}

function spreadCounts(counts: Float32Array, chromas: number, share: number): Float32Array {
  return [1, chromas, chromas * chromas].reduce((spread, step) => spreadAlong(spread, step, share), counts);
}

function countBins(bins: ArrayLike<number>, each: number, fine: Float32Array, coarse: Float32Array): void {
  for (let i = 0; i < bins.length && each > 0; i++) {
    fine[bins[i]] += each;
    coarse[coarseBin(bins[i])] += each;
  }
}

/** Some colours as bins, and what they count for together. */
export interface ColourSample {
  readonly bins: ArrayLike<number>;
  readonly weight: number;
}

/** How likely each colour is, judging by samples. */
export class ColourModel {
  readonly #fine: Float32Array;
  readonly #coarse: Float32Array;

  constructor(samples: readonly ColourSample[]) {
    const fine = new Float32Array(BINS), coarse = new Float32Array(BINS / 8);
    const total = samples.reduce((sum, { bins, weight }) => sum + (bins.length > 0 ? weight : 0), 0);
    for (const { bins, weight } of samples) countBins(bins, weight / total / bins.length, fine, coarse);
    this.#fine = spreadCounts(fine, CHROMAS, 0.16);
    this.#coarse = spreadCounts(coarse, CHROMAS / 2, 0.25);
  }

  /** The probability of a bin's colours, for each cubic level of luma and chroma. */
  density(bin: number): number {
    return (ALIKE * this.#fine[bin] + RELATED / 8 * this.#coarse[coarseBin(bin)] + UNSEEN / BINS) / BIN_VOLUME;
  }
}

const GROUPS = 4 * 3 * 3;

/** The shares of a few broad groups of colours, for comparing two things at a glance. */
export function colourGroups(bins: Uint16Array): Float32Array {
  const groups = new Float32Array(GROUPS);
  const tint = (chroma: number): number => chroma < CHROMAS / 2 - 2 ? 0 : chroma > CHROMAS / 2 + 2 ? 2 : 1;
  for (const bin of bins) {
    const luma = clamp((bin / (CHROMAS * CHROMAS) | 0) / LUMAS * 4 - 0.5, 0, 2.999), lower = luma | 0;
    const group = lower * 9 + tint((bin / CHROMAS | 0) % CHROMAS) * 3 + tint(bin % CHROMAS);
    groups[group] += (1 - luma + lower) / bins.length;
    groups[group + 9] += (luma - lower) / bins.length;
  }
  return groups;
}

/** The share of their colours that two things have in common. */
export function histogramIntersection(a: Float32Array, b: Float32Array): number {
  let shared = 0;
  for (let group = 0; group < GROUPS; group++) shared += Math.min(a[group], b[group]);
  return shared;
}
