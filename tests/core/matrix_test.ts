import assert from "node:assert/strict";
import { UsageError } from "../../lib/core/errors.ts";
import { rounded } from "../../lib/core/geometry.ts";
import * as matrix from "../../lib/core/matrix.ts";
import { fc, forAll } from "../support/frames.ts";
import { assertNear } from "../vision/pictures.ts";

const { chain, IDENTITY, project, scaling, shifting, turning } = matrix;
const near = (middle, reach) => fc.integer({ min: -100, max: 100 }).map((step) => middle + reach * step / 100);
const homographies = fc.tuple(...[0.4, 0.4, 50, 0.4, 0.4, 50, 5e-4, 5e-4, 0].map((by, i) => near(IDENTITY[i], by)));

Deno.test("a chain does its last map first", () =>
  forAll([homographies, homographies, near(0, 100), near(0, 100)], (a, b, x, y) => {
    assertNear(project(chain(a, b), x, y), project(a, ...project(b, x, y)), 1e-9);
  }));

Deno.test("an inverse undoes its map", () =>
  forAll([homographies], (map) => assertNear(chain(matrix.inverse(map), map), IDENTITY, 1e-9)));

Deno.test("a map that flattens the picture has no inverse", () => {
  assert(!matrix.invert(scaling(1, 0)).every(Number.isFinite));
  for (const map of [[1, 2, 0, 2, 4, 0, 0, 0, 1], [1, 0, 0, 0, 1, 0]]) {
    assert.throws(() => matrix.inverse(map), UsageError);
  }
});

Deno.test("turns are clockwise, and quarter turns are exact", () => {
  assertNear(project(turning(30), 2, 0), [Math.sqrt(3), 1], 1e-12);
  const quarters = [90, 180, 270, -90, 450].flatMap((degrees) => project(turning(degrees), 5, 2));
  assertNear(quarters, [-2, 5, -5, -2, 2, -5, 2, -5, -2, 5], 0);
  assertNear(project(turning(0, 90), 5, 2), [3, 0], 0);
});

Deno.test("a point on or beyond the horizon has no place", () => {
  const tilt = [1, 0, 0, 0, 1, 0, -0.125, 0, 1];
  assert.deepEqual([4, 8, 9].map((x) => project(tilt, x, 1)), [[8, 2], [NaN, NaN], [NaN, NaN]]);
});

Deno.test("affine maps are read in SVG's order, and move lists of points", () => {
  const map = matrix.fromAffine([1, 2, 3, 4, 5, 6]);
  assert.deepEqual(matrix.projectAll(map, [0, 0, 1, 0, 0, 1]), [5, 6, 6, 8, 8, 10]);
  assert.deepEqual(matrix.movedTo(map, 0, 0), matrix.fromAffine([1, 2, 3, 4]));
});

Deno.test("a map's scale is the root of its change of area, mirrored or not", () => {
  assertNear(matrix.scaleOf(chain(shifting(9, 9), turning(40), scaling(-2, 8))), 4, 1e-12);
});

Deno.test("halves round to the right and down, on both sides of the origin", () => {
  assert.deepEqual(rounded({ x: 1.5, y: -1.5 }), { x: 2, y: -1 });
});
