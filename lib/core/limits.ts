import { FormatError, LimitError } from "./errors.ts";

/** Bounds that are checked from headers, before anything is allocated. */
export interface Limits {
  /** Pixels in one frame. */
  readonly pixels: number;
  /** Frames in one sequence. */
  readonly frames: number;
  /** Levels of nesting in lists, expressions and scripts. */
  readonly nesting: number;
}

/** The limits that hold unless they are raised. */
export const DEFAULT_LIMITS: Limits = { pixels: 400e6, frames: 1e6, nesting: 100 };

/** Refuses a picture that is empty or larger than the limit. */
export function checkSize(width: number, height: number, limits: Limits = DEFAULT_LIMITS): void {
  if (!(width >= 1 && height >= 1)) throw new FormatError(`expected a size of at least 1x1, got ${width}x${height}`);
  if (width * height > limits.pixels) {
    throw new LimitError(
      `${width}x${height} is over the limit of ${limits.pixels / 1e6} megapixels; raise it with --max-pixels`,
    );
  }
}

/** Refuses a sequence that is longer than the limit. */
export function checkFrameCount(count: number, limits: Limits = DEFAULT_LIMITS): void {
  if (count > limits.frames) {
    throw new LimitError(`more than the limit of ${limits.frames} frames; raise it with --max-frames`);
  }
}

let resultPixels: number | undefined;

/** Does some work, with no `await` in it, during which an operator's result may have so many pixels. */
export function allowingPixels<Result>(pixels: number, work: () => Result): Result {
  const earlier = resultPixels;
  resultPixels = pixels;
  try {
    return work();
  } finally {
    resultPixels = earlier;
  }
}

/** Refuses a result that is over the limit in force, unless its source was as large. */
export function checkResultSize(width: number, height: number, sourcePixels: number): void {
  const pixels = Math.max(resultPixels ?? DEFAULT_LIMITS.pixels, sourcePixels);
  checkSize(width, height, { ...DEFAULT_LIMITS, pixels });
}

/** Refuses a picture that its data could not hold even at the method's best ratio, before it is allocated. */
export function checkPlausible(pictureBytes: number, storedBytes: number, bestRatio: number): void {
  if (pictureBytes <= storedBytes * bestRatio) return;
  throw new FormatError("the file is cut off, or declares a picture far larger than its data");
}
