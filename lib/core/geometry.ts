/** Columns and rows. */
export interface Size {
  /** Pixels a row. */
  readonly width: number;
  /** Rows. */
  readonly height: number;
}

/** A position or a shift in pixels, as a pair. The middle of the top left pixel is 0, 0. */
export type Point = readonly [x: number, y: number];

/** A position or a shift in pixels. The middle of the top left pixel is 0, 0. */
export interface PixelPoint {
  /** To the right. */
  readonly x: number;
  /** Down. */
  readonly y: number;
}

/** The nearest whole pixel. */
export function rounded({ x, y }: PixelPoint): PixelPoint {
  return { x: Math.round(x), y: Math.round(y) };
}
