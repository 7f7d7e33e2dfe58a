// How a part of a frame differs from the same part of the plate, measured against what noise alone would do.
import type { Size } from "../../core/geometry.ts";
import { indices } from "../../core/numbers.ts";
import { localMaximum, smooth } from "../../vision/filters.ts";
import { quantile } from "../../vision/statistics.ts";
import { lumaPlane } from "../sketch.ts";
import type { Patch } from "./patch.ts";

const LEAST_LUMA_NOISE = 1.2, LEAST_CHROMA_NOISE = 1.3;
/** How much of a difference spills into the pixels beside it. Video and JPEG store colour coarsely. */
const LUMA_SPILL = 0.04, CHROMA_SPILL = 0.15;

/** The difference at each pixel. */
export interface Difference {
  /** In luma, and in the two chroma directions. */
  readonly planes: readonly Float32Array[];
  /** Its square, in standard deviations of the background. */
  readonly surprise: Float32Array;
  /** Its length, in levels. */
  readonly sizes: Float32Array;
  /** The product of the background's standard deviations in the three directions. */
  readonly volume: Float32Array;
  /** The largest step in the plate's luma near by. */
  readonly steep: Float32Array;
  /** The standard deviation of luma in flat places. */
  readonly noise: number;
}

/** The largest step from each pixel to a neighbour. */
function steepness(luma: Float32Array, { width }: Size): Float32Array {
  const steep = new Float32Array(luma.length);
  for (let p = 0; p < luma.length; p++) {
    const across = (p + 1) % width ? Math.abs(luma[p + 1] - luma[p]) : 0;
    const down = p + width < luma.length ? Math.abs(luma[p + width] - luma[p]) : 0;
    steep[p] = Math.max(steep[p], across, down);
    if (across > 0) steep[p + 1] = Math.max(steep[p + 1], across);
    if (down > 0) steep[p + width] = down;
  }
  return steep;
}

/** Some pixels that are surely background. */
function backgroundSample({ away, frame, plate }: Patch): number[] {
  const sample: number[] = [];
  for (let p = 0, step = Math.ceil(away.length / 5000) | 1; p < away.length; p += step) {
    if (away[p] > 4 && frame[p * 4 + 3] & plate[p * 4 + 3]) sample.push(p);
  }
  return sample;
}

/** How much brighter the frame's background is than the plate, in each colour. */
function offsetsOf({ frame, plate }: Patch, sample: readonly number[]): number[] {
  return [0, 1, 2].map((c) => quantile(sample.map((p) => frame[p * 4 + c] - plate[p * 4 + c]), 0.5));
}

function differencePlanes({ frame, plate }: Patch, [dr, dg, db]: readonly number[]): Float32Array[] {
  const planes = [0, 1, 2].map(() => new Float32Array(frame.length / 4)), [luma, blue, red] = planes;
  for (let p = 0, i = 0; p < luma.length; p++, i += 4) {
    if (!(frame[i + 3] & plate[i + 3])) continue;
    const r = frame[i] - plate[i] - dr, g = frame[i + 1] - plate[i + 1] - dg, b = frame[i + 2] - plate[i + 2] - db;
    luma[p] = 0.3 * r + 0.59 * g + 0.11 * b;
    blue[p] = 0.56 * (b - luma[p]);
    red[p] = 0.71 * (r - luma[p]);
  }
  return planes;
}

/** The noise in flat places, and how much it grows with the plate's steepness, from blur and misalignment. */
function fitNoise(size: (p: number) => number, steep: Float32Array, sample: number[], least: number): [number, number] {
  const flat = sample.slice(0, sample.length >> 1), edges = sample.slice(Math.floor(sample.length * 0.85));
  const base = Math.max(least, quantile(flat.map(size), 0.8) / 1.28);
  const slope = quantile(edges.map((p) => Math.sqrt(Math.max(0, size(p) ** 2 - base ** 2)) / (steep[p] + 4)), 0.8) /
    1.28;
  return [base, Math.max(0.04, slope)];
}

function sumOfSquares(a: number, b: number, c: number): number {
  return a * a + b * b + c * c;
}

/** Each difference's length in luma, in chroma, and in all. */
function lengthsOf([luma, blue, red]: readonly Float32Array[]): Float32Array[] {
  const lengths = indices(3).map(() => new Float32Array(luma.length)), [lumaSize, chroma, sizes] = lengths;
  for (let p = 0; p < luma.length; p++) {
    lumaSize[p] = Math.abs(luma[p]);
    chroma[p] = Math.sqrt(blue[p] * blue[p] + red[p] * red[p]);
    sizes[p] = Math.sqrt(luma[p] * luma[p] + chroma[p] * chroma[p]);
  }
  return lengths;
}

/** The variance of the background at each pixel. `near` is the difference close by, of which `spill` reaches it. */
function varianceOf(
  [noise, slope]: [number, number],
  steep: Float32Array,
  near: Float32Array,
  spill: number,
): Float64Array {
  const variance = new Float64Array(steep.length);
  for (let p = 0; p < steep.length; p++) variance[p] = sumOfSquares(noise, slope * steep[p], spill * near[p]);
  return variance;
}

function surpriseOf(
  luma: Float32Array,
  chroma: Float32Array,
  inLuma: Float64Array,
  inChroma: Float64Array,
): Pick<Difference, "surprise" | "volume"> {
  const result = { surprise: new Float32Array(luma.length), volume: new Float32Array(luma.length) };
  const { surprise, volume } = result;
  for (let p = 0; p < luma.length; p++) {
    surprise[p] = luma[p] * luma[p] / inLuma[p] + chroma[p] * chroma[p] / inChroma[p];
    volume[p] = inChroma[p] * Math.sqrt(inLuma[p]);
  }
  return result;
}

export function measureDifference(patch: Patch): Difference {
  const { grid } = patch, steep = localMaximum(steepness(lumaPlane(patch.plate, grid).data, grid), grid);
  const sample = backgroundSample(patch).sort((a, b) => steep[a] - steep[b]);
  const planes = differencePlanes(patch, offsetsOf(patch, sample)), [luma, chroma, sizes] = lengthsOf(planes);
  const lumaNoise = fitNoise((p) => luma[p], steep, sample, LEAST_LUMA_NOISE);
  const chromaNoise = fitNoise((p) => chroma[p] / 1.4, steep, sample, LEAST_CHROMA_NOISE);
  const inLuma = varianceOf(lumaNoise, steep, smooth(luma, grid, 1.5), LUMA_SPILL);
  const inChroma = varianceOf(chromaNoise, steep, smooth(localMaximum(chroma, grid), grid, 1.2), CHROMA_SPILL);
  return { planes, ...surpriseOf(luma, chroma, inLuma, inChroma), sizes, steep, noise: lumaNoise[0] };
}
