// Cuts the subject out of one frame at full size.
import type { Frame } from "../../core/frame.ts";
import { defineTask, type FrameJob, type Task } from "../../engine/task.ts";
import { resize } from "../../operators/geometry/resize.ts";
import type { Grid } from "../grid.ts";
import { countOf, without } from "../masks.ts";
import type { Cutout } from "../types.ts";
import { measureDifference } from "./difference.ts";
import { weighEvidence } from "./evidence.ts";
import { softenEdge } from "./matte.ts";
import { type CutRequest, type Patch, patchOf } from "./patch.ts";
import { segment } from "./segment.ts";
import { findShadow } from "./shadows.ts";
import { claimSurround } from "./surround.ts";

/** A patch's values times a factor, as bytes at the frame's size. They are 0 where the frame has no pixels. */
function toBytes(values: Float32Array, factor: number, { grid, frame }: Patch, { width, height }: Grid): Uint8Array {
  const data = new Uint8Array(values.length);
  for (let p = 0; p < data.length; p++) if (frame[p * 4 + 3]) data[p] = Math.min(255, values[p] * factor + 0.5);
  if (grid.width === width && grid.height === height) return data;
  const small: Frame = { ...grid, channels: 1, type: "u8", meta: {}, data };
  return resize(small, { width, height, filter: "triangle" }).data as Uint8Array;
}

function cutOut(frame: Frame, request: CutRequest): Cutout {
  const { area, position, keepShadow } = request, patch = patchOf(frame, request);
  const difference = measureDifference(patch), evidence = weighEvidence(patch, difference, request);
  const mask = segment(patch, difference, evidence), shadow = findShadow(mask, patch, difference.noise);
  const body = without(mask, shadow), size = Math.sqrt(countOf(body));
  const claims = keepShadow
    ? claimSurround(mask, patch, difference, evidence, size)
    : claimSurround(body, patch, difference, evidence, size, shadow);
  return {
    position,
    x: area.x,
    y: area.y,
    // The frame may be the spool's own memory.
    frame: { ...frame, data: frame.data.slice() },
    body: toBytes(softenEdge(body, patch, difference, size), 255, patch, area),
    surround: toBytes(claims, 1, patch, area),
  };
}

/** Cuts out a pose from a frame that has been cropped to the request's area. */
export const cutOutPose: Task<FrameJob<CutRequest>, Cutout> = defineTask({
  name: "cutting out",
  home: "marey:motion",
  run: ({ frame, options }) => cutOut(frame, options),
});
