import { SAMPLE_BYTES, type Samples } from "../core/frame.ts";
import type { Slice } from "../core/slice.ts";
import type { Arena } from "../kernels/arena.ts";
import { outlierKernels } from "../kernels/outliers/mod.ts";

/** Finds the frame in which each pixel scores highest, on the SIMD kernels. */
export class HighestScore {
  readonly #weights: Float32Array;
  readonly #winners: Int32Array;

  /** A pixel's score is the sum of its channels times these weights. */
  constructor({ arena, maxPixels }: { arena: Arena; maxPixels: number }, weights: readonly number[]) {
    this.#weights = arena.copy(Float32Array, [...weights, 0, 0, 0]);
    this.#winners = arena.take(Int32Array, maxPixels);
  }

  /**
   * Raises `best`, which has a score a pixel, wherever a frame strictly beats it. Returns for each pixel the last
   * frame of the slice to do so, or -1; the next call reuses that array.
   */
  raise({ data, type, stride, count, pixels, channels }: Slice, best: Float32Array): Int32Array {
    outlierKernels.findHighest(
      data,
      SAMPLE_BYTES[type],
      stride,
      count,
      pixels,
      channels,
      this.#weights,
      best,
      this.#winners,
    );
    return this.#winners;
  }

  /** Copies the pixels that won in the last `raise` into a plane of the slice's format. */
  copyWinners({ data, type, stride, pixels, channels }: Slice, into: Samples): void {
    outlierKernels.copyWinners(data, SAMPLE_BYTES[type], stride, pixels, channels, this.#winners, into);
  }
}
