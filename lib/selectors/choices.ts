// What a selector paints on, and what it may choose for a pixel.

/** The slice's part of the picture while selectors work on it. It is rounded once both have. */
export interface Canvas {
  /** A value for each sample. A background selector fills it; an outlier selector blends over that. */
  readonly colours: Float64Array;
  /** For each pixel, how much of the background is covered: 0 at first. */
  readonly cover: Float64Array;
  /** For each pixel, the frame that it mainly shows, or -1. */
  readonly source: Int32Array;
}

/** A colour to lay over the background: a value for each channel, and how strongly, from 0 to 1. */
export interface Paint {
  /** A value for each channel, in the samples' range. */
  readonly colour: ArrayLike<number>;
  /** How much of it shows. */
  readonly blend: number;
}

/** What shows at a pixel: an outlier by its number, a colour, several of either from the bottom up, or nothing. */
export type OutlierChoice = number | Paint | readonly (number | Paint)[] | null;

/** The background of a pixel: a frame by its number, or a value for each channel. */
export type BackgroundChoice = number | ArrayLike<number>;
