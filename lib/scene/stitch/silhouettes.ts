// The subject's masks on the small canvas, which poses are chosen by.
import type { Size } from "../../core/geometry.ts";
import { above, extentOf, pixelsOf } from "../../vision/masks.ts";
import { boundsOnCanvas, maskOnCanvas } from "../matte/frame_masks.ts";
import { clipRectangle } from "../../operators/geometry/canvas.ts";
import type { Silhouette } from "../subject/silhouette.ts";
import { whole } from "../../vision/rectangles.ts";
import type { SmallCanvas, View } from "./tile.ts";

/** A body may be cut by the frame's edge if it comes within this share of its size. Masks miss a beak or a hand there. */
const NEAR_EDGE = 0.04;
/** With fewer pixels, a mask shows no subject. */
const LEAST_PIXELS = 12;

/** The left, top, right and bottom: whether a mask is cut there. */
function sidesCut(mask: Uint8Array, frame: Size, area: number): boolean[] {
  const { x, y, width, height } = extentOf(mask, frame)!;
  return [x, y, frame.width - x - width, frame.height - y - height].map((gap) => gap < NEAR_EDGE * Math.sqrt(area));
}

/** `clarity` is how sharp the subject is, from 0 to 1. */
export function silhouetteOf(
  { position, mask, warp, box: frameBox }: View,
  canvas: SmallCanvas,
  clarity: number,
): Silhouette | undefined {
  const inside = above(mask, 127),
    area = whole(canvas.frame),
    reach = boundsOnCanvas({ area, cover: inside }, warp, frameBox);
  const box = reach && clipRectangle(reach, canvas);
  if (!box) return undefined;
  const own = pixelsOf(above(maskOnCanvas({ area, cover: mask }, warp, box), 127));
  if (own.length < LEAST_PIXELS) return undefined;
  let x = 0, y = 0;
  const pixels = own.map((p) => {
    const column = box.x + p % box.width, row = box.y + Math.floor(p / box.width);
    x += column / own.length;
    y += row / own.length;
    return row * canvas.width + column;
  });
  return {
    position,
    pixels,
    solid: pixels.length,
    box,
    x,
    y,
    cut: sidesCut(inside, canvas.frame, own.length),
    clarity,
  };
}
