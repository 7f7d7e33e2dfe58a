// Projective maps of the plane, as nine numbers row by row.
import { UsageError } from "../../core/errors.ts";

/** Takes `(x, y, 1)` to homogeneous coordinates. */
export type Projection = readonly number[];

/** The map that changes nothing. */
export const IDENTITY: Projection = [1, 0, 0, 0, 1, 0, 0, 0, 1];

/** The map that does the last of these first. */
export function chain(...maps: Projection[]): Projection {
  return maps.reduce((a, b) =>
    a.map((_, i) => a[i - i % 3] * b[i % 3] + a[i - i % 3 + 1] * b[3 + i % 3] + a[i - i % 3 + 2] * b[6 + i % 3])
  );
}

/** A shift. */
export function shifting(x: number, y: number): Projection {
  return [1, 0, x, 0, 1, y, 0, 0, 1];
}

/** A scaling from the origin. */
export function scaling(x: number, y: number): Projection {
  return [x, 0, 0, 0, y, 0, 0, 0, 1];
}

/** A clockwise turn about the origin. */
export function turning(degrees: number): Projection {
  const cos = Math.cos(degrees * Math.PI / 180), sin = Math.sin(degrees * Math.PI / 180);
  return [cos, -sin, 0, sin, cos, 0, 0, 0, 1];
}

/** The map of six numbers in SVG's and ImageMagick's order. */
export function fromAffine([sx, rx, ry, sy, tx = 0, ty = 0]: readonly number[]): Projection {
  return [sx, ry, tx, rx, sy, ty, 0, 0, 1];
}

/** Where a point goes. */
export function project(map: Projection, x: number, y: number): [x: number, y: number] {
  const w = map[6] * x + map[7] * y + map[8];
  return [(map[0] * x + map[1] * y + map[2]) / w, (map[3] * x + map[4] * y + map[5]) / w];
}

/** The map that undoes this one. Its numbers are not finite if there is none. */
export function invert([a, b, c, d, e, f, g, h, i]: Projection): Projection {
  const first = e * i - f * h, second = f * g - d * i, third = d * h - e * g;
  const determinant = a * first + b * second + c * third;
  return [
    [first, c * h - b * i, b * f - c * e],
    [second, a * i - c * g, c * d - a * f],
    [third, b * g - a * h, a * e - b * d],
  ].flat().map((value) => value / determinant);
}

/** The same for a map that a user gave, which is refused if it cannot be undone. */
export function inverse(map: Projection): Projection {
  const undone = invert(map);
  if (map.length === 9 && undone.every(Number.isFinite)) return undone;
  throw new UsageError(`expected a map that does not flatten the picture to a line, got ${map.join(", ")}`);
}

/** The least-squares solution of equations, each its factors and then its right side. */
function solve(equations: number[][]): number[] {
  const count = equations[0].length - 1;
  const rows = Array.from(
    { length: count },
    (_, i) => equations[0].map((_, j) => equations.reduce((sum, equation) => sum + equation[i] * equation[j], 0)),
  );
  const scales = rows.map((row, i) => row[i]);
  for (const [i, pivot] of rows.entries()) {
    if (!(pivot[i] > scales[i] * 1e-13)) throw new UsageError("expected control points that do not lie on one line");
    for (const row of rows) {
      for (let j = count; j >= i && row !== pivot; j--) row[j] -= pivot[j] * row[i] / pivot[i];
    }
  }
  return rows.map((row, i) => row[count] / row[i]);
}

/**
 * The map that best takes each `[u, v]` to its `[x, y]`. One pair gives a shift, two a turn and a scale too, three
 * an affine map, and four or more a perspective if that is asked for.
 */
export function fitProjection(pairs: readonly (readonly number[])[], perspective: boolean): Projection {
  const [u0, v0, x0, y0] = pairs[0];
  if (pairs.length === 1) return shifting(x0 - u0, y0 - v0);
  if (pairs.length === 2) {
    const [u, v, x, y] = pairs[1];
    return fitProjection([...pairs, [u0 - v + v0, v0 + u - u0, x0 - y + y0, y0 + x - x0]], false);
  }
  const tilted = perspective && pairs.length > 3;
  const found = solve(pairs.flatMap(([u, v, x, y]) => [
    [x, y, 1, 0, 0, 0, ...tilted ? [-x * u, -y * u] : [], u],
    [0, 0, 0, x, y, 1, ...tilted ? [-x * v, -y * v] : [], v],
  ]));
  const back = [...found, ...tilted ? [1] : [0, 0, 1]], side = Math.sign(back[6] * x0 + back[7] * y0 + back[8]);
  return inverse(back.map((value) => value * side));
}
