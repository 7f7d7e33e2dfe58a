// Masks in and out for a subject that was found against its plate, and is cut out on the canvas.
import type { Size } from "../../core/geometry.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { readFrames } from "../../engine/map.ts";
import { clipRectangle, copyInto } from "../../operators/geometry/canvas.ts";
import { canvasLayout, type ClipJob, viewFrames } from "../../register/layout.ts";
import { untreated } from "../../register/place.ts";
import type { Warp } from "../../register/warp.ts";
import { dilate, extentOf } from "../../vision/masks.ts";
import { bounds, moveBox, widen } from "../../vision/rectangles.ts";
import { frameOfBytes } from "../sketch.ts";
import type { Cutout, MovingSubject } from "../types.ts";
import type { FrameMask } from "./cut_mask.ts";
import { boundsOnCanvas, maskOfCutout, maskOnCanvas, withoutErased } from "./frame_masks.ts";
import type { Cutter, MaskTable } from "./mending.ts";

/** So many poses are cut out at a time for their masks, which bounds the memory. */
const BATCH = 16;
/** The room to repaint in around a given body, as a share of its longer side. */
const ROOM = 0.2;
/** What was taken out of a body is taken out of its surround too, and so many pixels more. */
const ERASED_MARGIN = 3;

/** The surround of a cut-out in another area, without what the new body has lost. */
function surroundFor(body: Uint8Array, area: Rectangle, own: Cutout | undefined): Uint8Array {
  if (!own) return new Uint8Array(body.length);
  const [before, surround] = [own.body, own.surround].map((cover) => {
    const moved = new Uint8Array(body.length);
    copyInto(frameOfBytes(moved, area), frameOfBytes(cover, own.frame), own.x - area.x, own.y - area.y);
    return moved;
  });
  for (let p = 0; p < body.length; p++) before[p] = before[p] - body[p] > 127 ? 1 : 0;
  const lost = dilate(before, area, ERASED_MARGIN);
  for (let p = 0; p < body.length; p++) if (lost[p]) surround[p] = 0;
  return surround;
}

export function plateFirstCutter(
  subject: Pick<MovingSubject, "cutOut">,
  { run, clip, job }: ClipJob<unknown>,
  size: Size,
): Cutter {
  const warpOf = (position: number): Warp => untreated(clip.items[position])[1].placement.warp;
  return {
    async masks(positions): Promise<MaskTable> {
      const masks: [number, FrameMask | undefined][] = [];
      for (let start = 0; start < positions.length; start += BATCH) {
        for (const cutout of await subject.cutOut(positions.slice(start, start + BATCH))) {
          masks.push([cutout.position, maskOfCutout(cutout, warpOf(cutout.position), size)]);
        }
      }
      return new Map(masks);
    },
    async cutouts(positions, masks, shadows): Promise<Cutout[]> {
      const cutouts = new Map(
        (await subject.cutOut(positions, { shadows })).map((cutout) => [cutout.position, cutout]),
      );
      const { boxes } = canvasLayout(run, job);
      for (const position of positions.filter((own) => masks.get(own))) {
        const mask = masks.get(position)!, warp = warpOf(position), own = cutouts.get(position);
        const reach = boundsOnCanvas(mask, warp, boxes[position]);
        const roomy = reach && widen(reach, Math.ceil(ROOM * Math.max(reach.width, reach.height)));
        const area = roomy &&
          clipRectangle(own ? bounds([roomy, { ...own.frame, x: own.x, y: own.y }]) : roomy, job.shape);
        const body = area && maskOnCanvas(mask, warp, area), extent = body && extentOf(body, area);
        cutouts.delete(position);
        if (!extent) continue;
        const [frame] = await Array.fromAsync(
          readFrames(run, await viewFrames(clip.pick([position]), { areas: [area] })),
        );
        const box = moveBox(extent, area.x, area.y),
          surround = withoutErased(surroundFor(body, area, own), mask, warp, area);
        cutouts.set(position, {
          position,
          x: area.x,
          y: area.y,
          frame: { ...frame, data: frame.data.slice() },
          box,
          body,
          surround,
        });
      }
      return positions.flatMap((position) => cutouts.get(position) ?? []);
    },
  };
}
