import { SAMPLE_BYTES, SAMPLE_RANGE } from "../core/frame.ts";
import { drawIndices } from "../core/random.ts";
import type { Slice } from "../core/slice.ts";
import type { SliceJob } from "../engine/mode.ts";
import { outlierKernels } from "../kernels/outliers/mod.ts";
import { type Fade, fadeAt } from "./fade.ts";
import { TimeStatistics } from "./quantiles.ts";
import type { Threshold } from "./threshold.ts";
import { channelWeights } from "./weights.ts";

/** What decides which frames are outliers, and how strongly they show. */
export interface OutlierOptions {
  /** The distances that count. */
  readonly threshold: Threshold;
  /** How much red, green, blue and alpha count. */
  readonly weights: readonly number[];
  /** How strongly each frame shows. */
  readonly fade?: Fade;
  /** How many frames the median and the quartiles look at, if not all. */
  readonly sample?: number;
}

/** A distance of exactly the threshold makes an outlier, even where rounding leaves its square a little short. */
const ROUNDING = 3e-7;

/** The statistics of the current slice, as selectors see them. The arrays are reused from slice to slice. */
export class Outliers {
  /** The slice that was last measured. */
  slice!: Slice;
  /** The job that the slices belong to. */
  readonly job: SliceJob<OutlierOptions>;
  /** The median of each sample of the slice, unrounded. */
  readonly median: Float32Array;
  /** Pixel `p` has the outliers from `starts[p]` to before `starts[p + 1]` in `frames` and `squares`. */
  readonly starts: Int32Array;
  /** Each outlier's frame, rising within a pixel. */
  readonly frames: Int32Array;
  /** Each outlier's squared distance. Its root times `unit` compares with the threshold. */
  readonly squares: Float32Array;
  /** Turns the root of a square into the threshold's unit. */
  readonly unit: number;
  /** Each frame's fade. */
  readonly fades: Float64Array;
  /** For further quantiles and sums of the slice. */
  readonly statistics: TimeStatistics;
  readonly #factors: Float32Array;
  readonly #channelFactors: number[];
  readonly #scratch: Uint8Array;
  #spread?: { lower: Float32Array; upper: Float32Array; current: boolean };
  #sums?: Float64Array;

  /** Takes its memory from the job. */
  constructor(job: SliceJob<OutlierOptions>) {
    const { arena, count, maxPixels, shape, seed, options: { threshold, weights, fade, sample = count } } = job;
    this.job = job;
    this.statistics = new TimeStatistics(job, drawIndices(seed, Math.min(sample, count), count));
    this.median = this.statistics.newValues();
    this.starts = arena.take(Int32Array, maxPixels + 1);
    this.frames = arena.take(Int32Array, maxPixels * count);
    this.squares = arena.take(Float32Array, maxPixels * count);
    this.unit = threshold.unit === "abs" ? 1 / SAMPLE_RANGE[shape.type] : 1;
    this.fades = Float64Array.from({ length: count }, (_, position) => fadeAt(fade, position, job));
    this.#scratch = arena.take(Uint8Array, 16 * count + 32 * Math.ceil(count / 64));
    this.#channelFactors = channelWeights(weights, shape.channels).map((weight) => weight * Math.abs(weight));
    this.#factors = this.statistics.newValues();
    for (let i = 0; i < this.#factors.length; i++) this.#factors[i] = this.#channelFactors[i % shape.channels];
  }

  /** Each sample's interquartile range, where 0 counts as one 8-bit level. It is computed when first asked for. */
  get spread(): Float32Array {
    const { statistics, slice } = this;
    const spread = this.#spread ??= { lower: statistics.newValues(), upper: statistics.newValues(), current: false };
    const { lower, upper } = spread;
    if (spread.current) return upper;
    statistics.quantile(slice, 0.25, lower);
    statistics.quantile(slice, 0.75, upper);
    const level = SAMPLE_RANGE[slice.type] / 255;
    for (let i = 0; i < slice.pixels * slice.channels; i++) upper[i] = upper[i] - lower[i] || level;
    spread.current = true;
    return upper;
  }

  /** Each sample's sum over all frames. It is computed when first asked for. */
  get sums(): Float64Array {
    return this.#sums ??= this.statistics.sums(this.slice);
  }

  /** Computes the medians and the outliers of a slice. */
  measure(slice: Slice): void {
    const { data, type, stride, count, pixels, channels } = this.slice = slice, { threshold } = this.job.options;
    this.#sums = undefined;
    if (this.#spread) this.#spread.current = false;
    this.statistics.quantile(slice, 0.5, this.median);
    if (threshold.unit === "rel") this.#divideBySpread();
    outlierKernels.findOutliers(
      data,
      SAMPLE_BYTES[type],
      stride,
      count,
      pixels,
      channels,
      this.median,
      this.#factors,
      (threshold.min / this.unit) ** 2 * (1 - ROUNDING),
      this.#scratch,
      this.starts,
      this.frames,
      this.squares,
    );
  }

  #divideBySpread(): void {
    const { spread, slice: { pixels, channels } } = this, factors = this.#factors;
    for (let c = 0; c < channels; c++) {
      const factor = this.#channelFactors[c];
      for (let i = c; i < pixels * channels; i += channels) factors[i] = factor / (spread[i] * spread[i]);
    }
  }
}
