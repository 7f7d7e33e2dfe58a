import assert from "node:assert/strict";
import { noise } from "../../lib/demo/noise.ts";
import { blur, chrono, chronoResult, chronoVideo } from "../../mod.ts";
import { psnr } from "../support/frames.ts";
import { BLUE_KIT, drawScene, errorAt, figure, score } from "./scenes.ts";

const SMALL = { width: 200, height: 120 }, PLATE = { mode: "plate", canvas: "first", threads: 1 };
const waits = drawScene({ ...SMALL, count: 24, progress: (time) => Math.max(0, time - 0.7) / 0.3 });

function wrongPixels(picture, truth) {
  return Array.from({ length: truth.width * truth.height }, (_, p) => errorAt(picture, truth, p)).filter((error) =>
    error > 24
  ).length;
}

Deno.test("plate removes someone who stands still for most of the clip, which the median does not", async () => {
  assert(wrongPixels(await chrono(waits.frames, { mode: "median", threads: 1 }), waits.truth()) > 200);
  const { picture, pictures: { source } } = await chronoResult(waits.frames, PLATE, ["source"]);
  assert.equal(wrongPixels(picture, waits.truth()), 0);
  const standing = waits.cover([0]);
  assert(source.data.every((frame, p) => frame < 24 && (standing[p] < 1 || frame > 16)));
});

Deno.test("plate empties a scene that is never empty, and has less noise than a frame", async () => {
  const extras = (i) =>
    [0, 1, 2].flatMap((k) => figure((190 - 11 * i + 70 * k) % 200, 40 + 20 * k, 50, i + k, BLUE_KIT));
  const scene = drawScene({ ...SMALL, count: 16, extras, noise: 4, flicker: 0.1 }),
    picture = await chrono(scene.frames, PLATE);
  assert.equal(wrongPixels(picture, scene.truth()), 0);
  const frame = drawScene({ ...SMALL, count: 1, empty: true, noise: 4 }).frames[0];
  assert(psnr(picture.data, scene.truth().data) > psnr(frame.data, scene.truth().data) + 5);
});

Deno.test("plate sees through branches that hide each place most of the time", async () => {
  const scene = drawScene({ width: 160, height: 100, count: 48, empty: true });
  const frames = scene.frames.map((frame, i) => {
    const data = frame.data.slice(), right = 400 + 30 * Math.sin(i / 4) + 4 * i, down = 400 + 30 * Math.sin(i / 6);
    for (let p = 0; p * 3 < data.length; p++) {
      const x = p % 160 + right, y = Math.floor(p / 160) + down, light = 0.6 + 0.8 * noise(x / 5, y / 7);
      if ((x + 20 * Math.sin(y / 15)) % 70 < 42) data.set([30 * light, 110 * light, 20 * light], p * 3);
    }
    return { ...frame, data };
  });
  assert(wrongPixels(await chrono(frames, { mode: "median", threads: 1 }), scene.truth()) > 8000);
  assert(wrongPixels(await chrono(frames, { ...PLATE, align: "none", matchExposure: false }), scene.truth()) < 80);
});

Deno.test("plate shows trembling leaves at rest", async () => {
  const backdrop = (x, y, out) => out.fill(128 + 100 * Math.tanh(6 * noise(x / 7, y / 7) - 3));
  const scene = drawScene({ ...SMALL, count: 20, empty: true, backdrop, leaves: { at: (x) => x < 0.4, sway: 0.8 } });
  assert(Math.min(...scene.frames.map((frame) => wrongPixels(frame, scene.truth()))) > 500);
  assert(wrongPixels(await chrono(scene.frames, PLATE), scene.truth()) < 20);
});

Deno.test("plate takes its detail from the sharp frames", async () => {
  const scene = drawScene({ ...SMALL, count: 12, noise: 1 }), truth = scene.truth();
  const frames = scene.frames.map((frame, i) => i % 3 ? blur(frame, { sigma: 1.2 }) : frame);
  assert(psnr((await chrono(frames, PLATE)).data, truth.data) > psnr(blur(truth, { sigma: 1.2 }).data, truth.data) + 6);
});

Deno.test("plate leaves out a flash and a fade to black", async () => {
  const scene = drawScene({ ...SMALL, count: 10 });
  const frames = scene.frames.map((frame, i) =>
    i === 4 || i === 9 ? { ...frame, data: frame.data.map(() => i === 4 ? 255 : 0) } : frame
  );
  assert.equal(wrongPixels(await chrono(frames, { ...PLATE, onWarning() {} }), scene.truth()), 0);
});

Deno.test("the plate of a pan is the empty panorama, and that of one frame is the frame", async () => {
  const scene = drawScene({ ...SMALL, count: 17, pan: 1, inset: 1 });
  assert(wrongPixels(await chrono(scene.frames, { ...PLATE, canvas: "union" }), scene.truth()) < 5);
  assert.deepEqual((await chrono(scene.frames.slice(0, 1), PLATE)).data, scene.frames[0].data);
});

Deno.test("--background plate puts the empty scene behind the outliers", async () => {
  const options = { background: "plate", threshold: "abs/2/3", threads: 1 };
  assert.equal(wrongPixels(await chrono(waits.frames, options), waits.truth()), 0);
});

Deno.test("a video of plates empties each window", async () => {
  const scene = drawScene({ ...SMALL, count: 12 }), options = { ...PLATE, videoIn: "0/8/2", videoOut: "0/4/3" };
  const pictures = await Array.fromAsync(chronoVideo(scene.frames, options));
  assert.deepEqual(pictures.map((picture) => wrongPixels(picture, scene.truth())), [0, 0]);
});

Deno.test("a strobe video shows the subject as it is, and the poses that it has left in the window", async () => {
  const scene = drawScene({ ...SMALL, count: 10 }), options = { mode: "strobe", poseFrames: [0, 3, 6], threads: 1 };
  const shows = async (window, posesAt) => {
    const pictures = await Array.fromAsync(chronoVideo(scene.frames, { ...options, ...window }));
    assert.equal(pictures.length, posesAt.length);
    pictures.forEach((picture, time) => {
      const { subject, background } = score(scene, posesAt[time], picture);
      assert(subject > 98.5 && background > 99.95, `${time}: ${subject} ${background}`);
    });
  };
  await shows({ videoIn: "./1/.", videoOut: "0/8/." }, [[0], [0, 1], [0, 2], [0, 3], [0, 3, 4], [0, 3, 5], [0, 3, 6], [
    0,
    3,
    6,
    7,
  ]]);
  await shows({ videoIn: "-4/1/2", videoOut: "5/10/4" }, [[3, 5], [6, 9]]);
});
