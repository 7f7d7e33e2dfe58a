import assert from "node:assert/strict";
import { project } from "../../lib/core/matrix.ts";
import { findStars, starPlane } from "../../lib/register/stars/detect.ts";
import { isStarry } from "../../lib/register/stars/starry.ts";
import { warpPoint } from "../../lib/register/warp.ts";
import { chronoResult, measureCamera, orient, randomAt, warp } from "../../mod.ts";
import { errorIn, HEIGHT, night, nightFrame, onStars, starsAt, truthOf, WIDTH } from "../sky/night.ts";
import { drawFrame } from "../support/frames.ts";

const inView = ({ x, y }) => x > 8 && y > 8 && x < WIDTH - 8 && y < HEIGHT - 8;
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

async function stack(frames, options) {
  const warnings = [];
  const given = { mode: "sigma", canvas: "first", threads: 1, onWarning: (text) => warnings.push(text), ...options };
  return { ...await chronoResult(frames, given), warnings };
}

/** How far a camera's state puts each star of the first frame from where it is in its own. */
function misses(state, angle, options) {
  const later = starsAt(angle, options);
  return starsAt(0, options).flatMap((star, k) => {
    if (!inView(star) || !inView(later[k])) return [];
    const [from, to] = state.warp ? [star, later[k]] : [later[k], star];
    const [x, y] = state.warp ? warpPoint(state.warp, from.x, from.y) : project(state.matrix, from.x, from.y);
    return Math.hypot(x - to.x, y - to.y);
  });
}

Deno.test("stars are found to a tenth of a pixel at every depth, and noise is none", () => {
  for (const type of ["u8", "u16", "f32"]) {
    const found = findStars(nightFrame(0, { type, noise: 3, stars: 120, ground: false })),
      truths = starsAt(0, { stars: 120 });
    const errors = found.map(({ x, y }) => Math.min(...truths.map((star) => Math.hypot(star.x - x, star.y - y))));
    assert(found.length > 0.8 * truths.filter(inView).length);
    assert(median(errors) < 0.1, `${type}: ${median(errors)}`);
    assert(errors.filter((error) => error > 2).length <= 2);
  }
});

Deno.test("a night is told from noise, from texture and from day", () => {
  const shape = { width: WIDTH, height: HEIGHT }, blotch = (x, y) => randomAt(1, (x >> 1) + 999 * (y >> 1));
  assert(isStarry(starPlane(nightFrame(0))));
  assert(!isStarry(starPlane(nightFrame(0, { stars: 0 }))));
  assert(!isStarry(starPlane(drawFrame(shape, (x, y) => 0.3 * blotch(x, y)))));
  assert(!isStarry(starPlane(nightFrame(0, { extra: () => 110 }))));
});

Deno.test("--align stars follows a wide lens to a fraction of a pixel, where a homography cannot", async () => {
  const options = { count: 4, turn: 0.06, barrel: 0.12, ground: false, noise: 2 }, frames = night(options);
  const worst = async (align) => Math.max(...misses((await measureCamera(frames, { align }))[3], 0.18, options));
  const [stars, plain] = [await worst("stars"), await worst("perspective")];
  assert(stars < 0.3 && plain > 0.8, `${stars} against ${plain}`);
});

Deno.test("stars are matched at any rotation, also by auto and rigid", async () => {
  const [first, ...others] = night({ count: 5, turn: 0, ground: false }), angles = [37, 90, 180, 251];
  const turns = angles.map((degrees) => {
    const cos = Math.cos(degrees * Math.PI / 180), sin = Math.sin(degrees * Math.PI / 180), [x, y] = [150, 110];
    return [cos, -sin, x - x * cos + y * sin, sin, cos, y - x * sin - y * cos, 0, 0, 1];
  });
  const frames = [first, ...others.map((frame, k) => warp(frame, { matrix: turns[k], outside: "#303438" }))];
  for (const align of ["stars", "auto", "rigid"]) {
    for (const [k, { aligned, matrix }] of (await measureCamera(frames, { align })).slice(1).entries()) {
      const [[x, y], [u, v]] = [matrix, turns[k]].map((own) => project(own, 100, 80));
      assert(aligned && Math.hypot(x - u, y - v) < 0.2, `${align} at ${angles[k]}°`);
    }
  }
});

Deno.test("hot pixels are not taken for stars, even if there are more of them", async () => {
  const hot = (x, y) => randomAt(77, y * WIDTH + x) < 0.003 ? 160 : 0;
  for (const turn of [0.01, 0.001]) {
    const options = { count: 5, turn, stars: 70, ground: false, noise: 2, extra: hot };
    const states = await measureCamera(night(options), { align: "stars" });
    assert(median(misses(states[4], 4 * turn, options)) < 0.15, `${turn}`);
  }
});

Deno.test("a frame of other stars, and a half turn that a shift cannot undo, are reported as not aligned", async () => {
  const frames = night({ count: 4, turn: 0.004, ground: false });
  const foreign = frames.with(2, nightFrame(2, { seed: 40, ground: false }));
  const flipped = frames.with(2, orient(frames[2], { orientation: 3 }));
  for (const [input, align] of [[foreign, "stars"], [foreign, "auto"], [foreign, "perspective"], [flipped, "shift"]]) {
    const { report, warnings } = await stack(input, { align });
    assert.deepEqual(report.alignment.unaligned, [2], align);
    assert.match(warnings.join(), /cannot align frame 2/);
  }
});

Deno.test("auto keeps the stars of a stack and says what that costs; ground keeps the ground", async () => {
  const frames = night({ count: 6 }), truth = truthOf();
  const [auto, ground] = [await stack(frames, { align: "auto" }), await stack(frames, { align: "ground" })];
  const high = (x, y) => y < 80 && onStars(truth)(x, y);
  assert(errorIn(auto.picture, truth, high) < 4 && errorIn(ground.picture, truth, high) > 20);
  assert.match(auto.warnings.join(), /smears the ground; --mode nightscape/);
  assert.equal(ground.report.alignment.moved, false);
  assert.deepEqual(ground.warnings, []);
});

Deno.test("trails follow the ground through a knock, and stand still before and after it", async () => {
  const frames = night({ count: 6, noise: 2, knock: (f) => f < 3 ? [0, 0] : [3, -2] });
  const { report } = await stack(frames, { mode: "trails", align: "auto" });
  const matrices = report.alignment.frames.map(({ matrix }) => matrix);
  for (const matrix of matrices.slice(0, 3)) assert.deepEqual(matrix, [1, 0, 0, 0, 1, 0, 0, 0, 1]);
  for (const matrix of matrices.slice(4)) assert.deepEqual(matrix, matrices[3]);
  const [x, y] = project(matrices[3], 153, 18);
  assert(Math.hypot(x - 150, y - 20) < 0.3, `${x}, ${y}`);
});

Deno.test("16-bit frames that use only their low bits are aligned", async () => {
  const level = (x, y) =>
    128 + 60 * Math.sin(x / 3 + 2 * Math.sin(y / 9)) + 60 * Math.sin(y / 4 + 2 * Math.sin(x / 11));
  const shape = { width: 160, height: 120, channels: 1, type: "u16" };
  const frames = [0, 2].map((shift) => drawFrame(shape, (x, y) => level(x + shift, y) / 65535));
  const [, { aligned, matrix }] = await measureCamera(frames, { align: "shift" });
  assert(aligned && Math.abs(matrix[2] - 2) < 0.1);
});
