import assert from "node:assert/strict";
import { chronoResult, chronoVideo, crop, UsageError } from "../../mod.ts";
import { grey } from "../../testing.ts";
import { fc, forAll, noiseFrame, shapes } from "../support/frames.ts";

const OPTIONS = { threads: 1, mode: "lighter", shake: "3/4", shakeAnchors: "12/10 20/14" };

/** Views of one scene, in which its content has moved by the given offsets. */
function shaken(scene, offsets) {
  return offsets.map(([x, y]) => crop(scene, { x: 6 - x, y: 6 - y, width: 32, height: 24 }));
}

const sceneOf = (format = {}) => noiseFrame({ ...format, width: 44, height: 36 });

Deno.test("shifted views of a scene are cropped to the part that they share", () => {
  const shift = fc.integer({ min: -3, max: 3 });
  return forAll([shapes(), fc.array(fc.tuple(shift, shift), { maxLength: 5 })], async (format, moves) => {
    const scene = sceneOf(format), offsets = [[0, 0], ...moves];
    const { picture, report } = await chronoResult(shaken(scene, offsets), OPTIONS);
    assert.deepEqual(report.shake.offsets, offsets.map(([x, y]) => ({ x, y })));
    const xs = offsets.map(([x]) => x), ys = offsets.map(([, y]) => y), x = Math.min(...xs), y = Math.min(...ys);
    const shared = { x: 6 - x, y: 6 - y, width: 32 - Math.max(...xs) + x, height: 24 - Math.max(...ys) + y };
    assert.deepEqual(picture.data, crop(scene, shared).data);
    assert.deepEqual(report.warnings, []);
  });
});

Deno.test("a tie goes to the least y, then the least x", async () => {
  const spots = (...at) =>
    grey([0, 1, 2, 3, 4].map((y) => [0, 1, 2, 3, 4].map((x) => at.includes(`${x}/${y}`) ? 9 : 0)));
  const options = { ...OPTIONS, shake: "0/2", shakeAnchors: [{ x: 2, y: 2 }], onWarning() {} };
  const { report } = await chronoResult([spots("2/2"), spots("2/2", "1/3", "3/1", "2/1")], options);
  assert.deepEqual(report.shake.offsets[1], { x: 0, y: -1 });
});

Deno.test("a match on the edge of the search area is a warning", async () => {
  const frames = shaken(sceneOf(), [[0, 0], [1, 1], [4, 0], [0, -4]]);
  const { report } = await chronoResult(frames, { ...OPTIONS, threads: 2, shakeThreads: 1, onWarning() {} });
  assert.equal(report.warnings.length, 1);
  assert.match(report.warnings[0], /^in frame 2 and 1 more, the best match lies on the edge.* radius of 4$/);
});

Deno.test("an anchor too near the edge is refused with the allowed range", async () => {
  const frames = shaken(sceneOf(), [[0, 0], [1, 1]]);
  for (const shakeAnchors of ["6/10", "25/10", "12/6", "12/17", "-1/10"]) {
    await assert.rejects(chronoResult(frames, { ...OPTIONS, shakeAnchors }), /x from 7 to 24 and y from 7 to 16/);
  }
  const { report } = await chronoResult(frames, { ...OPTIONS, shakeAnchors: "7/7 24/16" });
  assert.deepEqual(report.shake.offsets[1], { x: 1, y: 1 });
  await assert.rejects(chronoResult(frames, { ...OPTIONS, shake: "8/4" }), /add up to 11 at most/);
});

Deno.test("the radii and the anchors come together", async () => {
  for (const missing of ["shake", "shakeAnchors"]) {
    await assert.rejects(chronoResult([grey([[1]])], { ...OPTIONS, [missing]: undefined }), UsageError);
  }
});

Deno.test("every picture of a video from a stream has the crop of the whole clip", async () => {
  const scene = sceneOf(), stream = shaken(scene, [[0, 0], [2, 0], [0, -1]]).values();
  const pictures = await Array.fromAsync(chronoVideo(stream, { ...OPTIONS, videoIn: "0/1/." }));
  const { data } = crop(scene, { x: 6, y: 7, width: 30, height: 23 });
  assert.deepEqual(pictures.map((picture) => picture.data), [data, data, data]);
});
