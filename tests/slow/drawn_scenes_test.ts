// Strobe on scenes that each hold one difficulty.
import assert from "node:assert/strict";
import { rotation } from "../../lib/vision/homography.ts";
import { crop, warp } from "../../mod.ts";
import { agreement, assertScores, strobe } from "../scene/judge.ts";
import { blotches, BLUE_KIT, drawScene, figure, RED_KIT, score } from "../scene/scenes.ts";

const CLOSE_POSES = [1, 3, 5, 7, 9, 11];

const SCENES = {
  "with shake and flicker": { shake: 4, flicker: 0.15, tint: 0.04, backdrop: blotches(1) },
  "in clothes that are like the background": { kit: { ...RED_KIT, shirt: [120, 150, 115], legs: [75, 70, 70] } },
  "in grey": { channels: 1, kit: BLUE_KIT },
  "in 16 bits": { type: "u16", noise: 0.7, backdrop: blotches(2) },
  "blurred by their speed": { shutter: 0.25 },
  "without a small passer-by": { extras: (i) => figure(290 - 6 * i, 120, 24, i * 0.6, BLUE_KIT) },
  "before a plain sky": { backdrop: (_x, y, out) => out.splice(0, 3, 90 + y / 3, 140 + y / 3, 220) },
};

for (const [name, options] of Object.entries(SCENES)) {
  Deno.test(`strobe lays down overlapping poses ${name}`, async () => {
    const scene = drawScene({ count: 14, ...options }), { channels, type } = scene.frames[0];
    const { picture } = await strobe(scene, { poseFrames: CLOSE_POSES, canvas: "first" });
    assert.deepEqual([picture.channels, picture.type], [channels, type]);
    assertScores(scene, CLOSE_POSES, picture, options.shutter && { subject: 97 });
  });
}

Deno.test("a subject that comes back the way it went is shown on one of the ways", async () => {
  const scene = drawScene({ width: 240, height: 100, count: 29, progress: (time) => 1 - Math.abs(1 - 2 * time) });
  const { poses } = (await strobe(scene)).report;
  assert(poses.length >= 7 && (poses.at(-1) <= 14 || poses[0] >= 14), String(poses));
});

Deno.test("a faint shadow on a plain wall does not cover an earlier pose", async () => {
  const backdrop = (x, y, out) => y > 165 ? blotches()(x, y, out) : out.fill(200);
  const extras = (i) => [[17 * i + 22, 95, 17 * i + 22, 150, 14, [170, 170, 170]]];
  const scene = drawScene({ count: 15, leap: 0, backdrop, extras }),
    truth = scene.truth([5, 6]),
    cover = scene.cover([5]);
  const { picture } = await strobe(scene, { poseFrames: [5, 6], align: "none" });
  assert(agreement(picture, truth, (p) => cover[p] === 1) > 97);
});

Deno.test("no chosen pose is cut off by the edge of its frame, also if that is tilted", async () => {
  const scene = drawScene({ count: 21, progress: (time) => 1.5 * time - 0.25, leap: 0 });
  const frames = scene.frames.map((frame, i) =>
    warp(frame, { matrix: rotation(0.004 * i, [160, 90]), outside: "edge" })
  );
  const { poseBoxes } = (await strobe({ frames })).report,
    area = (pose) => scene.cover([pose]).reduce((sum, share) => sum + share);
  assert(poseBoxes.length >= 6);
  for (const { frame } of poseBoxes) assert(area(frame) > 0.85 * area(10), `frame ${frame}`);
});

Deno.test("leaves in the wind and a fidgeting bystander are no subject", async () => {
  const leaves = { at: (_x, y) => y < 0.35, sway: 1.5 };
  const extras = (i) => figure(160 + Math.sin(i), 140, 60, 0.3 + 0.15 * Math.sin(i / 2), BLUE_KIT);
  const scene = drawScene({ count: 14, leaves, extras, leap: 0.3 }), poses = [1, 4, 9, 12];
  const { pictures: { blend }, picture } = await strobe(scene, { poseFrames: poses }, ["blend"]);
  assert(score(scene, poses, picture).subject > 99);
  assert.equal(Math.max(...blend.data.subarray(0, 20 * scene.width)), 0);
  assert.equal(Math.max(...crop(blend, { x: 150, y: 125, width: 20, height: 45 }).data), 0);
  await assert.rejects(strobe(drawScene({ count: 14, leaves, empty: true })), /nothing moves/);
});
