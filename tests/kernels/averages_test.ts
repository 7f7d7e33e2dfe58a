import assert from "node:assert/strict";
import { createSamples, SAMPLE_BYTES, SAMPLE_RANGE } from "../../lib/core/frame.ts";
import { randomAt } from "../../lib/core/random.ts";
import { averageKernels as kernels } from "../../lib/kernels/averages/mod.ts";
import { fc, forAll, withBothKernels } from "../support/frames.ts";

const stacks = fc.record({
  type: fc.constantFrom("u8", "u16", "f32"),
  channels: fc.integer({ min: 1, max: 4 }),
  pixels: fc.integer({ min: 1, max: 24 }),
  count: fc.integer({ min: 1, max: 20 }),
  faded: fc.boolean(),
  seed: fc.nat(),
}).map((stack) => {
  const { type, channels, pixels, count, faded, seed } = stack, length = pixels * channels, stride = length + channels;
  const data = createSamples(type, stride * count), range = SAMPLE_RANGE[type];
  for (let i = 0; i < data.length; i++) {
    const draw = randomAt(seed, i), isAlpha = channels % 2 === 0 && i % channels === channels - 1;
    data[i] = (draw < 0.2 ? 0 : draw < 0.5 ? 1 : randomAt(seed + 1, i)) * range;
    if (type === "f32" && !isAlpha) data[i] = draw > 0.95 ? NaN : data[i] * 3 - 1;
  }
  const strengths = Float32Array.from(
    { length: count },
    (_, f) => faded ? Math.floor(randomAt(seed, -f) * 4) * 256 : 1024,
  );
  return { ...stack, data, length, strengths, range, layout: [data, SAMPLE_BYTES[type], stride, count] };
});

/** Runs a kernel both ways on fresh outputs, and compares the first `length` values of each. */
async function assertTwins(length, makeOutputs, call) {
  const results = await withBothKernels(() => {
    const outputs = makeOutputs();
    call(...outputs);
    return outputs.map((output) => Array.from(output.subarray(0, length), (value) => value + 0));
  });
  assert.deepEqual(...results);
}

const two = (make) => () => [make(), make()];

Deno.test("the vector range and deviations equal the plain ones", () =>
  forAll([stacks], async ({ layout, type, length, data, count }) => {
    await assertTwins(
      length,
      two(() => createSamples(type, 128)),
      (...out) => kernels.findRange(...layout, length, ...out),
    );
    const [simd, plain] = await withBothKernels(() => {
      const out = createSamples(type, 128 * count);
      kernels.findDeviations(...layout, length, data.slice(0, length), 128, out);
      return Array.from(out).filter((_, i) => i % 128 < length);
    });
    assert.deepEqual(simd, plain);
  }));

Deno.test("the vector sums and clipped means equal the plain ones", () =>
  forAll([stacks], async ({ layout, length, channels, strengths, range, seed }) => {
    const weighed = [...layout, length, channels, strengths];
    await assertTwins(length, two(() => new Float64Array(128)), (...out) => kernels.sumWeighted(...weighed, ...out));
    const [centres, limits] = [1, 2].map((k) =>
      Float32Array.from({ length }, (_, i) => randomAt(seed + k, i) * range / k)
    );
    for (const weighing of [channels, 1]) {
      const given = [...layout, length, weighing, channels < 3 ? 1 : channels, strengths, centres, limits];
      await assertTwins(length, () => [new Float32Array(128)], (out) => kernels.averageNear(...given, out));
    }
  }, 100));

Deno.test("the weighted middles by bisection equal those by sorting", () =>
  forAll([stacks], ({ layout, data, length, channels, strengths, count }) => {
    const given = [data, layout[2], ...layout, length, channels, strengths, new Uint8Array(32 * count)];
    return assertTwins(length, two(() => new Float32Array(128)), (...out) => kernels.findMiddles(...given, ...out));
  }, 200));

Deno.test("the vector kernel follows the same trails as the plain one", () =>
  forAll([stacks], async ({ layout, pixels, channels, strengths }) => {
    const [simd, plain] = await withBothKernels(() => {
      const levels = new Float32Array(3 * 32).fill(Infinity, 0, 32).fill(-1, 64), winners = new Int32Array(2 * 32);
      kernels.followTrails(...layout, pixels, channels, strengths, levels, 32, winners);
      return [...levels, ...winners].filter((_, i) => i % 32 < pixels);
    });
    assert.deepEqual(simd, plain);
  }, 100));
