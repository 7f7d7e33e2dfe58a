// How far a surface has drifted, which may be much further than matching reaches.
import { type FramePyramid, pyramidOf } from "../../register/frame_pyramid.ts";
import { Tracker } from "../../register/tracker.ts";
import type { PixelPoint, Size } from "../../core/geometry.ts";
import { invert, project } from "../../core/matrix.ts";
import { Arena } from "../../kernels/arena.ts";
import { type Template, templateAt, trackPatch } from "../../vision/lucas_kanade.ts";
import type { Plane } from "../../vision/plane.ts";
import { blockMeans } from "../../vision/pyramid.ts";
import { quantile } from "../../vision/statistics.ts";

/** A surface is tracked in a copy of about this many pixels. */
const TRACKED_PIXELS = 24000;
/** Where patches lie, as shares of each side. */
const PATCH_PLACES = [0.2, 0.4, 0.6, 0.8];
/** Patches are trusted if half of them are so alike and so close to their median, which is within reach. */
const AGREEMENT = { correlation: 0.85, spread: 0.5, reach: 4 };
/** Tracking a patch ends with a step shorter than this, in pixels: a tenth of the spread that patches may have. */
const LAST_STEP = 0.05;

/** Above 2 it is even, so that a plane of half the size can be reduced further. */
function reductionOf({ width, height }: Size): number {
  const ideal = Math.min(width, height, Math.sqrt(width * height / TRACKED_PIXELS));
  return ideal < 1.5 ? 1 : 2 * Math.round(ideal / 2);
}

/** The small copy of a plane that a {@linkcode Drift} follows. The plane may have half the frame's size. */
export function driftPyramid(plane: Plane, frame: Size = plane): FramePyramid {
  using arena = new Arena();
  const small = blockMeans(arena, plane, reductionOf(frame) / Math.round(frame.width / plane.width));
  return pyramidOf({ ...small, data: small.data.slice() }, { levels: true, colours: false });
}

interface Patch extends PixelPoint {
  readonly template: Template;
}

function patchesOf({ levels: [plane] }: FramePyramid): Patch[] {
  return PATCH_PLACES.flatMap((down) =>
    PATCH_PLACES.map((across) => {
      const x = Math.round(across * plane.width), y = Math.round(down * plane.height);
      return { x, y, template: templateAt(plane, x, y, [1, 0, 0, 1]) };
    })
  );
}

/** How far patches have moved, if that is little and they agree on it. */
function smallShift(patches: readonly Patch[], { levels: [plane] }: FramePyramid): PixelPoint | undefined {
  const moves = patches.flatMap(({ x, y, template }) => {
    const found = trackPatch(template, plane, x, y, LAST_STEP);
    return found && found.correlation > AGREEMENT.correlation ? { x: found.x - x, y: found.y - y } : [];
  });
  const [x, y] = (["x", "y"] as const).map((axis) => quantile(moves.map((move) => move[axis]), 0.5));
  const agreeing = moves.filter((move) => Math.hypot(move.x - x, move.y - y) < AGREEMENT.spread);
  return agreeing.length >= patches.length / 2 && Math.hypot(x, y) < AGREEMENT.reach ? { x, y } : undefined;
}

/** Follows the point in the middle of the first of some frames. */
export class Drift {
  readonly #tracker = new Tracker(false);
  readonly #size: Size;
  /** The last frame that the tracker has placed. Most frames lie so near it that a few patches place them. */
  #tracked?: { readonly centre: PixelPoint; readonly patches: readonly Patch[] };

  constructor({ width, height }: Size) {
    this.#size = { width, height };
  }

  /** Where that point lies in the next frame; `undefined` if the frame does not match. */
  next(reduced: FramePyramid): PixelPoint | undefined {
    const { width, height } = this.#size, reduction = reductionOf(this.#size), near = this.#tracked;
    const shift = near && smallShift(near.patches, reduced);
    if (shift) return { x: near.centre.x + shift.x * reduction, y: near.centre.y + shift.y * reduction };
    const { toFirst } = this.#tracker.next(reduced);
    if (!toFirst) return undefined;
    const [x, y] = project(invert(toFirst), width / 2 / reduction, height / 2 / reduction);
    this.#tracked = { centre: { x: x * reduction, y: y * reduction }, patches: patchesOf(reduced) };
    return this.#tracked.centre;
  }
}
