import assert from "node:assert/strict";
import { crop, InputError, UsageError } from "../../mod.ts";
import { agreement, assertScores, strobe } from "./judge.ts";
import { BLUE_KIT, drawScene, figure, mostHidden } from "./scenes.ts";

const usual = drawScene({ count: 14, bib: [130, 125, 125] });

Deno.test("strobe chooses poses from one end of the path to the other that barely overlap, and tells where", async () => {
  const scene = drawScene({ count: 30, size: 0.33, progress: (time) => time * time });
  const { picture, report: { poses, poseBoxes }, warnings } = await strobe(scene);
  assert(poses.length >= 6 && poses[0] <= 6 && poses.at(-1) >= 28, String(poses));
  assert(mostHidden(scene, poses) <= 10);
  assertScores(scene, poses, picture);
  assert.deepEqual(warnings, []);
  assert.deepEqual(poseBoxes.map(({ frame }) => frame), poses);
  for (const { frame, x, y, width, height } of poseBoxes) {
    const inside = [...scene.cover([frame]).entries()].filter(([, share]) => share > 0.5).map(([p]) => p);
    const columns = inside.map((p) => p % scene.width), rows = inside.map((p) => Math.floor(p / scene.width));
    const truth = [Math.min(...columns), Math.min(...rows), Math.max(...columns) + 1, Math.max(...rows) + 1];
    [x, y, x + width, y + height].forEach((edge, side) => assert(Math.abs(edge - truth[side]) <= 2));
  }
});

Deno.test("every frame of a short burst gives a pose", async () => {
  for (const count of [2, 4]) {
    const scene = drawScene({ count, shake: 3 }), { picture, report } = await strobe(scene, { canvas: "first" });
    assert.equal(report.poses.length, count);
    assertScores(scene, report.poses, picture);
  }
});

Deno.test("a pan across twice the frame's width keeps every pose", async () => {
  const scene = drawScene({ count: 25, pan: 2, inset: 1.2 }), poseFrames = [0, 3, 6, 9, 12, 15, 18, 21, 24];
  const { picture, report } = await strobe(scene, { poseFrames });
  assert.deepEqual(report.poses, poseFrames);
  assert(Math.abs(picture.width - scene.width) <= 2 && Math.abs(picture.height - scene.height) <= 2);
  const area = { x: 0, y: 0, width: scene.width - 2, height: scene.height - 2 }, cover = scene.cover([]);
  const [shown, truth] = [picture, scene.truth(poseFrames)].map((frame) => crop(frame, area));
  for (const pose of poseFrames) {
    cover.set(scene.cover([pose]));
    assert(agreement(shown, truth, (p) => cover[p + 2 * Math.floor(p / area.width)] > 0.99) > 97, `pose ${pose}`);
  }
  assert(agreement(shown, truth, () => true) > 99.5);
});

Deno.test("a pole one pixel thick is kept, and a shadow is kept or dropped", async () => {
  const scene = drawScene({ count: 12, pole: 1.2, shadow: true, leap: 0.1 }), poses = [2, 6, 10];
  const [kept, dropped] = [
    await strobe(scene, { poseFrames: poses }),
    await strobe(scene, { poseFrames: poses, shadows: "drop" }),
  ];
  const bare = drawScene({ count: 12, leap: 0.1 }).cover(poses), cover = scene.cover(poses), shadow = scene.shadow(6);
  const truth = scene.truth(poses), inShadow = (p) => shadow[p] > 0.9 && cover[p] === 0;
  for (const { picture } of [kept, dropped]) {
    assert(agreement(picture, truth, (p) => cover[p] > 0.6 && bare[p] === 0) > 97);
  }
  assert(agreement(kept.picture, scene.frames[6], inShadow) > 97);
  assert(agreement(dropped.picture, truth, inShadow) > 90);
});

Deno.test("--order and --focus decide which pose is on top, and --fade spares the focus", async () => {
  const poseFrames = [4, 5, 6];
  assertScores(usual, [6, 5, 4], (await strobe(usual, { poseFrames, order: "backward" })).picture);
  const { layers, report } = await strobe(usual, { poseFrames: [4, 6], focus: 5, fade: "clamp/abs/0,0/8,1" }, [
    "layers",
  ]);
  assert.deepEqual(report.poses, poseFrames);
  assert.deepEqual(layers.map(({ name, opacity }) => [name, opacity]), [["Plate", 1], ["frame 4", 0.5], [
    "frame 6",
    0.75,
  ], ["frame 5", 1]]);
});

Deno.test("the layers hold untouched pixels and flatten to the picture, and the source names each pose's frame", async () => {
  const options = { poses: 5, fade: "clamp/abs/0,0.6/13,1" };
  const { picture, layers: [plate, ...layers], pictures, report } = await strobe(usual, options, ["layers", "source"]);
  const flat = Float32Array.from(plate.frame.data);
  assert.equal(layers.length, 5);
  for (const [k, { frame, mask, x, y, opacity }] of layers.entries()) {
    const { width, height } = frame, position = report.poses[k];
    assert.deepEqual(frame.data, crop(usual.frames[position], { x, y, width, height }).data);
    frame.data.forEach((value, i) => {
      const p = Math.floor(i / 3), at = ((y + Math.floor(p / width)) * picture.width + x + p % width) * 3 + i % 3;
      flat[at] += (value - flat[at]) * opacity * mask.data[p] / 255;
    });
    const own = usual.cover([position]), later = usual.cover(report.poses.slice(k + 1));
    const named = pictures.source.data.filter((_, p) => own[p] === 1 && later[p] === 0);
    assert(named.filter((frame) => frame === position).length > 0.99 * named.length);
  }
  assert(flat.every((value, i) => Math.abs(value - picture.data[i]) <= 1.5));
  assert.equal(pictures.source.data[0], 65535);
});

Deno.test("--region leaves out what moves elsewhere", async () => {
  const scene = drawScene({ count: 10, leap: 0, extras: (i) => figure(290 - 28 * i, 45, 80, i, BLUE_KIT) });
  const { picture, report } = await strobe(scene, { region: "320x90+0+90" });
  assert(report.poses.length >= 5);
  assertScores(scene, report.poses, picture);
});

Deno.test("threads and kernels do not change the picture", async () => {
  const scene = drawScene({ width: 160, height: 100, count: 6, shake: 2, flicker: 0.1 }),
    { picture } = await strobe(scene);
  assert.deepEqual((await strobe(scene, { threads: 2, kernels: "plain" })).picture.data, picture.data);
});

Deno.test("what strobe cannot do is said clearly", async () => {
  const small = { width: 120, height: 80, count: 5 }, scene = drawScene(small);
  const refuses = (input, options, type, message) =>
    assert.rejects(strobe(input, options), (error) => error instanceof type && message.test(error.message));
  await refuses(drawScene({ ...small, empty: true, flicker: 0.1 }), {}, InputError, /nothing moves in these 5 frames/);
  await refuses({ frames: scene.frames.slice(0, 1) }, {}, InputError, /single frame/);
  await refuses(scene, { poseFrames: "1,5" }, UsageError, /from 0 to 4, got 5/);
  await refuses(scene, { poseFrames: "1", poses: 2 }, UsageError, /got both/);
  await refuses(scene, { region: "10x10+500+0" }, UsageError, /overlaps the 120x80 picture/);
  await refuses(scene, { region: "wide" }, UsageError, /WxH\+X\+Y/);
  assert.match((await strobe(scene, { poses: 9 })).warnings[0], /only 5 frames/);
  for (const side of [1, 3, 9]) {
    await refuses(drawScene({ width: side, height: side, count: 3, empty: true }), {}, InputError, /nothing moves/);
  }
});
