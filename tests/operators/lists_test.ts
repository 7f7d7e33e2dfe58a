import assert from "node:assert/strict";
import { append, evaluateSequence, flatten, morph } from "../../mod.ts";

function pixel(...samples) {
  return { width: 1, height: 1, channels: samples.length, type: "u8", meta: {}, data: Uint8Array.from(samples) };
}

Deno.test("a sequence is evaluated by channel, except for its median", async () => {
  const frames = [pixel(200, 0, 0), pixel(0, 90, 30), pixel(10, 30, 90)];
  const expected = {
    median: [200, 0, 0],
    max: [200, 90, 90],
    mean: [70, 40, 40],
    add: [210, 120, 120],
    rms: [116, 55, 55],
  };
  for (const [method, samples] of Object.entries(expected)) {
    assert.deepEqual([...(await evaluateSequence(frames, method, { threads: 1 })).data], samples, method);
  }
  await assert.rejects(evaluateSequence(frames, "mode"), /got "mode"/);
});

Deno.test("floats pass through the list operators unrounded", async () => {
  const frames = [1.5, 0.25].map((level) => ({ ...pixel(0), type: "f32", data: Float32Array.of(level) }));
  assert.deepEqual([...(await append(frames)).data], [1.5, 0.25]);
  assert.deepEqual([...(await flatten(frames, { compose: "multiply" })).data], [0.375]);
  assert.deepEqual((await Array.fromAsync(morph(frames, 1))).map(({ data }) => data[0]), [1.5, 0.875, 0.25]);
});
