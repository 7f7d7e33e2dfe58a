import assert from "node:assert/strict";
import { randomAt } from "../../lib/core/random.ts";
import { planetKernels as kernels } from "../../lib/kernels/planet/mod.ts";
import { fc, forAll, withBothKernels } from "../support/frames.ts";

const side = fc.integer({ min: 1, max: 21 }), seeds = fc.nat(1 << 20);

function floats(length, seed, least = 0, most = 1) {
  return Float32Array.from({ length }, (_, i) => least + (most - least) * randomAt(seed, i));
}

/** `call` makes its own outputs, and returns all that is to be compared. */
async function assertTwins(call) {
  assert.deepEqual(...await withBothKernels(() => call().flatMap((part) => Array.from(part, (value) => value + 0))));
}

Deno.test("the vector count of bright pixels equals the plain one", () =>
  forAll([side, side, seeds], (width, height, seed) =>
    assertTwins(() => {
      const out = [new Int32Array(height), new Uint32Array(height)];
      kernels.countBright(floats(width * height, seed), width, height, 0.15, ...out);
      return out;
    })));

Deno.test("the vector steps of the solver equal the plain ones", () =>
  forAll([side, side, seeds], (width, height, seed) =>
    assertTwins(() => {
      const count = width * height,
        pairs = floats(2 * count, seed, -3, 3),
        out = [1, 2, 3, 4].map((i) => floats(2 * count, seed + i));
      const blocks = [floats(count, seed + 5, 0, 9), floats(count, seed + 6, -5, 5), floats(count, seed + 7, 0, 9)];
      kernels.addScaled(pairs, -0.7, 0.1, out[0], 2 * count, out[0]);
      kernels.curvature(pairs, width, height, 2, 0.03, 1.7, out[1]);
      const products = [
        kernels.divideByBlocks(pairs, ...blocks, 0.3, count, out[2]),
        kernels.addTimesBlocks(pairs, ...blocks, 0.3, count, out[3]),
      ];
      return [...out, products];
    })));

Deno.test("the vector spreading of a grid equals the plain one", () =>
  forAll([side, side, side, side, seeds], (columns, rows, width, height, seed) =>
    assertTwins(() => {
      const out = new Float32Array(width * height), [left, top, step] = floats(3, seed, -1, 2);
      const place = [left, top, Math.abs(step), 3.3, 0.5, 0.25];
      kernels.spreadGrid(
        floats(columns * rows, seed),
        columns,
        rows,
        ...place,
        width,
        height,
        new Float32Array(2 * width),
        out,
      );
      return [out];
    })));

Deno.test("the vector drizzle and weighted sums equal the plain ones", () =>
  forAll([side, side, fc.constantFrom(1, 3), seeds], (width, height, channels, seed) =>
    assertTwins(() => {
      const count = width * height, positions = floats(count, seed, -2, 12), weights = floats(count, seed + 1);
      const sums = floats((width + 2) * height * (channels + 1), seed + 2);
      kernels.fadeOutside(positions, weights, count, 9, 1e-6);
      kernels.snapToDrops(positions, weights, count, 0.7, 1 / (2 + seed % 2));
      kernels.addWeighted(floats(4 * count, seed + 3), channels, weights, width, height, 1.1, -0.05, width + 2, sums);
      return [positions, weights, sums];
    })));
