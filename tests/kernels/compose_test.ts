import assert from "node:assert/strict";
import { createSamples, SAMPLE_BYTES, SAMPLE_RANGE } from "../../lib/core/frame.ts";
import { randomAt } from "../../lib/core/random.ts";
import { composeKernels } from "../../lib/kernels/compose/mod.ts";
import { composite } from "../../lib/operators/composing/composite.ts";
import { METHODS } from "../../lib/operators/composing/methods.ts";
import { fc, forAll, noiseFrame, shapes, withBothKernels } from "../support/frames.ts";

Deno.test("composing on the vector kernels equals the plain one", () =>
  forAll(
    [shapes({ most: 12 }), shapes({ most: 12 }), fc.constantFrom(...Object.keys(METHODS))],
    async (a, b, compose) => {
      const options = { overlay: noiseFrame(b, 2), compose, args: [0.6], gravity: "center" };
      assert.deepEqual(...await withBothKernels(() => composite(noiseFrame(a, 1), options).data));
    },
    150,
  ));

Deno.test("the vector search for the middle pixel equals the plain one, also among equals", () =>
  forAll(
    [shapes({ most: 14 }), fc.integer({ min: 1, max: 4 })],
    async ({ width: pixels, height: count, channels, type }, levels) => {
      const stride = pixels * channels, data = createSamples(type, stride * count);
      for (let i = 0; i < data.length; i++) {
        data[i] = Math.round(randomAt(levels, i) * levels) / levels * SAMPLE_RANGE[type];
      }
      const results = await withBothKernels(() => {
        const out = new Int32Array(pixels + 3), keys = new Int32Array(4 * count);
        composeKernels.findMiddlePixels(data, SAMPLE_BYTES[type], stride, count, pixels, channels, keys, out);
        return out.slice(0, pixels);
      });
      assert.deepEqual(...results);
    },
  ));
