import assert from "node:assert/strict";
import { roughNoise } from "../../lib/demo/noise.ts";
import { Arena } from "../../lib/kernels/arena.ts";
import { expand } from "../../lib/vision/alpha_expansion.ts";
import { fitMembrane, latticeAt } from "../../lib/vision/membrane.ts";
import { flowBothWays } from "../../lib/vision/optical_flow.ts";
import { planeOf } from "../../lib/vision/plane.ts";
import { quantile } from "../../lib/vision/statistics.ts";
import { superpixelsOf } from "../../lib/vision/superpixels.ts";

const width = 200, height = 120, texture = (x, y) => 255 * roughNoise(x / 14 + 9, y / 14 + 9, 4);
const inSquare = (x, y, margin = 0) => Math.abs(x - 100) < 20 + margin && Math.abs(y - 60) < 20 + margin;
const drawn = (level) =>
  planeOf(width, height, new Float32Array(width * height).map((_, p) => level(p % width, Math.floor(p / width))));

Deno.test("the flow follows a fast pan to a tenth of a pixel, and a small subject that the camera follows", () => {
  using arena = new Arena();
  const view = (right, down) => drawn((x, y) => inSquare(x, y) ? texture(x + 500, y) : texture(x + right, y + down));
  const { flow: { us, vs }, sound } = flowBothWays(arena, view(0, 0), view(14.3, -3.6));
  const scenery = [], subject = [];
  us.forEach((u, p) => {
    const x = p % width, y = Math.floor(p / width);
    if (inSquare(x, y, -6)) subject.push(Math.hypot(u, vs[p]));
    else if (!inSquare(x, y, 22) && x > 22 && y < height - 10) scenery.push(Math.hypot(u + 14.3, vs[p] - 3.6));
  });
  assert(
    quantile(scenery, 0.9) < 0.1 && quantile(subject, 0.9) < 0.1,
    `${quantile(scenery, 0.9)} ${quantile(subject, 0.9)}`,
  );
  assert.equal(sound[60 * width + 3], 0, "it leaves the picture");
  assert.equal(sound[60 * width + 127], 0, "it goes behind the subject");
  assert.equal(sound[20 * width + 60], 1);
});

Deno.test("no superpixel crosses a clear edge, and their areas add up", () => {
  const inDisc = (p) => Math.hypot(p % width - 90.3, Math.floor(p / width) - 61) < 33;
  const rgba = Uint8Array.from(
    { length: 4 * width * height },
    (_, i) => (inDisc(i >> 2) ? [160, 90, 80] : [100, 110, 90])[i & 3] ?? 255,
  );
  const { labels, areas } = superpixelsOf(rgba, { width, height }, new Uint16Array(width * height));
  const inside = new Set(labels.filter((_, p) => inDisc(p)));
  assert.deepEqual([...labels.filter((label, p) => !inDisc(p) && inside.has(label))], []);
  assert.equal(areas.reduce((sum, area) => sum + area), width * height);
});

Deno.test("a membrane bridges a gap, passes over an outlier, and returns to rest far from any value", () => {
  const lattice = { width: 40, height: 3, length: 1, values: new Float32Array(120).fill(2) };
  const weights = new Float32Array(120).map((_, node) => Number(node % 40 < 12 && node % 40 !== 5));
  lattice.values[40 + 9] = 30;
  const surface = fitMembrane(lattice, weights, { stiffness: 1, rest: 0.03, outlier: 1 }),
    at = (x) => latticeAt(surface, x, 1, 0);
  assert(
    Math.abs(at(5) - 2) < 0.2 && Math.abs(at(9) - 2) < 0.3 && Math.abs(at(39)) < 0.1,
    `${at(5)} ${at(9)} ${at(39)}`,
  );
});

Deno.test("an expansion puts its seam where the labels agree, though another place is a little cheaper", () => {
  const difference = (_first, _second, cell) => Number(cell % 10 !== 6 && cell % 10 !== 7);
  const cost = (label, cell) => label === 0 ? 0 : cell % 10 === 0 ? 50 : cell % 10 === 9 ? -50 : -0.01;
  const labelling = { columns: 10, labels: new Uint16Array(30), cost, difference, price: 1, anySeam: 0.1 };
  expand(
    labelling,
    1,
    { x: 0, y: 0, width: 10, height: 3 },
    new Float32Array(30).map((_, cell) => difference(0, 1, cell)),
  );
  assert.equal(labelling.labels.join(""), "0000000111".repeat(3));
});
