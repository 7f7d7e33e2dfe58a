import assert from "node:assert/strict";
import { createSamples, SAMPLE_BYTES } from "../../lib/core/frame.ts";
import { randomAt } from "../../lib/core/random.ts";
import { outlierKernels } from "../../lib/kernels/outliers/mod.ts";
import { fc, forAll, withBothKernels } from "../support/frames.ts";

const stacks = fc.record({
  // 8-bit RGB has kernels of its own.
  type: fc.constantFrom("u8", "u8", "u8", "u16", "f32"),
  channels: fc.constantFrom(1, 2, 3, 3, 3, 4),
  pixels: fc.integer({ min: 1, max: 40 }),
  count: fc.oneof(fc.integer({ min: 1, max: 70 }), fc.constantFrom(255, 256, 600)),
  spread: fc.constantFrom(0, 0.02, 1),
  seed: fc.nat(),
}).map((stack) => {
  const { type, channels, pixels, count, spread, seed } = stack, stride = pixels * channels + 3;
  const data = createSamples(type, stride * count), range = { u8: 255, u16: 65535, f32: 3 }[type];
  for (let i = 0; i < data.length; i++) {
    // Most values lie close together, a few at the ends of the range.
    const draw = randomAt(seed, i),
      usual = (1 - spread) * randomAt(seed, -1 - i % stride) + spread * randomAt(seed + 1, i);
    data[i] = (draw < 0.08 ? 0 : draw < 0.16 ? 1 : usual) * range - (type === "f32" ? 1 : 0);
  }
  return { ...stack, data, stride, size: SAMPLE_BYTES[type], length: pixels * channels, range };
});

function quantile({ data, size, stride, count, length }, rank, fraction) {
  const out = new Float32Array(length + 64), frames = Int32Array.from({ length: count }, (_, i) => i);
  outlierKernels.quantile(data, size, stride, frames, count, length, rank, fraction, new Uint8Array(64 * count), out);
  return out.slice(0, length);
}

Deno.test("the vector quantile equals sorting", () =>
  forAll([stacks, fc.nat(), fc.constantFrom(0, 0.25, 0.5)], async (stack, place, fraction) => {
    const rank = place % stack.count;
    assert.deepEqual(...await withBothKernels(() => quantile(stack, rank, rank + 1 < stack.count ? fraction : 0)));
  }, 120));

Deno.test("NaN sorts last, whatever its sign", async () => {
  const data = Float32Array.of(NaN, 2, 0, -Infinity, 1);
  new Uint32Array(data.buffer)[2] = 0xffc00000;
  for (const median of await withBothKernels(() => quantile({ data, size: 4, stride: 1, count: 5, length: 1 }, 2, 0))) {
    assert.equal(median[0], 2);
  }
});

const LEASTS = fc.oneof(
  fc.integer({ min: 0, max: 40 }).map((eighths) => eighths / 8),
  fc.constantFrom(26.01, 1e4, 1e30),
);

Deno.test("the vector kernel lists the same outliers as the plain one", () =>
  forAll([stacks, fc.boolean(), fc.constantFrom(0, 0.25, 0.5, 0.5), LEASTS], async (stack, even, fraction, least) => {
    const { data, size, stride, count, pixels, channels, length, range, seed } = stack;
    const centres = quantile(stack, count - 1 >> 1, count > 1 ? fraction : 0);
    const factors = Float32Array.from({ length }, (_, i) => even ? 1 : randomAt(seed, i) * 2 - 0.3);
    const [simd, plain] = await withBothKernels(() => {
      const lists = [new Int32Array(pixels + 1), new Int32Array(pixels * count), new Float32Array(pixels * count)];
      const scratch = new Uint8Array(16 * count + 32 * Math.ceil(count / 64));
      outlierKernels.findOutliers(
        data,
        size,
        stride,
        count,
        pixels,
        channels,
        centres,
        factors,
        least * (range / 255) ** 2,
        scratch,
        ...lists,
      );
      return lists;
    });
    assert.deepEqual(simd, plain);
  }, 300));

Deno.test("the vector kernel finds and copies the same winners, and leaves the next pixel alone", () =>
  forAll([stacks, fc.constantFrom([1, 1, 1, 1], [-1, -1, -1, -1], [-0.3, 0.7, 0, 2])], async (stack, weights) => {
    const { data, size, stride, count, pixels, channels } = stack;
    const [simd, plain] = await withBothKernels(() => {
      const best = new Float32Array(pixels + 3).map((_, p) => p % 2 ? -Infinity : 765 * weights[0]);
      const winners = new Int32Array(pixels + 3).fill(7777);
      outlierKernels.findHighest(
        data,
        size,
        stride,
        count,
        pixels,
        channels,
        Float32Array.from(weights),
        best,
        winners,
      );
      const picture = createSamples(stack.type, (pixels + 1) * channels).fill(7);
      outlierKernels.copyWinners(data, size, stride, pixels, channels, winners, picture);
      return [best, winners, picture];
    });
    assert.deepEqual(simd, plain);
  }, 150));

Deno.test("the vector sums equal the plain ones", () =>
  forAll([stacks], async ({ data, size, stride, count, length }) => {
    const [simd, plain] = await withBothKernels(() => {
      const out = new Float64Array(length + 4);
      outlierKernels.sumFrames(data, size, stride, count, length, out);
      return out.slice(0, length);
    });
    assert.deepEqual(simd, plain);
  }));
