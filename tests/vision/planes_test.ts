import assert from "node:assert/strict";
import { SAMPLE_RANGE } from "../../lib/core/frame.ts";
import { clamp } from "../../lib/core/numbers.ts";
import { Arena } from "../../lib/kernels/arena.ts";
import { binomial, gaussian, localMaximum } from "../../lib/vision/filters.ts";
import { channelPlane, greyPlane, sampleAt, sharedPlane, windowOf } from "../../lib/vision/plane.ts";
import { blockMeans, meanOf, pyramid, reducePlane } from "../../lib/vision/pyramid.ts";
import { fc, forAll, noiseFrame, shapes } from "../support/frames.ts";
import { assertNear, drawPlane, noisePlane } from "./pictures.ts";

const between = (min, max) => fc.integer({ min, max });
const planes = fc.tuple(between(1, 30), between(1, 30), fc.nat(999)).map((given) => noisePlane(...given));
const pixelOf = ({ width, height, data }, x, y) => data[clamp(y, 0, height - 1) * width + clamp(x, 0, width - 1)];

Deno.test("a grey plane mixes the colours, ignores alpha, and has 1 for white at every depth", () =>
  forAll([shapes()], (shape) => {
    const frame = noiseFrame(shape), { width, height, channels, type, data } = frame, mix = [0.5, 0.2, 0.1];
    const colour = (x, y, c) => data[(y * width + x) * channels + (channels < 3 ? 0 : c)] / SAMPLE_RANGE[type];
    const expected = drawPlane(
      width,
      height,
      (x, y) => mix.reduce((sum, share, c) => sum + share * colour(x, y, c), 0),
    );
    assertNear(greyPlane(frame, mix).data, expected.data, 1e-6);
  }));

Deno.test("each channel can be had as a plane, alpha too", () =>
  forAll([shapes()], (shape) => {
    const frame = noiseFrame(shape);
    for (let c = 0; c < shape.channels; c++) {
      const own = Array.from(frame.data).filter((_, i) => i % shape.channels === c);
      assertNear(channelPlane(frame, c).data, own.map((value) => value / SAMPLE_RANGE[shape.type]), 1e-6);
    }
  }));

Deno.test("sampling is bilinear up to the last pixel, and NaN beyond it", () => {
  const surface = (x, y) => 1 + 2 * x - 3 * y + x * y, plane = drawPlane(5, 4, surface);
  for (const [x, y] of [[0, 0], [1.25, 2.5], [4, 0.5], [3.75, 3], [4, 3]]) {
    assertNear(sampleAt(plane, x, y), surface(x, y), 1e-9);
  }
  for (const [x, y] of [[-0.01, 0], [4.01, 0], [0, -0.01], [0, 3.01], [NaN, 1]]) {
    assert.equal(sampleAt(plane, x, y), NaN);
  }
});

Deno.test("a window continues the plane's edges, however far outside it lies", () =>
  forAll([planes, between(-40, 40), between(-40, 40), between(1, 50), between(1, 50)], (plane, x, y, width, height) => {
    using arena = new Arena();
    const expected = drawPlane(width, height, (u, v) => pixelOf(plane, x + u, y + v));
    assertNear(windowOf(plane, { x, y, width, height }, arena).data, expected.data, 0);
  }));

Deno.test("a shared plane is a copy that threads can share", () => {
  const plane = noisePlane(3, 2, 1), shared = sharedPlane(plane);
  assert(shared.data.buffer instanceof SharedArrayBuffer);
  assert.deepEqual([shared.width, shared.height, ...shared.data], [3, 2, ...plane.data]);
});

Deno.test("block means are those of the whole blocks, from any corner and with any weights", () =>
  forAll(
    [between(12, 40), between(12, 40), between(1, 9), between(1, 9), between(0, 3), between(0, 3), fc.boolean()],
    (width, height, across, down, x, y, weighted) => {
      using arena = new Arena();
      const plane = noisePlane(width, height, 1), times = weighted ? noisePlane(width, height, 2) : undefined;
      const valueAt = (u, v) => pixelOf(plane, u, v) * (times ? pixelOf(times, u, v) : 1);
      const expected = drawPlane((width - x) / across | 0, (height - y) / down | 0, (column, row) => {
        const block = drawPlane(across, down, (u, v) => valueAt(x + column * across + u, y + row * down + v));
        return block.data.reduce((sum, value) => sum + value) / (across * down);
      });
      const means = blockMeans(arena, plane, across, { height: down, from: { x, y }, times });
      assert.deepEqual([means.width, means.height], [expected.width, expected.height]);
      assertNear(means.data, expected.data, 1e-5);
    },
  ));

Deno.test("the mean of a plane counts every pixel", () =>
  forAll([planes], (plane) => assertNear(meanOf(plane), plane.data.reduce((a, b) => a + b) / plane.data.length, 1e-5)));

Deno.test("a reduced plane outlasts the arenas that come after it", () => {
  const small = reducePlane(drawPlane(7, 4, (x, y) => x + 10 * y), 2);
  reducePlane(noisePlane(7, 4, 0), 2);
  assert.deepEqual([small.width, ...small.data], [3, 5.5, 7.5, 9.5, 25.5, 27.5, 29.5]);
});

Deno.test("a pyramid halves until it is told to stop, and filters each level before the next is made", () => {
  const flat = drawPlane(41, 18, () => 1), twice = (plane) => ({ ...plane, data: plane.data.map((one) => 2 * one) });
  const facts = (levels) => levels.map(({ width, height, data }) => [width, height, data[0]]);
  assert.deepEqual(facts(pyramid(flat, ({ height }) => height >= 8)), [[41, 18, 1], [20, 9, 1], [10, 4, 1]]);
  assert.deepEqual(facts(pyramid(flat, (_, count) => count < 2, twice)), [[41, 18, 2], [20, 9, 4]]);
});

Deno.test("a Gaussian keeps a point's light, and spreads it by its sigma", () => {
  const { data } = gaussian(drawPlane(21, 21, (x, y) => Number(x === 10 && y === 10)), 2);
  assertNear(data.reduce((a, b) => a + b), 1, 1e-5);
  assertNear(Math.sqrt(data.reduce((sum, value, i) => sum + value * (i % 21 - 10) ** 2, 0)), 2, 0.06);
});

Deno.test("the binomial filter cancels a mosaic", () => {
  const even = binomial(drawPlane(8, 8, (x, y) => [0.9, 0.5, 0.5, 0.1][x % 2 + 2 * (y % 2)]));
  assertNear(drawPlane(6, 6, (x, y) => pixelOf(even, x + 1, y + 1)).data, new Array(36).fill(0.5), 1e-6);
});

Deno.test("the local maximum is that of nine pixels", () =>
  forAll([planes], (plane) => {
    const around = (x, y) => Math.max(...drawPlane(3, 3, (u, v) => pixelOf(plane, x + u - 1, y + v - 1)).data);
    assertNear(localMaximum(plane.data, plane), drawPlane(plane.width, plane.height, around).data, 0);
  }));
