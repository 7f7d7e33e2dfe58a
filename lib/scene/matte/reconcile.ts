// A model knows whole bodies and fine edges, but not which thing moves. So it has its way, but for large pieces.
import type { Size } from "../../core/geometry.ts";
import { above, countIn, countOf, dilate, distanceFrom, erode, paint, regionsOf, without } from "../../vision/masks.ts";

export const RECONCILE = { least: 0.4, thin: 0.04, added: 0.25, dropped: 0.2, reach: 0.4 };

/** The thick pieces of a mask that have more than some pixels, as a mask. */
function largePieces(
  mask: Uint8Array,
  grid: Size,
  thinness: number,
  isLarge: (pixels: Int32Array) => boolean,
): Uint8Array {
  const large = new Uint8Array(mask.length);
  for (const { pixels } of regionsOf(dilate(erode(mask, grid, thinness), grid, thinness), grid)) {
    if (isLarge(pixels)) paint(large, pixels);
  }
  return dilate(large, grid, thinness);
}

/** The other mask, without what is plainly not the subject, and with what it has plainly missed. */
export function reconciled(own: Uint8Array, other: Uint8Array, grid: Size, R = RECONCILE): Uint8Array {
  const moving = above(own, 127),
    seen = above(other, 127),
    area = countOf(moving),
    thinness = Math.ceil(R.thin * Math.sqrt(area));
  if (countOf(without(moving, seen)) > (1 - R.least) * area) return own;
  const away = distanceFrom(moving, grid), reach = R.reach * Math.sqrt(area);
  const foreign = largePieces(
    without(seen, moving),
    grid,
    thinness,
    (pixels) => pixels.length > R.added * area || pixels.some((p) => away[p] > reach),
  );
  const missed = largePieces(without(moving, seen), grid, thinness, (pixels) => pixels.length > R.dropped * area);
  const joined = other.map((cover, p) =>
    foreign[p] ? Math.min(cover, own[p]) : missed[p] ? Math.max(cover, own[p]) : cover
  );
  for (const { pixels } of regionsOf(above(joined, 15), grid)) {
    if (countIn(moving, pixels) === 0) paint(joined, pixels, 0);
  }
  return joined;
}
