import assert from "node:assert/strict";
import { choosePalette, indexColours, mapToPalette, paintIndices } from "../../lib/codecs/palette/mod.ts";
import { drawFrame, fc, forAll, noiseFrame, shapes, withBothKernels } from "../support/frames.ts";

const mean = (samples) => samples.reduce((sum, sample) => sum + sample, 0) / samples.length;

Deno.test("the palette kernels equal their plain twins", () =>
  forAll([shapes({ most: 20 }), fc.integer({ min: 1, max: 300 }), fc.boolean()], async (shape, most, dither) => {
    const frame = noiseFrame(shape, most);
    frame.data.fill(0, 0, shape.channels * 3);
    const [simd, plain] = await withBothKernels(() => indexColours(frame, most, dither));
    assert.deepEqual(simd, plain);
    const count = simd.palette.colours.length / shape.channels;
    assert(count <= most && simd.indices.every((index) => index < count));
  }, 25));

Deno.test("without dithering each pixel gets its nearest colour", () => {
  const frame = noiseFrame({ width: 30, height: 20 }), palette = choosePalette([frame], 37);
  const distance = (pixel, entry) =>
    Math.hypot(...[0, 1, 2].map((c) => frame.data[3 * pixel + c] - palette.colours[3 * entry + c]));
  mapToPalette(frame, palette, false).indices.forEach((index, pixel) => {
    assert(
      distance(pixel, index) <= Math.min(...Array.from({ length: 37 }, (_, entry) => distance(pixel, entry))) + 1e-9,
    );
  });
});

Deno.test("dithering keeps an area's mean", () => {
  const palette = { channels: 1, colours: Uint8Array.of(0, 255) };
  for (const level of [0, 30, 128, 240, 255]) {
    const frame = drawFrame({ width: 100, height: 100, channels: 1 }, () => level / 255);
    assert(Math.abs(mean(paintIndices(mapToPalette(frame, palette), frame).data) - level) < 2);
  }
});

Deno.test("a small thing of its own colour keeps it", () => {
  const frame = drawFrame(
    { width: 300, height: 200 },
    (x, y, c) => x < 6 && y < 6 ? +(c === 0) : [x / 900, 0.3 + y / 400, 0.1][c],
  );
  assert.deepEqual([...paintIndices(indexColours(frame, 64), frame).data.subarray(0, 3)], [255, 0, 0]);
});

Deno.test("transparent pixels stay transparent, and opaque ones opaque", () => {
  const frame = noiseFrame({ width: 40, height: 40, channels: 4 });
  for (let at = 3; at < frame.data.length; at += 4) frame.data[at] = at % 12 === 3 ? 0 : 255;
  const alphas = ({ data }) => data.filter((_, i) => i % 4 === 3);
  for (const most of [2, 16]) assert.deepEqual(alphas(paintIndices(indexColours(frame, most), frame)), alphas(frame));
});

Deno.test("one palette serves several frames", () => {
  const frames = [0.2, 1].map((level) => drawFrame({ width: 4, height: 4, channels: 1 }, () => level));
  assert.deepEqual(choosePalette(frames, 8), { channels: 1, colours: Uint8Array.of(51, 255) });
});
