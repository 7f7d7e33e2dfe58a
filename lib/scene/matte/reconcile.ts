// A model knows whole bodies and fine edges, but not which thing moves. So it has its way, but for large pieces.
import type { Size } from "../../core/geometry.ts";
import { above, countIn, countOf, dilate, distanceFrom, erode, paint, regionsOf, without } from "../../vision/masks.ts";

// Lengths are shares of the square root of what moves, and areas shares of that. They were chosen with IS-Net on twenty
// of the real clips, where the other values that were tried gave a J within two points.

/** A model that misses more than this of what moves has seen something else. */
const MOST_MISSED = 0.6;
/** How sure the model must be of a pixel that moves, and of one that does not. It often half sees a blurred limb. */
const ENOUGH_INSIDE = 0.1, ENOUGH_OUTSIDE = 0.8;
/** What the model adds is foreign if it is so thick, and so large or so far from what moves. */
const FOREIGN: Piece = { thickness: 0.04, area: 0.5, reach: 0.4 };
/** What it leaves out is a lost limb or pole if it is so thick, and so large or so far from the rest. */
const MISSED: Piece = { thickness: 0.015, area: 0.1, reach: 0.25 };

interface Piece {
  readonly thickness: number;
  readonly area: number;
  readonly reach: number;
}

/** The large pieces that one mask has beyond another, as a mask. `side` is the unit of length. */
function beyond(mask: Uint8Array, other: Uint8Array, grid: Size, side: number, least: Piece): Uint8Array {
  const large = new Uint8Array(mask.length),
    away = distanceFrom(other, grid),
    radius = Math.ceil(least.thickness * side);
  for (const { pixels } of regionsOf(dilate(erode(without(mask, other), grid, radius), grid, radius), grid)) {
    if (pixels.length > least.area * side * side || pixels.some((p) => away[p] > least.reach * side)) {
      paint(large, pixels);
    }
  }
  return dilate(large, grid, radius);
}

/** A model's cover with its odds scaled, so that what is just enough there comes to lie in the middle. */
function inView(cover: number, own: number): number {
  const enough = ENOUGH_OUTSIDE + (ENOUGH_INSIDE - ENOUGH_OUTSIDE) * own / 255, inside = cover * (1 - enough);
  return 255 * inside / (inside + (255 - cover) * enough) + 0.5;
}

/** The model's mask, without what is plainly not the subject, and with what it has plainly missed. */
export function reconciled(own: Uint8Array, model: Uint8Array, grid: Size): Uint8Array {
  const other = model.map((cover, p) => inView(cover, own[p]));
  const moving = above(own, 127), seen = above(other, 127), area = countOf(moving), side = Math.sqrt(area);
  if (countOf(without(moving, seen)) > MOST_MISSED * area) return own;
  const foreign = beyond(seen, moving, grid, side, FOREIGN), missed = beyond(moving, seen, grid, side, MISSED);
  const joined = other.map((cover, p) =>
    foreign[p] ? Math.min(cover, own[p]) : missed[p] ? Math.max(cover, own[p]) : cover
  );
  for (const { pixels } of regionsOf(above(joined, 15), grid)) {
    if (countIn(moving, pixels) === 0) paint(joined, pixels, 0);
  }
  return joined;
}
