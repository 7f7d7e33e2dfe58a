import type { Rectangle } from "./metadata.ts";

/** Where the frames lie on their canvas, in its pixels. */
export interface CanvasLayout {
  /** The first frame. It may reach past the canvas. */
  readonly first: Rectangle;
  /** The largest rectangle that every frame covers, if there is one. */
  readonly common: Rectangle | undefined;
  /** The least that a mode with `widensCanvas` returns: `common` if it is to widen that, else the whole canvas. */
  readonly keep: Rectangle | undefined;
  /** The bounds of each frame, as far as it lies on the canvas, and of one pixel at least. */
  readonly boxes: readonly Rectangle[];
  /** The positions of the frames that could not be aligned, unless that is most of them. */
  readonly unaligned: readonly number[];
  /** Whether any frame was moved. */
  readonly moved: boolean;
  /** The options of alignment, if the frames went through it. */
  readonly asked?: { readonly align: string; readonly canvas: string; readonly matchExposure: boolean };
}
