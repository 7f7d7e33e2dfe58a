import { hasAlpha, SAMPLE_BYTES, SAMPLE_RANGE, type Samples, type Shape } from "../core/frame.ts";
import type { Slice } from "../core/slice.ts";
import type { Arena } from "../kernels/arena.ts";
import { outlierKernels } from "../kernels/outliers/mod.ts";
import { averageKernels } from "../kernels/averages/mod.ts";
import { TimeStatistics } from "../selectors/quantiles.ts";

/** How much each value counts in an average. NaN never counts. */
export interface Weighting {
  /** The weight, from 0 to 1, of the frame at a position among the job's frames. By default all count alike. */
  strengthAt?(position: number): number;
  /** Whether a value counts only as far as its pixel is opaque; true by default. */
  readonly byAlpha?: boolean;
}

/** Weights are whole numbers up to this, so that sums are exact however the frames are batched. */
const WEIGHT_STEPS = 1024;
/** The standard deviation of normal noise, in median distances from the median. */
const SIGMAS_A_DEVIATION = 1.4826;
/** A slice is cut no finer than this, or the calls would cost more than they save. */
const STRETCH_PIXELS = 32;
const OPAQUE = 1, EMPTY = 2;

/** Computes weighted averages through time for one slice after another. Each call may reuse the arrays of the last. */
export class TimeAverages {
  readonly #job: { arena: Arena; maxPixels: number; count: number; shape: Shape };
  readonly #weighting: Weighting;
  readonly #plain: TimeStatistics;
  /** The samples that an array has room for: an odd number of cache lines, as in a band. */
  readonly #room: number;
  /** What the kernels are told: an odd number turns the weighing by alpha off. */
  readonly #channels: number;
  readonly #arrays = new Map<string, ArrayLike<number>>();
  #strengths = { first: -1, count: 0, values: new Float32Array() as Float32Array };

  /** Takes its memory from a slice job. `median` and `clippedMean` need slices of all the job's frames. */
  constructor(job: { arena: Arena; maxPixels: number; count: number; shape: Shape }, weighting: Weighting = {}) {
    this.#job = job;
    this.#weighting = weighting;
    this.#plain = new TimeStatistics(job);
    this.#room = (Math.ceil(job.maxPixels * job.shape.channels / 64) + 1 | 1) * 64;
    this.#channels = weighting.byAlpha === false ? 1 : job.shape.channels;
  }

  #array<View extends ArrayLike<number>>(name: string, take: (arena: Arena) => View): View {
    if (!this.#arrays.has(name)) this.#arrays.set(name, take(this.#job.arena));
    return this.#arrays.get(name) as View;
  }

  #floats(name: string): Float32Array {
    return this.#array(name, (arena) => arena.take(Float32Array, this.#room));
  }

  #samples(name: string, frames = 1): Samples {
    return this.#array(name, (arena) => arena.samples(this.#job.shape.type, frames * this.#room));
  }

  #strengthsOf({ first, count }: Slice): Float32Array {
    let { values } = this.#strengths;
    if (this.#strengths.first === first && this.#strengths.count === count) return values;
    if (values.length < count) values = this.#job.arena.take(Float32Array, count);
    for (let f = 0; f < count; f++) {
      values[f] = Math.ceil((this.#weighting.strengthAt?.(first + f) ?? 1) * WEIGHT_STEPS);
    }
    this.#strengths = { first, count, values };
    return values;
  }

  /** Each sample's least and greatest value, whatever their weights. One NaN makes both NaN. */
  range({ data, type, stride, count, pixels, channels }: Slice): { least: Samples; greatest: Samples } {
    const least = this.#samples("least"), greatest = this.#samples("greatest");
    averageKernels.findRange(data, SAMPLE_BYTES[type], stride, count, pixels * channels, least, greatest);
    return { least, greatest };
  }

  /** Whether all values of a slice count alike, which allows quicker kernels. */
  isEven(slice: Slice): boolean {
    const { pixels, channels, type } = slice, byAlpha = this.#channels % 2 === 0;
    if (this.#weighting.strengthAt) return false;
    if (!byAlpha && type !== "f32") return true;
    const { least } = this.range(slice);
    for (let i = channels - 1; byAlpha && i < pixels * channels; i += channels) {
      if (least[i] !== SAMPLE_RANGE[type]) return false;
    }
    return type !== "f32" || !least.subarray(0, pixels * channels).includes(NaN);
  }

  /**
   * Cuts a slice into stretches in which all frames are opaque, none is, or neither holds, so that a transparent border
   * does not keep the quicker kernels from the rest. Each comes with the index of its first pixel.
   */
  stretches(slice: Slice): { start: number; part: Slice; isEmpty: boolean }[] {
    const { pixels, channels, type, data } = slice;
    if (this.#channels % 2 === 1) return [{ start: 0, part: slice, isEmpty: false }];
    const { least, greatest } = this.range(slice), kinds: number[] = [];
    for (let start = 0; start < pixels; start += STRETCH_PIXELS) {
      let kind = OPAQUE | EMPTY;
      for (let p = start, end = Math.min(pixels, start + STRETCH_PIXELS); p < end && kind; p++) {
        const alpha = (p + 1) * channels - 1;
        kind &= least[alpha] === SAMPLE_RANGE[type] ? OPAQUE : greatest[alpha] === 0 ? EMPTY : 0;
      }
      kinds.push(kind);
    }
    const firsts = [...kinds.keys()].filter((k) => kinds[k] !== kinds[k - 1]);
    return firsts.map((k, at) => {
      const start = k * STRETCH_PIXELS, end = Math.min(pixels, (firsts[at + 1] ?? Infinity) * STRETCH_PIXELS);
      const part = { ...slice, data: data.subarray(start * channels), pixels: end - start };
      return { start, part, isEmpty: kinds[k] === EMPTY };
    });
  }

  /** Each sample's weighted sum and the sum of its weights. Both can be added up over several slices. */
  sums(slice: Slice): { sums: Float64Array; weights: Float64Array } {
    const { data, type, stride, count, pixels, channels } = slice, length = pixels * channels;
    const [sums, weights] = ["sums", "weights"].map((name) =>
      this.#array(name, (arena) => arena.take(Float64Array, this.#room))
    );
    if (this.isEven(slice)) {
      const weight = WEIGHT_STEPS * (this.#channels % 2 ? 1 : SAMPLE_RANGE[type]), plain = this.#plain.sums(slice);
      for (let i = 0; i < length; i++) sums[i] = plain[i] * weight;
      return { sums, weights: weights.fill(count * weight, 0, length) };
    }
    const strengths = this.#strengthsOf(slice);
    averageKernels.sumWeighted(
      data,
      SAMPLE_BYTES[type],
      stride,
      count,
      length,
      this.#channels,
      strengths,
      sums,
      weights,
    );
    return { sums, weights };
  }

  #scratch(): Uint8Array {
    return this.#array("scratch", (arena) => arena.take(Uint8Array, 64 * this.#job.count));
  }

  #lowerMiddle({ data, type, stride, count, pixels, channels }: Slice, out: Float32Array): Float32Array {
    const frames = this.#array("frames", (arena) => arena.copy(Int32Array, Array.from({ length: count }, (_, f) => f)));
    const size = SAMPLE_BYTES[type], rank = count - 1 >> 1;
    outlierKernels.quantile(data, size, stride, frames, count, pixels * channels, rank, 0, this.#scratch(), out);
    return out;
  }

  /** The median of `values`, weighed as those of `slice`. */
  #middle(values: Slice, slice: Slice, even: boolean, between: boolean, out: Float32Array): Float32Array {
    const { data, type, stride, count, pixels, channels } = slice, length = pixels * channels;
    if (even) return between ? this.#plain.quantile(values, 0.5, out) : this.#lowerMiddle(values, out);
    const upper = this.#floats("upper"), strengths = this.#strengthsOf(slice), size = SAMPLE_BYTES[type];
    const layout = [data, size, stride, count, length, this.#channels] as const;
    averageKernels.findMiddles(values.data, values.stride, ...layout, strengths, this.#scratch(), out, upper);
    for (let i = 0; between && i < length; i++) if (upper[i] !== out[i]) out[i] = (out[i] + upper[i]) / 2;
    return out;
  }

  /** Each sample's weighted median; 0 where nothing has weight. Of two middle values, their mean. */
  median(slice: Slice): Float32Array {
    return this.#middle(slice, slice, this.isEven(slice), true, this.#floats("median"));
  }

  /**
   * Each sample's weighted mean without its outliers. A value counts by half at `kappa` standard deviations from the
   * median, and fades out around that, since a sharp limit would draw contours into cloud. The deviation is estimated
   * from the median distance, so the outliers cannot inflate it and hide. A pixel's colours count or fade together.
   */
  clippedMean(slice: Slice, kappa: number): Float32Array {
    const { data, type, stride, count, pixels, channels } = slice,
      length = pixels * channels,
      size = SAMPLE_BYTES[type];
    const even = this.isEven(slice), centres = this.#middle(slice, slice, even, false, this.#floats("median"));
    const typed = this.#samples("centres"), deviations = this.#samples("deviations", this.#job.count);
    for (let i = 0; i < length; i++) typed[i] = centres[i];
    averageKernels.findDeviations(data, size, stride, count, length, typed, this.#room, deviations);
    const limits = this.#middle(
      { ...slice, data: deviations, stride: this.#room },
      slice,
      even,
      true,
      this.#floats("limits"),
    );
    // Few values give too small a deviation, and rounded ones often give none at all.
    const factor = kappa * SIGMAS_A_DEVIATION * (1 + 2 / count), least = type === "f32" ? 0 : 0.5;
    const judged = channels < 3 ? 1 : channels, out = this.#floats("clipped");
    if (judged === 1) { for (let i = 0; i < length; i++) limits[i] = Math.max(least, limits[i]) * factor; }
    // Any one colour can put a frame out, so none may have a limit that is narrow by chance.
    for (let i = 0; judged > 1 && i < length; i += channels) {
      const red = limits[i], green = limits[i + 1], blue = limits[i + 2], mean = (red + green + blue) / 3;
      const floor = mean > least ? mean : least;
      limits[i] = Math.max(floor, red) * factor;
      limits[i + 1] = Math.max(floor, green) * factor;
      limits[i + 2] = Math.max(floor, blue) * factor;
      if (channels === 4) limits[i + 3] = Math.max(least, limits[i + 3]) * factor;
    }
    const layout = [data, size, stride, count, length, this.#channels, judged] as const;
    averageKernels.averageNear(...layout, this.#strengthsOf(slice), centres, limits, out);
    return out;
  }

  /** Each pixel's greatest alpha, at the position of its alpha sample; nothing if alpha is no weight here. */
  cover(slice: Slice): Samples | undefined {
    return hasAlpha(slice) && this.#weighting.byAlpha !== false ? this.range(slice).greatest : undefined;
  }
}
