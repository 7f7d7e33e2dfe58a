import { SAMPLE_BYTES, type Samples } from "../core/frame.ts";
import type { Slice } from "../core/slice.ts";
import type { Arena } from "../kernels/arena.ts";
import { averageKernels } from "../kernels/averages/mod.ts";
import { NO_SOURCE, sourceSample } from "../selectors/source_picture.ts";

/** What is kept of the frames so far, for the pixels of one slice. */
export interface TrailState {
  /** Each pixel's darkest colour, which is the scene without stars. */
  readonly darkest: Samples;
  /** The colour that stands out most from that, once faded. */
  readonly brightest: Samples;
  /** The position of that colour's frame, or `NO_SOURCE`. */
  readonly winner: Samples;
}

/** Follows the darkest and the most striking colour of each pixel through time. */
export class TrailTracker {
  readonly #strengthAt: (position: number) => number;
  readonly #arena: Arena;
  readonly #room: number;
  readonly #levels: Float32Array;
  readonly #winners: Int32Array;
  #strengths = { first: -1, count: 0, values: new Float32Array() as Float32Array };

  /** Takes its memory from a slice job. `strengthAt` gives a frame's fade, from 0 to 1. */
  constructor({ arena, maxPixels }: { arena: Arena; maxPixels: number }, strengthAt: (position: number) => number) {
    this.#strengthAt = strengthAt;
    this.#arena = arena;
    this.#room = maxPixels;
    this.#levels = arena.take(Float32Array, 3 * maxPixels);
    this.#winners = arena.take(Int32Array, 2 * maxPixels);
  }

  #strengthsOf({ first, count }: Slice): Float32Array {
    let { values } = this.#strengths;
    if (this.#strengths.first === first && this.#strengths.count === count) return values;
    if (values.length < count) values = this.#arena.take(Float32Array, count);
    for (let f = 0; f < count; f++) values[f] = this.#strengthAt(first + f);
    this.#strengths = { first, count, values };
    return values;
  }

  /** Sets the kernel's levels to what they were after the earlier frames. They would triple the state if kept. */
  #recall({ pixels, channels }: Slice, { darkest, brightest, winner }: TrailState): void {
    const levels = this.#levels, room = this.#room;
    const sum = (colours: Samples, i: number): number =>
      channels < 3 ? colours[i] : Math.fround(colours[i] + colours[i + 1]) + colours[i + 2];
    for (let p = 0; p < pixels; p++) {
      const seen = winner[p] !== NO_SOURCE;
      levels[p] = seen ? sum(darkest, p * channels) : Infinity;
      levels[room + p] = sum(brightest, p * channels);
      levels[2 * room + p] = seen ? this.#strengthAt(winner[p]) : -1;
    }
  }

  /** Takes in the next frames. */
  add(slice: Slice, state: TrailState): void {
    const { data, type, stride, first, count, pixels, channels } = slice, { darkest, brightest, winner } = state;
    const room = this.#room, winners = this.#winners, layout = [SAMPLE_BYTES[type], stride, count, pixels] as const;
    if (first === 0) winner.fill(NO_SOURCE);
    this.#recall(slice, state);
    averageKernels.followTrails(data, ...layout, channels, this.#strengthsOf(slice), this.#levels, room, winners);
    for (let p = 0, i = 0; p < pixels; p++, i += channels) {
      const low = winners[p], high = winners[room + p];
      for (let c = i; low >= 0 && c < i + channels; c++) darkest[c] = data[low * stride + c];
      for (let c = i; high >= 0 && c < i + channels; c++) brightest[c] = data[high * stride + c];
      if (high >= 0) winner[p] = Math.min(NO_SOURCE - 1, sourceSample(first + high, 0));
    }
  }
}
