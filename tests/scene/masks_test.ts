// Masks out and in, pointing, and the steps that a plug-in can replace.
import assert from "node:assert/strict";
import { byColour } from "../../examples/colour_detector.ts";
import { reconciled } from "../../lib/scene/matte/reconcile.ts";
import { createFrame, defineDetector, defineMatte, InputError, PluginError, resize, UsageError } from "../../mod.ts";
import { agreement, maskOverlap, strobe } from "./judge.ts";
import { BLUE_KIT, drawScene, figure } from "./scenes.ts";

const scene = drawScene({ count: 10 }), { width, height } = scene;
const maskFrame = (cover, name, white = 255) => ({
  ...createFrame({ width, height, channels: 1, type: "u8" }, { name }),
  data: Uint8Array.from(cover, (share) => white * (white === 255 ? share : Math.round(share))),
});

Deno.test("masks lie in their own frames, leave the shadow out, and are black without a subject", async () => {
  const options = { count: 10, shadow: true, leap: 0.1 }, still = drawScene(options), frames = [...still.frames];
  frames[9] = drawScene({ ...options, shadow: false, empty: true }).frames[9];
  const { masks } = await strobe({ frames }, {}, ["masks"]);
  assert.deepEqual(masks.map(({ frame }) => frame), [0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
  for (const frame of [1, 5]) assert(maskOverlap(masks[frame].picture(), still.cover([frame])) > 0.88);
  assert(masks[9].picture().data.every((level) => level === 0));
  const named = await strobe(still, { poseFrames: [2, 7] }, ["masks"]);
  assert.deepEqual(named.masks.map(({ frame }) => frame), [2, 7]);
});

Deno.test("a repainted mask replaces marey's own for its frame alone, at any size and as a label", async () => {
  const poseFrames = [2, 7],
    cover = scene.cover([7]),
    rows = [...cover.keys()].filter((p) => cover[p] > 0).map((p) => Math.floor(p / width));
  const waist = (rows[0] + rows.at(-1)) / 2, upper = cover.map((share, p) => p / width < waist ? share : 0);
  for (
    const mask of [maskFrame(upper, "m/00007.png"), maskFrame(upper, "7.png", 1), {
      ...resize(maskFrame(upper), { width: 640, height: 360 }),
      meta: { name: "7.png" },
    }]
  ) {
    const { picture, masks } = await strobe(scene, { poseFrames, masks: [mask] }, ["masks"]), other = scene.cover([2]);
    assert(agreement(picture, scene.truth(), (p) => cover[p] > 0.9 && p / width > waist + 5) > 99);
    assert(agreement(picture, scene.truth(poseFrames), (p) => upper[p] > 0.99 || other[p] > 0.99) > 99);
    assert(maskOverlap(masks[1].picture(), upper) > 0.93);
  }
});

Deno.test("masks for every frame need no detector, and wrong ones are refused by name", async () => {
  const detector = defineDetector({ name: "never", detect: () => assert.fail("it was asked") });
  const masks = scene.frames.map((_, frame) => maskFrame(scene.cover([frame])));
  const { picture, report: { poses } } = await strobe(scene, { masks, detector });
  assert(poses.length >= 5 && agreement(picture, scene.truth(poses), () => true) > 99.8);
  const square = createFrame({ width: 50, height: 50, channels: 1, type: "u8" }, { name: "3.png" });
  await assert.rejects(strobe(scene, { masks: [square], poseFrames: [3] }), /3\.png: expected the frames' proportions/);
  await assert.rejects(
    strobe(scene, { masks: [maskFrame(scene.cover([1]), "40.png")] }),
    /expected masks for frames from 0 to 9/,
  );
});

/** A second runner, in blue, who goes the other way along the top. */
const blueAt = (index) => figure(290 - 13 * index, 45, 62, index, BLUE_KIT);
const pair = drawScene({ count: 20, leap: 0, extras: blueAt });

for (const detector of ["difference", "motion"]) {
  Deno.test(`--subject and --not-subject choose between two runners, with the detector ${detector}`, async () => {
    const isBlue = async (options) => {
      const { report: { poseBoxes } } = await strobe(pair, { detector, poseFrames: [2, 10, 17], ...options });
      return poseBoxes.map(({ y, height }) => y + height < 90 ? "blue" : y > 80 ? "red" : "both").join();
    };
    assert.equal(await isBlue({ subject: "226/36@5" }), "blue,blue,blue");
    assert.equal(await isBlue({ notSubject: [{ x: 226, y: 36, frame: 5 }] }), "red,red,red");
  });
}

Deno.test("a place that is not on anything, or not in the clip, is refused", async () => {
  await assert.rejects(
    strobe(scene, { subject: "300/10@2" }),
    (error) => error instanceof InputError && /--subject: nothing moves/.test(error.message),
  );
  await assert.rejects(strobe(scene, { subject: "30/100@12" }), /--subject: expected a frame from 0 to 9/);
  await assert.rejects(strobe(scene, { subject: "900/100@2" }), /--subject: expected a place in the 320x180 frame/);
  await assert.rejects(
    strobe(scene, { subject: "30,100" }),
    (error) => error instanceof UsageError && /X\/Y@FRAME/.test(error.message),
  );
});

Deno.test("the example of a detector, under 40 lines, follows everything of a colour", async () => {
  assert(Deno.readTextFileSync(new URL("../../examples/colour_detector.ts", import.meta.url)).split("\n").length < 40);
  const { picture, report: { poses } } = await strobe(pair, { detector: byColour, set: { colour: "285adc" } });
  const blue = drawScene({ count: 20, empty: true, extras: blueAt });
  assert(poses.length >= 5);
  for (const pose of poses) {
    const [x, y] = blueAt(pose)[4], chest = (p) => Math.hypot(p % width - x - 1, Math.floor(p / width) - y + 8) < 4;
    assert.equal(agreement(picture, blue.frames[pose], chest), 100);
  }
  const red = pair.cover(poses);
  assert(agreement(picture, pair.truth(), (p) => red[p] > 0.99) > 90);
});

Deno.test("a matte's mask is the one that is cut with and written, and a faulty step is blamed", async () => {
  const matte = defineMatte({
    name: "top",
    refine: ({ frame, mask }) => mask.map((cover, p) => p < frame.width * frame.height / 2 ? cover : 0),
  });
  const plain = await strobe(scene, { poseFrames: [4] }),
    { report, masks } = await strobe(scene, { poseFrames: [4], matte }, ["masks"]);
  const [{ y, height: tall }] = report.poseBoxes, { data } = masks[0].picture();
  assert(Math.abs(tall - plain.report.poseBoxes[0].height / 2) <= 2);
  assert.equal(Math.floor(data.findLastIndex(Boolean) / width), y + tall - 1);
  const blamed = (name) => (error) => error instanceof PluginError && error.message.includes(`"${name}"`);
  await assert.rejects(
    strobe(scene, { matte: defineMatte({ name: "short", refine: () => new Uint8Array(3) }) }),
    blamed("short"),
  );
  await assert.rejects(
    strobe(scene, { detector: defineDetector({ name: "none", detect: () => ({ masks: [] }) }) }),
    blamed("none"),
  );
});

Deno.test("a model has its way along the outline, and is overruled about large things", () => {
  const grid = { width: 120, height: 100 };
  const boxes = (...all) =>
    Uint8Array.from(
      { length: 12000 },
      (_, p) =>
        all.some(([x, y, w, h]) => p % 120 >= x && p % 120 < x + w && p / 120 >= y && p / 120 < y + h) ? 255 : 0,
    );
  const own = boxes([30, 20, 30, 60]), finer = boxes([32, 19, 27, 60], [59, 40, 9, 2]);
  assert.deepEqual(reconciled(own, finer, grid), finer);
  assert.equal(
    reconciled(own, boxes([30, 20, 30, 60], [60, 10, 55, 80]), grid)[50 * 120 + 100],
    0,
    "a wall that it touches",
  );
  assert.equal(reconciled(own, boxes([30, 20, 30, 60], [90, 10, 9, 9]), grid)[14 * 120 + 94], 0, "something apart");
  assert.equal(reconciled(own, boxes([30, 20, 30, 30]), grid)[70 * 120 + 45], 255, "a half that was missed");
  assert.deepEqual(reconciled(own, boxes([80, 20, 30, 60]), grid), own);
});
