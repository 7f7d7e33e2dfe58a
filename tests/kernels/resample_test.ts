// The twins of the kernels behind resizing, warping and filtering agree to the bit.
import assert from "node:assert/strict";
import { convertFrame } from "../../lib/core/pixel_format.ts";
import { FILTER_NAMES } from "../../lib/operators/geometry/filters.ts";
import { distort, resize, warp } from "../../lib/operators/geometry/mod.ts";
import { chain, shifting, turning } from "../../lib/core/matrix.ts";
import {
  blur,
  convolve,
  despeckle,
  localStatistic,
  morphology,
  unsharp,
} from "../../lib/operators/neighbourhood/mod.ts";
import { fc, forAll, noiseFrame, shapes, withBothKernels } from "../support/frames.ts";

const between = (min, max) => fc.integer({ min: min * 1000, max: max * 1000 }).map((value) => value / 1000);
const side = fc.integer({ min: 1, max: 45 }),
  outside = fc.constantFrom("edge", "tile", "mirror", "transparent", "#4080c0");
const [stretch, slant, shift] = [between(0.5, 2), between(-0.4, 0.4), between(-9, 9)];
const tilt = fc.oneof(fc.constant(0), between(-0.03, 0.03));
const matrix = fc.tuple(stretch, slant, shift, slant, stretch, shift, tilt, fc.constant(0), fc.constant(1));
const kernel = (weight) =>
  fc.integer({ min: 1, max: 5 }).chain((length) =>
    fc.array(fc.array(weight, { minLength: length, maxLength: length }), { minLength: 1, maxLength: 4 })
  );

function testTwins(name, operator, options, runs = 40) {
  Deno.test(`the twins agree on ${name}`, () =>
    forAll([shapes({ most: 24 }), fc.nat(), fc.record(options)], async (shape, seed, chosen) => {
      const [simd, plain] = await withBothKernels(() => operator(noiseFrame(shape, seed), chosen).data);
      assert.equal(simd.findIndex((value, i) => value !== plain[i]), -1);
    }, runs));
}

testTwins("resizing", resize, { width: side, height: side, filter: fc.constantFrom("area", ...FILTER_NAMES) }, 80);
testTwins(
  "warping",
  warp,
  { matrix, outside, filter: fc.constantFrom("nearest", "bilinear", "bicubic", "lanczos") },
  80,
);
testTwins("averaging ellipses", distort, { matrix, outside, filter: fc.constantFrom("robidoux", "triangle") }, 30);
testTwins("blurring", blur, { sigma: between(0, 4), weighted: fc.boolean() });
testTwins("unsharp masking", unsharp, { sigma: between(0, 2), amount: between(0, 3), threshold: between(0, 0.3) });
testTwins("convolving", convolve, { kernel: kernel(between(-1, 1)), outside, weighted: fc.boolean() });
testTwins("morphology", morphology, { kernel: kernel(fc.constant(1)), method: fc.constantFrom("dilate", "open") });
testTwins("the smallest median", localStatistic, { statistic: fc.constant("median"), width: fc.constant(3) }, 20);
testTwins("despeckling", despeckle, {}, 10);

Deno.test("the twins agree on averaging discs, which is within two levels of averaging ellipses", () =>
  forAll(
    [fc.constantFrom(1, 3), between(-180, 180), fc.constantFrom("edge", "gray20")],
    async (channels, degrees, outside) => {
      const frame = noiseFrame({ width: 23, height: 17, channels });
      const options = {
        matrix: chain(shifting(240, 210), turning(degrees)),
        viewport: { x: 0, y: 0, width: 480, height: 420 },
        outside,
      };
      const [simd, plain] = await withBothKernels(() => distort(frame, options).data);
      assert.deepEqual(simd, plain);
      const { data } = distort(convertFrame(frame, { type: "u16" }), options);
      assert.equal(simd.findIndex((value, i) => Math.abs(value - data[i] / 257) > 2), -1);
    },
    3,
  ));
