import assert from "node:assert/strict";
import { chain, IDENTITY, invert, project, shifting } from "../../lib/core/matrix.ts";
import { findFeatures } from "../../lib/vision/features.ts";
import { disagreement, rotation } from "../../lib/vision/homography.ts";
import { principalStrengths, templateAt, trackPatch } from "../../lib/vision/lucas_kanade.ts";
import { searchShifts } from "../../lib/vision/shift_search.ts";
import { fc, forAll } from "../support/frames.ts";
import { assertNear, drawPlane, noisePlane, texture } from "./pictures.ts";

const UPRIGHT = [1, 0, 0, 1], tenths = fc.integer({ min: -15, max: 15 }).map((count) => count / 10);

/** A scene after a motion, and a change of exposure. */
function moved(scene, matrix, { width = 40, height = 40, gain = 1, offset = 0 } = {}) {
  const back = invert(matrix);
  return drawPlane(width, height, (x, y) => gain * scene(...project(back, x, y)) + offset);
}

Deno.test("the principal strengths are the eigenvalues of the structure tensor", () => {
  assert.deepEqual([principalStrengths(2, 1, 2), principalStrengths(1, 2, 4)], [[3, 1], [5, 0]]);
});

Deno.test("Lucas-Kanade finds a patch to a twentieth of a pixel, whatever the exposure", () =>
  forAll([fc.nat(999), tenths, tenths, fc.constantFrom(0.3, 1, 2)], (seed, dx, dy, gain) => {
    const scene = texture(seed), template = templateAt(moved(scene, IDENTITY), 20, 20, UPRIGHT);
    const found = trackPatch(template, moved(scene, shifting(dx, dy), { gain, offset: 0.1 }), 20, 20, 0.005);
    assertNear([found.x, found.y], [20 + dx, 20 + dy], 0.05);
    assertNear(found.correlation, 1, 0.01);
  }));

Deno.test("a template that is sampled along turned axes finds the turned patch", () => {
  const scene = texture(1),
    motion = chain(shifting(0.7, -0.4), rotation(0.6, [20, 20])),
    [a, b, , c, d] = invert(motion);
  const found = trackPatch(
    templateAt(moved(scene, IDENTITY), 20, 20, [a, b, c, d]),
    moved(scene, motion),
    20,
    20,
    0.005,
  );
  assertNear([found.x, found.y], [20.7, 19.6], 0.05);
});

Deno.test("a patch on a straight edge moves only across it", () => {
  const edge = (x) => Math.tanh((x - 20) / 2), template = templateAt(moved(edge, IDENTITY), 20, 20, UPRIGHT);
  const found = trackPatch(template, moved(edge, shifting(1, 3)), 20, 20, 0.005);
  assertNear([found.x, found.y], [21, 20], 0.02);
});

Deno.test("a patch is lost at the border, on a blank, and in noise", () => {
  const plane = moved(texture(2), IDENTITY), template = templateAt(plane, 20, 20, UPRIGHT);
  assert.equal(templateAt(plane, 6, 20, UPRIGHT).energy, NaN);
  assert.equal(trackPatch(template, plane, 5, 20, 0.01), undefined);
  assert.equal(trackPatch(template, drawPlane(40, 40, () => 0.5), 20, 20, 0.01), undefined);
  assert((trackPatch(template, noisePlane(40, 40, 3), 20, 20, 0.01)?.correlation ?? 0) < 0.4);
});

Deno.test("the shift search finds a shift of up to half the picture, whatever the exposure", () =>
  forAll([fc.nat(999), fc.integer({ min: -20, max: 20 }), fc.integer({ min: -12, max: 12 })], (seed, dx, dy) => {
    const world = noisePlane(100, 100, seed), scene = (x, y) => world.data[(y + 30) * 100 + x + 30];
    const from = moved(scene, IDENTITY, { height: 30 }), to = moved(scene, shifting(dx, dy), { height: 30, gain: 0.2 });
    const found = searchShifts(from, to, IDENTITY, 3);
    assertNear(found[0].matrix, shifting(dx, dy), 0);
    assert(found.length === 3 && found[0].score > found[1].score && found[1].score >= found[2].score);
  }, 15));

Deno.test("the shift search keeps the guess's turn, but not its shift", () => {
  const scene = texture(4, 1.2), turn = rotation(0.3, [20, 20]), truth = chain(shifting(6, -5), turn);
  const [{ matrix }] = searchShifts(moved(scene, IDENTITY), moved(scene, truth), chain(shifting(90, 0), turn), 1);
  assertNear(disagreement(matrix, truth, { width: 40, height: 40 }), 0, 1e-9);
});

Deno.test("the shift search offers nothing for a blank picture", () => {
  assert.deepEqual(searchShifts(drawPlane(20, 20, () => 0.5), noisePlane(20, 20, 1), IDENTITY, 3), []);
});

Deno.test("features cover faint detail as densely as bold, and none lies on a blank", () => {
  const scene = texture(5), plane = drawPlane(240, 80, (x, y) => (scene(x, y) - 0.5) * [1, 0.1, 0][x / 80 | 0]);
  const within = (from, to) => findFeatures(plane).filter(({ x }) => x >= from && x < to).length;
  assert(within(8, 72) > 30);
  assertNear(within(88, 152) / within(8, 72), 1, 0.2);
  assert.equal(within(170, 240), 0);
});
