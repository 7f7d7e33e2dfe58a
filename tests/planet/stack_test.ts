import assert from "node:assert/strict";
import { createFrame } from "../../lib/core/frame.ts";
import { convertFrame } from "../../lib/core/pixel_format.ts";
import { alignColours, plotQuality, stackPlanet, waveletSharpen } from "../../lib/planet/mod.ts";
import { chooseByRegion, countToKeep } from "../../lib/planet/stack/choose.ts";
import { drawFrame } from "../support/frames.ts";
import { capture, score, shoot, torn } from "./simulate.ts";

const faultsOf = ({ frames }) =>
  Object.fromEntries(frames.filter(({ fault }) => fault).map((one) => [one.index, one.fault]));

function assertAtLeast(got, least) {
  assert(got >= least, `expected at least ${least.toFixed(1)} dB, got ${got.toFixed(1)}`);
}

/** The score of the frame that the stack ranks first. */
function bestFrameScore(stack, { frames, truths }) {
  const { index } = stack.frames.filter(({ fault }) => !fault).reduce((a, b) => b.quality > a.quality ? b : a);
  return score(frames[index], truths[index]);
}

const CAPTURES = {
  "usual seeing": {},
  "rough seeing": { warp: 1.6, seeing: [0.8, 3], noise: 0.03, seed: 2 },
  "a faint planet in a bright sky": { gain: 0.12, sky: 0.2, noise: 0.008, type: "u16", seed: 3 },
  "rings": { subject: "ringed", width: 96, seed: 4 },
  "colour": { channels: 3, count: 24, seed: 5 },
};

for (const [name, options] of Object.entries(CAPTURES)) {
  Deno.test(`a stack is far closer to the truth than its best frame: ${name}`, async () => {
    const made = capture(options), stack = await stackPlanet(made.frames), { picture } = stack;
    assert.deepEqual([stack.target, faultsOf(stack), picture.type], ["planet", {}, "u16"]);
    assert.deepEqual([picture.width, picture.channels], [made.frames[0].width, made.frames[0].channels]);
    assertAtLeast(score(picture, options), bestFrameScore(stack, made) + 3);
  });
}

Deno.test("a mosaic is stacked in colour, by its own pattern or a given one", async () => {
  const { frames } = capture({ bayer: "GRBG", count: 16 }), { picture } = await stackPlanet(frames);
  const full = await stackPlanet(capture({ channels: 3, count: 16 }).frames);
  assertAtLeast(score(picture), score(full.picture) - 1.5);
  const bare = frames.map((frame) => ({ ...frame, meta: {} }));
  assert.deepEqual((await stackPlanet(bare, { debayer: "GRBG" })).picture, picture);
  assert.equal((await stackPlanet(frames.slice(0, 3), { debayer: "none" })).picture.channels, 1);
});

Deno.test("a mosaic that the file does not declare is recognised, also as three equal colours", async () => {
  for (const [bayer, subject] of [["RGGB", "globe"], ["GRBG", "surface"], ["GBRG", "ringed"], ["BGGR", "globe"]]) {
    const declared = shoot({ bayer, subject, blur: 1, noise: 0.01 }), warnings = [];
    const bare = convertFrame({ ...declared, meta: {} }, { channels: bayer === "BGGR" ? 3 : 1 });
    const { picture } = await stackPlanet([bare], { onWarning: (text) => warnings.push(text) });
    assert.deepEqual(picture, (await stackPlanet([declared])).picture);
    assert.match(warnings.join(), new RegExp(`taken for a mosaic, ${bayer}`));
  }
  const striped = drawFrame(shoot(), (_x, y) => y % 2 ? 0.4 : 0.5);
  assert.equal((await stackPlanet([striped])).picture.channels, 1);
});

Deno.test("a surface is recognised and followed as it drifts, and each side keeps its own sharp frames", async () => {
  const each = (index, { x }) => ({ x: x + 1.5 * index, blur: index % 2 ? 0.3 : 2, rightBlur: index % 2 ? 2 : 0.3 });
  const { frames, truths } = capture({
    subject: "surface",
    width: 176,
    height: 96,
    count: 24,
    jitter: 1,
    warp: 0.5,
    each,
  });
  const stack = await stackPlanet(frames, { best: 8 });
  assert.deepEqual([stack.target, faultsOf(stack), stack.kept], ["surface", {}, 8]);
  for (const { index, centre } of stack.frames) {
    assert(Math.abs(centre.x - stack.frames[0].centre.x - (truths[index].x - truths[0].x)) < 2, `frame ${index}`);
  }
  // A frame that is chosen whole has one side blurred, even with no noise and no warp.
  const whole = score(shoot({ ...truths[0], x: 87.5, y: 47.5, noise: 0, warp: 0 }), { subject: "surface", margin: 20 });
  const near = truths.slice(11, 14).map(({ x, y }) => score(stack.picture, { subject: "surface", x, y, margin: 20 }));
  assertAtLeast(Math.max(...near), whole + 5);
});

Deno.test("faulty frames are left out with their reasons, and leave no trace", async () => {
  const changes = { 3: { gain: 0 }, 8: { x: 70, blur: 0 }, 13: { gain: 0.3 } };
  const { frames } = capture({ count: 24, each: (index) => changes[index] });
  frames[17] = torn(frames[17]);
  frames[20] = createFrame(frames[20]);
  const stack = await stackPlanet(frames, { best: "100%", float: true });
  assert.deepEqual(faultsOf(stack), { 3: "empty", 8: "clipped", 13: "dim", 17: "torn", 20: "empty" });
  assert(stack.picture.data.every(Number.isFinite) && stack.frames.every(({ quality }) => Number.isFinite(quality)));
  const sound = await stackPlanet(frames.filter((_, i) => !stack.frames[i].fault), { best: "100%", float: true });
  assert(stack.picture.data.every((value, i) => Math.abs(value - sound.picture.data[i]) < 0.01));
});

Deno.test("a planet that drifts out of view is stacked whole, at the frames' size", async () => {
  const { frames, truths } = capture({ width: 112, each: (index) => ({ x: 32 + 3 * index }) });
  const stack = await stackPlanet(frames);
  assert.deepEqual([stack.target, stack.picture.width, stack.picture.height], ["planet", 112, 72]);
  for (const { index, fault } of stack.frames) {
    if (truths[index].x > 92) assert.match(fault, /clipped|empty/);
    if (truths[index].x < 80) assert.equal(fault, undefined);
  }
  const still = truths.filter((_, index) => !stack.frames[index].fault).map((truth) => shoot({ ...truth, x: 55 }));
  assertAtLeast(score(stack.picture), score((await stackPlanet(still)).picture) - 0.3);
});

Deno.test("the sky that no frame of an off-centre planet shows is even, and has the sky's colour", async () => {
  const frames = [1, 2, 3].map((seed) => shoot({ seed, width: 120, x: 30, channels: 3, sky: 0.1, noise: 0.02 }));
  const { data } = (await stackPlanet(frames, { float: true })).picture;
  const beyond = new Set(data.filter((_, i) => i % 3 === 1 && i / 3 % 120 < 25));
  assert(beyond.size === 1 && Math.abs([...beyond][0] - 0.1) < 0.005);
});

Deno.test("one frame, tiny frames and even frames give a picture; black ones give the reason", async () => {
  assertAtLeast(score((await stackPlanet([shoot({ type: "u16" })])).picture), 60);
  for (const [width, height] of [[1, 1], [2, 7], [40, 3], [33, 33]]) {
    const even = drawFrame({ width, height, channels: 1 }, () => 0.4);
    const { picture } = await stackPlanet([even, even], { sharpen: 1, onWarning() {} });
    assert.deepEqual(new Set(picture.data), new Set([102 * 257]));
  }
  const black = createFrame({ width: 40, height: 40, channels: 1, type: "u8" });
  await assert.rejects(stackPlanet([black, black], { onWarning() {} }), /all are faulty \(2 empty\)/);
  await assert.rejects(stackPlanet([]), /at least one frame/);
  await assert.rejects(stackPlanet([black], { best: "120%" }), /a share such as 15%/);
  await assert.rejects(stackPlanet([black], { bets: 3 }), /no parameter "bets".*best/);
});

Deno.test("floats that hold NaN stack to numbers", async () => {
  const { frames } = capture({ type: "f32", count: 12 }), clean = score((await stackPlanet(frames)).picture);
  frames.forEach(({ data }, index) => data[36 * 80 + 30 + index] = data[0] = NaN);
  const { picture } = await stackPlanet(frames, { float: true });
  assert(picture.data.every(Number.isFinite));
  assertAtLeast(score(picture), clean - 0.2);
});

Deno.test("a dark and a flat take the camera's pattern out of the stack", async () => {
  const { frames } = capture({ type: "f32", count: 20, jitter: 0.5 }), shape = frames[0];
  const dark = drawFrame(shape, (x) => x % 7 ? 0.02 : 0.15), flat = drawFrame(shape, (_x, y) => y % 12 < 6 ? 0.4 : 0.6);
  const marred = frames.map(({ data }) =>
    drawFrame(shape, (_x, _y, _c, i) => 2 * flat.data[i] * data[i] + dark.data[i])
  );
  const clean = score((await stackPlanet(frames)).picture);
  assertAtLeast(score((await stackPlanet(marred, { dark, flat })).picture), clean - 0.1);
  await assert.rejects(stackPlanet(frames, { dark: shoot({ width: 9 }) }), /a dark of 80x72 like the frames, got 9x72/);
});

Deno.test("drizzle gives a finer grid with no holes", async () => {
  const { frames } = capture({ count: 20, seeing: [0, 0.5], warp: 0.3 });
  for (const drizzle of [1.5, 2]) {
    const { picture } = await stackPlanet(frames, { drizzle });
    assert.deepEqual([picture.width, picture.height], [80 * drizzle, 72 * drizzle]);
    assertAtLeast(score(picture, { scale: drizzle }), 36);
  }
});

Deno.test("colours that the air has spread are moved back together", () => {
  const spread = shoot({ channels: 3, type: "u16", fringe: 2.6 });
  assert(score(spread) < 28);
  assertAtLeast(score(alignColours(spread)), 45);
});

Deno.test("wavelets bring a blurred picture closer to the truth, and add no colour", () => {
  const soft = shoot({ type: "u16", blur: 1.5, subject: "surface" }), truth = { subject: "surface" };
  assertAtLeast(score(waveletSharpen(soft, { strengths: 0.4 }), truth), score(soft, truth) + 3);
  assert.deepEqual(waveletSharpen(soft, { strengths: "0,0" }).data, soft.data);
  const colour = shoot({ channels: 3, type: "f32", blur: 1 }), { data } = waveletSharpen(colour);
  for (let i = 0; i < data.length; i += 3) {
    assert(Math.abs(data[i] - data[i + 2] - colour.data[i] + colour.data[i + 2]) < 1e-5);
  }
});

Deno.test("the plain kernels, and too little memory to keep the flows, give the same stack", async () => {
  const { frames } = capture({ count: 6, width: 64, height: 64 });
  const simd = (await stackPlanet(frames)).picture;
  assert.deepEqual((await stackPlanet(frames, { kernels: "plain" })).picture, simd);
  assert.deepEqual((await stackPlanet(frames, { memory: "8k" })).picture, simd);
});

Deno.test("each region keeps exactly the count asked for, even among ties", () => {
  assert.deepEqual(
    [[undefined, 1000], [undefined, 30], [undefined, 1], [{ count: 50 }, 20], [{ share: 0.001 }, 20]]
      .map((given) => countToKeep(...given)),
    [150, 12, 1, 20, 1],
  );
  const sharpness = [[1, 5], [3, 5], [2, 5]].map((values) => ({
    width: 2,
    height: 1,
    data: Float32Array.from(values),
  }));
  assert.deepEqual(chooseByRegion(sharpness, 2).map(({ data }) => [...data]), [[0, 1], [1, 1], [1, 0]]);
});

Deno.test("the plot marks faulty frames where they lie, and copes with a single frame", () => {
  const frames = [3, 1, 0, 2, 5].map((quality, index) => ({ index, quality, fault: quality ? undefined : "torn" }));
  const redColumns = ({ width, data }) =>
    Array.from({ length: width }, (_, x) => x).filter((x) =>
      data[3 * (420 * width + x)] > data[3 * (420 * width + x) + 1] + 100
    );
  assert.deepEqual(redColumns(plotQuality({ frames, kept: 2 })), [498]);
  assert.deepEqual(redColumns(plotQuality({ frames: frames.slice(0, 1), kept: 1 })), []);
});
