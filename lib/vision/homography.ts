// What a camera's motion does to a whole picture.
import type { Point, Size } from "../core/geometry.ts";
import { chain, type Matrix, project, shifting, turning } from "../core/matrix.ts";

/** A turn about a point, in radians. */
export function rotation(angle: number, [x, y]: Point): Matrix {
  return chain(shifting(x, y), turning(angle * 180 / Math.PI), shifting(-x, -y));
}

/** From the pixels of a picture that was reduced by a factor to those of the full one. */
export function enlargement(factor: number): Matrix {
  return [factor, 0, (factor - 1) / 2, 0, factor, (factor - 1) / 2, 0, 0, 1];
}

/** Where the centres of a picture's corner pixels go, clockwise from the top left, after moving them out by `margin`. */
export function cornersOf(matrix: Matrix, { width, height }: Size, margin = 0): Point[] {
  const near = -margin, right = width - 1 + margin, bottom = height - 1 + margin;
  return [[near, near], [right, near], [right, bottom], [near, bottom]].map(([x, y]) => project(matrix, x, y));
}

/** The furthest that two matrices put a picture's corner apart. */
export function disagreement(a: Matrix, b: Matrix, size: Size): number {
  const others = cornersOf(b, size);
  return Math.max(...cornersOf(a, size).map(([x, y], i) => Math.hypot(x - others[i][0], y - others[i][1])));
}

/** Points spread evenly over a picture. */
export function gridOf({ width, height }: Size, steps = 8): Point[] {
  return Array.from(
    { length: steps * steps },
    (_, i) => [(i % steps + 0.5) * width / steps - 0.5, (Math.floor(i / steps) + 0.5) * height / steps - 0.5],
  );
}

/** Whether a matrix only moves by whole pixels. */
export function isWholeShift(matrix: Matrix): boolean {
  return shifting(Math.round(matrix[2]), Math.round(matrix[5])).every((value, i) =>
    Math.abs(value - matrix[i]) < 1e-11
  );
}
