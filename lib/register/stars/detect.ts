// Finds the points of light in a frame, to a fraction of a pixel.
import { colourChannels, type Frame } from "../../core/frame.ts";
import { indices } from "../../core/numbers.ts";
import { Arena } from "../../kernels/arena.ts";
import { skyKernels } from "../../kernels/sky/mod.ts";
import { binomial, localMaximum } from "../../vision/filters.ts";
import { greyPlane, type Plane } from "../../vision/plane.ts";
import { quantile } from "../../vision/statistics.ts";

/** A point of light on a calm background: a star, a hot pixel or a distant lamp. */
export interface Star {
  readonly x: number;
  readonly y: number;
  /** Its light above the background, where a full sample in one pixel is 1. */
  readonly flux: number;
  /** The variance of its position, in square pixels. */
  readonly variance: number;
  /** How far its light reaches from its centre, in pixels. */
  readonly radius: number;
  /** Whether it is as sharp or as pure in colour as a hot pixel. In a small picture, a star may be so too. */
  readonly suspect: boolean;
}

/** A local maximum, the level around it, and how far it stands above that. */
interface Peak {
  readonly pixel: number;
  readonly level: number;
  readonly height: number;
}

/** The background is read so many pixels from a peak, which clears a star that has trailed by ten. */
export const RING = 6;
const RING_PLACES = Array.from(
  { length: 16 },
  (_, k) => [Math.cos, Math.sin].map((part) => Math.round(RING * part(k * Math.PI / 8))),
);
/** In standard deviations of the smoothed noise. A megapixel of pure noise has about two such peaks. */
const LEAST_HEIGHT = 4.8;
/** The background may vary by this share of a star's height, on top of its noise. Edges and corners vary by more. */
const CALM = 0.3;
/** A star's pixels are those above this share of its height, and no further from its peak than the second. */
const SKIRT = 0.3, LARGEST_RADIUS = 14;
/** More stars would hardly better a fit, and would slow the matching. */
export const MOST_STARS = 700;
const MOST_PEAKS = 60_000, NOISE_SAMPLES = 3000;
/** No centre is surer than this, in pixels, since the pixel grid and the air shift it. */
const FINEST = 0.04;
/** A lens spills more than the first share of a star's height into its neighbours, and gives no colour the second. */
const LEAST_SPILL = 0.2, PUREST = 0.7;

/** How far a pixel lies from those around it, at most, for a share of the pixels. */
export function stepOf({ width, height, data }: Plane, share: number): number {
  const inner = width * (height - 2 * RING), steps = new Float32Array(Math.min(NOISE_SAMPLES, inner));
  for (let i = 0; i < steps.length; i++) {
    const p = RING * width + Math.floor(i * 0.6180339887 % 1 * inner);
    steps[i] = Math.abs(data[p] - (data[p - 3] + data[p + 3] + data[p - 3 * width] + data[p + 3 * width]) / 4);
  }
  return quantile(steps, share);
}

/** The standard deviation of a smoothed plane's noise. The upper part of the steps serves even if half is black. */
export function noiseOf(plane: Plane): number {
  // Two thirds of the steps lie within 0.97 of their deviation, which is 1.12 times the noise.
  return stepOf(plane, 2 / 3) / 1.08;
}

/** The peaks that stand clear of a calm background, the highest first. */
export function calmPeaks(plane: Plane, noise: number): Peak[] {
  using arena = new Arena();
  const { width, data } = plane, found = arena.take(Int32Array, MOST_PEAKS), ring = new Float32Array(16);
  const count = skyKernels.findPeaks(data, width, plane.height, RING, LEAST_HEIGHT * noise, MOST_PEAKS, found);
  const offsets = RING_PLACES.map(([x, y]) => y * width + x), peaks = [];
  for (const pixel of found.subarray(0, count)) {
    for (let k = 0; k < 16; k++) ring[k] = data[pixel + offsets[k]];
    // A trailed star, or its neighbour, may light two places of the ring.
    const level = (ring.sort()[7] + ring[8]) / 2, height = data[pixel] - level;
    if (height > LEAST_HEIGHT * noise && ring[13] - ring[1] < CALM * height + 3 * noise) {
      peaks.push({ pixel, level, height });
    }
  }
  return peaks.sort((a, b) => b.height - a.height);
}

/** Before the sky, leaves have less than this share of its brightness, and a gap in them no more than the second. */
const SILHOUETTE = 0.2, GAP = 1.2;
const SKY_CELLS = 12;

/** A test for the peaks that are only the sky, seen through a gap in dark foliage. */
function gapTest({ width, height, data }: Plane): (peak: Peak) => boolean {
  const levels = Float32Array.from({ length: SKY_CELLS ** 2 }, (_, cell) => {
    const at = (index: number, step: number, size: number): number =>
      Math.floor((index + (step + 0.5) / 3) * size / SKY_CELLS);
    const samples = indices(9).map((k) =>
      data[at(Math.floor(cell / SKY_CELLS), Math.floor(k / 3), height) * width + at(cell % SKY_CELLS, k % 3, width)]
    );
    return quantile(samples, 0.7);
  });
  const grid = { width: SKY_CELLS, height: SKY_CELLS }, brightest = localMaximum(localMaximum(levels, grid), grid);
  return (peak) => {
    const [row, column] = [peak.pixel / width / height, peak.pixel % width / width].map((share) =>
      Math.floor(share * SKY_CELLS)
    );
    const sky = brightest[row * SKY_CELLS + column];
    return peak.level < SILHOUETTE * sky && peak.level + peak.height < GAP * sky;
  };
}

/** The centroid of the pixels around a peak; nothing if they run on as a line does, or belong to a higher peak. */
function measure(
  { width, height, data }: Plane,
  peak: Peak,
  noise: number,
  taken: Uint8Array,
): Omit<Star, "suspect"> | undefined {
  const floor = peak.level + Math.max(SKIRT * peak.height, 1.5 * noise), pixels = [peak.pixel];
  const peakX = peak.pixel % width, peakY = (peak.pixel - peakX) / width;
  let total = 0, sumX = 0, sumY = 0, furthest = 0;
  if (taken[peak.pixel]) return undefined;
  taken[peak.pixel] = 1;
  for (let next = 0; next < pixels.length; next++) {
    const p = pixels[next], x = p % width, y = (p - x) / width, weight = data[p] - floor;
    furthest = Math.max(furthest, (x - peakX) ** 2 + (y - peakY) ** 2);
    const atEdge = x === 0 || y === 0 || x === width - 1 || y === height - 1;
    if (atEdge || furthest > LARGEST_RADIUS ** 2 || data[p] > data[peak.pixel]) return undefined;
    total += weight;
    sumX += weight * x;
    sumY += weight * y;
    for (let side = 0; side < 4; side++) {
      const q = p + (side < 2 ? 1 : width) * (side & 1 ? 1 : -1);
      if (taken[q] || !(data[q] > floor)) continue;
      taken[q] = 1;
      pixels.push(q);
    }
  }
  const flux = total + pixels.length * (floor - peak.level), radius = Math.sqrt(furthest) + 1;
  const variance = FINEST ** 2 + (radius * noise / peak.height / 2) ** 2;
  return { x: sumX / total, y: sumY / total, flux, variance, radius };
}

function isSuspect(frame: Frame, pixel: number): boolean {
  const { width, channels, data } = frame, colours = colourChannels(frame);
  const sides = [1, -1, width, -width];
  let own = 0, spill = 0, strongest = 0;
  for (let c = 0; c < colours; c++) {
    let near = 0, far = 0;
    for (const side of sides) {
      near += data[(pixel + side) * channels + c] / 4;
      far += data[(pixel + side * RING) * channels + c] / 4;
    }
    const gain = Math.max(0, data[pixel * channels + c] - far);
    own += gain;
    spill += near - far;
    strongest = Math.max(strongest, gain);
  }
  return spill < LEAST_SPILL * own || (colours === 3 && strongest > PUREST * own);
}

/** A frame's brightness, smoothed as {@linkcode findStars} needs it. */
export function starPlane(frame: Frame): Plane {
  using arena = new Arena();
  return binomial(greyPlane(frame, [1 / 3, 1 / 3, 1 / 3], arena));
}

/** Where nothing is measured but the steps of the samples, the noise is taken to be a fraction of one step. */
export function noiseFloor({ type }: Pick<Frame, "type">): number {
  return type === "u8" ? 0.25 / 255 : type === "u16" ? 0.25 / 65535 : 1e-9;
}

/** The brightest stars of a frame, the brightest first. */
export function findStars(frame: Frame, plane: Plane = starPlane(frame), most: number = MOST_STARS): Star[] {
  if (Math.min(frame.width, frame.height) <= 2 * RING) return [];
  using arena = new Arena();
  const noise = Math.max(noiseFloor(frame), noiseOf(plane)), taken = arena.take(Uint8Array, plane.data.length).fill(0);
  const stars: Star[] = [], isGap = gapTest(plane);
  for (const peak of calmPeaks(plane, noise)) {
    const star = isGap(peak) ? undefined : measure(plane, peak, noise, taken);
    if (star && stars.push({ ...star, suspect: isSuspect(frame, peak.pixel) }) === most) break;
  }
  return stars.sort((a, b) => b.flux - a.flux);
}
