import type { Frame } from "../../core/frame.ts";
import type { PixelPoint } from "../../core/geometry.ts";
import { Arena } from "../../kernels/arena.ts";
import { planetKernels } from "../../kernels/planet/mod.ts";
import * as option from "../../operators/option.ts";
import type { Plane } from "../../vision/plane.ts";
import { brightness } from "../brightness.ts";

/** What counts as the planet. */
export interface PlanetSearch {
  /** The least brightness of its pixels, from 0 to 255 whatever the depth; 40 by default. */
  readonly threshold?: number;
  /** The fewest such pixels; 250 by default. */
  readonly minPixels?: number;
}

/** A planet in a frame. Its centre is the mean position of its pixels. */
export interface PlanetDisk extends PixelPoint {
  /** How many pixels reach the threshold together with their four neighbours. */
  readonly pixels: number;
  /** Half the width of the upright ellipse that fits them. */
  readonly radiusX: number;
  /** Half its height. */
  readonly radiusY: number;
  /** Whether the frame's edge cuts it. */
  readonly clipped: boolean;
}

export const DEFAULT_THRESHOLD = 40;
export const DEFAULT_MIN_PIXELS = 250;

/** Less than this share of the diameter on an edge is a moon or a hot pixel, not the planet. */
const CUTTING_CHORD = 0.1;

/** A threshold on the scale of planes. Rounding must not drop a pixel that is exactly on it. */
export function planeLevel(threshold: number): number {
  return threshold / 255 * (1 - 1e-6);
}

/** The most pixels on any one edge that are bright, with a bright neighbour further in. */
function longestChord({ data, width, height }: Plane, level: number): number {
  const chord = (first: number, step: number, count: number, inward: number): number => {
    let bright = 0;
    for (let i = first; count-- > 0; i += step) if (data[i] >= level && data[i + inward] >= level) bright++;
    return bright;
  };
  return Math.max(
    chord(0, 1, width, width),
    chord((height - 1) * width, 1, width, -width),
    chord(0, width, height, 1),
    chord(width - 1, width, height, -1),
  );
}

/** {@linkcode findPlanet} on a plane. */
export function findDisk(plane: Plane, search: PlanetSearch = {}): PlanetDisk | undefined {
  using arena = new Arena();
  const { width, height } = plane, level = planeLevel(search.threshold ?? DEFAULT_THRESHOLD);
  const counts = arena.take(Int32Array, height), columnSums = arena.take(Uint32Array, height);
  planetKernels.countBright(plane.data, width, height, level, counts, columnSums);
  let pixels = 0, sumX = 0, sumY = 0, sumYY = 0;
  for (let y = 1; y < height - 1; y++) {
    pixels += counts[y];
    sumX += columnSums[y];
    sumY += counts[y] * y;
    sumYY += counts[y] * y * y;
  }
  if (pixels < Math.max(1, search.minPixels ?? DEFAULT_MIN_PIXELS)) return undefined;
  const y = sumY / pixels, inner = 2 * Math.sqrt(Math.max(sumYY / pixels - y * y, 1 / 12));
  const clipped = longestChord(plane, level) > Math.max(2, CUTTING_CHORD * 2 * Math.sqrt(pixels / Math.PI));
  // The rule of four neighbours takes a pixel off the rim.
  return { x: sumX / pixels, y, pixels, radiusX: pixels / (Math.PI * inner) + 1, radiusY: inner + 1, clipped };
}

/** Finds the planet in a frame: the pixels that reach the threshold together with their four neighbours. */
export function findPlanet(frame: Frame, search: PlanetSearch = {}): PlanetDisk | undefined {
  using arena = new Arena();
  return findDisk(brightness(frame, arena), search);
}

/** Declares what counts as the planet. */
export const PLANET_SEARCH: option.Declarations<PlanetSearch> = {
  threshold: option.anyNumber("The least brightness of the planet's pixels, from 0 to 255 whatever the depth", {
    default: DEFAULT_THRESHOLD,
  }),
  minPixels: option.anyNumber("The fewest such pixels", { default: DEFAULT_MIN_PIXELS }),
};
