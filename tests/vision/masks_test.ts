import assert from "node:assert/strict";
import { randomAt } from "../../lib/core/random.ts";
import { GridCut } from "../../lib/vision/graph_cut.ts";
import { distanceFrom, regionsOf } from "../../lib/vision/masks.ts";
import { fc, forAll } from "../support/frames.ts";

const masks = fc.record({
  width: fc.integer({ min: 1, max: 14 }),
  height: fc.integer({ min: 1, max: 9 }),
  seed: fc.nat(),
})
  .map((grid) => ({
    grid,
    mask: Uint8Array.from({ length: grid.width * grid.height }, (_, p) => randomAt(grid.seed, p) < 0.45),
  }));

function offset(p, q, { width }) {
  return [Math.abs(p % width - q % width), Math.abs(Math.floor(p / width) - Math.floor(q / width))];
}

Deno.test("regions are the connected parts of a mask", () =>
  forAll([masks, fc.boolean()], ({ mask, grid }, corners) => {
    const touch = (p, q) => corners ? Math.max(...offset(p, q, grid)) === 1 : Math.hypot(...offset(p, q, grid)) === 1;
    const inside = [...mask.keys()].filter((p) => mask[p]), regions = regionsOf(mask, grid, corners);
    assert.equal(regions.reduce((count, { pixels }) => count + pixels.length, 0), inside.length);
    for (const { pixels, box } of regions) {
      const reached = new Set([pixels[0]]);
      for (const p of reached) for (const q of inside) if (touch(p, q)) reached.add(q);
      assert.deepEqual([...pixels], [...reached].sort((a, b) => a - b));
      const columns = [...pixels].map((p) => p % grid.width);
      assert.deepEqual([box.x, box.x + box.width - 1], [Math.min(...columns), Math.max(...columns)]);
    }
  }));

Deno.test("distances are within a tenth of the true ones", () =>
  forAll([masks], ({ mask, grid }) => {
    const inside = [...mask.keys()].filter((p) => mask[p] && p % 5 === 0);
    if (inside.length === 0) return;
    distanceFrom(mask.map((_, p) => inside.includes(p)), grid).forEach((distance, p) => {
      const truth = Math.min(...inside.map((q) => Math.hypot(...offset(p, q, grid))));
      assert(Math.abs(distance - truth) <= 0.1 * truth);
    });
  }));

Deno.test("a grid is cut at the least cost of all", () =>
  forAll([fc.nat()], (seed) => {
    const width = 3, cells = 9, cut = new GridCut(width, 3), draw = (k) => Math.floor(randomAt(seed, k) * 9);
    const gains = Array.from({ length: cells }, (_, p) => 2 * draw(p) - 8), links = [];
    gains.forEach((gain, p) => {
      cut.favour(p, gain);
      for (const q of [p % width < 2 && p + 1, p < 6 && p + width].filter(Boolean)) {
        links.push([p, q, draw(100 + p + 9 * q) >> 1, draw(300 + p + 9 * q) >> 1]);
        cut.link(p, q === p + width, ...links.at(-1).slice(2));
      }
    });
    const costOf = (inside) =>
      links.reduce(
        (sum, [p, q, out, back]) => sum + (inside(p) > inside(q) ? out : inside(p) < inside(q) ? back : 0),
        0,
      ) -
      gains.reduce((sum, gain, p) => sum + gain * inside(p), 0);
    const solution = cut.solve(), all = Array.from({ length: 2 ** cells }, (_, bits) => costOf((p) => bits >> p & 1));
    assert.equal(costOf((p) => solution[p]), Math.min(...all));
  }));
