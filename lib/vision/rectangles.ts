import type { Point, Size } from "../core/geometry.ts";
import type { Rectangle } from "../core/metadata.ts";

/** The least rectangle that holds all of some. */
export function bounds(boxes: readonly Rectangle[]): Rectangle {
  let x = Infinity, y = Infinity, right = -Infinity, bottom = -Infinity;
  for (const box of boxes) {
    x = Math.min(x, box.x);
    y = Math.min(y, box.y);
    right = Math.max(right, box.x + box.width);
    bottom = Math.max(bottom, box.y + box.height);
  }
  return { x, y, width: right - x, height: bottom - y };
}

/** A rectangle with a margin on every side. */
export function widen({ x, y, width, height }: Rectangle, margin: number): Rectangle {
  return { x: x - margin, y: y - margin, width: width + 2 * margin, height: height + 2 * margin };
}

/** A rectangle that lies further right and down. */
export function moveBox(box: Rectangle, right: number, down: number): Rectangle {
  return { ...box, x: box.x + right, y: box.y + down };
}

/** A rectangle in pixels that are `factor` times smaller, grown to whole pixels. */
export function scaleBox(box: Rectangle, factor: number): Rectangle {
  const x = Math.floor(box.x * factor), y = Math.floor(box.y * factor);
  const right = Math.ceil((box.x + box.width) * factor), bottom = Math.ceil((box.y + box.height) * factor);
  return { x, y, width: right - x, height: bottom - y };
}

/** All of a grid as a rectangle. */
export function whole({ width, height }: Size): Rectangle {
  return { x: 0, y: 0, width, height };
}

/** The distance between the nearest points of two rectangles. */
export function gapBetween(a: Rectangle, b: Rectangle): number {
  const across = Math.max(0, a.x - b.x - b.width, b.x - a.x - a.width);
  return Math.hypot(across, Math.max(0, a.y - b.y - b.height, b.y - a.y - a.height));
}

/** What two rectangles have in common, if anything. */
export function intersection(a: Rectangle, b: Rectangle): Rectangle | null {
  const x = Math.max(a.x, b.x), y = Math.max(a.y, b.y);
  const width = Math.min(a.x + a.width, b.x + b.width) - x, height = Math.min(a.y + a.height, b.y + b.height) - y;
  return width > 0 && height > 0 ? { x, y, width, height } : null;
}

export function centreOf({ x, y, width, height }: Rectangle): Point {
  return [x + width / 2, y + height / 2];
}
