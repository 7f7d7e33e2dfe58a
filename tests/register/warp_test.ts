import assert from "node:assert/strict";
import { chain, invert, project, scaling, shifting, turning } from "../../lib/core/matrix.ts";
import { followCamera } from "../../lib/register/panorama/cameras.ts";
import { projectCameras } from "../../lib/register/panorama/projection.ts";
import { lensOf } from "../../lib/register/surface.ts";
import { fieldWarp, inverseWarp, planeWarp, reframed, resample, warpPoint } from "../../lib/register/warp.ts";
import { gridOf } from "../../lib/vision/homography.ts";
import { drawFrame } from "../support/frames.ts";

const size = { width: 120, height: 80 }, matrix = chain(shifting(9, 4), turning(7), scaling(0.8, 0.8));
const WARPS = {
  plane: planeWarp(matrix),
  sphere: { kind: "sphere", matrix: lensOf(150, size), angles: chain(scaling(1 / 190, 1 / 190), shifting(-60, -40)) },
  field: fieldWarp(size, 8, (x, y) => project(matrix, x + 2 * Math.sin(y / 30), y)),
};
const distance = ([x, y], [u, v]) => Math.hypot(x - u, y - v);

for (const [kind, warp] of Object.entries(WARPS)) {
  Deno.test(`a ${kind} warp draws what its points say, can be reframed, and can be undone`, () => {
    const ramps = drawFrame({ ...size, channels: 3, type: "f32" }, (x, y, c) => [x, y, 0][c]);
    const { data } = resample(ramps, warp, { ...size, filter: "bilinear", outside: "edge" });
    const smaller = reframed(warp, scaling(2, 2), shifting(-5, 1)), back = inverseWarp(warp, size, [60, 40]).warp;
    for (const [x, y] of [[30, 20], [71, 43], [98, 57]]) {
      const point = warpPoint(warp, x, y), i = 3 * (y * size.width + x);
      assert(distance(point, [data[i], data[i + 1]]) < 0.02);
      assert(distance(warpPoint(smaller, x / 2, y / 2), [point[0] - 5, point[1] + 1]) < 1e-3);
      assert(distance(warpPoint(back, ...point), [x, y]) < 0.15);
    }
  });
}

Deno.test("a long pan that looks down is followed without drift, and its horizon is level", () => {
  const frame = { width: 427, height: 240 }, lens = lensOf(470, frame), [sin, cos] = [Math.sin(0.2), Math.cos(0.2)];
  const rotationAt = (yaw) =>
    chain([1, 0, 0, 0, cos, -sin, 0, sin, cos], [
      Math.cos(yaw),
      0,
      -Math.sin(yaw),
      0,
      1,
      0,
      Math.sin(yaw),
      0,
      Math.cos(yaw),
    ]);
  const views = Array.from({ length: 41 }, (_, i) => chain(lens, rotationAt(0.05 * i)));
  const pairs = views.slice(1).map((view, i) =>
    gridOf(frame, 9).map(([x, y]) => {
      const [u, v] = project(chain(view, invert(views[i])), x, y);
      return { x, y, u, v, normalX: 1, normalY: 0, roundness: 1, vote: 1, precision: 1 };
    })
  );
  const { warps, boxes, canvas } = projectCameras(followCamera(pairs, frame), frame);
  assert.equal(warps[0].kind, "sphere");
  const horizon = warps.map((warp, i) => {
    const ahead = project(chain(views[i], [0, 0, Math.sin(0.05 * i), 0, 0, 0, 0, 0, Math.cos(0.05 * i)]), 0, 0);
    return warpPoint(inverseWarp(warp, frame, [boxes[i].x + 200, boxes[i].y + 120]).warp, ...ahead);
  });
  const rows = horizon.map(([, y]) => y);
  assert(Math.max(...rows) - Math.min(...rows) < 2, String(rows));
  assert(Math.abs((horizon[40][0] - horizon[0][0]) / (2 * 470 * cos) - 1) < 0.01 && canvas.height < 260);
});

Deno.test("a field is transparent around the nodes that lead nowhere, and only there", () => {
  const field = fieldWarp(size, 8, (x, y) => x === 40 && y === 40 ? [NaN, NaN] : [x, y]);
  const { data } = resample(drawFrame({ ...size, channels: 1, type: "u8" }, () => 0.4), field, size);
  const pixelAt = (x, y) => [...data.subarray(2 * (y * size.width + x)).subarray(0, 2)];
  for (const [x, y] of [[40, 40], [33, 33], [47, 47]]) assert.equal(pixelAt(x, y)[1], 0);
  for (const [x, y] of [[31, 40], [48, 40], [40, 31], [40, 48]]) assert.deepEqual(pixelAt(x, y), [102, 255]);
});
