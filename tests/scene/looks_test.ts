import assert from "node:assert/strict";
import { halftone } from "../../examples/halftone_effect.ts";
import { withoutSpecks } from "../../lib/scene/looks/specks.ts";
import { chronoResult, composite, createFrame, definePoseEffect, PluginError, UsageError } from "../../mod.ts";
import { agreement, strobe } from "./judge.ts";
import { drawScene, errorAt } from "./scenes.ts";

const SMALL = { width: 240, height: 135 }, run = drawScene({ ...SMALL, count: 9 }), poseFrames = [0, 4, 8];
const within = (scene, poses) => {
  const cover = scene.cover(poses);
  return [...cover.keys()].filter((p) => [0, -1, 1, -scene.width, scene.width].every((step) => cover[p + step] > 0.99));
};
const colourAt = ({ data, channels }, p) => [...data.subarray(p * channels, p * channels + 3)];
const shareOf = (items, holds) => items.filter(holds).length / items.length;

function assertFlattens({ picture, layers }) {
  const flat = layers.slice(1).reduce(
    (below, { frame, x, y, opacity }) =>
      composite(below, { overlay: frame, x, y, compose: "dissolve", args: [opacity, 1] }),
    layers[0].frame,
  );
  for (let p = 0; p < picture.width * picture.height; p++) assert(errorAt(flat, picture, p) <= 1, `pixel ${p}`);
}

/** A ball that is thrown so fast that it moves by more than its own width in a frame. */
const RADIUS = 8, ballAt = (time) => [24 + 19.2 * time, 105 - 70 * (1 - (time / 5 - 1) ** 2)];
const thrown = drawScene({
  ...SMALL,
  count: 11,
  empty: true,
  extras: (index) => [[...ballAt(index), ballAt(index)[0] + 0.01, ballAt(index)[1], RADIUS, [240, 30, 30]]],
});

async function smearOfBall(options) {
  const result = await strobe(thrown, { poseFrames: [0, 10], smearStrength: 1, ...options }, ["layers"]);
  const { frame, x, y } = result.layers.find(({ name }) => name === "Smear");
  assertFlattens(result);
  return (u, v) => {
    const column = Math.round(u) - x, row = Math.round(v) - y;
    const isInside = column >= 0 && row >= 0 && column < frame.width && row < frame.height;
    return isInside ? frame.data[4 * (row * frame.width + column) + 3] / 255 : 0;
  };
}

Deno.test("a streak has no gaps or steps and stays on the true path, though the ball moves by its width a frame", async () => {
  const alphaAt = await smearOfBall({ smear: "streak" });
  const times = Array.from({ length: 401 }, (_, k) => k / 40), path = times.map(ballAt);
  for (const time of times.filter((time) => time >= 0.5 && time <= 9.5)) {
    const [x, y] = ballAt(time), slope = (ballAt(time + 0.01)[1] - y) / 0.192, length = Math.hypot(1, slope);
    const offsets = Array.from({ length: 57 }, (_, k) => k / 2 - 14);
    const across = offsets.map((offset) => alphaAt(x - offset * slope / length, y + offset / length));
    const total = across.reduce((sum, alpha) => sum + alpha);
    const middle = across.reduce((sum, alpha, k) => sum + alpha * offsets[k], 0) / total;
    assert(alphaAt(x, y) > 0.95, `a gap at ${time}`);
    assert(Math.abs(middle) < 1, `${middle} pixels off at ${time}`);
    assert(Math.abs(total / 2 - 2 * RADIUS) < 2.5, `${total / 2} pixels wide at ${time}`);
  }
  for (let y = 0; y < thrown.height; y++) {
    for (let x = 0; x < thrown.width; x++) {
      assert(alphaAt(x, y) < 0.1 || path.some(([u, v]) => Math.hypot(u - x, v - y) < RADIUS + 3), `${x}/${y}`);
    }
  }
});

Deno.test("clones are copies with gaps between them, and a smear has its strength and length", async () => {
  const clones = await smearOfBall({ smear: "clones", smearStrength: 0.5 });
  for (let frame = 1; frame < 10; frame++) assert(Math.abs(clones(...ballAt(frame)) - 0.5) < 0.02, `frame ${frame}`);
  assert(clones(...ballAt(1.5)) < 0.05);
  const short = await smearOfBall({ smear: "streak", smearLength: 0.5 });
  assert(short(...ballAt(3.5)) === 0 && short(...ballAt(6)) < short(...ballAt(9)) && short(...ballAt(9)) > 0.8);
});

Deno.test("an effect runs from the first pose to the last and spares the focus, and the plate takes operators", async () => {
  const looks = { poseSilhouette: 1, poseColour: "red..blue", plateEffects: "greyscale | modulate brightness=0.5" };
  const result = await strobe(run, { poseFrames, focus: 4, ...looks }, ["layers"]), { picture } = result;
  for (const [pose, colour] of [[0, "255,0,0"], [8, "0,0,255"]]) {
    assert(shareOf(within(run, [pose]), (p) => `${colourAt(picture, p)}` === colour) > 0.95, colour);
  }
  const focus = new Set(within(run, [4]));
  assert(agreement(picture, run.truth([4]), (p) => focus.has(p)) > 98);
  const corner = 5 * run.width + 5, [red, green, blue] = colourAt(picture, corner);
  assert(red === green && green === blue && Math.abs(green - colourAt(run.truth(), corner)[1] / 2) < 12);
  assertFlattens(result);
});

Deno.test("saturation, tint, blur, outline and a blend mode each do what they say", async () => {
  const first = within(run, [0]), last = within(run, [8]), truth = run.truth(poseFrames), plate = run.truth();
  const made = async (looks) => (await strobe(run, { poseFrames, ...looks })).picture;
  const spread = (colour) => Math.max(...colour) - Math.min(...colour);
  const lined = await made({ poseSaturation: "0..1", poseOutline: "6..0", poseColour: "lime" });
  const cover = run.cover([0]), ring = [...cover.keys()].filter((p) => cover[p] === 0 && cover[p + 2] === 1);
  assert(shareOf(first, (p) => spread(colourAt(lined, p)) < 8) > 0.95);
  assert(shareOf(ring, (p) => colourAt(lined, p)[1] > 200 && colourAt(lined, p)[0] < 80) > 0.9);
  assert(shareOf(last, (p) => errorAt(lined, truth, p) < 16) > 0.97);
  const tinted = await made({ poseTint: "0..1", poseColour: "lime", poseBlur: "6..0" });
  assert(shareOf(first, (p) => errorAt(tinted, truth, p) > 16) > 0.6);
  assert(shareOf(last, (p) => colourAt(tinted, p)[1] > colourAt(tinted, p)[0] + 40) > 0.97);
  const multiplied = await made({ poseBlend: "multiply" }),
    product = (p) => colourAt(truth, p)[0] * colourAt(plate, p)[0];
  assert(shareOf(last, (p) => Math.abs(colourAt(multiplied, p)[0] - product(p) / 255) < 10) > 0.95);
});

Deno.test("the example effect, of under 20 lines, dissolves the first pose and leaves the last", async () => {
  const { picture } = await strobe(run, { poseFrames, effect: halftone, set: { cover: "0.4..1" } });
  const left = (pose) =>
    shareOf(within(run, [pose]), ((truth) => (p) => errorAt(picture, truth, p) < 16)(run.truth([pose])));
  assert(left(0) < 0.4 && left(4) > left(0) && left(8) > 0.97, String(poseFrames.map(left)));
  assert(Deno.readTextFileSync(new URL("../../examples/halftone_effect.ts", import.meta.url)).split("\n").length < 20);
});

Deno.test("looks that cannot be made are refused by name", async () => {
  const refuses = (looks, kind, words) =>
    assert.rejects(strobe(run, looks), (error) => error instanceof kind && words.test(error.message));
  await refuses({ smear: "streak", layout: "row" }, UsageError, /cannot go with --layout row/);
  await refuses({ plateEffects: "grayscal" }, UsageError, /did you mean/);
  await refuses({ poseTint: "0..2" }, UsageError, /pose-?tint/i);
  const shrinking = definePoseEffect({ name: "tiny", apply: ({ frame }) => createFrame({ ...frame, width: 1 }) });
  await refuses({ effect: shrinking }, PluginError, /tiny.*pose's size/);
});

Deno.test("a row sets whole poses side by side on the ground, and a leap stays above it among its scenery", async () => {
  for (const backdrop of ["scene", "plain"]) {
    const result = await strobe(run, { poseFrames, layout: "row", backdrop, times: true }, ["layers"]);
    const { picture, report: { poseBoxes } } = result, feet = poseBoxes.map(({ y, height }) => y + height);
    poseBoxes.slice(1).forEach(({ x }, i) => assert(x > poseBoxes[i].x + poseBoxes[i].width));
    assert(
      backdrop === "plain" ? new Set(feet).size === 1 : Math.abs(feet[0] - feet[2]) <= 3 && feet[1] < feet[0] - 25,
      `${feet}`,
    );
    assertShowsPoses(picture, poseBoxes);
    assertFlattens(result);
  }
});

/** Each box holds its frame's body, give or take a pixel. */
function assertShowsPoses(picture, poseBoxes) {
  for (const { frame, x, y } of poseBoxes) {
    const truth = run.truth([frame]), cover = run.cover([frame]), all = [...cover.keys()].filter((p) => cover[p] > 0.5);
    const left = Math.min(...all.map((p) => p % run.width)),
      top = Math.floor(all[0] / run.width),
      body = within(run, [frame]);
    const fits = [0, 1, 2].flatMap((right) =>
      [0, 1, 2].map((down) =>
        shareOf(body, (p) => {
          const shown = colourAt(
            picture,
            (Math.floor(p / run.width) - top + y + down) * picture.width + p % run.width - left + x + right,
          );
          return colourAt(truth, p).every((own, c) => Math.abs(own - shown[c]) < 24);
        })
      )
    );
    assert(Math.max(...fits) > 0.97, `frame ${frame}: ${fits}`);
  }
}

Deno.test("a grid has a cell for each pose, with its time", async () => {
  const frames = run.frames.map((frame, index) => ({ ...frame, meta: { time: 3 + index / 25 } }));
  const result = await strobe({ frames }, { poseFrames, layout: "grid", columns: 2, times: true }, ["layers"]);
  const [a, b, c] = result.report.poseBoxes;
  assert(b.x > a.x + a.width && c.y > Math.max(a.y + a.height, b.y + b.height) && c.x < b.x);
  assert.deepEqual(result.layers.map(({ name }) => name).filter((name) => / s$/.test(name)), [
    "0.00 s",
    "0.16 s",
    "0.32 s",
  ]);
  assertShowsPoses(result.picture, [a, b, c]);
  assertFlattens(result);
});

Deno.test("a speck far from a body is dropped, but not a shoe beside it or a ball", () => {
  const frame = createFrame({ width: 200, height: 100, channels: 3, type: "u8" }), body = new Uint8Array(200 * 100);
  for (const [x, y, width, height] of [[40, 0, 20, 80], [45, 82, 8, 5], [20, 40, 10, 10], [190, 50, 3, 3]]) {
    for (let row = y; row < y + height; row++) body.fill(255, 200 * row + x, 200 * row + x + width);
  }
  assert.deepEqual(withoutSpecks({ frame, body, x: 0, y: 0 }).box, { x: 20, y: 0, width: 40, height: 87 });
});

Deno.test("--align subject gives a sharp subject before a streaked background", async () => {
  const stripes = [[230, 30, 30], [250, 250, 250], [20, 20, 90]];
  const wagon = (index) =>
    Array.from(
      { length: 9 },
      (_, k) => [40 + 7 * index + 6 * k, 50 + k % 2 * 5, 42 + 7 * index + 6 * k, 85 - k % 4 * 3, 4, stripes[k % 3]],
    );
  const scene = drawScene({ ...SMALL, count: 12, empty: true, extras: wagon }), [first] = scene.frames;
  const { picture } = await chronoResult(scene.frames, { mode: "mean", align: "subject", canvas: "first", threads: 1 });
  const inBox = (left, right, top, bottom) => (p) =>
    p % scene.width >= left && p % scene.width < right && p >= top * scene.width && p < bottom * scene.width;
  assert(agreement(picture, first, inBox(42, 88, 58, 74)) > 90);
  const ground = [...Array(scene.width * scene.height).keys()].filter(inBox(10, 120, 100, 125));
  const detail = (frame) =>
    ground.reduce((sum, p) => sum + Math.abs(colourAt(frame, p)[1] - colourAt(frame, p + 3)[1]), 0);
  assert(detail(picture) < 0.4 * detail(first));
});
