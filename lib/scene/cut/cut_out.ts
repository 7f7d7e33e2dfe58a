// Cuts the subject out of one frame at full size.
import type { Frame } from "../../core/frame.ts";
import type { Size } from "../../core/geometry.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { defineTask, type FrameJob, type Task } from "../../engine/task.ts";
import { resize } from "../../operators/geometry/resize.ts";
import { countOf, extentOf, without } from "../../vision/masks.ts";
import { moveBox, whole } from "../../vision/rectangles.ts";
import type { Cutout } from "../types.ts";
import { measureDifference } from "./difference.ts";
import { weighEvidence } from "./evidence.ts";
import { estimateAlpha } from "./matte.ts";
import { type CutRequest, type Part, type Patch, patchOf } from "./patch.ts";
import { segment } from "./segment.ts";
import { findShadow } from "./shadows.ts";
import { claimSurround } from "./surround.ts";

/** A patch's values times a factor, as bytes at the frame's size. They are 0 where the frame has no pixels. */
function toBytes(values: Float32Array, factor: number, { grid, frame }: Patch, { width, height }: Size): Uint8Array {
  const data = new Uint8Array(values.length);
  for (let p = 0; p < data.length; p++) if (frame[p * 4 + 3]) data[p] = Math.min(255, values[p] * factor + 0.5);
  if (grid.width === width && grid.height === height) return data;
  const small: Frame = { ...grid, channels: 1, type: "u8", meta: {}, data };
  return resize(small, { width, height, filter: "triangle" }).data as Uint8Array;
}

/** The masks of one subject, at the size of its area. */
function cutPart(frame: Frame, request: CutRequest, part: Part): { body: Uint8Array; surround: Uint8Array } {
  const patch = patchOf(frame, request, part), difference = measureDifference(patch);
  const evidence = weighEvidence(patch, difference, request.colours, part.strangers);
  const mask = segment(patch, difference, evidence), shadow = findShadow(mask, patch, difference.noise);
  const body = without(mask, shadow), size = Math.sqrt(countOf(body));
  const claims = request.keepShadow
    ? claimSurround(mask, patch, difference, evidence, size)
    : claimSurround(body, patch, difference, evidence, size, shadow);
  return {
    body: toBytes(estimateAlpha(body, patch, difference, size), 255, patch, part.area),
    surround: toBytes(claims, 1, patch, part.area),
  };
}

/** Raises the values in an area of a plane to those that are given for it. */
function raise(plane: Uint8Array, stride: number, values: Uint8Array, { x, y, width, height }: Rectangle): void {
  for (let row = 0, p = 0; row < height; row++) {
    for (let at = (y + row) * stride + x, end = at + width; at < end; at++, p++) {
      if (values[p] > plane[at]) plane[at] = values[p];
    }
  }
}

function cutOut(frame: Frame, request: CutRequest): Cutout {
  const { area, position } = request, body = new Uint8Array(area.width * area.height), surround = body.slice();
  for (const part of request.parts) {
    const masks = cutPart(frame, request, part), place = moveBox(part.area, -area.x, -area.y);
    raise(body, area.width, masks.body, place);
    raise(surround, area.width, masks.surround, place);
  }
  const box = moveBox(extentOf(body, area) ?? whole(area), area.x, area.y);
  // The frame may be the spool's own memory.
  return { position, x: area.x, y: area.y, frame: { ...frame, data: frame.data.slice() }, box, body, surround };
}

/** Cuts out a pose from a frame that has been cropped to the request's area. */
export const cutOutPose: Task<FrameJob<CutRequest>, Cutout> = defineTask({
  name: "cutting out",
  home: "marey:scene",
  run: ({ frame, options }) => cutOut(frame, options),
});
