import assert from "node:assert/strict";
import { IDENTITY, shifting } from "../../lib/core/matrix.ts";
import { alignFrames, chronoResult, crop, measureCamera } from "../../mod.ts";
import { psnr } from "../support/frames.ts";
import { film, ground, shaking, shoot, SIZE, texture, worstError } from "./scenes.ts";

async function mean(frames, options) {
  const warnings = [], onWarning = (message) => warnings.push(message);
  return { ...await chronoResult(frames, { mode: "mean", threads: 1, onWarning, ...options }), warnings };
}

/** A world with a bold subject that covers a fifth of the frame and moves on with each one. */
const withSubject = (f) => (x, y) =>
  Math.hypot(x - 60 - 14 * f, y - 80) < 50 ? texture(7, x - 14 * f, y) ** 2 * 2 : ground(x, y);

for (const model of ["shift", "rigid", "perspective"]) {
  Deno.test(`${model} shake is measured to a fraction of a pixel, past a large subject`, async () => {
    const matrices = shaking(model, 5), frames = film(matrices, withSubject);
    for (const align of [model, "auto"]) {
      const error = worstError(await measureCamera(frames, { align }), matrices);
      assert(error < 0.2, `${align}: ${error}`);
    }
  });
}

Deno.test("--align shift does not turn a frame", async () => {
  for (const { matrix } of await measureCamera(film(shaking("rigid", 3)), { align: "shift" })) {
    assert.deepEqual([0, 1, 3, 4].map((i) => matrix[i] + 0), [1, 0, 0, 1]);
  }
});

Deno.test("auto leaves a tripod clip's pixels untouched", async () => {
  const frames = film(Array(6).fill(IDENTITY), withSubject);
  const aligned = await Array.fromAsync(await alignFrames(frames, { matchExposure: true }));
  assert.deepEqual(aligned.map(({ data }) => data), frames.map(({ data }) => data));
});

Deno.test("the canvas is what all frames share, the first frame's, or all that any shows", async () => {
  const frames = film([IDENTITY, shifting(10, -6), shifting(-4, 3)]);
  const shapes = {};
  for (const canvas of ["common", "first", "union"]) {
    const { picture } = await mean(frames, { align: "shift", canvas });
    shapes[canvas] = [picture.width, picture.height, picture.channels];
    const origin = { common: shifting(10, 3), first: IDENTITY }[canvas];
    if (origin) assert(psnr(picture.data, shoot(origin, ground, { size: picture, grain: 0 }).data) > 45);
  }
  assert.deepEqual(shapes, { common: [226, 151, 3], first: [240, 160, 3], union: [254, 169, 4] });
});

Deno.test("a pan is followed without drift, and its empty common area is an error that names union", async () => {
  const matrices = Array.from({ length: 14 }, (_, f) => shifting(23.3 * f, 4 * Math.sin(f))),
    frames = film(matrices);
  assert(worstError(await measureCamera(frames), matrices) < 0.3);
  await assert.rejects(mean(frames, { align: "auto" }), /no area in common; use --canvas union/);
});

Deno.test("a pan through a third of a circle is laid on a sphere", async () => {
  const focal = 250, step = 0.15;
  const frames = Array.from({ length: 15 }, (_, f) =>
    shoot(IDENTITY, (x, y) => {
      const right = x - (SIZE.width - 1) / 2, down = y - (SIZE.height - 1) / 2;
      return ground(focal * (Math.atan2(right, focal) + f * step), focal * Math.atan2(down, Math.hypot(right, focal)));
    }, { seed: f }));
  const { picture, report } = await mean(frames, { align: "auto", canvas: "union" });
  assert.equal(report.alignment.surface, "sphere");
  const expected = focal * (14 * step + 2 * Math.atan(SIZE.width / 2 / focal));
  assert(Math.abs(picture.width / expected - 1) < 0.02 && picture.height < 1.05 * SIZE.height);
});

Deno.test("a frame that cannot be aligned is named, and the next one is found again", async () => {
  const matrices = shaking("shift", 5), frames = film(matrices, (f) => f === 2 ? (x, y) => texture(40, y, x) : ground);
  const { warnings, report: { alignment } } = await mean(frames, { align: "auto" });
  assert.match(warnings.join(), /cannot align frame 2\b/);
  assert.deepEqual(alignment.unaligned, [2]);
  assert(worstError(alignment.frames.slice(3), matrices.slice(3)) < 0.1);
});

Deno.test("the camera is not taken to follow a subject in an empty sky", async () => {
  for (const [slope, horizon, grain] of [[0, 0, 8], [0.004, 0, 1], [0, 0.3, 2]]) {
    const sky = (f) => (x, y) =>
      Math.hypot(x - 60 - 9 * f, y - 80) < 25 ? texture(7, x - 9 * f, y) : 0.2 + slope * y + horizon * (y > 130);
    const states = await measureCamera(film(Array(4).fill(IDENTITY), sky, { grain }));
    assert.equal(worstError(states, Array(4).fill(IDENTITY)), 0);
  }
});

Deno.test("--match-exposure undoes gain, white balance and a tone curve, past a subject", async () => {
  const tones = [(v) => v, (v) => 0.7 * v, (v, c) => v * (1.1 - 0.12 * c), (v) => v ** 1.25];
  const frames = tones.map((tone, seed) => shoot(IDENTITY, withSubject(seed), { tone, seed, grain: 1 }));
  const area = { x: 165, y: 0, width: 75, height: SIZE.height }, first = crop(frames[0], area).data;
  const matched = await Array.fromAsync(await alignFrames(frames, { align: "none", matchExposure: true }));
  assert.deepEqual(matched[0].data, frames[0].data);
  for (const f of [1, 2, 3]) {
    assert(psnr(crop(frames[f], area).data, first) < 32);
    assert(psnr(crop(matched[f], area).data, first) > 45, `frame ${f}`);
  }
});
