// Tells a subject's shadow from its body. Grey clothes are darker than a wall too, so colour alone will not do.
import type { Size } from "../../core/geometry.ts";
import { smooth } from "../../vision/filters.ts";
import {
  above,
  countIn,
  countOf,
  dilate,
  erode,
  invert,
  paint,
  pixelsOf,
  type Region,
  regionsOf,
  without,
} from "../../vision/masks.ts";
import { looksShaded, lumaPlane } from "../sketch.ts";
import type { Patch } from "./patch.ts";

/** The share of a region that may have edges which the plate has not, if it is shadow. */
const FOREIGN_EDGES = 0.25;
/** Shade on a wall is broad if it holds a square whose half side is this share of the body's size. A limb does not. */
const BROAD_SHARE = 0.05;

/** The frame's and the plate's luma, and the pixels that look shaded together with all their neighbours. */
interface Shading {
  readonly frame: Float32Array;
  readonly plate: Float32Array;
  readonly inner: Uint8Array;
  readonly width: number;
  readonly noise: number;
}

/** The texture of a region. */
interface Texture {
  /** The share of it that has edges which the plate has not, as a grey shoe does. */
  readonly foreign: number;
  /** Whether the plate's shows through, dimmed; undefined if the plate has none there. */
  readonly showsPlate?: boolean;
}

/** The step that the plate has between two pixels, as it would be in the frame's light. */
function dimmedStep({ frame, plate }: Shading, p: number, q: number): number {
  return (plate[p] - plate[q]) * (frame[p] + frame[q]) / (plate[p] + plate[q] + 1);
}

function isForeignEdge(shading: Shading, p: number, q: number): boolean {
  const { frame, noise } = shading, dimmed = dimmedStep(shading, p, q);
  return Math.abs(frame[p] - frame[q] - dimmed) > 5 + 3 * noise + 0.5 * Math.abs(dimmed);
}

function textureOf({ pixels }: Region, shading: Shading): Texture {
  const { frame, inner, width, noise } = shading;
  let shared = 0, expected = 0, pairs = 0, foreign = 0;
  for (const p of pixels) {
    for (let side = 0; side < 2; side++) {
      const q = side ? p + 2 * width : p + 2;
      if (!inner[p] || !inner[q]) continue;
      const dimmed = dimmedStep(shading, p, q);
      shared += dimmed * (frame[p] - frame[q]);
      expected += dimmed * dimmed;
      pairs++;
      if (isForeignEdge(shading, p, q)) foreign++;
    }
  }
  const textured = expected > Math.max(pixels.length * (1 + noise / 2), 200 * noise * noise);
  return { foreign: foreign / Math.max(1, pairs), showsPlate: textured ? shared > 0.6 * expected : undefined };
}

/** Whether most of some pixels are only a little darker than the plate. Compression hides the texture there. */
function isFaint(pixels: Int32Array, { frame, plate }: Shading, factor: number): boolean {
  return pixels.filter((p) => frame[p] > factor * plate[p]).length > 0.7 * pixels.length;
}

/** The share of a region's surroundings that lies outside a mask. */
function openShare({ pixels }: Region, mask: Uint8Array, grid: Size): number {
  const own = new Uint8Array(mask.length);
  paint(own, pixels);
  const ring = pixelsOf(without(dilate(own, grid, 4), dilate(own, grid, 2)));
  return 1 - countIn(mask, ring) / ring.length;
}

/** A shadow with the small dark pieces of the mask that it cuts off: its thin ends, and specks of odd colour. */
function withFragments(
  shadow: Uint8Array,
  mask: Uint8Array,
  { frame, plate }: Shading,
  grid: Size,
  bodyArea: number,
): Uint8Array {
  if (!shadow.includes(1)) return shadow;
  const beside = dilate(shadow, grid, 3);
  for (const { pixels } of regionsOf(without(mask, shadow), grid)) {
    if (pixels.length > 0.1 * bodyArea || countIn(beside, pixels) === 0) continue;
    const dimmed = pixels.filter((p) => frame[p] < plate[p] && frame[p] > 0.25 * plate[p]);
    if (dimmed.length > 0.7 * pixels.length) paint(shadow, pixels);
  }
  return shadow;
}

/** 1 where a pixel of a mask has the colour of a shadow, and -1 where it has not. */
function shadeVotes(mask: Uint8Array, { frame, plate }: Patch): Float32Array {
  const votes = new Float32Array(mask.length);
  for (let p = 0; p < mask.length; p++) if (mask[p]) votes[p] = looksShaded(frame, plate, p) ? 1 : -1;
  return votes;
}

/**
 * Shade on a plain wall: broad, smooth and faint patches that the body does not surround. They are looked for apart
 * from all that has edges of its own, since a grey shoe may stand in one.
 */
function shadeOnWalls(mask: Uint8Array, shading: Shading, grid: Size, bodyArea: number): Uint8Array {
  const { inner, width } = shading, radius = Math.ceil(BROAD_SHARE * Math.sqrt(bodyArea));
  const plain = inner.map((own, p) =>
    own && Number(!isForeignEdge(shading, p, p + 2) && !isForeignEdge(shading, p, p + 2 * width))
  );
  const shade = new Uint8Array(mask.length);
  for (const region of regionsOf(dilate(erode(plain, grid, radius), grid, radius + 1), grid)) {
    const { pixels } = region;
    if (pixels.length < 0.04 * bodyArea || !isFaint(pixels, shading, 0.7) || openShare(region, mask, grid) < 0.35) {
      continue;
    }
    paint(shade, pixels);
  }
  return shade;
}

/** The part of a mask that is shadow: darkened plate that keeps its texture or, on plain ground, lies below the body. */
export function findShadow(mask: Uint8Array, patch: Patch, noise: number): Uint8Array {
  const { grid } = patch, { width } = grid, shadow = new Uint8Array(mask.length);
  for (const { pixels } of patch.cast ? regionsOf(mask, grid) : []) {
    if (countIn(patch.cast!, pixels) > countIn(patch.seed, pixels) / 2) paint(shadow, pixels);
  }
  const shaded = without(above(smooth(shadeVotes(mask, patch), grid, 1), 0), invert(mask));
  const inner = erode(shaded, grid, 1), body = without(without(mask, shadow), shaded), bodyArea = countOf(body);
  if (!inner.includes(1)) return shadow;
  const shading = {
    frame: lumaPlane(patch.frame, grid).data,
    plate: lumaPlane(patch.plate, grid).data,
    inner,
    width,
    noise,
  };
  const top = Math.floor(body.indexOf(1) / width), bottom = Math.floor(body.lastIndexOf(1) / width);
  const knees = Math.round(bottom - 0.35 * (bottom - top));
  for (const region of regionsOf(dilate(inner, grid, 1), grid)) {
    const { pixels, box } = region;
    if (countIn(inner, pixels) < 8 || bodyArea < 0.1 * pixels.length) continue;
    const { foreign, showsPlate } = textureOf(region, shading), low = pixels.filter((p) => p >= knees * width);
    const dimmed = foreign > FOREIGN_EDGES ? false : showsPlate;
    const liesFlat = low.length > pixels.length / 2 && box.width > box.y + box.height - Math.max(box.y, knees);
    if (dimmed) paint(shadow, pixels);
    else if (liesFlat && (dimmed === undefined || isFaint(low, shading, 0.8))) paint(shadow, low);
  }
  paint(shadow, pixelsOf(shadeOnWalls(mask, shading, grid, bodyArea)));
  paint(shadow, pixelsOf(without(dilate(shadow, grid, 2), invert(shaded))));
  return withFragments(shadow, mask, shading, grid, bodyArea);
}
