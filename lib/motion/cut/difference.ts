// How a part of a frame differs from the same part of the plate, measured against what noise alone would do.
import { type Grid, quantile } from "../grid.ts";
import { localMaximum, smooth } from "../planes.ts";
import type { Sketch } from "../sketch.ts";

const LEAST_LUMA_NOISE = 1.2, LEAST_CHROMA_NOISE = 1;
/** How much of a difference spills into the pixels beside it. Video and JPEG store colour coarsely. */
const LUMA_SPILL = 0.04, CHROMA_SPILL = 0.15;

/** A part of a frame and of the plate, with what the sketches have told about it. */
export interface Patch {
  readonly grid: Grid;
  readonly frame: Sketch;
  readonly plate: Sketch;
  /** Where the subject roughly is. */
  readonly seed: Uint8Array;
  /** Each pixel's distance from the seed. */
  readonly away: Float32Array;
  /** How much the background itself changes at each pixel. */
  readonly unrest: Uint8Array;
}

/** The difference at each pixel. */
export interface Difference {
  /** In luma, and in the two chroma directions. */
  readonly planes: readonly Float32Array[];
  /** Its square, in standard deviations of the background. */
  readonly surprise: Float32Array;
  /** The logarithm of the volume of colours that the background takes there. */
  readonly logSpread: Float32Array;
  /** The standard deviation of luma in flat places. */
  readonly noise: number;
}

export function lumaOf(sketch: Sketch): Float32Array {
  const luma = new Float32Array(sketch.length / 4);
  for (let p = 0, i = 0; p < luma.length; p++, i += 4) {
    luma[p] = 0.3 * sketch[i] + 0.59 * sketch[i + 1] + 0.11 * sketch[i + 2];
  }
  return luma;
}

/** The largest step from each pixel to a neighbour. */
function steepness(luma: Float32Array, { width }: Grid): Float32Array {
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

function differencePlanes({ frame, plate }: Patch, sample: readonly number[]): Float32Array[] {
  const planes = [0, 1, 2].map(() => new Float32Array(frame.length / 4)), [luma, blue, red] = planes;
  const [dr, dg, db] = [0, 1, 2].map((c) => quantile(sample.map((p) => frame[p * 4 + c] - plate[p * 4 + c]), 0.5));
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

export function measureDifference(patch: Patch): Difference {
  const { grid, unrest } = patch, steep = localMaximum(steepness(lumaOf(patch.plate), grid), grid);
  const sample = backgroundSample(patch).sort((a, b) => steep[a] - steep[b]);
  const planes = differencePlanes(patch, sample), [luma, blue, red] = planes;
  const chroma = blue.map((value, p) => Math.sqrt(value * value + red[p] * red[p]));
  const [lumaNoise, lumaSlope] = fitNoise((p) => Math.abs(luma[p]), steep, sample, LEAST_LUMA_NOISE);
  const [chromaNoise, chromaSlope] = fitNoise((p) => chroma[p] / 1.4, steep, sample, LEAST_CHROMA_NOISE);
  const lumaNear = smooth(luma.map(Math.abs), grid, 1.5), chromaNear = smooth(localMaximum(chroma, grid), grid, 1.2);
  const surprise = new Float32Array(luma.length), logSpread = new Float32Array(luma.length);
  for (let p = 0; p < luma.length; p++) {
    const restless = Math.max(0, unrest[p] - lumaNoise) ** 2;
    const inLuma = lumaNoise ** 2 + (lumaSlope * steep[p]) ** 2 + (LUMA_SPILL * lumaNear[p]) ** 2 + 2 * restless;
    const inChroma = chromaNoise ** 2 + (chromaSlope * steep[p]) ** 2 + (CHROMA_SPILL * chromaNear[p]) ** 2 +
      restless / 2;
    surprise[p] = luma[p] ** 2 / inLuma + chroma[p] ** 2 / inChroma;
    logSpread[p] = Math.log(inChroma * Math.sqrt(inLuma));
  }
  return { planes, surprise, logSpread, noise: lumaNoise };
}
