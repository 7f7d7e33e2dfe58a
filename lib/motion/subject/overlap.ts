import { gapBetween, type Grid } from "../grid.ts";
import { type Blob, bulkOf } from "./blobs.ts";

/** Measures how much blobs hide of each other. */
export class Overlaps {
  readonly #blobs: readonly Blob[];
  readonly #stamp: Float32Array;
  readonly #rows: Float32Array[] = [];

  constructor(blobs: readonly Blob[], { width, height }: Grid) {
    this.#blobs = blobs;
    this.#stamp = new Float32Array(width * height);
  }

  /** The share of the smaller of two blobs, given by their places in the list, that the other covers. */
  between(first: number, second: number): number {
    if (first === second) return 1;
    const earlier = Math.min(first, second);
    return (this.#rows[earlier] ??= this.#measure(earlier))[Math.max(first, second)];
  }

  #measure(index: number): Float32Array {
    const own = this.#blobs[index], stamp = this.#stamp, row = new Float32Array(this.#blobs.length);
    own.pixels.forEach((p, i) => stamp[p] = i < own.solid ? 1 : 0.2);
    for (let later = index + 1; later < row.length; later++) {
      const other = this.#blobs[later], { pixels, solid } = other;
      if (gapBetween(own.box, other.box) > 0) continue;
      // A few hundred pixels tell the share well enough.
      const stride = Math.ceil(pixels.length / 600);
      let shared = 0;
      for (let i = 0; i < pixels.length; i += stride) shared += Math.min(stamp[pixels[i]], i < solid ? 1 : 0.2);
      row[later] = Math.min(1, shared * stride / Math.min(bulkOf(own), bulkOf(other)));
    }
    for (const p of own.pixels) stamp[p] = 0;
    return row;
  }
}
