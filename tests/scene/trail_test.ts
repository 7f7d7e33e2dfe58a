import assert from "node:assert/strict";
import { chaptersOf } from "../../lib/pipeline/video/chapters.ts";
import { chronoVideo } from "../../mod.ts";
import { drawScene, errorAt } from "./scenes.ts";

const trailOf = ({ frames }, options) => Array.fromAsync(chronoVideo(frames, { threads: 1, ...options }));

function centreOf(width, weights) {
  const mean = (of) =>
    weights.reduce((sum, weight, p) => sum + weight * of(p), 0) / weights.reduce((sum, one) => sum + one);
  return [mean((p) => p % width), mean((p) => Math.floor(p / width))];
}

Deno.test("in a pan, an earlier pose stays within 2 pixels of its place in the scenery", async () => {
  const scene = drawScene({ count: 16, pan: 0.6, inset: 1.6 }), step = 0.6 * 320 / 15;
  const frames = await trailOf(scene, { trail: "all", trailOnly: true, poseFrames: [5], shadows: "drop" });
  const cover = scene.cover([5]);
  for (let now = 8; now < 16; now++) {
    const [x, y] = centreOf(scene.width, cover.map((share, p) => p % scene.width >= step * now ? share : 0));
    const [u, v] = centreOf(320, [...frames[now].data.filter((_, i) => i % 4 === 3)]);
    assert(Math.hypot(u + step * now - x, v - y) < 2, `frame ${now}: ${u + step * now - x}, ${v - y}`);
  }
});

Deno.test("each picture is its own frame, with the subject in front of a pose that fades and goes", async () => {
  const scene = drawScene({ width: 240, height: 135, count: 24, leap: 0, size: 0.5 });
  const frames = await trailOf(scene, { trail: "12f", poseFrames: [3], poseSilhouette: 1, poseColour: "lime" });
  const pose = scene.cover([3]),
    all = [...pose.keys()],
    changed = (now, among) => {
      const errors = all.filter(among).map((p) => errorAt(frames[now], scene.frames[now], p));
      return errors.reduce((sum, error) => sum + error) / errors.length;
    };
  assert.equal(frames.length, 24);
  for (const now of [0, 3, 16, 23]) assert.deepEqual(frames[now].data, scene.frames[now].data, `frame ${now}`);
  const [early, late] = [9, 14].map((now) => changed(now, (p) => pose[p] === 1));
  assert(early > 90 && late > 10 && late < early / 2, `${early}, ${late}`);
  assert.equal(changed(9, (p) => p % 240 > 110), 0);
  const live = scene.cover([4]), isInside = (p) => [0, -1, 1, -240, 240].every((step) => live[p + step] === 1);
  assert(changed(4, (p) => pose[p] === 1 && isInside(p)) < 12);
});

Deno.test("a subject that comes back the way it went leaves a trail again", async () => {
  const scene = drawScene({ width: 240, height: 135, count: 30, progress: (time) => 1 - Math.abs(2 * time - 1) });
  const frames = await trailOf(scene, { trail: "6f", trailOnly: true });
  for (let now = 4; now < 30; now++) {
    assert(frames[now].data.filter((alpha, i) => i % 4 === 3 && alpha > 100).length > 100, `frame ${now}`);
  }
});

Deno.test("chapters show every frame once, look back by the trail's length, and stop at cuts", () => {
  for (const [total, length] of [[1000, 21], [121, 1], [700, 90], [400, Infinity]]) {
    const chapters = chaptersOf([0, 50], total, length);
    assert.deepEqual(chapters.map(({ start }) => start), [0, ...chapters.slice(0, -1).map(({ end }) => end)]);
    assert.equal(chapters.at(-1).end, total);
    for (const { first, start, end } of chapters) {
      assert.equal(first, start === 0 || start === 50 ? start : start - length);
      assert(end - first <= Math.max(120, 3 * length));
    }
  }
});
