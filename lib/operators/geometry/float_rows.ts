// Rows on their way into and out of the kernels, which weigh premultiplied floats.
import { hasAlpha, type PixelFormat, SAMPLE_BYTES, SAMPLE_RANGE, type Samples } from "../../core/frame.ts";
import type { Arena } from "../../kernels/arena.ts";
import { resampleKernels as kernels } from "../../kernels/resample/mod.ts";

/** A length with room for the lanes that kernels write past the last sample. */
export function padded(length: number): number {
  return (length + 31) & ~15;
}

/** Rounds weights, times `scale`, to whole numbers that keep their sum. */
export function roundWeights(weights: ArrayLike<number>, scale: number, out: Int16Array): void {
  for (let k = 0, sum = 0, given = 0; k < weights.length; k++) {
    sum += weights[k] * scale;
    given += out[k] = Math.round(sum) - given;
  }
}

/** Converts rows of one length and format. Floats keep the samples' own range. */
export class FloatRows {
  readonly #format: PixelFormat;
  readonly #length: number;
  readonly #weighted: boolean;
  readonly #padded: Samples;
  readonly #row: Samples;

  /** With `weighted`, colours count by their alpha. */
  constructor(arena: Arena, format: PixelFormat, pixels: number, weighted: boolean = hasAlpha(format)) {
    this.#format = format;
    this.#length = pixels * format.channels;
    this.#weighted = weighted;
    this.#padded = arena.samples(format.type, padded(this.#length)).fill(0);
    this.#row = this.#padded.subarray(0, this.#length);
  }

  /** Fills `out`, a padded arena array, from a row. */
  load(row: Samples, out: Float32Array): void {
    const { type, channels } = this.#format;
    this.#row.set(row);
    kernels.toFloats(this.#padded, SAMPLE_BYTES[type], this.#length, out);
    if (this.#weighted) kernels.premultiply(out, channels, this.#length);
  }

  /** Undoes the weighting by alpha in a padded arena array. */
  straighten(floats: Float32Array): void {
    const { type, channels } = this.#format;
    if (this.#weighted) kernels.unpremultiply(floats, channels, this.#length, SAMPLE_RANGE[type] * 1e-7);
  }

  /** Writes straightened floats into `target` from sample `at`. */
  round(floats: Float32Array, target: Samples, at: number): void {
    const { type } = this.#format;
    if (type === "f32") return target.set(floats.subarray(0, this.#length), at);
    kernels.fromFloats(floats, SAMPLE_BYTES[type], this.#length, this.#padded);
    target.set(this.#row, at);
  }

  /** Both of these, which spoils the floats. */
  store(floats: Float32Array, target: Samples, at: number): void {
    this.straighten(floats);
    this.round(floats, target, at);
  }
}
