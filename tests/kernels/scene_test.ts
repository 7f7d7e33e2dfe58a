import assert from "node:assert/strict";
import { SAMPLE_BYTES } from "../../lib/core/frame.ts";
import { randomAt } from "../../lib/core/random.ts";
import { sceneKernels as kernels } from "../../lib/kernels/scene/mod.ts";
import { fc, forAll, noiseFrame, shapes, withBothKernels } from "../support/frames.ts";

/** RGBA noise of which a quarter is transparent. */
function sketch({ width, height }, seed) {
  return Uint8Array.from(
    { length: width * height * 4 },
    (_, i) => i % 4 < 3 ? randomAt(seed, i) * 256 : randomAt(seed, i) < 0.25 ? 0 : 255,
  );
}

/** Each kernel's call, which returns what was written. */
const CALLS = {
  colourDistance(shape, seed) {
    const out = new Uint8Array(shape.width * shape.height);
    kernels.colourDistance(sketch(shape, seed), sketch(shape, seed + 1), sketch(shape, seed + 2), out.length, out);
    return out;
  },
  colourRange(shape, seed) {
    const colours = sketch(shape, seed), range = [colours.map(() => 0), colours.map(() => 0)];
    kernels.colourRange(colours, shape.width, shape.height, ...range);
    return range;
  },
  addWeighted(shape, seed) {
    const { width, channels, type } = shape, sums = new Float32Array(width * 4).fill(1);
    const weights = Float32Array.from({ length: width + 3 }, (_, i) => Math.max(0, randomAt(seed, i) - 0.3));
    kernels.addWeighted(noiseFrame(shape, seed).data, SAMPLE_BYTES[type], channels, width, weights, 0.6, 0.25, sums);
    return sums;
  },
};

for (const name of Object.keys(kernels)) {
  Deno.test(`${name} equals its plain twin`, () =>
    forAll([shapes({ most: 24 }), fc.nat(1e6)], async (shape, seed) => {
      assert.deepEqual(...await withBothKernels(() => CALLS[name](shape, seed)));
    }));
}
