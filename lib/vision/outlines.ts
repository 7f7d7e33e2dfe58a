// Rectangles of whole pixels around and inside the frames' outlines.
import type { Point } from "../core/geometry.ts";
import type { Rectangle } from "../core/metadata.ts";

/** A pixel counts as covered this far outside an outline, so that a motion of next to nothing costs no row. */
const SLACK = 0.05;

/** The pixels within the bounds of some points; nothing if one of them has no place. */
export function boundsOf(points: readonly Point[]): Rectangle | undefined {
  const [[x, right], [y, bottom]] = [0, 1].map((axis) => [
    Math.ceil(points.reduce((least, point) => Math.min(least, point[axis]), Infinity) - 0.5) + 0,
    Math.floor(points.reduce((most, point) => Math.max(most, point[axis]), -Infinity) + 0.5),
  ]);
  return Number.isFinite(x + y + right + bottom) ? { x, y, width: right - x + 1, height: bottom - y + 1 } : undefined;
}

/** Where each row of a rectangle enters and leaves an outline. */
function crossings(outline: readonly Point[], { y: top, height }: Rectangle): [Float64Array, Float64Array] {
  const lefts = new Float64Array(height).fill(Infinity), rights = new Float64Array(height).fill(-Infinity);
  outline.forEach(([x, y], i) => {
    const [nextX, nextY] = outline[(i + 1) % outline.length];
    const across = (level: number): number =>
      x + (nextX - x) * Math.min(1, Math.max(0, (level - y) / (nextY - y) || 0));
    const last = Math.min(top + height - 1, Math.max(y, nextY) + SLACK);
    for (let row = Math.max(top, Math.ceil(Math.min(y, nextY) - SLACK)); row <= last; row++) {
      const above = across(row - SLACK), below = across(row + SLACK);
      lefts[row - top] = Math.min(lefts[row - top], above, below);
      rights[row - top] = Math.max(rights[row - top], above, below);
    }
  });
  return [lefts, rights];
}

/** The largest rectangle within `within` that every outline holds. */
export function commonArea(outlines: readonly (readonly Point[])[], within: Rectangle): Rectangle | undefined {
  if (outlines.some((outline) => !boundsOf(outline))) return undefined;
  const lefts = new Float64Array(within.height).fill(within.x), rights = lefts.map((x) => x + within.width - 1);
  for (const outline of new Map(outlines.map((outline) => [String(outline), outline])).values()) {
    const [enters, leaves] = crossings(outline, within);
    for (let row = 0; row < within.height; row++) {
      lefts[row] = Math.max(lefts[row], Math.ceil(enters[row] - SLACK));
      rights[row] = Math.min(rights[row], Math.floor(leaves[row] + SLACK));
    }
  }
  let best: Rectangle | undefined, most = 0;
  for (let top = 0; top < within.height; top++) {
    for (let row = top, left = -Infinity, right = Infinity; row < within.height; row++) {
      left = Math.max(left, lefts[row]);
      right = Math.min(right, rights[row]);
      const width = right - left + 1, height = row - top + 1;
      if (width * (within.height - top) <= most) break;
      if (width * height > most) [best, most] = [{ x: left + 0, y: within.y + top, width, height }, width * height];
    }
  }
  return best;
}
