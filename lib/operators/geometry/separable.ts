// The one resampler: a weighted sum down the columns, and one along the row. Resizing and blurring differ in weights only.
import type { RowReader } from "../../core/codec.ts";
import {
  createFrame,
  createSamples,
  type Frame,
  hasAlpha,
  type Header,
  SAMPLE_RANGE,
  type Samples,
  type Shape,
} from "../../core/frame.ts";
import { Arena } from "../../kernels/arena.ts";
import { resampleKernels as kernels } from "../../kernels/resample/mod.ts";
import { FloatRows, padded, roundWeights } from "./float_rows.ts";

/** For each output position, the `taps` source positions from `starts[i]` and their weights. Starts never fall. */
export interface Taps {
  /** A multiple of 4. */
  readonly taps: number;
  readonly starts: Int32Array;
  /** How many of a position's weights count; the rest are 0. */
  readonly counts: Int32Array;
  readonly weights: Float32Array;
}

/** Weights for each position, or one centred kernel of odd length that slides along with the edges repeated. */
export type Weighting = Taps | Float32Array;

/** What a pass does. */
export interface Separable {
  readonly across: Weighting;
  readonly down: Weighting;
  /** Whether colours count by their alpha. By default they do. */
  readonly weighted?: boolean;
  /** Whether the rows are weighed before the columns. It is slower, and shows only in how overshoot is clipped. */
  readonly acrossFirst?: boolean;
  /** Changes row `y` of the result, as padded floats in the samples' own range, before it is rounded. */
  finish?(y: number, row: Float32Array): void;
}

/** Whether a weighted sum can lie beyond all that it sums. */
export function overshoots(weighting: Weighting): boolean {
  return (weighting instanceof Float32Array ? weighting : weighting.weights).some((weight) => weight < 0);
}

/** Holds the few source rows that an output row needs, so that they stay in cache whatever the frame's size. */
class SeparablePass implements Disposable {
  readonly #arena = new Arena();
  readonly #source: Shape;
  readonly #down: Weighting;
  readonly #slots: Samples[];
  readonly #ring: Samples;
  readonly #reader: FloatRows;
  readonly #writer: FloatRows;
  readonly #offsets: Int32Array;
  readonly #weights: Float32Array;
  readonly #wholeWeights: Int16Array;
  readonly #column: Float32Array;
  readonly #weighAcross: () => Float32Array;
  /** Where the sum down the columns goes if it comes last. */
  readonly #last?: Float32Array;
  /** Samples in a row of the ring. */
  readonly #length: number;
  /** Holds weighted colours to what a sample can be, between the two sums. */
  readonly #clipWeighted?: (row: Float32Array) => void;
  readonly #clip: (row: Float32Array, most: number, out?: Float32Array) => void;
  readonly #most: number;
  readonly #finish: Separable["finish"];
  #fed = 0;

  constructor(source: Shape, width: number, { across, down, weighted = true, acrossFirst, finish }: Separable) {
    const arena = this.#arena, { channels, type } = source, sourceStride = padded(source.width * channels);
    const ringLength = this.#length = (acrossFirst ? width : source.width) * channels, stride = padded(ringLength);
    const taps = down instanceof Float32Array ? down.length : down.taps, slots = Math.min(taps, source.height);
    weighted &&= hasAlpha(source);
    this.#source = source;
    this.#down = down;
    this.#finish = finish;
    this.#most = type === "f32" || weighted ? Infinity : SAMPLE_RANGE[type];
    if (acrossFirst) this.#last = arena.take(Float32Array, stride);
    if (weighted && type !== "f32" && overshoots(acrossFirst ? across : down)) {
      this.#clipWeighted = (row) => {
        kernels.unpremultiply(row, channels, ringLength, 0);
        clip(row, SAMPLE_RANGE[type]);
        kernels.premultiply(row, channels, ringLength);
      };
    }
    const first = arena.copy(Int32Array, [0]), whole = arena.copy(Float32Array, [1]);
    const clip = this.#clip = (row: Float32Array, most: number, out = row): void =>
      kernels.weighFloats(row, first, whole, 1, ringLength, most < Infinity ? 0 : -most, most, out);
    this.#ring = arena.samples(type === "u8" && !weighted && !acrossFirst ? "u8" : "f32", stride * slots).fill(0);
    this.#slots = Array.from({ length: slots }, (_, slot) => this.#ring.subarray(slot * stride, (slot + 1) * stride));
    this.#reader = new FloatRows(arena, source, source.width, weighted);
    this.#writer = new FloatRows(arena, source, width, weighted);
    this.#offsets = arena.take(Int32Array, taps + 1).fill(0);
    this.#weights = arena.take(Float32Array, taps);
    this.#wholeWeights = arena.take(Int16Array, taps + 1);
    const out = arena.take(Float32Array, padded(width * channels));
    if (across instanceof Float32Array) {
      const margin = (across.length >> 1) * channels, length = width * channels;
      const line = arena.take(Float32Array, sourceStride + 2 * margin).fill(0),
        weights = arena.copy(Float32Array, across);
      const offsets = arena.copy(Int32Array, across.map((_, k) => k * channels));
      this.#column = line.subarray(margin);
      this.#weighAcross = () => {
        for (let i = margin - 1; i >= 0; i--) line[i] = line[i + channels];
        for (let i = margin + length; i < 2 * margin + length; i++) line[i] = line[i - channels];
        kernels.weighFloats(line, offsets, weights, across.length, length, -Infinity, Infinity, out);
        return out;
      };
    } else {
      const starts = arena.copy(Int32Array, across.starts), weights = arena.copy(Float32Array, across.weights);
      this.#column = arena.take(Float32Array, sourceStride + across.taps * channels).fill(0);
      this.#weighAcross = () => {
        kernels.resampleRow(this.#column, channels, starts, weights, across.taps, width, out);
        return out;
      };
    }
  }

  /** The number of the source row that `feed` must be given before output row `y`, or -1 if it has all. */
  wanted(y: number): number {
    const down = this.#down,
      end = down instanceof Float32Array ? y + (down.length + 1) / 2 : down.starts[y] + down.counts[y];
    return this.#fed < Math.min(end, this.#source.height) ? this.#fed : -1;
  }

  feed(row: Samples): void {
    const slot = this.#slots[this.#fed++ % this.#slots.length];
    if (!(slot instanceof Float32Array)) return slot.set(row);
    if (!this.#last) return this.#reader.load(row, slot);
    this.#reader.load(row, this.#column);
    this.#clip(this.#weighAcross(), this.#most, slot);
    this.#clipWeighted?.(slot);
  }

  emit(y: number, target: Samples, at: number): void {
    const down = this.#down,
      sliding = down instanceof Float32Array,
      { height } = this.#source,
      sums = this.#last ?? this.#column;
    const weights = sliding ? down : down.weights.subarray(y * down.taps, y * down.taps + down.counts[y]);
    const first = sliding ? y - (down.length >> 1) : down.starts[y], taps = weights.length, length = this.#length;
    const ring = this.#ring,
      offsets = this.#offsets,
      slots = this.#slots,
      high = this.#most,
      low = high < Infinity ? 0 : -high;
    let largest = 0, total = 0;
    for (let k = 0; k < taps; k++) {
      offsets[k] = Math.min(height - 1, Math.max(0, first + k)) % slots.length * slots[0].length;
      largest = Math.max(largest, Math.abs(weights[k]));
      total += Math.abs(weights[k]);
    }
    if (ring instanceof Uint8Array) {
      // As fine as the weights' 16 bits and the sum's 32 allow.
      const scale = 2 ** Math.floor(Math.log2(Math.min(32000 / largest, 8e6 / total, 2 ** 22)));
      roundWeights(weights, scale, this.#wholeWeights);
      this.#wholeWeights[taps] = 0;
      kernels.weighBytes(
        ring,
        offsets,
        this.#wholeWeights,
        taps + taps % 2,
        length,
        1 / scale,
        low,
        high,
        sums,
      );
    } else {
      this.#weights.set(weights);
      kernels.weighFloats(ring as Float32Array, offsets, this.#weights, taps, length, low, high, sums);
    }
    if (!this.#last) this.#clipWeighted?.(sums);
    const row = this.#last ?? this.#weighAcross();
    this.#writer.straighten(row);
    this.#finish?.(y, row);
    this.#writer.round(row, target, at);
  }

  [Symbol.dispose](): void {
    this.#arena[Symbol.dispose]();
  }
}

/** Makes the frame that `header` describes. It has the source's pixel format. */
export function filterFrame(frame: Frame, header: Header, separable: Separable): Frame {
  using pass = new SeparablePass(frame, header.width, separable);
  const result = createFrame(header, header.meta), stride = frame.width * frame.channels;
  for (let y = 0; y < header.height; y++) {
    for (let row; (row = pass.wanted(y)) >= 0;) pass.feed(frame.data.subarray(row * stride, (row + 1) * stride));
    pass.emit(y, result.data, y * header.width * header.channels);
  }
  return result;
}

const BAND_ROWS = 16;

/** The same on rows as they come. */
export function filterRows(reader: RowReader, header: Header, separable: Separable): RowReader {
  const { width, height, channels, type } = reader.header, stride = width * channels;
  const pass = new SeparablePass(reader.header, header.width, separable),
    band = createSamples(type, stride * BAND_ROWS);
  let y = 0;
  return {
    header,
    async read(into: Samples, rows: number): Promise<void> {
      for (let done = 0; done < rows; done++, y++) {
        for (let row; (row = pass.wanted(y)) >= 0;) {
          const count = Math.min(BAND_ROWS, height - row), from = row % BAND_ROWS * stride;
          if (from === 0) await reader.read(band.subarray(0, count * stride), count);
          pass.feed(band.subarray(from, from + stride));
        }
        pass.emit(y, into, done * header.width * channels);
      }
    },
    close(): void {
      pass[Symbol.dispose]();
      reader.close?.();
    },
  };
}
