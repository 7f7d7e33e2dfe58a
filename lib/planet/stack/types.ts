import type { Frame } from "../../core/frame.ts";
import type { BayerPattern } from "../../core/metadata.ts";
import type { CalibrationFrames } from "../../operators/calibration/calibrate.ts";
import type { BestFrames } from "../parameters.ts";
import type { SurveyedFrame } from "./survey.ts";

/** How a capture is stacked. */
export interface PlanetStackOptions extends CalibrationFrames {
  /** The frames to keep in each region, also like `"15%"` or `200`. By default 15%, and more of a short capture. */
  readonly best?: BestFrames | string | number;
  /** What the capture shows; detected by default. */
  readonly target?: "auto" | "planet" | "surface";
  /** The colour mosaic. `auto`, the default, follows the frames' metadata, or else recognises one. */
  readonly debayer?: BayerPattern | "auto" | "none";
  /** Pixels of the result for each of a frame, across: 1, 1.5, 2 or 3. */
  readonly drizzle?: number | string;
  /** Whether to move red and blue onto green. */
  readonly rgbAlign?: boolean;
  /** Sharpens with wavelets: one strength, or one for each layer from the finest. */
  readonly sharpen?: number | readonly number[] | string;
  /** Whether to give floats in place of 16 bits. */
  readonly float?: boolean;
}

/** A stack, and how it came about. */
export interface PlanetStack {
  /** The picture. Its `meta.taken` is the middle of the capture, where the frames have times. */
  readonly picture: Frame;
  /** What the capture was taken to show. */
  readonly target: "planet" | "surface";
  /** Every frame of the capture. */
  readonly frames: readonly SurveyedFrame[];
  /** How many frames each region holds. */
  readonly kept: number;
  /** How many regions chose their own frames. */
  readonly regions: number;
}
