// What holds for every operator, whatever the size, channels and sample type.
import assert from "node:assert/strict";
import { headerOf } from "../../lib/core/frame.ts";
import { convertFrame } from "../../lib/core/pixel_format.ts";
import { frameRows, readAllRows } from "../../lib/core/rows.ts";
import { toFrames } from "../../lib/engine/frames.ts";
import { startWorker } from "../../lib/pipeline/worker.ts";
import * as geometry from "../../lib/operators/geometry/mod.ts";
import * as neighbourhood from "../../lib/operators/neighbourhood/mod.ts";
import * as tone from "../../lib/operators/tone/mod.ts";
import { drawFrame, fc, forAll, noiseFrame, psnr, shapes, withBothKernels } from "../support/frames.ts";
import { OPTIONS } from "./samples.ts";

const operators = Object.fromEntries(
  Object.entries({ ...geometry, ...neighbourhood, ...tone }).filter(([, value]) => value.definition),
);

/** Their palettes are chosen or dithered, so that a rounding error changes other pixels too. */
const CHAOTIC = ["cycleColours", "monochrome", "reduceColours"];

Deno.test("every exported operator is tried", () => {
  assert.deepEqual(Object.keys(OPTIONS).sort(), Object.keys(operators).sort());
});

for (const [name, options] of Object.entries(OPTIONS)) {
  const operator = operators[name], { definition } = operator;

  Deno.test(`${name} foretells its header, leaves its input, and gives the same by rows and on plain kernels`, () =>
    forAll([shapes({ most: 21 }), fc.nat()], async (shape, seed) => {
      const frame = noiseFrame(shape, seed), before = frame.data.slice();
      const [result, plain] = await withBothKernels(() => operator(frame, options));
      assert.deepEqual(frame.data, before);
      assert.equal(result.type, frame.type);
      assert(result.data.every(Number.isFinite));
      assert(result.data.every((value, i) => value === plain.data[i]));
      if (definition.header) assert.deepEqual(headerOf(definition.header(headerOf(frame), options)), headerOf(result));
      if (definition.rows) {
        assert.deepEqual((await readAllRows(definition.rows(frameRows(frame), options))).data, result.data);
      }
    }, 8));

  if (CHAOTIC.includes(name)) continue;
  Deno.test(`${name} makes the same picture of 8 bits, 16 bits and floats`, () => {
    for (const channels of [1, 4]) {
      const bytes = drawFrame(
        { width: 24, height: 18, channels },
        (x, y, c) => 0.55 + 0.3 * Math.sin(x * 0.4 + c) * Math.cos(y * 0.3),
      );
      const [eight, sixteen, floats] = ["u8", "u16", "f32"]
        .map((type) => convertFrame(operator(convertFrame(bytes, { type }), options), { type: "u8" }).data);
      assert(psnr(sixteen, floats) > 50, `floats: ${psnr(sixteen, floats)} dB`);
      assert(psnr(sixteen, eight) > 45, `8 bits: ${psnr(sixteen, eight)} dB`);
    }
  });
}

Deno.test("workers find every operator, and make the same as this thread", async () => {
  const frame = noiseFrame({ width: 12, height: 9 }), clip = toFrames([frame]);
  const plans = Object.entries(OPTIONS).map(([name, options]) => operators[name](clip, options).items[0]);
  const made = await Array.fromAsync(new clip.constructor(plans, { threads: 2, startWorker }));
  Object.entries(OPTIONS).forEach(([name, options], i) =>
    assert.deepEqual([...made[i].data], [...operators[name](frame, options).data], name)
  );
});
