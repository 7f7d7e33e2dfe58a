import assert from "node:assert/strict";
import { LeastSquares } from "../../lib/core/least_squares.ts";
import { randomAt } from "../../lib/core/random.ts";
import { fc, forAll } from "../support/frames.ts";
import { assertNear } from "../vision/pictures.ts";

Deno.test("the weighted residuals are orthogonal to every unknown that was solved for, and the rest stay 0", () =>
  forAll([fc.integer({ min: 1, max: 8 }), fc.nat(3), fc.nat(999)], (count, idle, seed) => {
    const size = count + idle, equations = new LeastSquares(size);
    const rows = Array.from({ length: 30 }, (_, row) => {
      const [value, weight, ...factors] = Array.from({ length: size + 2 }, (_, i) => randomAt(seed, 20 * row + i));
      equations.add(factors, value, weight);
      return { value, weight, factors };
    });
    const { values, squares, determined } = equations.solve(count);
    const residual = ({ value, factors }) => factors.reduce((rest, factor, i) => rest - factor * values[i], value);
    const along = (of) => rows.reduce((sum, row) => sum + row.weight * residual(row) * of(row), 0);
    for (let i = 0; i < count; i++) assertNear(along(({ factors }) => factors[i]), 0, 1e-9);
    assertNear(squares, along(residual), 1e-9);
    assert.deepEqual([determined, values.slice(count)], [true, new Array(idle).fill(0)]);
  }));

Deno.test("an equation may begin at a later unknown, and solving changes nothing", () => {
  const equations = new LeastSquares(3);
  equations.add([1], 2, 1);
  equations.add([-1, 1], 3, 1);
  equations.add([-1, 1], 4, 1, 1);
  equations.solve(2);
  assertNear(equations.solve().values, [2, 5, 9], 1e-12);
});

Deno.test("equations that leave an unknown open say so", () => {
  const equations = new LeastSquares(2);
  for (const x of [1, 2, 3]) equations.add([x, 2 * x], x, 1);
  assert.deepEqual([equations.solve().determined, equations.solve(1).determined], [false, true]);
});
