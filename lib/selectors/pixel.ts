import { SAMPLE_RANGE, type Samples } from "../core/frame.ts";
import { toSample } from "../core/pixel_format.ts";
import { randomAt } from "../core/random.ts";
import type { Outliers } from "./outliers.ts";
import { ramp, type Threshold } from "./threshold.ts";

/** One pixel through time, as a per-pixel selector sees it. The same object moves on to the next pixel. */
export class Pixel {
  /** Samples a pixel. */
  readonly channels: number;
  /** Frames in all. */
  readonly frameCount: number;
  /** The value of white: 255, 65535 or 1. */
  readonly range: number;
  /** The distances that count. */
  readonly threshold: Threshold;
  /** How many frames are outliers here. They are numbered from 0, in time order. */
  outlierCount = 0;
  readonly #outliers: Outliers;
  readonly #data: Samples;
  readonly #stride: number;
  readonly #starts: Int32Array;
  readonly #frames: Int32Array;
  readonly #squares: Float32Array;
  #index = 0;
  #first = 0;

  /** Stands on the first pixel of the current slice. */
  constructor(outliers: Outliers) {
    const { channels, count, type, data, stride } = outliers.slice;
    this.channels = channels;
    this.frameCount = count;
    this.range = SAMPLE_RANGE[type];
    this.threshold = outliers.job.options.threshold;
    this.#outliers = outliers;
    this.#data = data;
    this.#stride = stride;
    this.#starts = outliers.starts;
    this.#frames = outliers.frames;
    this.#squares = outliers.squares;
    this.moveTo(0);
  }

  /** Moves to a pixel of the slice. The adapters do this; a per-pixel selector does not. */
  moveTo(index: number): void {
    this.#index = index;
    this.#first = this.#starts[index];
    this.outlierCount = this.#starts[index + 1] - this.#first;
  }

  /** The pixel's column. */
  get x(): number {
    return (this.#outliers.slice.start + this.#index) % this.#outliers.slice.width;
  }

  /** The pixel's row. */
  get y(): number {
    return Math.floor((this.#outliers.slice.start + this.#index) / this.#outliers.slice.width);
  }

  /** A channel's value in a frame. */
  value(frame: number, channel: number): number {
    return this.#data[frame * this.#stride + this.#index * this.channels + channel];
  }

  /** A channel's median, unrounded. */
  median(channel: number): number {
    return this.#outliers.median[this.#index * this.channels + channel];
  }

  /** A channel's interquartile range. */
  spread(channel: number): number {
    return this.#outliers.spread[this.#index * this.channels + channel];
  }

  /** A channel's sum over all frames. */
  sum(channel: number): number {
    return this.#outliers.sums[this.#index * this.channels + channel];
  }

  /** The frame of an outlier. */
  frame(outlier: number): number {
    return this.#frames[this.#first + outlier];
  }

  /** A number that orders outliers as their distances do, and is quicker to get. */
  squaredDistance(outlier: number): number {
    return this.#squares[this.#first + outlier];
  }

  /** An outlier's distance from the median, in the threshold's unit. */
  distance(outlier: number): number {
    return Math.sqrt(this.#squares[this.#first + outlier]) * this.#outliers.unit;
  }

  /** A frame's fade. */
  fade(frame: number): number {
    return this.#outliers.fades[frame];
  }

  /** How strongly an outlier shows, from 0 to 1: its fade times the ramp of its distance. */
  blend(outlier: number): number {
    return this.fade(this.frame(outlier)) * ramp(this.distance(outlier), this.threshold);
  }

  /** The frame that comes `position` places along among those that are no outliers. */
  backgroundFrame(position: number): number {
    // An outlier lies before the answer if at most `position` other frames precede it. Counting avoids a branch.
    let skipped = 0;
    for (let k = 0; k < this.outlierCount; k++) skipped += (this.#frames[this.#first + k] - k - position - 1) >>> 31;
    return position + skipped;
  }

  /** A value as the frames' sample type would hold it. */
  round(value: number): number {
    return toSample(value, this.#outliers.slice.type);
  }

  /** A number in [0, 1) that depends only on the seed and the pixel's position. */
  random(): number {
    return randomAt(this.#outliers.job.seed, this.#outliers.slice.start + this.#index);
  }

  /** Counts this pixel towards a warning, which is given once, with the count. */
  warn(message: string): void {
    this.#outliers.job.warnAboutPixel(message);
  }
}
