import assert from "node:assert/strict";
import { randomAt } from "../../lib/core/random.ts";
import { GridCut } from "../../lib/vision/graph_cut.ts";

Deno.test("a cut follows the one cheap seam through a large grid", () => {
  const width = 60, height = 50, cut = new GridCut(width, height);
  const isInside = (p) => p % width < 30 + 15 * Math.sin(Math.floor(p / width) / 5);
  for (let p = 0; p < width * height; p++) {
    if (p % width === 0) cut.favour(p, 1e4);
    if (p % width === width - 1) cut.favour(p, -1e4);
    for (const [down, other] of [[false, p + 1], [true, p + width]]) {
      if (down ? other >= width * height : other % width === 0) continue;
      const cost = isInside(p) !== isInside(other) ? 0.1 : 1 + randomAt(Number(down), p);
      cut.link(p, down, cost, cost);
    }
  }
  assert.deepEqual(cut.solve(), Uint8Array.from({ length: width * height }, (_, p) => isInside(p)));
});

Deno.test("a link costs only in the direction that it is cut, and a tie is outside", () => {
  const solved = (cost, reverseCost) => {
    const cut = new GridCut(2, 1);
    cut.favour(0, 3);
    cut.favour(1, -1);
    cut.link(0, false, cost, reverseCost);
    return [...cut.solve()];
  };
  assert.deepEqual([solved(2, 0), solved(0, 2), solved(1, 1)], [[1, 1], [1, 0], [1, 0]]);
});
