// A small copy of a frame where it lies on the panorama. All of this works on a canvas as small as the copies.
import type { Frame } from "../../core/frame.ts";
import type { Size } from "../../core/geometry.ts";
import { IDENTITY, invert, type Matrix, shifting } from "../../core/matrix.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { clipRectangle } from "../../operators/geometry/canvas.ts";
import { reframed, resample, type Warp } from "../../register/warp.ts";
import { above, countOf, distanceFrom } from "../../vision/masks.ts";
import { scaleBox, whole, widen } from "../../vision/rectangles.ts";
import { resizing } from "../footage.ts";
import { CELL, frameOfBytes, frameOfSketch, type Sketch } from "../sketch.ts";
import type { Footage } from "../types.ts";
import type { Placing } from "./placing.ts";

/** The small canvas. Its sides are whole cells. */
export interface SmallCanvas extends Size {
  /** From the pixels of the full canvas to these, and likewise from a frame to its small copy. */
  readonly fromFull: Matrix;
  /** The size of a small copy. */
  readonly frame: Size;
}

/** A frame's small copy and mask, and its place. */
export interface View {
  readonly position: number;
  readonly sketch: Sketch;
  readonly mask: Uint8Array;
  /** From the small canvas to the small copy. */
  readonly warp: Warp;
  /** The whole cells around it, in pixels. */
  readonly box: Rectangle;
}

/** A view, drawn into its box. */
export interface Tile extends View {
  readonly pixels: Sketch;
  /** Each pixel's distance from the subject. */
  readonly away: Float32Array;
  /** The square root of the subject's area. */
  readonly subjectSize: number;
}

/** The room that a view has around it, in pixels, into which it may be bent. */
const BENDING_ROOM = 16;
/** From this value of a mask on, a pixel is kept out of the plate. A doubtful foot must not stay behind. */
const MAYBE_SUBJECT = 70;

/** A rectangle of the full canvas as one of the small canvas. */
export function toSmallBox({ fromFull }: SmallCanvas, { x, y, width, height }: Rectangle): Rectangle {
  return scaleBox(
    { x: x * fromFull[0], y: y * fromFull[4], width: width * fromFull[0], height: height * fromFull[4] },
    1,
  );
}

/** The reverse. */
export function toFullBox({ fromFull }: SmallCanvas, { x, y, width, height }: Rectangle): Rectangle {
  return scaleBox(
    { x: x / fromFull[0], y: y / fromFull[4], width: width / fromFull[0], height: height / fromFull[4] },
    1,
  );
}

function inWholeCells(box: Rectangle): Rectangle {
  return scaleBox(scaleBox(box, 1 / CELL), CELL);
}

export function smallCanvasOf({ canvas }: Placing, { size, fullSize }: Footage): SmallCanvas {
  const small = { ...canvas, fromFull: resizing(fullSize, size), frame: size };
  const { width, height } = inWholeCells(toSmallBox(small, whole(canvas)));
  return { ...small, width, height };
}

export function viewOf(
  canvas: SmallCanvas,
  { warps, boxes }: Placing,
  position: number,
  sketch: Sketch,
  mask: Uint8Array,
): View {
  const warp = reframed(warps[position], invert(canvas.fromFull), canvas.fromFull);
  const box = clipRectangle(inWholeCells(widen(toSmallBox(canvas, boxes[position]), BENDING_ROOM)), canvas)!;
  return { position, sketch, mask, warp, box };
}

/** Draws a part of a canvas from a frame. */
function drawPart(frame: Frame, warp: Warp, box: Rectangle, outside: "edge" | "transparent" | "black"): Frame {
  const moved = reframed(warp, shifting(box.x, box.y), IDENTITY);
  return resample(frame, moved, { width: box.width, height: box.height, filter: "bilinear", outside });
}

export function tileOf(view: View, { frame }: SmallCanvas): Tile {
  const { sketch, mask, warp, box } = view,
    pixels = drawPart(frameOfSketch(sketch, frame), warp, box, "transparent").data as Sketch;
  for (let i = 3; i < pixels.length; i += 4) if (pixels[i] < 255) pixels[i] = 0;
  const subject = above(drawPart(frameOfBytes(mask, frame), warp, box, "black").data as Uint8Array, MAYBE_SUBJECT);
  const area = countOf(subject),
    away = area > 0 ? distanceFrom(subject, box) : new Float32Array(subject.length).fill(1e4);
  return { ...view, pixels, away, subjectSize: Math.sqrt(area) };
}

/** The distance from the subject, in pixels and as a share of its size, within which a part of it may have been missed. */
const LEAST_MARGIN = 3, MARGIN_SHARE = 0.08;

/** The distance from a tile's subject from which a pixel is surely not of its body. */
export function marginOf({ subjectSize }: Tile): number {
  return LEAST_MARGIN + MARGIN_SHARE * subjectSize;
}
