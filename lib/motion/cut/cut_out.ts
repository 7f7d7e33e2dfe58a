// Cuts the subject out of one frame at full size.
import type { Frame } from "../../core/frame.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { defineTask, type FrameJob, type Task } from "../../engine/task.ts";
import { crop } from "../../operators/geometry/crop.ts";
import { resize } from "../../operators/geometry/resize.ts";
import type { Grid } from "../grid.ts";
import type { Cutout } from "../types.ts";
import { dilate, distanceFrom, paint } from "../masks.ts";
import { toSketch } from "../sketch.ts";
import { measureDifference, type Patch } from "./difference.ts";
import { looseCover, softenEdge } from "./matte.ts";
import { segment } from "./segment.ts";
import { findShadow } from "./shadows.ts";

/** A larger part of a frame is judged at a smaller scale, where an edge is again a pixel or two wide. */
const MOST_PIXELS = 700e3;

/** What is known about a pose before it is cut out. */
export interface CutRequest {
  readonly position: number;
  /** The part of the canvas that the frame has been cut to. */
  readonly area: Rectangle;
  /** The part of the canvas that the subject must lie in. */
  readonly region?: Rectangle;
  readonly plate: Frame;
  readonly gain: number;
  readonly keepShadow: boolean;
  /** The sketches' grid, their reduction, and in that grid the subject's pixels and the background's unrest. */
  readonly grid: Grid;
  readonly reduction: number;
  readonly seed: Int32Array;
  readonly unrest: Uint8Array;
}

/** Values from the sketches' grid, for each pixel of a patch. */
function enlarge(values: Uint8Array, { area, grid, reduction }: CutRequest, size: Grid): Uint8Array {
  const out = new Uint8Array(size.width * size.height), scale = area.width / size.width;
  const place = (start: number, at: number, length: number): number =>
    Math.min(length - 1, Math.floor((start + (at + 0.5) * scale) / reduction));
  const columns = Int32Array.from({ length: size.width }, (_, x) => place(area.x, x, grid.width));
  for (let y = 0, p = 0; y < size.height; y++) {
    const row = place(area.y, y, grid.height) * grid.width;
    for (let x = 0; x < size.width; x++) out[p++] = values[row + columns[x]];
  }
  return out;
}

function patchOf(frame: Frame, request: CutRequest): Patch {
  const { area, gain, region } = request, scale = Math.min(1, Math.sqrt(MOST_PIXELS / (area.width * area.height)));
  const grid = { width: Math.ceil(area.width * scale), height: Math.ceil(area.height * scale) };
  const [own, plate] = [frame, crop(request.plate, area)].map((part) =>
    toSketch(scale < 1 ? resize(part, { ...grid, filter: "area" }) : part, { grid, x: 0, y: 0, gain })
  );
  for (let p = 0; region && p < grid.width * grid.height; p++) {
    const x = area.x + p % grid.width / scale - region.x, y = area.y + Math.floor(p / grid.width) / scale - region.y;
    if (x < 0 || y < 0 || x >= region.width || y >= region.height) own[p * 4 + 3] = 0;
  }
  const small = new Uint8Array(request.unrest.length);
  paint(small, request.seed);
  const seed = enlarge(small, request, grid), unrest = enlarge(request.unrest, request, grid);
  return { grid, frame: own, plate, seed, away: distanceFrom(seed, grid), unrest };
}

/** Shares from 0 to 1 in a patch, as bytes at the frame's size. */
function toBytes(shares: Float32Array, { grid, frame }: Patch, { width, height }: Grid): Uint8Array {
  const data = new Uint8Array(shares.length);
  for (let p = 0; p < data.length; p++) data[p] = shares[p] * frame[p * 4 + 3] + 0.5;
  if (grid.width === width && grid.height === height) return data;
  const small: Frame = { ...grid, channels: 1, type: "u8", meta: {}, data };
  return resize(small, { width, height, filter: "triangle" }).data as Uint8Array;
}

function cutOut(frame: Frame, request: CutRequest): Cutout {
  const { area, position, keepShadow } = request, patch = patchOf(frame, request), { grid } = patch;
  const difference = measureDifference(patch), { noise } = difference;
  const mask = segment(patch, difference, Math.max(1.5, request.reduction * grid.width / area.width));
  const shadow = findShadow(mask, patch, noise), body = mask.map((inside, p) => inside & ~shadow[p]);
  const size = Math.sqrt(body.reduce((sum, inside) => sum + inside, 0)), alpha = softenEdge(body, patch, noise);
  const loose = looseCover(keepShadow ? mask : body, patch, 3 + 0.04 * size);
  const shade = keepShadow && shadow.includes(1) ? looseCover(shadow, patch, 2) : new Float32Array(mask.length);
  if (!keepShadow) dilate(shadow, grid, 2).forEach((shaded, p) => loose[p] *= 1 - shaded);
  return {
    position,
    x: area.x,
    y: area.y,
    // The frame may be the spool's own memory.
    frame: { ...frame, data: frame.data.slice() },
    body: toBytes(alpha, patch, area),
    shadow: toBytes(shade, patch, area),
    surround: toBytes(loose, patch, area),
  };
}

/** Cuts out a pose from a frame that has been cropped to the request's area. */
export const cutOutPose: Task<FrameJob<CutRequest>, Cutout> = defineTask({
  name: "cutting out",
  home: "marey:motion",
  run: ({ frame, options }) => cutOut(frame, options),
});
