import { boolean, choice } from "../core/parameter_types.ts";
import type { Parameter } from "../core/parameters.ts";
import type { Warp } from "./warp.ts";

/**
 * How the camera may have moved. `auto` takes the simplest motion that fits, and none for a tripod. At night, `stars`
 * follows the sky and `ground` ignores it. In `chrono`, `subject` holds what moves still instead.
 */
export type AlignModel = "none" | "shift" | "rigid" | "perspective" | "auto" | "stars" | "ground" | "subject";

/** The area that all frames share, the first frame's, or the whole panorama. */
export type CanvasChoice = "common" | "first" | "union";

/** How frames are brought into line. */
export interface AlignOptions {
  /** The camera's motion to undo; `auto` by default. */
  readonly align?: AlignModel;
  /** The area to keep; `common` by default. */
  readonly canvas?: CanvasChoice;
  /** Whether to give every frame the first one's exposure and white balance. */
  readonly matchExposure?: boolean;
}

/** How one frame differs from the first. */
export interface CameraState {
  /** Nine numbers, row by row, that take its pixel `(x, y, 1)` to the first frame's. */
  readonly matrix: readonly number[];
  /** If false, its motion could not be found, and `matrix` is that of the frame before it. */
  readonly aligned: boolean;
  /** The share of the background's detail that agrees with the matrix, from 0 to 1. */
  readonly agreement: number;
  /**
   * Where a lens's distortion was found, the exact map from the first frame's pixels to its own; `matrix` comes near.
   * @internal
   */
  readonly warp?: Warp;
  /** If its exposure differs: for each colour, what evenly spaced values from 0 to 1 should become. */
  readonly curves?: readonly (readonly number[])[];
}

export type { CanvasLayout } from "../core/canvas_layout.ts";

export const ALIGN_PARAMETERS: {
  readonly align: Parameter<AlignModel>;
  readonly canvas: Parameter<CanvasChoice>;
  readonly matchExposure: Parameter<boolean>;
} = {
  align: choice({
    choices: ["none", "shift", "rigid", "perspective", "auto", "stars", "ground", "subject"],
    default: "none",
    help: "Undo the camera's motion, or hold the subject still; strobe and plate default to auto",
  }),
  canvas: choice({
    choices: ["common", "first", "union"],
    default: "common",
    help: "Keep the area that all aligned frames share, the first frame's, or the whole panorama",
  }),
  matchExposure: boolean({
    default: false,
    help: "Give every frame the first one's exposure and white balance; strobe and plate do so by default",
  }),
};
