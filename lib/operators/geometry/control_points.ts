import { UsageError } from "../../core/errors.ts";
import { LeastSquares } from "../../core/least_squares.ts";
import { inverse, type Matrix, shifting } from "../../core/matrix.ts";

/** The least-squares solution of equations, each its factors and then its right side. */
function solve(equations: number[][]): number[] {
  const fit = new LeastSquares(equations[0].length - 1);
  for (const equation of equations) fit.add(equation.slice(0, -1), equation.at(-1)!, 1);
  const { values, determined } = fit.solve();
  if (!determined) throw new UsageError("expected control points that do not lie on one line");
  return values;
}

/**
 * The map that best takes each `[u, v]` to its `[x, y]`. One pair gives a shift, two a turn and a scale too, three
 * an affine map, and four or more a perspective if that is asked for.
 */
export function fitProjection(pairs: readonly (readonly number[])[], perspective: boolean): Matrix {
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
