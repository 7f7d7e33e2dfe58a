// Strobes of a camera that follows its subject, on drawn scenes.
import assert from "node:assert/strict";
import { isOpaque } from "../../lib/core/pixel_format.ts";
import { filledPart } from "../../lib/scene/stitch/fill.ts";
import { createFrame, crop } from "../../mod.ts";
import { drawFrame } from "../support/frames.ts";
import { agreement, maskOverlap, strobe } from "./judge.ts";
import { drawScene } from "./scenes.ts";

Deno.test("a large subject that hardly moves is cut out whole, shown twice, and warned of", async () => {
  const scene = drawScene({ count: 16, size: 0.8, leap: 0, progress: (time) => 0.5 + 0.04 * time });
  const { report, masks, warnings } = await strobe(scene, { detector: "motion" }, ["masks"]);
  assert(report.poses.length <= 3 && report.poses[0] <= 2 && report.poses.at(-1) >= 13, String(report.poses));
  assert.match(warnings.join(), /poses overlap/);
  assert(maskOverlap(masks[8].picture(), scene.cover([8])) > 0.7);
});

Deno.test("a pan with flicker keeps the scene's tones from end to end, and its plate has no subject", async () => {
  const scene = drawScene({ count: 20, pan: 1.2, inset: 1.2, flicker: 0.08, tint: 0.03 }),
    { layers, picture } = await strobe(scene, {}, ["layers"]);
  const plate = layers[0].frame, area = { x: 0, y: 0, width: scene.width - 3, height: scene.height - 3 };
  assert(isOpaque(plate) && picture.channels === 3);
  const [shown, truth] = [plate, scene.truth()].map((frame) => crop(frame, area));
  assert(agreement(shown, truth, () => true) > 99);
  for (const x of [0, 300, area.width - 100]) {
    const [got, wanted] = [shown, truth].map((frame) => {
      const { data, channels } = crop(frame, { ...area, x, width: 100 });
      return [0, 1, 2].map((c) => data.reduce((sum, level, i) => sum + (i % channels === c ? level : 0), 0));
    });
    assert(got.every((sum, c) => Math.abs(sum / wanted[c] - 1) < 0.045), `${x}: ${got} ${wanted}`);
  }
});

Deno.test("a camera that climbs gives a full rectangle, unless the union is asked for", async () => {
  const tall = drawScene({ count: 16, width: 420, height: 260, size: 0.25, leap: 0, inset: 2 });
  const frames = tall.frames.map((frame, i) => crop(frame, { x: 8 * i, y: 110 - 2 * i, width: 280, height: 150 }));
  const { picture, report } = await strobe({ frames }, { detector: "motion" });
  assert(picture.channels === 3 && report.poses.length >= 3);
  for (const { x, y, width, height } of report.poseBoxes) {
    assert(height > 55 && x >= 0 && y >= 0 && x + width <= picture.width && y + height <= picture.height);
  }
  const union = (await strobe({ frames }, { detector: "motion", canvas: "union" })).picture;
  assert(Math.abs(union.width - 400) <= 2 && Math.abs(union.height - 180) <= 2 && union.data[3] === 0);
});

Deno.test("a hole is filled so that stripes go on, and nothing far from it changes", () => {
  const plate = createFrame({ width: 240, height: 160, channels: 4, type: "u8" }),
    area = { x: 0, y: 0, width: 240, height: 160 };
  const colourAt = (p) => Math.floor(p / 240 / 20) % 2 ? [200, 180, 60, 255] : [30, 90, 160, 255];
  const within = (p, margin) =>
    Math.abs(p % 240 - 150) < 30 + margin && Math.abs(Math.floor(p / 240) - 80) < 28 + margin;
  const truth = { ...plate, data: plate.data.map((_, i) => colourAt(i >> 2)[i & 3]) };
  plate.data.set(truth.data.map((level, i) => within(i >> 2, 0) ? 0 : level));
  const filled = filledPart(plate, area, 4);
  assert(isOpaque(filled) && agreement(filled, truth, (p) => within(p, 0)) > 97);
  assert(filled.data.every((level, i) => within(i >> 2, 8) || level === truth.data[i]));
});

Deno.test("a hole in a narrow sky is not filled with the rail beside a road that is as bright", () => {
  const area = { x: 0, y: 0, width: 240, height: 280 };
  const isDark = (y) => y >= 64 && y < 120, isHole = (_x, y) => y < 20;
  const plate = drawFrame(
    { ...area, channels: 4 },
    (x, y, c) => isHole(x, y) ? 0 : c === 3 ? 1 : isDark(y) ? 0.2 : 0.8,
  );
  const { data } = filledPart(plate, area, 4);
  assert(data.subarray(0, 240 * 20 * 4).every((level) => level > 190));
});
