// The mask of a pose in its own frame, at full size.
import type { Frame } from "../../core/frame.ts";
import type { Size } from "../../core/geometry.ts";
import { chain, shifting } from "../../core/matrix.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { clipRectangle } from "../../operators/geometry/canvas.ts";
import { crop } from "../../operators/geometry/crop.ts";
import { resize } from "../../operators/geometry/resize.ts";
import { inverseWarp, planeWarp, reframed, resample, type Warp } from "../../register/warp.ts";
import { smooth } from "../../vision/filters.ts";
import { above, extentOf } from "../../vision/masks.ts";
import { boundsOf } from "../../vision/outlines.ts";
import { cornersOf } from "../../vision/homography.ts";
import { planeOf } from "../../vision/plane.ts";
import { centreOf, widen } from "../../vision/rectangles.ts";
import { resizing } from "../footage.ts";
import { frameOfBytes, toSketch } from "../sketch.ts";
import { outlineOf, type Scrap, softened } from "./outline.ts";

/** The subject in a part of a frame. */
export interface FrameMask {
  /** In the frame's own pixels. */
  readonly area: Rectangle;
  /** How much of each pixel of that the body covers, from 0 to 255. */
  readonly cover: Uint8Array;
  /** What the user has painted out. No shadow or faint part shows there either. */
  readonly erased?: FrameMask;
}

/** What a pose is cut out with. */
export interface MaskRequest {
  /** The detector's mask, which covers the whole frame. */
  readonly rough: Frame;
  /** The plate, in shared memory, and the way from it into the frame. */
  readonly plate: Frame;
  readonly warp: Warp;
  /** The frame's bounds on the plate. */
  readonly box: Rectangle;
  readonly gain: number;
}

/** The margin around the detector's mask in which to look: in its pixels, and as a share of its longer side. */
const LEAST_MARGIN = 12, MARGIN_SHARE = 0.12;
/** A larger part of a frame is judged at a smaller scale. */
const MOST_PIXELS = 300e3;
/** A frame is not judged at more than so many times the detector's size, which the cues were weighed at twice of. */
const MOST_COARSENESS = 4;
/** In the detector's pixels: the blur that takes the corners off its superpixels. */
const ROUGH_BLUR = 1.2;

/** The part of a frame to look at, if the detector has found anything. */
export function areaAround(rough: Frame, frame: Size): Rectangle | undefined {
  const found = extentOf(above(rough.data as Uint8Array, 127), rough);
  if (!found) return undefined;
  const { x, y, ...size } = widen(found, Math.round(LEAST_MARGIN + MARGIN_SHARE * Math.max(found.width, found.height)));
  return clipRectangle(boundsOf(cornersOf(chain(resizing(rough, frame), shifting(x, y)), size))!, frame) ?? undefined;
}

/** The plate as a part of the frame would show it. */
function plateBehind({ plate, warp, box }: MaskRequest, area: Rectangle, grid: Size): Frame {
  const intoScrap = reframed(warp, shifting(0, 0), chain(resizing(area, grid), shifting(-area.x, -area.y)));
  const { warp: back, reach } = inverseWarp(intoScrap, grid, centreOf(box));
  const part = reach && clipRectangle(widen(reach, 2), plate);
  if (!part) return { ...grid, channels: 4, type: "u8", meta: {}, data: new Uint8Array(4 * grid.width * grid.height) };
  const scale = Math.min(1, grid.width / area.width);
  const size = { width: Math.ceil(part.width * scale), height: Math.ceil(part.height * scale) };
  const small = scale < 1 ? resize(crop(plate, part), { ...size, filter: "area" }) : crop(plate, part);
  const intoPart = reframed(back, shifting(0, 0), chain(resizing(part, size), shifting(-part.x, -part.y)));
  return resample(small, intoPart, { ...grid, filter: "bilinear" });
}

export function scrapOf(frame: Frame, request: MaskRequest, area: Rectangle): Scrap {
  const { rough, gain } = request;
  const scale = Math.min(
    1,
    Math.sqrt(MOST_PIXELS / (area.width * area.height)),
    MOST_COARSENESS * rough.width / frame.width,
  );
  const grid = { width: Math.ceil(area.width * scale), height: Math.ceil(area.height * scale) },
    placement = { grid, x: 0, y: 0, gain };
  const own = scale < 1 ? resize(crop(frame, area), { ...grid, filter: "area" }) : crop(frame, area);
  const toRough = chain(resizing(frame, rough), shifting(area.x, area.y), resizing(grid, area));
  const blurred = planeOf(
    rough.width,
    rough.height,
    smooth(Float32Array.from(rough.data, (level) => level / 255), rough, ROUGH_BLUR),
  );
  return {
    grid,
    frame: toSketch(own, placement),
    plate: toSketch(plateBehind(request, area, grid), placement),
    rough: resample(blurred, planeWarp(toRough), { ...grid, filter: "bilinear", outside: "edge" }).data as Float32Array,
    coarseness: scale * frame.width / rough.width,
  };
}

export function maskOfPose(frame: Frame, request: MaskRequest): FrameMask | undefined {
  const area = areaAround(request.rough, frame);
  if (!area) return undefined;
  const scrap = scrapOf(frame, request, area), { grid } = scrap, outline = outlineOf(scrap);
  // Where the pixels tell nothing, the detector's mask stands.
  const alpha = softened(outline.includes(1) ? outline : above(scrap.rough, 0.4), scrap);
  const cover = frameOfBytes(Uint8Array.from(alpha, (share) => 255 * share + 0.5), grid);
  const full = grid.width === area.width
    ? cover
    : resize(cover, { width: area.width, height: area.height, filter: "triangle" });
  return { area, cover: full.data as Uint8Array };
}
