import assert from "node:assert/strict";
import { chronoResult, InputError, open, save } from "../../mod.ts";
import { drawFrame } from "../support/frames.ts";
import { mareyOk, scratch } from "../support/programs.ts";
import { errorIn, HEIGHT, horizonAt, isGround, isTree, night, nightFrame, onStars, truthOf, WIDTH } from "./night.ts";

async function nightscape(frames, options, wanted) {
  const warnings = [], given = { mode: "nightscape", threads: 1, onWarning: (text) => warnings.push(text), ...options };
  return { ...await chronoResult(frames, given, wanted), warnings };
}

/** A star that touches the ground or the picture's edge is cut by it, and counts with the horizon. */
const isInOpenSky = (x, y) =>
  x > 3 && x < WIDTH - 4 && [-4, 0, 4].every((u) => !isGround(x + u, y + 4) && !isGround(x + u, y - 4));

/** One frame's brightness is off by 2.9 levels, and a stack of eight by 1. */
function assertSharp(picture, options, label = "") {
  const truth = truthOf(options), stars = onStars(truth);
  const limits = [
    ["stars", (x, y) => stars(x, y) && isInOpenSky(x, y), 3.5],
    ["sky", (x, y) => !isGround(x, y) && !stars(x, y), 1.4],
    ["ground", (x, y) => y > horizonAt(x), 1.4],
    ["tree", isTree, 2],
    ["horizon", (x, y) => Math.abs(y - horizonAt(x)) < 8, 2.1],
  ];
  for (const [name, picks, limit] of limits) {
    const error = errorIn(picture, truth, picks);
    assert(error < limit, `${label} ${name}: ${error}`);
  }
}

const FRAMES = night({ barrel: 0.08 });

Deno.test("stars, ground and twigs are sharp and clean, whether the stars rise or set", async () => {
  for (const options of [{ barrel: 0.08 }, { turn: -0.015, seed: 7 }, { turn: 0.003, seed: 11 }]) {
    const { picture, warnings } = await nightscape(night(options));
    assertSharp(picture, options, JSON.stringify(options));
    assert.deepEqual(warnings, []);
  }
});

Deno.test("it keeps 16 bits and floats, gains bits on request, and takes grey frames", async () => {
  for (const options of [{ type: "u16" }, { type: "f32" }, { type: "u16", channels: 1, noise: 3 }]) {
    const { picture } = await nightscape(night(options));
    assert.deepEqual([picture.type, picture.channels], [options.type, options.channels ?? 3]);
    assertSharp(picture, options, JSON.stringify(options));
  }
  const { picture } = await nightscape(FRAMES, { depth: 16 });
  assert(picture.data.some((value) => value % 257 !== 0));
  assertSharp(picture, { barrel: 0.08 });
});

Deno.test("a knock, an aircraft, hot pixels and the sensor's glow leave no trace", async () => {
  const fault = (x, y, c) => (x < 40 && y < 30 ? 30 : 0) + (c === 0 && x % 70 === 20 && y % 90 === 10 ? 150 : 0);
  const extra = (x, y, c, f) => fault(x, y, c) + (f === 2 && y === 60 ? 90 : 0);
  const dark = drawFrame({ width: WIDTH, height: HEIGHT }, (x, y, c) => fault(x, y, c) / 255);
  const { picture, report } = await nightscape(night({ extra, knock: (f) => f < 5 ? [0, 0] : [2, 3] }), { dark });
  assertSharp(picture);
  assert.deepEqual(report.nightscape.frames.map(({ groundMoved }) => +groundMoved), [0, 0, 0, 0, 0, 1, 1, 1]);
  assert(errorIn(picture, truthOf(), (_x, y) => y === 60) < 2);
});

Deno.test("a frame without stars is named, and still serves the ground", async () => {
  const { picture, report, warnings } = await nightscape(FRAMES.with(3, nightFrame(3, { stars: 0 })));
  assert.deepEqual(report.nightscape.unaligned, [3]);
  assert.match(warnings.join(), /1 of 8 frames match no others.*night-3/);
  assertSharp(picture, { barrel: 0.08 });
});

Deno.test("the layers are ground and sky under the mask, and flatten to the picture", async () => {
  const { picture, pictures: { blend }, layers: [ground, sky] } = await nightscape(FRAMES, {}, ["blend", "layers"]);
  assert.deepEqual([ground.name, ground.mask, sky.name, sky.mask], ["Ground", undefined, "Sky", blend]);
  const wrong = blend.data.filter((value, p) => value > 127 === isGround(p % WIDTH, Math.floor(p / WIDTH)));
  assert(wrong.length < 0.015 * blend.data.length, `${wrong.length}`);
  picture.data.forEach((value, i) => {
    const share = blend.data[Math.floor(i / 3)] / 255;
    assert(Math.abs(value - ground.frame.data[i] * (1 - share) - sky.frame.data[i] * share) <= 1);
  });
});

Deno.test("a given mask is obeyed, and a wrong one is refused", async () => {
  const maskOf = (isSky, width = WIDTH) => drawFrame({ width, height: HEIGHT }, (x, y) => +isSky(x, y));
  const { picture } = await nightscape(FRAMES, { skyMask: maskOf((x, y) => x < 150 && !isGround(x, y)) });
  const truth = truthOf({ barrel: 0.08 }), starsIn = (from, to) => (x, y) => x > from && x < to && onStars(truth)(x, y);
  assert(errorIn(picture, truth, starsIn(0, 140)) < 4 && errorIn(picture, truth, starsIn(160, WIDTH)) > 20);
  await assert.rejects(nightscape(FRAMES, { skyMask: maskOf(() => true, 100) }), /--sky-mask: expected 300x220/);
  await assert.rejects(nightscape(FRAMES, { skyMask: maskOf(() => false) }), /--sky-mask: expected white/);
});

Deno.test("frames without stars are refused, and a sky that stands still gets a warning", async () => {
  await assert.rejects(nightscape(night({ count: 3, stars: 0 })), InputError);
  await assert.rejects(nightscape(FRAMES.slice(0, 1)), /no two frames show the same stars/);
  assert.match((await nightscape(night({ count: 3, turn: 0 }))).warnings.join(), /no ground was seen to move/);
});

Deno.test("files are read in rows without a spool, and threads and slices change nothing", async () => {
  using folder = scratch();
  Deno.mkdirSync(`${folder.path}/in`);
  for (const [f, frame] of FRAMES.entries()) await save(frame, `${folder.path}/in/${f}.png`);
  const args = ["chrono", "in", "-m", "nightscape", "--threads", "2", "--slice", "rows/7", "--report", "report.json"];
  await mareyOk([...args, "-o", "out.png"], { cwd: folder.path });
  const [written, { picture }] = [await (await open(`${folder.path}/out.png`)).at(0), await nightscape(FRAMES)];
  assert.deepEqual(written.data, picture.data);
  assert.equal(JSON.parse(Deno.readTextFileSync(`${folder.path}/report.json`)).spool, undefined);
});
