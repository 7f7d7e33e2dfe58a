import assert from "node:assert/strict";
import { randomAt } from "../../lib/core/random.ts";
import { frameGraphOf } from "../../lib/scene/motion/frame_graph.ts";
import { sceneryGaps } from "../../lib/scene/motion/scenery_gaps.ts";
import { stepsBetween } from "../../lib/scene/motion/steps.ts";
import { above, countOf, dilate, erode, extentOf, regionsOf, without } from "../../lib/vision/masks.ts";
import { fc, forAll, noiseFrame, withBothKernels } from "../support/frames.ts";

const seeds = fc.nat(1 << 20), between = (min, max) => fc.integer({ min, max });

Deno.test("the vector loops over masks equal the plain ones", () =>
  forAll(
    [between(1, 70), between(1, 9), fc.nat(255), fc.nat(20), seeds],
    async (width, height, limit, radius, seed) => {
      const size = { width, height }, stretch = 1 + seed % 23;
      const values = new Uint8Array(width * height).map((_, p) => 256 * randomAt(seed, Math.floor(p / stretch)));
      assert.deepEqual(
        ...await withBothKernels(() => {
          const mask = above(values, limit), grown = dilate(mask, size, radius);
          return [
            without(grown, mask),
            erode(mask, size, 1),
            countOf(mask),
            extentOf(mask, size),
            regionsOf(mask, size),
          ];
        }),
      );
    },
    100,
  ));

Deno.test("the vector links between superpixels equal the plain ones", () =>
  forAll([between(24, 41), between(24, 41), between(-9, 9), seeds], async (width, height, right, seed) => {
    const size = { width, height }, { data } = noiseFrame({ ...size, channels: 4, type: "u8" }, seed);
    const moved = data.map((_, i) => data[i + 4 * (right % 3)] ?? 0);
    const camera = [1.02, 0.03, right, -0.01, 0.97, 2.5, 1e-3, -2e-3, 1];
    assert.deepEqual(
      ...await withBothKernels(() => {
        const graphs = [data, moved].map((sketch) => frameGraphOf(sketch, size)), count = graphs[0].areas.length;
        const [earlier, later] = [data, moved].map((sketch, i) => ({ sketch, labels: graphs[i].labels }));
        const gaps = sceneryGaps({ size, count, frame: earlier, witnesses: [{ sketch: moved, camera }] });
        return [graphs, stepsBetween({ size, count, earlier, later }), gaps];
      }),
    );
  }, 12));
