import assert from "node:assert/strict";
import { SPACES } from "../../lib/operators/colour/spaces.ts";
import * as tone from "../../lib/operators/tone/mod.ts";
import { drawFrame, noiseFrame, psnr } from "../support/frames.ts";

const row = (channels, samples, type = "u8") => ({
  width: samples.length / channels,
  height: 1,
  channels,
  type,
  meta: {},
  data: (type === "f32" ? Float32Array : Uint8Array).from(samples),
});

Deno.test("a chain of tone operators on a sequence rounds only once", async () => {
  const ramp = drawFrame({ width: 256, height: 1, channels: 1 }, (x) => x / 255);
  const there = (input) => tone.level(input, { black: 0.4, white: 0.5, inverse: true });
  const back = (input) => tone.level(input, { black: 0.4, white: 0.5 });
  const [result] = await Array.fromAsync(back(there([ramp])));
  assert.deepEqual(result.data, ramp.data);
  assert(tone.countColours(back(there(ramp))) < 30);
});

Deno.test("floats beyond black and white are not clipped", () => {
  const { data } = tone.level(row(1, [-0.5, 0.25, 2], "f32"), { black: 0, white: 0.5 });
  assert.deepEqual([...data], [-1, 0.5, 4]);
  assert.deepEqual([...tone.autoLevel(row(1, [-1, 0, 3], "f32")).data], [0, 0.25, 1]);
});

Deno.test("every colour space leads back to the same colours", () => {
  const frame = noiseFrame({ width: 40, height: 20, type: "f32" });
  for (const space of Object.keys(SPACES)) {
    const back = tone.convertColourSpace(tone.convertColourSpace(frame, { space }), { space: "srgb" });
    assert(psnr(back.data, frame.data, 1) > 90, `${space}: ${psnr(back.data, frame.data, 1)} dB`);
    assert.equal(back.meta.colourSpace, undefined);
  }
});

Deno.test("equalize and posterize leave alpha alone", () => {
  const frame = row(2, [10, 255, 20, 100, 200, 0]);
  for (const result of [tone.equalize(frame), tone.posterize(frame, { levels: 2 })]) {
    assert.deepEqual([...result.data].filter((_, i) => i % 2), [255, 100, 0]);
  }
});

Deno.test("a palette without alpha keeps the frame's", () => {
  const result = tone.applyPalette(row(4, [250, 9, 9, 77, 9, 9, 200, 255]), {
    palette: row(3, [0, 0, 255, 255, 0, 0]),
    dither: false,
  });
  assert.deepEqual([...result.data], [255, 0, 0, 77, 0, 0, 255, 255]);
});

Deno.test("cycling moves through the palette from dark to light, and round", () => {
  const frame = row(3, [200, 200, 0, 0, 0, 50, 90, 0, 0]);
  assert.deepEqual([...tone.cycleColours(frame, { amount: 1 }).data], [0, 0, 50, 90, 0, 0, 200, 200, 0]);
  assert.deepEqual([...tone.cycleColours(row(1, [5, 100]), { amount: -10 }).data], [251, 90]);
});

Deno.test("colours are counted at any depth", () => {
  for (const type of ["u8", "u16", "f32"]) {
    assert.equal(
      tone.countColours(drawFrame({ width: 50, height: 40, type }, (x, y, c) => [x % 7, y % 5, 0][c] / 8)),
      35,
    );
  }
});

Deno.test("a picture that is made grey loses its colour profile", () => {
  const frame = { ...row(3, [200, 10, 10]), meta: { icc: new Uint8Array(128) } };
  for (const grey of [tone.greyscale(frame), tone.threshold(frame, { level: 0.5 }), tone.monochrome(frame)]) {
    assert.deepEqual([grey.channels, grey.meta.icc], [1, undefined]);
  }
});
