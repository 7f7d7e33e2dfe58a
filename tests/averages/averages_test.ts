import assert from "node:assert/strict";
import { chronoResult, chronoVideo, createFrame, encode, NO_SOURCE, open, randomAt } from "../../mod.ts";
import { assertPixels } from "../../testing.ts";
import { drawFrame, fc, forAll, noiseFrame, shapes } from "../support/frames.ts";

async function chrono(frames, options) {
  return (await chronoResult(frames, { threads: 1, ...options })).picture;
}

/** Frames of one pixel. */
function pixels(rows, type = "u8") {
  return rows.map((row) => {
    const samples = [row].flat(), frame = createFrame({ width: 1, height: 1, channels: samples.length, type });
    frame.data.set(samples);
    return frame;
  });
}

async function stacked(rows, options, type) {
  return [...(await chrono(pixels(rows, type), options)).data];
}

const AVERAGES = ["median", "mean", "sigma"];

Deno.test("median, mean, max and min are what their names say, in every format", () =>
  forAll([shapes({ most: 12 }), fc.integer({ min: 1, max: 9 })], async (shape, count) => {
    const frames = Array.from({ length: count }, (_, f) => noiseFrame(shape, f));
    const definitions = {
      median: (sorted) => (sorted[count - 1 >> 1] + sorted[count >> 1]) / 2,
      mean: (sorted) => sorted.reduce((a, b) => a + b) / count,
      max: (sorted) => sorted.at(-1),
      min: (sorted) => sorted[0],
    };
    for (const [mode, definition] of Object.entries(definitions)) {
      const { data, type } = await chrono(frames, { mode, transparency: "channel" });
      assert.equal(type, shape.type);
      data.forEach((value, i) => {
        const exact = definition(frames.map((frame) => frame.data[i]).sort((a, b) => a - b));
        assert(Math.abs(value - (type === "f32" ? exact : Math.round(exact))) < 1e-6, `${mode}: ${value} for ${exact}`);
      });
    }
  }, 25));

Deno.test("the median of an even count lies between the middle two", async () => {
  assert.deepEqual(await stacked([40, 10, 20, 90], { mode: "median" }), [30]);
});

Deno.test("depth 16 keeps the bits that averaging gains, and depth 8 rounds them away", async () => {
  const expected = { mean: 10.25 * 257, sigma: 10.25 * 257, median: 10 * 257, lighter: 11 * 257 };
  for (const [mode, value] of Object.entries(expected)) {
    const picture = await chrono(pixels([10, 11, 10, 10]), { mode, depth: 16 });
    assert.deepEqual([picture.type, picture.data[0]], ["u16", Math.round(value)], mode);
  }
  assert.deepEqual(await stacked([10, 11], { mode: "median", depth: 16 }), [2699]);
  assert.deepEqual(await stacked([2570, 2570], { mode: "mean", depth: 8 }, "u16"), [10]);
  assert.deepEqual(await stacked([0, 255], { mode: "mean", depth: 32 }), [0.5]);
  await assert.rejects(stacked([1], { mode: "mean", depth: 12 }), /depth: expected 8, 16 or 32/);
});

Deno.test("transparent pixels take no part, and the result is as opaque as any frame", async () => {
  const border = [0, 255, 0, 0], rows = [border, [100, 50, 20, 255], border, border, [102, 52, 22, 255], border];
  for (const mode of AVERAGES) assert.deepEqual(await stacked(rows, { mode }), [101, 51, 21, 255], mode);
  assert.deepEqual(await stacked(rows, { mode: "max" }), [102, 52, 22, 255]);
  assert.deepEqual(await stacked(rows, { mode: "min" }), [100, 50, 20, 255]);
  for (const mode of [...AVERAGES, "max", "min"]) {
    assert.deepEqual(await stacked([border, border], { mode }), [0, 0, 0, 0], mode);
  }
  assert.deepEqual(await stacked([[100, 255], [220, 51]], { mode: "mean" }), [120, 255]);
});

Deno.test("NaN takes no part", async () => {
  const rows = [[NaN, 1, NaN], [0.25, 1, NaN], [NaN, 1, NaN], [0.75, 1, NaN], [NaN, 1, NaN]];
  for (const mode of AVERAGES) assert.deepEqual(await stacked(rows, { mode }, "f32"), [0.5, 1, 0], mode);
  assert.equal((await stacked(rows, { mode: "max" }, "f32"))[0], 0.75);
});

Deno.test("a fade weighs the frames", async () => {
  assert.deepEqual(await stacked([200, 30, 90], { mode: "mean", fade: "clamp/abs/0,0/2,1" }), [70]);
  assert.deepEqual(await stacked([200, 30, 90], { mode: "mean", fade: "clamp/rel/0,1/2,0" }), [70]);
  assert.deepEqual(await stacked([10, 20, 30, 40, 50], { mode: "median", fade: "clamp/abs/0,0/4,1" }), [40]);
  assert.deepEqual(await stacked([9, 9, 9, 50, 52], { mode: "sigma", fade: "clamp/abs/2,0/3,1" }), [51]);
});

Deno.test("a long mean of 16-bit frames is exact, also from a stream", async () => {
  const frames = pixels(Array.from({ length: 1500 }, (_, f) => f % 3 ? 65535 : 65532), "u16");
  assert.equal((await chrono(frames.values(), { mode: "mean" })).data[0], 65534);
});

Deno.test("sigma drops a satellite, and is nearly as smooth as the mean", async () => {
  const noise = (f, i) => [0, 1, 2, 3].reduce((sum, k) => sum + randomAt(4 * f + k, i) - 0.5, 0) * 0.04;
  const draw = (satellite) =>
    Array.from(
      { length: 12 },
      (_, f) =>
        drawFrame({ width: 64, height: 64 }, (x, y, _c, i) => 0.2 + noise(f, i) + (f === 5 && x === y ? satellite : 0)),
    );
  const errors = async (frames, mode) =>
    Array.from((await chrono(frames, { mode, depth: 32 })).data, (value) => (value - 0.2) * 255);
  const onTrack = (values) => values.reduce((sum, value, i) => sum + (i % 195 < 3 ? value : 0), 0) / 192;
  const roughness = (values) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);
  assert(onTrack(await errors(draw(0.3), "mean")) > 6);
  assert(Math.abs(onTrack(await errors(draw(0.3), "sigma"))) < 0.4);
  const [median, mean, sigma] = await Promise.all(AVERAGES.map(async (mode) => roughness(await errors(draw(0), mode))));
  assert(sigma < 1.08 * mean && sigma < 0.92 * median, `${[median, mean, sigma]}`);
});

Deno.test("sigma leaves a frame out of all colours, if one of them is too far off", async () => {
  const rows = [[50, 40, 60], [51, 50, 50], [49, 60, 40], [50, 50, 50], [200, 65, 65]];
  assert.deepEqual(await stacked(rows, { mode: "sigma" }), [50, 50, 50]);
  assert.deepEqual(await stacked(rows.map((row) => [...row, 255]), { mode: "sigma" }), [50, 50, 50, 255]);
});

Deno.test("sigma gives the same pixel whether its neighbours are opaque, transparent or some of each", async () => {
  const shape = { width: 200, height: 3, channels: 4 };
  const frames = (alphaAt) =>
    Array.from({ length: 7 }, (_, f) => drawFrame(shape, (x, _y, c, i) => c < 3 ? randomAt(f, i) : alphaAt(x, f)));
  const whole = await chrono(frames(() => 1), { mode: "sigma" });
  const cut = await chrono(frames((x, f) => x < 70 || (x > 150 && f < 3) ? 0 : 1), { mode: "sigma" });
  const between = (from, to) => (_, i) => i / 4 % 200 >= from && i / 4 % 200 < to;
  assert.deepEqual(cut.data.filter(between(70, 151)), whole.data.filter(between(70, 151)));
  assert.equal(Math.max(...cut.data.filter(between(0, 70))), 0);
});

Deno.test("sigma finds one outlier among three, and averages two", async () => {
  assert.deepEqual(await stacked([20, 200, 22], { mode: "sigma" }), [21]);
  assert.deepEqual(await stacked([20, 200], { mode: "sigma" }), [110]);
  assert.deepEqual(await stacked([20, 200, 23], { mode: "sigma", kappa: 100 }), [81]);
});

Deno.test("the median's source is the frame nearest to it", async () => {
  const source = async (rows) =>
    (await chronoResult(pixels(rows), { mode: "median", threads: 1 }, ["source"])).pictures.source.data[0];
  assert.equal(await source([90, 10, 200, 50, 40]), 3);
  assert.equal(await source([[50, 0], [50, 255]]), 1);
  assert.equal(await source([[50, 0], [50, 0]]), NO_SOURCE);
});

Deno.test("each picture of a video is the still of its window", async () => {
  const frames = Array.from({ length: 5 }, (_, f) => noiseFrame({ width: 9, height: 7, channels: 4 }, f));
  for (const mode of AVERAGES) {
    for (const [videoIn, start] of [["./1/1", () => 0], ["-2/1/1", (time) => Math.max(0, time - 2)]]) {
      const video = await Array.fromAsync(
        chronoVideo(frames, { mode, videoIn, videoOut: "0/./1", threads: 1, depth: 16 }),
      );
      assert.equal(video.length, 5);
      for (const [time, picture] of video.entries()) {
        assert.deepEqual(picture.data, (await chrono(frames.slice(start(time), time + 1), { mode, depth: 16 })).data);
      }
    }
  }
});

Deno.test("threads, slices and kernels do not change an average", async () => {
  const shape = { width: 70, height: 45, channels: 4 };
  const frames = Array.from(
    { length: 7 },
    (_, f) => drawFrame(shape, (x, y, c, i) => c < 3 ? randomAt(f, i) : y > 20 || x > 9 * f ? 1 : 0),
  );
  const clip = await open(await Promise.all(frames.map((frame) => encode(frame, "png"))));
  for (const mode of AVERAGES) {
    assertPixels(
      await chrono(clip, { mode, threads: 2, slice: "rows/7" }),
      await chrono(clip, { mode, kernels: "plain" }),
    );
  }
});
