import assert from "node:assert/strict";
import { resize, rotate } from "../../lib/operators/geometry/mod.ts";
import * as neighbourhood from "../../lib/operators/neighbourhood/mod.ts";
import { drawFrame, fc, forAll, noiseFrame, shapes } from "../support/frames.ts";

/** A red square on green that is wholly transparent. */
const cutOut = drawFrame({ width: 16, height: 16, channels: 4 }, (x, y, c) => {
  return (Math.abs(x - 8) < 4 && Math.abs(y - 8) < 4 ? [1, 0, 0, 1] : [0, 1, 0, 0])[c];
});

Deno.test("the colour of transparent pixels does not bleed", () => {
  const { blur, convolve, motionBlur, rotationalBlur, sharpen, swirl } = neighbourhood;
  const results = [
    blur(cutOut, { sigma: 2 }),
    sharpen(cutOut, { sigma: 1 }),
    convolve(cutOut, { kernel: [[0.25, 0.5, 0.25]] }),
    motionBlur(cutOut, { sigma: 2 }),
    rotationalBlur(cutOut, { degrees: 40 }),
    swirl(cutOut, { degrees: 90 }),
    resize(cutOut, { width: 11 }),
    rotate(cutOut, { degrees: 20, background: "none" }),
  ];
  for (const [index, { data }] of results.entries()) {
    for (let i = 0; i < data.length; i += 4) {
      assert(data[i + 3] === 0 || (data[i] === 255 && data[i + 1] === 0), `result ${index}`);
    }
  }
});

Deno.test("an edge detector keeps alpha, and finds nothing in a plain opaque area", () => {
  const { data } = neighbourhood.edge(cutOut, { radius: 1 }), middle = (8 * 16 + 8) * 4;
  assert(data.every((value, i) => i % 4 < 3 || value === cutOut.data[i]));
  assert.deepEqual([...data.subarray(middle, middle + 4)], [0, 0, 0, 255]);
});

Deno.test("the ranks of a window are those that sorting it gives", () => {
  const side = fc.integer({ min: 1, max: 5 }), statistic = fc.constantFrom("median", "minimum", "maximum");
  return forAll([shapes({ most: 12, channels: [1] }), side, side, statistic], (shape, width, height, statistic) => {
    const frame = noiseFrame(shape), { data } = neighbourhood.localStatistic(frame, { statistic, width, height });
    const held = (at, size) => Math.min(size - 1, Math.max(0, at)), count = width * height;
    const expected = data.map((_, i) => {
      const left = i % shape.width - (width >> 1), top = Math.floor(i / shape.width) - (height >> 1);
      const window = Float32Array.from(
        { length: count },
        (_, k) =>
          frame
            .data[held(top + Math.floor(k / width), shape.height) * shape.width + held(left + k % width, shape.width)],
      );
      return window.sort()[{ median: count >> 1, minimum: 0, maximum: count - 1 }[statistic]];
    });
    assert.deepEqual(data, expected);
  }, 80);
});

Deno.test("a plain picture stays plain, even where the kernel is wider than it", () => {
  const { blur, sharpen, unsharp } = neighbourhood;
  return forAll([
    shapes({ most: 9, types: ["u8", "u16"] }),
    fc.constantFrom(blur, sharpen, unsharp),
    fc.constantFrom(0, 0.4, 6),
  ], (shape, operator, sigma) => {
    const frame = drawFrame(shape, (_x, _y, c) => 0.8 - 0.1 * c);
    assert.deepEqual(operator(frame, { sigma }).data, frame.data);
  });
});
