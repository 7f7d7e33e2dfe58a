// The shape of a subject on the canvas, whichever detector has found it.
import type { Rectangle } from "../../core/metadata.ts";

/** What a pixel of shadow counts for, next to one of a body. */
export const SHADOW_WEIGHT = 0.2;

/** Some pixels of a small canvas. */
export interface Silhouette {
  /** The position of its frame. */
  readonly position: number;
  /** Its pixels, those that may be shadow last. */
  readonly pixels: Int32Array;
  /** How many of them are no shadow. */
  readonly solid: number;
  readonly box: Rectangle;
  readonly x: number;
  readonly y: number;
  /** For the left, top, right and bottom: whether it goes out of view there, with more than its shadow or reflection. */
  readonly cut: readonly boolean[];
  /** How clearly it stands out, from 0 to 1. */
  readonly clarity: number;
}

/** The area, in which shadow counts for little. */
export function bulkOf({ pixels, solid }: Silhouette): number {
  return solid + SHADOW_WEIGHT * (pixels.length - solid);
}

/** About how long its sides are. */
export function sizeOf(blob: Silhouette): number {
  return Math.sqrt(blob.box.width * blob.box.height) / 2 + Math.sqrt(blob.pixels.length) / 2;
}
