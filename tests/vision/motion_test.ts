import assert from "node:assert/strict";
import { chain, IDENTITY, project, scaling, shifting } from "../../lib/core/matrix.ts";
import { randomAt } from "../../lib/core/random.ts";
import { cornersOf, disagreement, enlargement, gridOf, isWholeShift, rotation } from "../../lib/vision/homography.ts";
import { fit, simplify } from "../../lib/vision/motion_fit.ts";
import { ransac, refineOnInliers } from "../../lib/vision/ransac.ts";
import { assertNear } from "./pictures.ts";

const SIZE = { width: 320, height: 240 }, SPOT = { normalX: 1, normalY: 0, roundness: 1, vote: 1, precision: 1 };
const MOTIONS = {
  shift: shifting(7.3, -4.1),
  similarity: chain(shifting(5, 2), rotation(0.04, [160, 120]), scaling(1.02, 1.02)),
  perspective: [1.01, 0.02, 4, -0.015, 0.99, -3, 4e-5, -3e-5, 1],
};

/** Matches on a grid, each moved by the matrix for its place, and by up to `noise` pixels more. */
function matchesOf(motionAt, noise = 0) {
  return gridOf(SIZE, 14).map(([x, y], i) => {
    const [u, v] = project(motionAt(x, y, i), x, y).map((one, axis) => one + noise * (2 * randomAt(axis + 3, i) - 1));
    return { ...SPOT, x, y, u, v };
  });
}
const fitAll = (matches, ...rest) => fit(matches, matches.map(() => 1), ...rest);
const consensus = (matches) => refineOnInliers(ransac(matches, IDENTITY), matches);

Deno.test("a rotation keeps its centre, and turns clockwise", () => {
  const turn = rotation(Math.PI / 2, [10, 20]);
  assertNear([...project(turn, 10, 20), ...project(turn, 13, 20)], [10, 20, 10, 23], 1e-12);
});

Deno.test("an enlargement takes a pixel to the middle of its block", () => {
  assert.deepEqual([project(enlargement(4), 0, 0), project(enlargement(3), 2, 1)], [[1.5, 1.5], [7, 4]]);
});

Deno.test("corners go clockwise, and two motions disagree by the furthest one", () => {
  const size = { width: 5, height: 4 };
  assert.deepEqual(cornersOf(shifting(1, 1), size, 0.5), [[0.5, 0.5], [5.5, 0.5], [5.5, 4.5], [0.5, 4.5]]);
  assert.equal(disagreement(IDENTITY, scaling(2, 2), size), 5);
  assert.deepEqual(gridOf({ width: 4, height: 8 }, 2), [[0.5, 1.5], [2.5, 1.5], [0.5, 5.5], [2.5, 5.5]]);
});

Deno.test("only a shift by whole pixels is one", () => {
  const matrices = [IDENTITY, shifting(-3, 8), shifting(1, 0.001), scaling(1, -1), MOTIONS.perspective];
  assert.deepEqual(matrices.map(isWholeShift), [true, true, false, false, false]);
});

for (const [model, truth] of Object.entries(MOTIONS)) {
  Deno.test(`exact matches give back their motion: ${model}`, () => {
    assertNear(disagreement(fitAll(matchesOf(() => truth), model), truth, SIZE), 0, 0.01);
  });

  Deno.test(`RANSAC finds the background's motion among 40% of false matches: ${model}`, () => {
    const stray = (i) => shifting(60 * randomAt(8, i) - 30, 60 * randomAt(9, i) - 30);
    const matches = matchesOf((_x, _y, i) => randomAt(7, i) < 0.4 ? stray(i) : truth, 0.1);
    assert(disagreement(fitAll(matches, model), truth, SIZE) > 0.3, "least squares alone is misled");
    assertNear(disagreement(consensus(matches), truth, SIZE), 0, 0.15);
  });
}

Deno.test("the background wins over a subject in the middle that has more matches", () => {
  const onSubject = (x, y) => Math.abs(x - 160) < 115 && Math.abs(y - 120) < 86;
  const matches = matchesOf((x, y) => onSubject(x, y) ? IDENTITY : MOTIONS.shift, 0.05);
  assert(matches.filter(({ x, y }) => onSubject(x, y)).length > matches.length / 2);
  assertNear(disagreement(consensus(matches), MOTIONS.shift, SIZE), 0, 0.1);
});

Deno.test("a subject that moves by less than RANSAC's tolerance does not bend the refined fit", () => {
  const matches = matchesOf((x) => x < 90 ? chain(shifting(0.8, 0), MOTIONS.shift) : MOTIONS.shift, 0.03);
  assertNear(disagreement(consensus(matches), MOTIONS.shift, SIZE), 0, 0.05);
});

Deno.test("with no matches the guess stands", () => {
  assert.deepEqual(refineOnInliers(ransac([], MOTIONS.shift), []), MOTIONS.shift);
});

Deno.test("noise does not buy a richer model", () => {
  const [a, b, , d, e, , g, h] = fitAll(matchesOf(() => MOTIONS.shift, 0.2), "perspective", true);
  assertNear([a, b, d, e, g, h], [1, 0, 0, 1, 0, 0], 1e-12);
});

Deno.test("a match on a straight edge counts only across it", () => {
  const matches = matchesOf(() => MOTIONS.shift).map((match, i) =>
    i % 2 ? { ...match, roundness: 0, v: match.v + 9 } : { ...match, roundness: 0, normalX: 0, normalY: 1, u: 0 }
  );
  assertNear(fitAll(matches, "shift"), MOTIONS.shift, 1e-6);
});

Deno.test("a simplified motion keeps the middle, and drops the zoom or the turn too", () => {
  const middle = [159.5, 119.5], rigid = chain(shifting(3, 4), rotation(0.1, middle));
  const zoomed = chain(rigid, shifting(...middle), scaling(1.2, 1.2), shifting(-159.5, -119.5));
  assertNear(simplify(zoomed, "rigid", gridOf(SIZE)), rigid, 1e-9);
  assertNear(simplify(zoomed, "shift", gridOf(SIZE)), shifting(3, 4), 1e-9);
});
