import type { Frame } from "../../core/frame.ts";
import type { PixelPoint } from "../../core/geometry.ts";
import { Arena } from "../../kernels/arena.ts";
import type { Plane } from "../../vision/plane.ts";
import { blockMeans } from "../../vision/pyramid.ts";
import { brightness } from "../brightness.ts";
import { DEFAULT_THRESHOLD, findDisk, planeLevel } from "./locate.ts";

/** How a frame's quality is measured. */
export interface QualityOptions {
  /** The brightness of the background, from 0 to 255; 40 by default. */
  readonly threshold?: number;
  /** The least and the greatest divisor of the reduced pictures; 3 and 5 by default. */
  readonly divisors?: readonly [number, number];
  /** The planet's radius in pixels, to measure scattered light in place of gradients. */
  readonly aperture?: number;
}

export const DEFAULT_DIVISORS: readonly [number, number] = [3, 5];

/** The plane reduced by each divisor from the least to the greatest. */
export function reductions(
  arena: Arena,
  plane: Plane,
  [least, most]: readonly [number, number] = DEFAULT_DIVISORS,
): Plane[] {
  return Array.from({ length: most - least + 1 }, (_, i) => blockMeans(arena, plane, least + i));
}

function gradientEnergy({ data, width, height }: Plane, level: number): number {
  let squares = 0, total = 0;
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0; x < width; x++, i++) {
      const here = data[i], right = x + 1 < width ? data[i + 1] : here, below = y + 1 < height ? data[i + width] : here;
      total += here;
      if (here > level || right > level) squares += (here - right) * (here - right);
      if (here > level || below > level) squares += (here - below) * (here - below);
    }
  }
  return total > 0 ? squares / (total * total) : 0;
}

/** The light within a radius, as a share of that within twice the area. */
function apertureShare({ data, width, height }: Plane, centre: PixelPoint, radius: number): number {
  const outer = radius * Math.SQRT2, reach = Math.ceil(outer + 1);
  // Pixels on a rim count in part, or the measure would jump as the planet moves.
  const cover = (rim: number, distance: number): number => Math.min(1, Math.max(0, rim - distance + 0.5));
  let inside = 0, all = 0;
  for (let y = Math.max(0, Math.round(centre.y) - reach); y < Math.min(height, centre.y + reach); y++) {
    for (let x = Math.max(0, Math.round(centre.x) - reach); x < Math.min(width, centre.x + reach); x++) {
      const distance = Math.hypot(x - centre.x, y - centre.y);
      inside += data[y * width + x] * cover(radius, distance);
      all += data[y * width + x] * cover(outer, distance);
    }
  }
  return all > 0 ? inside / all : 0;
}

/** {@linkcode frameQuality} on a plane. */
export function planeQuality(plane: Plane, options: QualityOptions = {}): number {
  const { threshold = DEFAULT_THRESHOLD, divisors, aperture } = options;
  if (aperture === undefined) {
    using arena = new Arena();
    return reductions(arena, plane, divisors).reduce(
      (sum, small) => sum + gradientEnergy(small, planeLevel(threshold)),
      0,
    );
  }
  const disk = findDisk(plane, { threshold, minPixels: 1 });
  return disk ? apertureShare(plane, disk, aperture) : 0;
}

/**
 * How sharp a frame is: higher is better, and a black frame has 0. It is the sum, over reduced copies, of the squared
 * steps between neighbours of which one is above the threshold, divided by the squared total brightness.
 */
export function frameQuality(frame: Frame, options: QualityOptions = {}): number {
  using arena = new Arena();
  return planeQuality(brightness(frame, arena), options);
}
