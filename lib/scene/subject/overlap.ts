import type { Size } from "../../core/geometry.ts";
import { clamp } from "../../core/numbers.ts";
import { gapBetween } from "../../vision/rectangles.ts";
import { bulkOf, SHADOW_WEIGHT, type Silhouette } from "./silhouette.ts";

/** Measures how much blobs hide of each other, or would if each had a halo. */
export class Overlaps {
  readonly #blobs: readonly Silhouette[];
  readonly #width: number;
  readonly #halo: number;
  readonly #stamp: Float32Array;
  readonly #rows: Float32Array[] = [];

  /** `halo` is a share of the square root of a blob's area. */
  constructor(blobs: readonly Silhouette[], { width, height }: Size, halo = 0) {
    this.#blobs = blobs;
    this.#width = width;
    this.#halo = halo;
    this.#stamp = new Float32Array(width * height);
  }

  /** The share of the smaller of two blobs, given by their places in the list, that the other covers. */
  between(first: number, second: number): number {
    if (first === second) return 1;
    const earlier = Math.min(first, second);
    return (this.#rows[earlier] ??= this.#measure(earlier))[Math.max(first, second)];
  }

  /** Sets the stamp to a value at some pixels, and at a distance from them in eight directions. */
  #press(pixels: Int32Array, radius: number, value: number): void {
    const stamp = this.#stamp;
    for (let down = -radius; down <= radius; down += radius || 1) {
      for (let right = -radius; right <= radius; right += radius || 1) {
        const shift = down * this.#width + right;
        for (let i = 0; i < pixels.length; i++) stamp[clamp(pixels[i] + shift, 0, stamp.length - 1)] = value;
      }
    }
  }

  #measure(index: number): Float32Array {
    const own = this.#blobs[index], stamp = this.#stamp, row = new Float32Array(this.#blobs.length);
    const radius = Math.round(this.#halo * Math.sqrt(own.solid));
    this.#press(own.pixels.subarray(own.solid), radius, SHADOW_WEIGHT);
    this.#press(own.pixels.subarray(0, own.solid), radius, 1);
    for (let later = index + 1; later < row.length; later++) {
      const other = this.#blobs[later], { pixels, solid } = other;
      if (gapBetween(own.box, other.box) > radius) continue;
      // A few hundred pixels tell the share well enough.
      const stride = Math.ceil(pixels.length / 600);
      let shared = 0;
      for (let i = 0; i < pixels.length; i += stride) {
        shared += Math.min(stamp[pixels[i]], i < solid ? 1 : SHADOW_WEIGHT);
      }
      row[later] = Math.min(1, shared * stride / Math.min(bulkOf(own), bulkOf(other)));
    }
    this.#press(own.pixels, radius, 0);
    return row;
  }
}
