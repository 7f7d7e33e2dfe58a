// TIFF's predictors, which store each sample as its difference from the one a pixel to its left.
import { viewOf } from "../../core/bytes.ts";
import type { Samples } from "../../core/frame.ts";
import type { Arena } from "../../kernels/arena.ts";
import { rowKernels } from "../../kernels/row_filters/mod.ts";
import type { NumberFormat } from "../common/numbers.ts";
import { swapWords } from "../common/samples.ts";

const SPARE = 16;

function sumBytes(row: Uint8Array, step: number, out: Uint8Array): void {
  if (step <= 8) return rowKernels.unfilterRow(1, row, row, row.length, step, out);
  for (let i = 0; i < row.length; i++) out[i] = row[i] + (i < step ? 0 : out[i - step]);
}

function sumWideWords(row: Uint8Array, size: number, step: number): void {
  const view = viewOf(row), back = size * step;
  for (let at = back; at < row.length; at += size) {
    if (size === 2) view.setUint16(at, view.getUint16(at, true) + view.getUint16(at - back, true), true);
    else if (size === 4) view.setUint32(at, view.getUint32(at, true) + view.getUint32(at - back, true), true);
    else view.setBigUint64(at, view.getBigUint64(at, true) + view.getBigUint64(at - back, true), true);
  }
}

/** Undoes a predictor on rows of `length` bytes with `step` samples a pixel, in place. They come out little-endian. */
export function predictorUndoer(
  predictor: number,
  { bits, endian }: NumberFormat,
  { length, step }: { length: number; step: number },
  arena: Arena,
): (row: Uint8Array) => void {
  const size = bits / 8, count = length / size, sums = arena.take(Uint8Array, length + SPARE);
  const words = (bytes: Uint8Array): Uint16Array => new Uint16Array(bytes.buffer, bytes.byteOffset, bytes.length >> 1);
  return (row) => {
    if (predictor === 3) {
      // A row holds the highest bytes of all its floats first, then the next ones.
      sumBytes(row, step, sums);
      for (let byte = 0, from = 0; byte < size; byte++) {
        for (let i = 0; i < count; i++) row[i * size + size - 1 - byte] = sums[from++];
      }
      return;
    }
    if (endian === "big" && size > 1) swapWords(row, size);
    if (size > 2 || (size === 2 && step > 8)) return sumWideWords(row, size, step);
    if (size === 1) sumBytes(row, step, sums);
    else rowKernels.accumulateWords(words(row), count, step, words(sums));
    row.set(sums.subarray(0, length));
  };
}

/** Rows of `length` samples as differences. */
export function differencesOf<Row extends Samples>(samples: Row, length: number, step: number): Row {
  const differences = samples.slice() as Row;
  for (let start = 0; start < samples.length; start += length) {
    for (let i = start + step; i < start + length; i++) differences[i] -= samples[i - step];
  }
  return differences;
}

/** Rows of big-endian floats of `size` bytes, as predictor 3 stores them. */
export function floatDifferencesOf(bytes: Uint8Array, rowBytes: number, size: number, step: number): Uint8Array {
  const sorted = new Uint8Array(bytes.length);
  for (let start = 0, to = 0; start < bytes.length; start += rowBytes) {
    for (let byte = 0; byte < size; byte++) {
      for (let at = start + byte; at < start + rowBytes; at += size) sorted[to++] = bytes[at];
    }
  }
  return differencesOf(sorted, rowBytes, step);
}
