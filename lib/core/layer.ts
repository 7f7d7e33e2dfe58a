import type { Frame } from "./frame.ts";

/** A part of a picture that an image editor can show on its own. */
export interface Layer {
  /** Its name. */
  readonly name: string;
  /** Its pixels. */
  readonly frame: Frame;
  /** The column of its left edge in the picture. */
  readonly x: number;
  /** The row of its top edge in the picture. */
  readonly y: number;
  /** A grey frame of the same size: white where the layer shows. */
  readonly mask?: Frame;
  /** From 0 to 1. */
  readonly opacity: number;
}

/** A picture, and the layers that flatten to it. */
export interface LayeredPicture {
  /** The flattened picture. Its metadata holds for all layers. */
  readonly picture: Frame;
  /** From the bottom. */
  readonly layers: readonly Layer[];
}
