import assert from "node:assert/strict";
import { randomAt } from "../../lib/core/random.ts";
import { noise } from "../../lib/demo/noise.ts";
import { Arena } from "../../lib/kernels/arena.ts";
import { flowPyramid, opticalFlow } from "../../lib/vision/optical_flow.ts";
import { planeOf } from "../../lib/vision/plane.ts";
import { superpixelsOf } from "../../lib/vision/superpixels.ts";
import { fc, forAll, noiseFrame, withBothKernels } from "../support/frames.ts";

const side = fc.integer({ min: 16, max: 41 }),
  seeds = fc.nat(1 << 20),
  shift = fc.double({ min: -9, max: 9, noNaN: true });

Deno.test("the vector optical flow equals the plain one", () =>
  forAll([side, side, shift, shift, fc.nat(300), seeds], async (width, height, right, down, grain, seed) => {
    const view = (x, y, draw) =>
      planeOf(
        width,
        height,
        new Float32Array(width * height).map((_, p) =>
          255 * noise((p % width + x) / 5, (Math.floor(p / width) + y) / 5) + grain * (randomAt(seed + draw, p) - 0.5)
        ),
      );
    const [vector, plain] = await withBothKernels(() => {
      using arena = new Arena();
      const { us, vs } = opticalFlow(
        arena,
        flowPyramid(arena, view(20, 20, 0)),
        flowPyramid(arena, view(20 + right, 20 + down, 1)),
      );
      return [...us, ...vs].map((value) => value + 0);
    });
    assert.deepEqual(vector, plain);
  }, 20));

Deno.test("the vector superpixels equal the plain ones", () =>
  forAll([side, side, seeds], async (width, height, seed) => {
    const { data } = noiseFrame({ width, height, channels: 4, type: "u8" }, seed);
    assert.deepEqual(
      ...await withBothKernels(() => superpixelsOf(data, { width, height }, new Uint16Array(width * height))),
    );
  }, 20));
