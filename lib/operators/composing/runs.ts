// Rows of any pixel format as runs of floats, which the kernels work on.
import { type Frame, hasAlpha, SAMPLE_BYTES, type Samples } from "../../core/frame.ts";
import { Arena } from "../../kernels/arena.ts";
import { composeKernels } from "../../kernels/compose/mod.ts";
import { intensity } from "./methods.ts";

/** Scratch memory for rows up to a width. */
export class Runs implements Disposable {
  readonly #arena = new Arena();
  readonly #width: number;
  readonly #staging: Readonly<Record<Frame["type"], Samples>>;

  constructor(width: number) {
    this.#width = width;
    const f32 = this.create(), { buffer, byteOffset, length } = f32;
    this.#staging = {
      f32,
      u8: new Uint8Array(buffer, byteOffset, length),
      u16: new Uint16Array(buffer, byteOffset, length),
    };
  }

  /** A run as long as a row. */
  create(): Float32Array {
    return this.#arena.take(Float32Array, 4 * this.#width);
  }

  /** Fills a run with `count` pixels of a frame, their alpha times `opacity`. */
  read(frame: Frame, x: number, y: number, count: number, run: Float32Array, opacity = 1): void {
    const { channels, type } = frame, at = (y * frame.width + x) * channels, staging = this.#staging[type];
    staging.set(frame.data.subarray(at, at + count * channels));
    composeKernels.unpackPixels(staging, SAMPLE_BYTES[type], channels, count, opacity, run);
  }

  /** Puts `count` pixels of a run into a frame. */
  write(frame: Frame, x: number, y: number, count: number, run: Float32Array): void {
    const { channels, type } = frame, staging = this.#staging[type];
    composeKernels.packPixels(run, count, SAMPLE_BYTES[type], channels, staging);
    frame.data.set(staging.subarray(0, count * channels), (y * frame.width + x) * channels);
  }

  [Symbol.dispose](): void {
    this.#arena[Symbol.dispose]();
  }
}

/**
 * Moves `changed` back towards `original` where a mask is dark, or where it is light if it `protects`.
 * Both have one shape. Beyond the mask nothing changes, unless it `protects`: its edges then go on for ever.
 */
export function fadeByMask(changed: Frame, original: Frame, mask: Frame, protects = false): void {
  const { width, height } = changed, known = Math.min(width, mask.width), alpha = hasAlpha(changed);
  using runs = new Runs(width);
  const [after, before, shares] = [runs.create(), runs.create(), runs.create()];
  for (let y = 0; y < height; y++) {
    runs.read(changed, 0, y, width, after);
    runs.read(original, 0, y, width, before);
    runs.read(mask, 0, Math.min(y, mask.height - 1), known, shares);
    for (let x = 0, at = 0; x < width; x++, at += 4) {
      const light = intensity(shares, 4 * Math.min(x, known - 1));
      const share = protects ? 1 - light : x < known && y < mask.height ? light : 0;
      const cover = share * after[at + 3] + (1 - share) * before[at + 3];
      const weight = alpha && cover > 0 ? share * after[at + 3] / cover : share;
      for (let i = at; i < at + 3; i++) after[i] = before[i] + weight * (after[i] - before[i]);
      after[at + 3] = cover;
    }
    runs.write(changed, 0, y, width, after);
  }
}
