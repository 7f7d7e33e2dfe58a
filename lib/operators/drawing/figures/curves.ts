// Curves as short straight pieces. `scale` is the pixels that one unit will become, and sets how many there are.
import { radians } from "../../../core/matrix.ts";

/** Points joined by straight lines: x and y in turn. It is closed if it ends where it starts. */
export type Contour = number[];

/** Pixels: the length of a piece, unless a curve would need more than `MOST_PIECES`. */
const PIECE = 0.5, MOST_PIECES = 8192;

function piecesFor(pixels: number): number {
  return Math.max(2, Math.min(MOST_PIECES, Math.ceil(pixels / PIECE)));
}

export function isClosed(contour: Contour): boolean {
  return contour.length > 4 && Math.hypot(contour[0] - contour.at(-2)!, contour[1] - contour.at(-1)!) < 1e-9;
}

/** The least and greatest coordinates. */
export function boundsOf(contours: readonly Contour[]): [left: number, top: number, right: number, bottom: number] {
  let left = Infinity, top = Infinity, right = -Infinity, bottom = -Infinity;
  for (const contour of contours) {
    for (let i = 0; i < contour.length; i += 2) {
      left = Math.min(left, contour[i]);
      right = Math.max(right, contour[i]);
      top = Math.min(top, contour[i + 1]);
      bottom = Math.max(bottom, contour[i + 1]);
    }
  }
  return [left, top, right, bottom];
}

/** A part of an upright ellipse, between two angles in radians. */
export function arcPoints([x, y, radiusX, radiusY]: readonly number[], from: number, to: number, scale = 1): Contour {
  const pieces = piecesFor(Math.abs(to - from) * Math.max(radiusX * scale, radiusY * scale, 2)), points: Contour = [];
  for (let i = 0; i <= pieces; i++) {
    const angle = from + (to - from) * i / pieces;
    points.push(x + radiusX * Math.cos(angle), y + radiusY * Math.sin(angle));
  }
  return points;
}

/** The same clockwise between two angles in degrees, and at most once around. */
export function ellipsePoints(ellipse: readonly number[], from: number, to: number, scale: number): Contour {
  const sweep = to >= from ? Math.min(to - from, 360) : (360 - (from - to) % 360) % 360;
  return ellipse[2] > 0 && ellipse[3] > 0 ? arcPoints(ellipse, radians(from), radians(from + sweep), scale) : [];
}

export function roundedRectangle([x1, y1, x2, y2, roundX, roundY]: readonly number[], scale: number): Contour {
  const [left, top, right, bottom] = boundsOf([[x1, y1, x2, y2]]);
  const radiusX = Math.min(roundX, (right - left) / 2), radiusY = Math.min(roundY, (bottom - top) / 2);
  const points = [3, 0, 1, 2].flatMap((quarter) => {
    const x = quarter % 3 === 0 ? right - radiusX : left + radiusX, y = quarter < 2 ? bottom - radiusY : top + radiusY;
    return arcPoints([x, y, radiusX, radiusY], quarter * Math.PI / 2, (quarter + 1) * Math.PI / 2, scale);
  });
  return [...points, points[0], points[1]];
}

/** Adds a Bézier curve of any degree to a contour, all but its first point. */
export function addBezier(contour: Contour, controls: readonly number[], scale: number): void {
  const [left, top, right, bottom] = boundsOf([controls as Contour]), work = [...controls];
  const pieces = Math.min(MOST_PIECES / 8, piecesFor(Math.max(right - left, bottom - top) * scale * PIECE));
  for (let piece = 1; piece < pieces; piece++) {
    const along = piece / pieces;
    for (let i = 0; i < controls.length; i++) work[i] = controls[i];
    for (let count = controls.length - 2; count > 0; count -= 2) {
      for (let i = 0; i < count; i++) work[i] += (work[i + 2] - work[i]) * along;
    }
    contour.push(work[0], work[1]);
  }
  contour.push(controls.at(-2)!, controls.at(-1)!);
}
