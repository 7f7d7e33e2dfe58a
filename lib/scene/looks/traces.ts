// The subject in every frame, cut out quickly and at a reduced size: by the detector's mask, sharpened by the plate.
import { createFrame, type Frame, SAMPLE_RANGE, shareFrame } from "../../core/frame.ts";
import type { Point, Size } from "../../core/geometry.ts";
import { chain, IDENTITY, invert, type Matrix, project, scaling, shifting } from "../../core/matrix.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { clamp, spread } from "../../core/numbers.ts";
import { convertFrame, toSample } from "../../core/pixel_format.ts";
import { mapFrames } from "../../engine/map.ts";
import { defineTask, type FrameJob, type Task } from "../../engine/task.ts";
import { clipRectangle } from "../../operators/geometry/canvas.ts";
import { crop } from "../../operators/geometry/crop.ts";
import { resize } from "../../operators/geometry/resize.ts";
import { warp as warpByMatrix } from "../../operators/geometry/warp.ts";
import { smallCopies } from "../../operators/small_copies.ts";
import type { ClipJob } from "../../register/layout.ts";
import { reframed, resample, type Warp } from "../../register/warp.ts";
import { localMaximum, smooth } from "../../vision/filters.ts";
import { planeOf } from "../../vision/plane.ts";
import { scaleBox, widen } from "../../vision/rectangles.ts";
import { resizing, sourceOf } from "../footage.ts";
import { gapFrom } from "../lay_down.ts";
import type { Silhouette } from "../subject/silhouette.ts";
import { type Sprite, typicalSize, unmixing } from "./sprite.ts";
import type { SceneWithPoses } from "./types.ts";
import { viewsOf } from "./views.ts";

/** The subject of one frame on the reduced canvas. */
export interface Trace extends Sprite {
  readonly position: number;
  readonly centre: Point;
}

/** The traces of a clip, in time order. */
export interface Traces {
  readonly items: readonly Trace[];
  /** From the canvas's pixels to the reduced ones. */
  readonly toReduced: Matrix;
  /** The longer side of a typical trace's body, in those. */
  readonly size: number;
}

/** How the subject is cut out of one frame. */
export interface Tracing {
  readonly area: Rectangle;
  /** From the area's pixels to the frame's, and to the mask's. */
  readonly warp: Warp;
  readonly toMask: Matrix;
  readonly mask: Frame;
  readonly plate: Frame;
}

/** A longer clip is sampled, which bounds the memory. */
const MOST_TRACES = 240;
/** In the mask's own pixels: how much its steps are smoothed, and the room for that. */
const MASK_SIGMA = 0.9, MASK_ROOM = 3;
/** A difference from the plate counts from the first of these 8-bit levels, and in full from the second. */
const NOISE_GAP = 10, CLEAR_GAP = 36;
/** A pixel with this share of the greatest difference near it is all body. */
const FULL_CONTRAST = 0.8;
/** Below the first of these values of the smoothed mask there is no body; from the second on, the plate counts ever less. */
const MAYBE_BODY = 0.2, SURE_BODY = 0.85, EDGE_SPAN = 0.25;

/** The subject within a part of the reduced canvas, if any of it shows. */
export function traceOf(
  source: Frame,
  { area, warp, toMask, mask, plate }: Tracing,
): { frame: Frame; centre: Point } | undefined {
  const { width, height } = area, range = SAMPLE_RANGE[plate.type];
  const drawn = convertFrame(resample(source, warp, { width, height, filter: "bilinear" }), {
    channels: 4,
    type: plate.type,
  });
  const soft = planeOf(mask.width, mask.height, smooth(Float32Array.from(mask.data), mask, MASK_SIGMA));
  const rough = warpByMatrix(soft, { matrix: toMask, width, height, filter: "bilinear", outside: "black" }).data;
  const gaps = new Float32Array(rough.length),
    behind = convertFrame(crop(plate, area), { channels: 4 }),
    most = plate.type === "f32" ? Infinity : range;
  for (let p = 0; p < gaps.length; p++) {
    if (rough[p] > MAYBE_BODY && behind.data[4 * p + 3] > 0) gaps[p] = gapFrom(behind, p, drawn, p);
  }
  // A pixel on the outline is as much body as it has of the contrast next to it.
  const contrast = localMaximum(localMaximum(gaps, area), area);
  let total = 0, sumX = 0, sumY = 0;
  for (let y = 0, p = 0; y < height; y++) {
    for (let x = 0; x < width; x++, p++) {
      const maybe = clamp((rough[p] - MAYBE_BODY) / EDGE_SPAN, 0, 1), isSeen = behind.data[4 * p + 3] > 0;
      const clear = Math.max(CLEAR_GAP, FULL_CONTRAST * contrast[p]);
      const differs = isSeen ? clamp((gaps[p] - NOISE_GAP) / (clear - NOISE_GAP), 0, 1) : 1;
      const share = Math.max(maybe * differs, Math.min(1, (rough[p] - SURE_BODY) / (1 - SURE_BODY)));
      const cover = share * drawn.data[4 * p + 3], excess = isSeen ? unmixing(share) : 0;
      for (let i = 4 * p; excess > 0 && i < 4 * p + 3; i++) {
        drawn.data[i] = toSample(clamp(drawn.data[i] + (drawn.data[i] - behind.data[i]) * excess, 0, most), plate.type);
      }
      drawn.data[4 * p + 3] = toSample(cover, plate.type);
      total += cover;
      sumX += cover * x;
      sumY += cover * y;
    }
  }
  return total < range ? undefined : { frame: drawn, centre: [area.x + sumX / total, area.y + sumY / total] };
}

/** Cuts the subject out of a small copy. Its pixels are in shared memory. */
export const traceFrame: Task<FrameJob<Tracing>, ReturnType<typeof traceOf>> = defineTask({
  name: "tracing",
  home: "marey:looks",
  run({ frame, options }): ReturnType<typeof traceOf> {
    const traced = traceOf(frame, options);
    return traced && { ...traced, frame: shareFrame(traced.frame) };
  },
});

/** The body of a silhouette, without its shadow, as ones among zeros. */
function maskOf({ pixels, solid }: Silhouette, grid: Size, area: Rectangle): Frame {
  const mask = createFrame({ width: area.width, height: area.height, channels: 1, type: "u8" });
  for (const p of pixels.subarray(0, solid)) {
    mask.data[(Math.floor(p / grid.width) - area.y) * area.width + p % grid.width - area.x] = 1;
  }
  return mask;
}

/** Says how frames are traced. */
export interface Tracer extends Omit<Traces, "items"> {
  /** A size as reduced. */
  reduce(size: Size): Size;
  /** How a silhouette, moved by `drift` of its pixels, is traced in a frame at full size, unless it is off the canvas. */
  tracingOf(silhouette: Silhouette, position: number, drift?: Point): Tracing | undefined;
}

/** Prepares tracing at a scale that makes the subject at most `mostSize` pixels long. */
export async function tracerOf(study: SceneWithPoses, mostSize: number): Promise<Tracer> {
  const { grid, fromCanvas } = study.subject.outlines, fullSize = typicalSize(study.subject.boxes);
  const scale = Math.min(1, mostSize / fullSize);
  const reduce = ({ width, height }: Size): Size => ({
    width: Math.max(1, Math.round(width * scale)),
    height: Math.max(1, Math.round(height * scale)),
  });
  const fullPlate = await study.scene.plate(), toReduced = resizing(fullPlate, reduce(fullPlate));
  const small = resize(fullPlate, { ...reduce(fullPlate), filter: "area" });
  const plate = shareFrame(small), viewOf = viewsOf(study);
  const tracingOf: Tracer["tracingOf"] = (silhouette, position, [right, down] = [0, 0]) => {
    const { warp, shift } = viewOf(position), place = widen(silhouette.box, MASK_ROOM);
    const toPlace = shifting(-place.x - right, -place.y - down);
    const toGrid = chain(toPlace, fromCanvas, shifting(-shift[0], -shift[1]), invert(toReduced));
    const [x, y] = project(invert(toGrid), -0.5, -0.5), { width, height } = scaleBox(place, 1 / toGrid[0]);
    const area = clipRectangle({ x: Math.floor(x), y: Math.floor(y), width, height }, plate);
    if (!area) return undefined;
    const corner = shifting(area.x, area.y), mask = maskOf(silhouette, grid, place);
    const toFrame = reframed(warp, chain(invert(toReduced), corner), IDENTITY);
    return { area, plate, warp: toFrame, toMask: chain(toGrid, corner), mask };
  };
  return { toReduced, size: fullSize * scale, reduce, tracingOf };
}

/** Traces the subject through a clip, at a scale that makes it at most `mostSize` pixels long. */
export async function traceSubject(
  { run, clip }: ClipJob<unknown>,
  study: SceneWithPoses,
  mostSize: number,
): Promise<Traces> {
  const { toReduced, size, reduce, tracingOf } = await tracerOf(study, mostSize);
  const source = sourceOf(clip), header = source.items[0].header!, toCopy = resizing(header, reduce(header));
  const jobs = spread(study.subject.outlines.silhouettes, MOST_TRACES).flatMap((silhouette) => {
    const { position } = silhouette, tracing = tracingOf(silhouette, position);
    return tracing ? { ...tracing, position, warp: reframed(tracing.warp, IDENTITY, toCopy) } : [];
  });
  const copies = smallCopies(run, source.pick(jobs.map(({ position }) => position)), reduce(header));
  const items: Trace[] = [];
  let done = 0;
  for await (const traced of mapFrames(run, copies, traceFrame, (i) => jobs[i])) {
    const { position, area: { x, y } } = jobs[done++];
    if (traced) items.push({ position, x, y, ...traced });
  }
  return { items, toReduced, size };
}

/** A sprite of the reduced canvas on the full one. */
export function enlarged({ frame, x, y }: Sprite, { toReduced }: Pick<Traces, "toReduced">): Sprite {
  if (toReduced[0] === 1 && toReduced[4] === 1) return { frame, x, y };
  const [left, top] = project(invert(toReduced), x - 0.5, y - 0.5).map(Math.floor);
  const [width, height] = project(invert(scaling(toReduced[0], toReduced[4])), frame.width, frame.height).map(
    Math.ceil,
  );
  const matrix = chain(shifting(-x, -y), toReduced, shifting(left, top));
  return { frame: warpByMatrix(frame, { matrix, width, height, filter: "bicubic" }), x: left, y: top };
}
