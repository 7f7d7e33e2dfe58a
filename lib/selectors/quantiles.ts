import { SAMPLE_BYTES } from "../core/frame.ts";
import type { Slice } from "../core/slice.ts";
import type { Arena } from "../kernels/arena.ts";
import { outlierKernels } from "../kernels/outliers/mod.ts";

/** Computes quantiles and sums through time for one slice after another, on the SIMD kernels. */
export class TimeStatistics {
  readonly #arena: Arena;
  readonly #length: number;
  readonly #frames: Int32Array;
  readonly #scratch: Uint8Array;
  #values?: Float32Array;
  #sums?: Float64Array;

  /** Takes its memory from a slice job. Quantiles look at the listed frames, or at all. */
  constructor(
    job: { arena: Arena; maxPixels: number; count: number; shape: { channels: number } },
    frames: readonly number[] = Array.from({ length: job.count }, (_, frame) => frame),
  ) {
    this.#arena = job.arena;
    this.#length = job.maxPixels * job.shape.channels + 64;
    this.#frames = job.arena.copy(Int32Array, frames);
    this.#scratch = job.arena.take(Uint8Array, 64 * frames.length);
  }

  /** An array with room for a value for each sample of a slice. */
  newValues(): Float32Array {
    return this.#arena.take(Float32Array, this.#length);
  }

  /**
   * Each sample's quantile: the value at position `(n + 1) × share`, counted from 1, interpolated, and clamped to the
   * ends. A share of 0.5 is the median. The next call reuses the array, unless one from `newValues` is given.
   */
  quantile(slice: Slice, share: number, out: Float32Array = this.#values ??= this.newValues()): Float32Array {
    const count = this.#frames.length, position = Math.min(count, Math.max(1, (count + 1) * share)) - 1;
    const rank = Math.floor(position), { data, type, stride, pixels, channels } = slice;
    const size = SAMPLE_BYTES[type], length = pixels * channels;
    outlierKernels.quantile(data, size, stride, this.#frames, count, length, rank, position - rank, this.#scratch, out);
    return out;
  }

  /** Each sample's sum over all frames of the slice. The next call reuses the array. */
  sums({ data, type, stride, count, pixels, channels }: Slice): Float64Array {
    this.#sums ??= this.#arena.take(Float64Array, this.#length);
    outlierKernels.sumFrames(data, SAMPLE_BYTES[type], stride, count, pixels * channels, this.#sums);
    return this.#sums;
  }
}
