import assert from "node:assert/strict";
import { chrono, encode, InputError, open } from "../../mod.ts";
import { assertPixels, grey, rgba } from "../../testing.ts";
import { movingSquare } from "../support/frames.ts";

const WAYS = [{ threads: 2 }, { threads: 5, slice: "rows/3" }, { slice: "pixels/100" }, { slice: "count/7" }, {
  kernels: "plain",
}];

for (
  const options of [{}, { threshold: "rel/2/4", outlier: "forward", sample: 7 }, {
    mode: "darker",
    fade: "repeat/rel/0,1/4,0",
  }]
) {
  Deno.test(`threads, slices and kernels do not change the picture: ${JSON.stringify(options)}`, async () => {
    const frames = movingSquare({ width: 83, height: 45 }, 12), quiet = { ...options, threads: 1, onWarning() {} };
    const clip = await open(await Promise.all(frames.map((frame) => encode(frame, "jpg", { quality: 80 }))));
    const expected = await chrono(clip, quiet);
    for (const way of WAYS) assertPixels(await chrono(clip, { ...quiet, ...way }), expected);
  });
}

Deno.test("a stream gives the same picture as a clip, also past one batch of a fold", async () => {
  const frames = movingSquare({ width: 9, height: 5, type: "u16" }, 300);
  for (const mode of ["outlier", "lighter"]) {
    assertPixels(await chrono(frames.values(), { mode, threads: 1 }), await chrono(frames, { mode, threads: 1 }));
  }
});

Deno.test("frames are promoted to the richest format", async () => {
  assertPixels(await chrono([grey([[200]]), rgba([[1, 2, 3, 4]], "u16")], { mode: "lighter", threads: 1 }), [[
    51400,
    51400,
    51400,
    65535,
  ]]);
});

Deno.test("no frames, and frames of different sizes, are errors", async () => {
  await assert.rejects(chrono([]), InputError);
  await assert.rejects(chrono([grey([[1]]), grey([[1, 2]]), grey([[1]])]), /frame 1\b.* 2x1/);
});
