// The expected values are worked out by hand.
import assert from "node:assert/strict";
import { chrono, chronoResult } from "../../mod.ts";
import { assertPixels, frameOf, grey, gridOf, rgb } from "../../testing.ts";
import { drawFrame } from "../support/frames.ts";

const greys = (values, type) => values.map((value) => grey([[value]], type));
const run = (frames, options) => chrono(frames, { threads: 1, background: "median", onWarning() {}, ...options });

Deno.test("an outlier shows by the ramp of its distance, and halves round up", async () => {
  // Its distance is 51 of 255, halfway from 0.1 to 0.3.
  const { picture, pictures } = await chronoResult(greys([100, 151, 100]), { threads: 1, threshold: "abs/0.1/0.3" }, [
    "blend",
    "source",
  ]);
  assertPixels(picture, [[126]]);
  assertPixels(pictures.blend, [[128]]);
  assertPixels(pictures.source, [[1]]);
});

Deno.test("each outlier selector makes its own choice", async () => {
  const frames = greys([10, 100, 10, 240, 10, 110, 10]);
  const expected = { extreme: 240, first: 100, last: 110, forward: 110, backward: 100, average: 150 };
  for (const [outlier, value] of Object.entries(expected)) assertPixels(await run(frames, { outlier }), [[value]]);
});

Deno.test("extreme takes the earliest of two outliers that are equally far", async () => {
  assertPixels(await run(greys([100, 20, 100, 180, 100])), [[20]]);
});

Deno.test("the average outlier works on RGB", async () => {
  const still = rgb([[10, 10, 10]]), frames = [still, rgb([[200, 100, 10]]), still, rgb([[101, 200, 20]]), still];
  assertPixels(await run(frames, { outlier: "average" }), [[151, 150, 15]]);
});

Deno.test("the average outlier takes the mean fade, not that of frame 0", async () => {
  // The fades of frames 1 and 3 are 0.25 and 0.75.
  assertPixels(await run(greys([0, 200, 0, 200, 0]), { outlier: "average", fade: "clamp/abs/0,0/4,1" }), [[100]]);
});

Deno.test("16 bits and floats are kept, with thresholds as shares of their range", async () => {
  const deep = await run(greys([1001, 1002, 60001, 1004, 1003], "u16"));
  assert.equal(deep.type, "u16");
  assertPixels(deep, [[60001]]);
  assertPixels(await run(greys([1001, 1002, 4000, 1004, 1003], "u16")), [[1003]]);
  assertPixels(await run(greys([0.25, 1.5, 0.25], "f32")), [[1.5]]);
});

Deno.test("grey with alpha uses the first and the fourth weight", async () => {
  const frames = [255, 0, 255].map((alpha) => frameOf([[50, alpha]], 2));
  assertPixels(await run(frames, { weights: [1, 0, 0, 1] }), [[50, 0]]);
  assertPixels(await run(frames, { weights: [1, 1, 1, 0] }), [[50, 255]]);
});

Deno.test("the average background is the mean of the frames that are no outliers", async () => {
  assertPixels(await run(greys([10, 13, 250, 12, 16]), { background: "average", outlier: () => null }), [[13]]);
});

Deno.test("where every frame is an outlier, the average is the median and first warns once", async () => {
  const frames = [grey([[0, 0]]), grey([[201, 101]])], warnings = [];
  assertPixels(await run(frames, { background: "average", outlier: () => null }), [[101, 51]]);
  assertPixels(
    await run(frames, { background: "first", outlier: () => null, onWarning: (text) => warnings.push(text) }),
    [[0, 0]],
  );
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /at 2 pixels/);
});

Deno.test("the median background keeps a channel whose weight is 0", async () => {
  assertPixels(await run([rgb([[10, 70, 5]]), rgb([[11, 90, 5]]), rgb([[12, 80, 5]])], { weights: "1 0 0 0" }), [[
    11,
    80,
    5,
  ]]);
});

Deno.test("a relative threshold works on one and on two frames", async () => {
  assertPixels(await run(greys([40]), { threshold: "rel/3/5" }), [[40]]);
  // The quartiles are 40 and 80, so both frames lie half a range from the median.
  assertPixels(await run(greys([40, 80]), { threshold: "rel/3/5" }), [[60]]);
  assertPixels(await run(greys([40, 80]), { threshold: "rel/0.25/0.5" }), [[40]]);
});

Deno.test("an interquartile range of 0 counts as one 8-bit level at any depth", async () => {
  const values = [100, 100, 100, 104, 100, 100, 100];
  assertPixels(await run(greys(values), { threshold: "rel/3/5" }), [[102]]);
  assertPixels(await run(greys(values.map((value) => value * 257), "u16"), { threshold: "rel/3/5" }), [[102 * 257]]);
});

Deno.test("the random background draws evenly among the others, the same for the same seed", async () => {
  const frames = [100, 250, 101, 0, 102].map((value) =>
    drawFrame({ width: 60, height: 50, channels: 1 }, () => value / 255)
  );
  const draw = async (seed) => gridOf(await run(frames, { background: "random", outlier: () => null, seed })).flat();
  const values = await draw(0), groups = Object.groupBy(values, String);
  assert.deepEqual(Object.keys(groups), ["100", "101", "102"]);
  for (const group of Object.values(groups)) assert(Math.abs(group.length - 1000) < 100);
  assert.deepEqual(await draw(undefined), values);
  assert.notDeepEqual(await draw(1), values);
});

Deno.test("a sample of one frame makes that frame the median", async () => {
  const [[left, right]] = gridOf(await run([1, 2, 3, 4].map((value) => grey([[value, 2 * value]])), { sample: 1 }));
  assert(left >= 1 && left <= 4);
  assert.equal(right, 2 * left);
});

Deno.test("the foreground layer over the background gives the picture", async () => {
  const { picture, layers } = await chronoResult(greys([100, 151, 100]), { threads: 1, threshold: "abs/0.1/0.3" }, [
    "layers",
  ]);
  assert.deepEqual([layers[0].frame, layers[1].frame, layers[1].mask, picture].map(({ data }) => data[0]), [
    100,
    151,
    128,
    126,
  ]);
});

Deno.test("lighter keeps the whole brightest pixel, not each channel's maximum", async () => {
  const frames = [rgb([[200, 0, 0]]), rgb([[0, 150, 100]])];
  assertPixels(await run(frames, { mode: "lighter" }), [[0, 150, 100]]);
  assertPixels(await run(frames, { mode: "darker" }), [[200, 0, 0]]);
});

Deno.test("lighter blends each new best in by its fade, starting from black", async () => {
  assertPixels(await run(greys([100, 50, 200]), { mode: "lighter", fade: "clamp/abs/0,0.5/9,0.5" }), [[125]]);
});
