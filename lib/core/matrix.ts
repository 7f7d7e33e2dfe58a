// Projective maps of the plane, as nine numbers row by row.
import { UsageError } from "./errors.ts";
import type { Point } from "./geometry.ts";

/** Takes `(x, y, 1)` to homogeneous coordinates. */
export type Matrix = readonly number[];

/** The map that changes nothing. */
export const IDENTITY: Matrix = [1, 0, 0, 0, 1, 0, 0, 0, 1];

/** The map that does the last of these first. */
export function chain(...maps: Matrix[]): Matrix {
  return maps.reduce((a, b) =>
    a.map((_, i) => a[i - i % 3] * b[i % 3] + a[i - i % 3 + 1] * b[3 + i % 3] + a[i - i % 3 + 2] * b[6 + i % 3])
  );
}

/** A shift. */
export function shifting(x: number, y: number): Matrix {
  return [1, 0, x, 0, 1, y, 0, 0, 1];
}

/** A scaling from the origin. */
export function scaling(x: number, y: number): Matrix {
  return [x, 0, 0, 0, y, 0, 0, 0, 1];
}

export function radians(degrees: number): number {
  return degrees * Math.PI / 180;
}

/** A clockwise turn about the origin. With two angles, each axis turns by its own. */
export function turning(xDegrees: number, yDegrees: number = xDegrees): Matrix {
  // Quarter turns must be exact, or edges that should lie on pixels would miss them.
  const [cosX, sinX, sinY, cosY] = [90 - xDegrees, xDegrees, yDegrees, 90 - yDegrees]
    .map((degrees) => degrees % 180 === 0 ? 0 : Math.sin(radians(degrees % 360)));
  return [cosX, -sinY, 0, sinX, cosY, 0, 0, 0, 1];
}

/** The map of six numbers in SVG's and ImageMagick's order. */
export function fromAffine([sx, rx, ry, sy, tx = 0, ty = 0]: readonly number[]): Matrix {
  return [sx, ry, tx, rx, sy, ty, 0, 0, 1];
}

/** The same affine map, with the origin going to another place. */
export function movedTo([a, b, , d, e]: Matrix, x: number, y: number): Matrix {
  return [a, b, x, d, e, y, 0, 0, 1];
}

/** How much longer an affine map makes lengths, on average. */
export function scaleOf([a, b, , d, e]: Matrix): number {
  return Math.sqrt(Math.abs(a * e - d * b));
}

/** A point's third homogeneous coordinate, which is positive before the horizon. */
export function depthAt(m: Matrix, x: number, y: number): number {
  return m[6] * x + m[7] * y + m[8];
}

/** Where a point goes. One that lies beyond the horizon goes to NaN. */
export function project(m: Matrix, x: number, y: number): Point {
  const depth = depthAt(m, x, y), scale = depth > 0 ? 1 / depth : NaN;
  return [(m[0] * x + m[1] * y + m[2]) * scale, (m[3] * x + m[4] * y + m[5]) * scale];
}

/** Where points go under an affine map. They are given as x and y in turn. */
export function projectAll([a, b, c, d, e, f]: Matrix, points: readonly number[]): number[] {
  return points.map((value, i) => i % 2 ? d * points[i - 1] + e * value + f : a * value + b * points[i + 1] + c);
}

/** The map that undoes this one. Its numbers are not finite if there is none. */
export function invert([a, b, c, d, e, f, g, h, i]: Matrix): Matrix {
  const first = e * i - f * h, second = f * g - d * i, third = d * h - e * g;
  const determinant = a * first + b * second + c * third;
  return [
    [first, c * h - b * i, b * f - c * e],
    [second, a * i - c * g, c * d - a * f],
    [third, b * g - a * h, a * e - b * d],
  ].flat().map((value) => value / determinant);
}

/** The same for a map that a user gave, which is refused if it cannot be undone. */
export function inverse(map: Matrix): Matrix {
  const undone = invert(map);
  if (map.length === 9 && undone.every(Number.isFinite)) return undone;
  throw new UsageError(`expected a map that does not flatten the picture to a line, got ${map.join(", ")}`);
}
