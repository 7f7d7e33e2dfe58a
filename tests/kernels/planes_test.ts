import assert from "node:assert/strict";
import { SAMPLE_BYTES } from "../../lib/core/frame.ts";
import { randomAt } from "../../lib/core/random.ts";
import { planeKernels as kernels } from "../../lib/kernels/planes/mod.ts";
import { fc, forAll, noiseFrame, shapes, withBothKernels } from "../support/frames.ts";

const side = fc.integer({ min: 1, max: 21 }), seeds = fc.nat(1 << 20);

function floats(length, seed, least = 0, most = 1) {
  return Float32Array.from({ length }, (_, i) => least + (most - least) * randomAt(seed, i));
}

/** `call` makes its own outputs, and returns all that is to be compared. */
async function assertTwins(call) {
  assert.deepEqual(...await withBothKernels(() => call().flatMap((part) => Array.from(part, (value) => value + 0))));
}

Deno.test("the vector brightness equals the plain one", () =>
  forAll([shapes({ most: 9 }), seeds], (shape, seed) =>
    assertTwins(() => {
      const pixels = shape.width * shape.height, out = new Float32Array(pixels);
      const { data } = noiseFrame(shape, seed);
      data[seed % data.length] = NaN;
      kernels.mixChannels(data, SAMPLE_BYTES[shape.type], shape.channels, pixels, 0.2, 0.7, 0.1, out);
      return [out];
    })));

Deno.test("the vector sums of cells equal the plain ones", () =>
  forAll(
    [side, side, fc.integer({ min: 1, max: 3 }), fc.nat(1), seeds],
    (columns, cellWidth, cellHeight, multiply, seed) =>
      assertTwins(() => {
        const stride = columns * cellWidth + seed % 3,
          [a, b] = [0, 1].map((i) => floats(2 * cellHeight * stride, seed + i, -1));
        const out = new Float32Array(2 * columns);
        kernels.sumCells(a, b, multiply, stride, columns, 2, cellWidth, cellHeight, 0.3, new Float32Array(stride), out);
        return [out];
      }),
    150,
  ));

Deno.test("the vector distances and maxima equal the plain ones", () =>
  forAll([side, side, seeds], (width, height, seed) =>
    assertTwins(() => {
      const values = floats(width * height, seed, -0.7, 0.3), out = [values.slice(), values.slice()];
      kernels.chamferDistance(Uint8Array.from(values, (value) => value > 0.27), width, height, out[0]);
      kernels.greatestAround(values, width, height, out[1]);
      return out;
    })));
