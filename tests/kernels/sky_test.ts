import assert from "node:assert/strict";
import { createSamples, SAMPLE_BYTES, SAMPLE_RANGE } from "../../lib/core/frame.ts";
import { randomAt } from "../../lib/core/random.ts";
import { skyKernels as kernels } from "../../lib/kernels/sky/mod.ts";
import { fc, forAll, withBothKernels } from "../support/frames.ts";

const between = (min, max) => fc.integer({ min, max });

Deno.test("the vector kernel lists the same peaks as the plain one", () =>
  forAll(
    [between(1, 30), between(1, 30), between(1, 4), between(1, 60), fc.nat()],
    async (width, height, reach, room, seed) => {
      const values = Float32Array.from({ length: width * height }, (_, p) => Math.floor(9 * randomAt(seed, p)) / 7);
      const [simd, plain] = await withBothKernels(() => {
        const out = new Int32Array(room);
        return [kernels.findPeaks(values, width, height, reach, 0.3, room, out), ...out];
      });
      assert.deepEqual(simd, plain);
    },
    100,
  ));

Deno.test("both kernels find the most that three frames in a row keep up, however the frames are batched", () =>
  forAll(
    [fc.constantFrom("u8", "u16", "f32"), between(1, 40), between(3, 9), fc.nat()],
    async (type, length, count, seed) => {
      const data = createSamples(type, length * count).map((_, i) => {
        const draw = randomAt(seed, i);
        return type === "f32" && draw < 0.1 ? NaN : draw * SAMPLE_RANGE[type];
      });
      const expected = Array.from({ length }, (_, i) => {
        const values = Array.from({ length: count }, (_, f) => data[f * length + i] || 0);
        return Math.max(...values.slice(2).map((value, f) => Math.min(value, values[f], values[f + 1])));
      });
      const results = await withBothKernels(() => {
        const state = createSamples(type, 3 * 48), size = SAMPLE_BYTES[type];
        kernels.followLasting(data, size, length, 2, length, state, 48);
        kernels.followLasting(data.subarray(2 * length), size, length, count - 2, length, state, 48);
        return [...state.subarray(96, 96 + length)];
      });
      assert.deepEqual(results, [expected, expected]);
    },
  ));
