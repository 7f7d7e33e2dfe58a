// Paints a mask in or out. The middle of a stroke counts for certain, and its rim stops at the picture's edges.
import type { Frame } from "../../core/frame.ts";
import type { PixelPoint, Size } from "../../core/geometry.ts";
import { IDENTITY } from "../../core/matrix.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { clamp } from "../../core/numbers.ts";
import { clipRectangle, copyInto } from "../../operators/geometry/canvas.ts";
import { planeWarp } from "../../register/warp.ts";
import { above, pixelsOf } from "../../vision/masks.ts";
import { bounds, moveBox, widen } from "../../vision/rectangles.ts";
import { frameOfBytes, gainFor, type Sketch, toSketch } from "../sketch.ts";
import type { BrushStroke } from "../types.ts";
import { clusterColours } from "./colour_clusters.ts";
import type { FrameMask } from "./cut_mask.ts";
import { maskOnCanvas } from "./frame_masks.ts";
import { cutAlongEdges, softened } from "./outline.ts";

/** In radii: the middle of a stroke that is taken as it is, and how far out its surroundings are sampled. */
const CORE = 0.3, SURROUNDINGS = 1.5;
/** Logarithmic odds: what a pixel under the brush starts with, so that in a flat place the stroke has its full width. */
const UNDER_THE_BRUSH = 1;
/** Odds that no outline's cost outweighs. */
const CERTAIN = 1000;
/** The share of the core, or of the surroundings, that a colour is taken to have where it was not seen. */
const UNSEEN_SHARE = 0.003;
/** In pixels: room for the soft edge. */
const FRINGE = 3;

/** The part of a frame that a stroke looks at, unless it lies outside. */
export function areaOfStroke({ points, radius }: BrushStroke, frame: Size): Rectangle | undefined {
  const line = bounds(points.map(({ x, y }) => ({ x: Math.floor(x), y: Math.floor(y), width: 2, height: 2 })));
  return clipRectangle(widen(line, Math.ceil(SURROUNDINGS * radius) + FRINGE), frame) ?? undefined;
}

/** Each pixel's distance from a stroke's line. Beyond its surroundings that may be infinite. */
function distancesFrom(stroke: BrushStroke, area: Rectangle): Float32Array {
  const distances = new Float32Array(area.width * area.height).fill(Infinity);
  const points = stroke.points.map(({ x, y }): PixelPoint => ({ x: x - area.x, y: y - area.y }));
  for (const [at, to] of points.entries()) {
    const from = points[Math.max(0, at - 1)], near = areaOfStroke({ ...stroke, points: [from, to] }, area);
    if (!near) continue;
    const across = to.x - from.x, down = to.y - from.y, square = across * across + down * down || 1;
    for (let y = near.y; y < near.y + near.height; y++) {
      for (let x = near.x, p = y * area.width + x; x < near.x + near.width; x++, p++) {
        const along = clamp(((x - from.x) * across + (y - from.y) * down) / square, 0, 1);
        const right = x - from.x - along * across, below = y - from.y - along * down;
        distances[p] = Math.min(distances[p], Math.sqrt(right * right + below * below));
      }
    }
  }
  return distances;
}

/** The odds that a stroke takes each pixel: by whether its colour is that of the core, or of what stays around it. */
function oddsOf(frame: Sketch, taken: Uint8Array, distances: Float32Array, radius: number): Float32Array {
  const near = pixelsOf(new Uint8Array(taken.length).map((_, p) => Number(distances[p] <= SURROUNDINGS * radius + 1)));
  const odds = new Float32Array(taken.length).map((_, p) => taken[p] ? CERTAIN : -CERTAIN);
  if (near.length === 0) return odds;
  const clusters = clusterColours(frame, near), core = Math.max(CORE * radius, Math.SQRT1_2);
  const sharesOf = (pixels: Int32Array): Float32Array => {
    const shares = new Float32Array(256).fill(UNSEEN_SHARE);
    for (const p of pixels) shares[clusters[p]] += 1 / pixels.length;
    return shares;
  };
  const inside = sharesOf(near.filter((p) => distances[p] <= core));
  const outside = sharesOf(near.filter((p) => distances[p] > radius && !taken[p]));
  for (const p of near) {
    if (taken[p] || distances[p] > radius) continue;
    odds[p] = distances[p] <= core ? CERTAIN : UNDER_THE_BRUSH + Math.log(inside[clusters[p]] / outside[clusters[p]]);
  }
  return odds;
}

function coverWithin(mask: FrameMask | undefined, area: Rectangle): Uint8Array {
  return mask ? maskOnCanvas(mask, planeWarp(IDENTITY), area) : new Uint8Array(area.width * area.height);
}

/** A mask with a part replaced. It grows to hold that. */
function patched(mask: FrameMask | undefined, patch: FrameMask): FrameMask {
  if (!mask) return patch;
  const area = bounds([mask.area, patch.area]), whole = frameOfBytes(new Uint8Array(area.width * area.height), area);
  for (const part of [mask, patch]) {
    const { x, y } = moveBox(part.area, -area.x, -area.y);
    copyInto(whole, frameOfBytes(part.cover, part.area), x, y);
  }
  return { area, cover: whole.data as Uint8Array };
}

/** A mask after a stroke. `picture` is the part of the frame that `areaOfStroke` names. */
export function brushed(mask: FrameMask | undefined, stroke: BrushStroke, picture: Frame, area: Rectangle): FrameMask {
  const { radius } = stroke, erases = stroke.paints === "out", distances = distancesFrom(stroke, area);
  const scrap = { grid: area, frame: toSketch(picture, { grid: area, x: 0, y: 0, gain: gainFor(picture) }) };
  // Painting out is painting the scenery in.
  const flipped = (cover: Uint8Array): Uint8Array => erases ? cover.map((level) => 255 - level) : cover;
  const before = flipped(coverWithin(mask, area));
  const alpha = softened(cutAlongEdges(oddsOf(scrap.frame, above(before, 127), distances, radius), scrap), scrap);
  const painted = before.map((_, p) => distances[p] <= radius + FRINGE / 2 ? 255 * alpha[p] + 0.5 : 0);
  const after = patched(mask, { area, cover: flipped(before.map((level, p) => Math.max(level, painted[p]))) });
  if (!erases) return { ...after, erased: mask?.erased };
  const erased = coverWithin(mask?.erased, area).map((level, p) => Math.max(level, painted[p]));
  return { ...after, erased: patched(mask?.erased, { area, cover: erased }) };
}
