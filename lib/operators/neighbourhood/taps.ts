// Filters of any shape: each row of the result is made from the source's rows at a list of offsets.
import { createFrame, type Frame, hasAlpha, SAMPLE_RANGE } from "../../core/frame.ts";
import { Arena } from "../../kernels/arena.ts";
import { neighbourKernels } from "../../kernels/neighbours/mod.ts";
import { resampleKernels } from "../../kernels/resample/mod.ts";
import { FloatRows, padded } from "../geometry/float_rows.ts";
import { type Outside, withMargin } from "../geometry/outside.ts";
import { isWeighted, type WeighingOptions } from "./options.ts";

/** A neighbour, by its offset from the pixel, and how much it counts. */
export interface Tap {
  readonly x: number;
  readonly y: number;
  readonly weight: number;
}

/** The taps of a kernel's rows, but those that are 0 or NaN. The pixel lies in the middle, or just before it. */
export function tapsOf(kernel: readonly (readonly number[])[]): Tap[] {
  const left = (kernel[0].length - 1) >> 1, top = (kernel.length - 1) >> 1;
  return kernel.flatMap((row, y) => row.flatMap((weight, x) => weight ? [{ x: x - left, y: y - top, weight }] : []));
}

/** Fills `out` from the rows in `ring`; `offsets` tells where each tap's row starts. */
type Combine = (ring: Float32Array, offsets: Int32Array, length: number, out: Float32Array) => void;

function combineRows(
  frame: Frame,
  taps: readonly Tap[],
  outside: Outside | undefined,
  weighted: boolean,
  combine: Combine,
): Frame {
  using arena = new Arena();
  const { width, height, channels } = frame, length = width * channels;
  const across = taps.reduce((most, { x }) => Math.max(most, Math.abs(x)), 0);
  const down = taps.reduce((most, { y }) => Math.max(most, Math.abs(y)), 0);
  const source = withMargin(frame, across, down, outside), sourceLength = source.width * channels;
  const stride = padded(sourceLength), slots = 2 * down + 1, ring = arena.take(Float32Array, stride * slots).fill(0);
  const reader = new FloatRows(arena, frame, source.width, weighted),
    writer = new FloatRows(arena, frame, width, weighted);
  const offsets = arena.take(Int32Array, taps.length), out = arena.take(Float32Array, padded(length));
  const result = createFrame(frame, frame.meta);
  for (let y = 0, fed = 0; y < height; y++) {
    for (; fed < y + slots; fed++) {
      reader.load(
        source.data.subarray(fed * sourceLength, (fed + 1) * sourceLength),
        ring.subarray(fed % slots * stride),
      );
    }
    taps.forEach((tap, k) => offsets[k] = (y + down + tap.y) % slots * stride + (across + tap.x) * channels);
    combine(ring, offsets, length, out);
    writer.store(out, result.data, y * length);
  }
  return result;
}

/** The weighted sum of each pixel's taps, plus `bias`, from 0 to 1. */
export function weighTaps(frame: Frame, taps: readonly Tap[], options: WeighingOptions, bias = 0): Frame {
  using arena = new Arena();
  const weights = arena.copy(Float32Array, taps.map(({ weight }) => weight)), added = bias * SAMPLE_RANGE[frame.type];
  return combineRows(
    frame,
    taps,
    options.outside,
    hasAlpha(frame) && isWeighted(options),
    (ring, offsets, length, out) => {
      resampleKernels.weighFloats(ring, offsets, weights, taps.length, length, -Infinity, Infinity, out);
      for (let i = 0; added !== 0 && i < length; i++) out[i] += added;
    },
  );
}

/** Each channel's greatest sample among the taps where `sign` is 1, and its least where that is -1. */
export function extremeOfTaps(frame: Frame, taps: readonly Tap[], sign: 1 | -1, outside?: Outside): Frame {
  return combineRows(frame, taps, outside, false, (ring, offsets, length, out) => {
    neighbourKernels.extremeRow(ring, offsets, taps.length, length, sign, out);
  });
}

/** Each channel's median of three by three pixels. */
export function smallMedian(frame: Frame, outside?: Outside): Frame {
  return combineRows(frame, tapsOf([[1, 1, 1], [1, 1, 1], [1, 1, 1]]), outside, false, neighbourKernels.medianOfNine);
}
