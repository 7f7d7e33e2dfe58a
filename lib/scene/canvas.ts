// The part of a panorama that a picture of some poses shows.
import { type Frame, hasAlpha } from "../core/frame.ts";
import type { Rectangle } from "../core/metadata.ts";
import { clipRectangle } from "../operators/geometry/canvas.ts";
import { bounds, whole, widen } from "../vision/rectangles.ts";

/** The room left around a pose, as a share of its longer side. */
const BREATHING_ROOM = 0.1;

function isCovered(plate: Frame, { x, y, width, height }: Rectangle): boolean {
  for (let row = y; hasAlpha(plate) && row < y + height; row++) {
    for (let p = row * plate.width + x, end = p + width; p < end; p++) {
      if (plate.data[(p + 1) * plate.channels - 1] === 0) return false;
    }
  }
  return true;
}

/** Moves each side of a rectangle outwards in turn, within a limit, for as long as the plate covers what is added. */
function growWhileCovered(plate: Frame, start: Rectangle, limit: Rectangle): Rectangle {
  let box = start;
  let before: Rectangle;
  do {
    before = box;
    for (let side = 0; side < 4; side++) {
      const strip = side < 2
        ? { ...box, x: side === 0 ? box.x - 1 : box.x + box.width, width: 1 }
        : { ...box, y: side === 2 ? box.y - 1 : box.y + box.height, height: 1 };
      const within = clipRectangle({ ...strip, x: strip.x - limit.x, y: strip.y - limit.y }, limit);
      if (within && isCovered(plate, strip)) box = bounds([box, strip]);
    }
  } while (box !== before);
  return box;
}

/**
 * The area to keep, widened until it holds every pose with some room. With nothing to keep, as in a long pan, it is
 * as much of the panorama around the poses as has no empty corner.
 */
export function canvasFor(plate: Frame, bodies: readonly Rectangle[], keep: Rectangle | undefined): Rectangle {
  if (bodies.length === 0 || (keep?.width === plate.width && keep.height === plate.height)) return keep ?? whole(plate);
  const roomy = bodies.map((box) => widen(box, Math.ceil(BREATHING_ROOM * Math.max(box.width, box.height))));
  const needed = clipRectangle(bounds(bodies), plate)!,
    limit = keep ? clipRectangle(bounds([keep, ...roomy]), plate)! : whole(plate);
  const withKept = keep ? bounds([keep, needed]) : needed;
  return growWhileCovered(plate, isCovered(plate, withKept) ? withKept : needed, limit);
}
