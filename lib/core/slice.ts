import type { Samples, Shape } from "./frame.ts";

/**
 * The same run of pixels from consecutive frames. Its shape is that of the whole picture.
 * Channel `c` of pixel `p` in frame `f` is `data[f * stride + p * channels + c]`.
 */
export interface Slice extends Shape {
  /** Where the run begins in the picture: `y * width + x`. */
  readonly start: number;
  /** Pixels in the run. It may go on into the next row. */
  readonly pixels: number;
  /** The position in the sequence of frame 0 of this slice. Only a fold sees anything but 0. */
  readonly first: number;
  /** Frames in the slice. */
  readonly count: number;
  /** Samples from one frame to the next. */
  readonly stride: number;
  /** The samples. */
  readonly data: Samples;
}

/** A slice of whole rows. */
export interface Band extends Slice {
  /** The first row. */
  readonly top: number;
  /** How many rows. */
  readonly rows: number;
}

/** One frame's samples in a slice, not a copy. */
export function sliceOfFrame(slice: Slice, frame: number): Samples {
  return slice.data.subarray(frame * slice.stride, frame * slice.stride + slice.pixels * slice.channels);
}
