import assert from "node:assert/strict";
import { colourAt } from "../../lib/operators/colour/samples.ts";
import { gradientFrame, plasmaFrame, solidFrame, tiledFrame } from "../../lib/operators/drawing/mod.ts";
import { fc, forAll, noiseFrame, shapes } from "../support/frames.ts";
import { magickFrames, mareyFrames, testDifferences, testLines } from "../support/magick.ts";
import { testWith } from "../support/needs.ts";
import { scratch } from "../support/programs.ts";

const PATTERNS = "checkerboard gray0 gray50 gray100 horizontal horizontal2 horizontal3 vertical vertical2 vertical3 " +
  "crosshatch left45 right45 crosshatch45 hs_cross hs_horizontal hs_vertical";

testLines("exact", [
  "xc: null: -size 7 canvas:gray50 -size 5x4 xc:#20406080 xc:none null:",
  "-size 9x7 gradient: gradient:yellow gradient:red gradient:red-none gradient:gray20-gray70 -size 9x1 gradient:navy-gold",
  "-size 30x21 radial-gradient: radial-gradient:red-none -define gradient:center=5,9 -define gradient:radii=20,8 radial-gradient:",
  "-size 30x21 -define gradient:extent=ellipse -define gradient:angle=20 radial-gradient: gradient:gold-navy",
  "-size 30x21 -define gradient:direction=east gradient: -define gradient:direction=southeast gradient:",
  "-size 30x21 -define gradient:vector=5,2,20,15 gradient:",
  "-size 200x70 tile:a.pam -tile-offset +5+7 tile:grey.pam",
  `-size 37x35 ${PATTERNS.replace(/\w+/g, "pattern:$&")}`,
  "hald:3",
  "a.pam -write mpr:kept +delete -size 100x100 tile:mpr:kept",
]);

testDifferences(`
# ImageMagick lays a transparent tile over black, and misses the last row of this gradient.
255 levels 7.8 dB  | -size 100x100 tile:logo.pam
79 levels 14.8 dB  | -size 30x21 -define gradient:direction=south gradient:
`);

/** The mean colour of the top and of the bottom rows, and the mean step between neighbours. */
function character({ width, height, channels, data }) {
  const mean = (from, rows, valueAt) =>
    Array.from({ length: rows * width }, (_, i) => valueAt((from * width + i) * channels)).reduce((a, b) => a + b) /
    rows / width / 65535;
  return {
    top: mean(0, 4, (i) => data[i]),
    bottom: mean(height - 4, 4, (i) => data[i]),
    grain: mean(1, height - 1, (i) => Math.abs(data[i] - data[i - channels])),
  };
}

testWith(["convert"], "plasma: has the course and the grain of ImageMagick's", async () => {
  const line = "-size 128x96 -seed 3 plasma:red-blue plasma:fractal";
  const [ours, theirs] = [await mareyFrames(line), await magickFrames(line)].map((frames) => frames.map(character));
  assert(ours[0].top > 0.75 && ours[0].bottom < 0.25 && theirs[0].top > 0.75 && theirs[0].bottom < 0.25);
  for (const i of [0, 1]) {
    assert(Math.abs(ours[i].grain / theirs[i].grain - 1) < 0.35, `${ours[i].grain}, not ${theirs[i].grain}`);
  }
});

Deno.test("plasma depends on its seed alone, and fills any size", () =>
  forAll([shapes()], ({ width, height, type }) => {
    const options = { width, height, type, from: "white", to: "white" }, frame = plasmaFrame({ ...options, seed: 1 });
    assert.deepEqual(frame, plasmaFrame({ ...options, seed: 1 }));
    assert(frame.data.every((sample) => sample > 0));
    if (width * height > 30) assert.notDeepEqual(frame.data, plasmaFrame({ ...options, seed: 2 }).data);
  }));

Deno.test("tiles repeat from any offset, with their alpha", () =>
  forAll(
    [shapes({ most: 9 }), shapes(), fc.integer({ min: -30, max: 30 }), fc.integer({ min: -30, max: 30 })],
    (shape, { width, height }, x, y) => {
      const tile = noiseFrame(shape), frame = tiledFrame(tile, { width, height, x, y });
      for (let i = 0; i < width * height; i += 7) {
        const [column, row] = [i % width, Math.floor(i / width)];
        assert.deepEqual(
          colourAt(frame, column, row),
          colourAt(tile, (column + x + 2520) % tile.width, (row + y + 2520) % tile.height),
        );
      }
    },
  ));

Deno.test("a gradient in floats has no steps", () => {
  const { data } = gradientFrame({ width: 1, height: 100001, type: "f32", from: "black" });
  assert.equal(data[3], Math.fround(1e-5));
});

Deno.test("bad names and sizes are refused with their cause", async () => {
  await assert.rejects(mareyFrames("xc:redd"), /xc:redd: expected a colour/);
  await assert.rejects(mareyFrames("gradient:red-blue-green"), /one colour, or two/);
  await assert.rejects(mareyFrames("pattern:bricks"), /one of the patterns checkerboard/);
  await assert.rejects(mareyFrames("mpr:none"), /nothing has been written/);
  await assert.rejects(mareyFrames("label:"), /expected a text/);
  await assert.rejects(mareyFrames("-size 99999x99999 plasma:"), { name: "LimitError" });
  await assert.rejects(mareyFrames("--max-pixels 100 -pointsize 99 label:wide"), { name: "LimitError" });
  assert.throws(() => solidFrame({ width: 1.5, height: 2 }), /whole pixels/);
});

Deno.test("a tile in a list runs no command, and cannot lead back to the list", async () => {
  using folder = scratch();
  const list = folder.file("list");
  Deno.writeTextFileSync(list, `"tile:|touch ${folder.file("ran")}"`);
  await assert.rejects(mareyFrames(`--allow-pipes @${list}`), /runs no command/);
  Deno.writeTextFileSync(list, `tile:@${list}`);
  await assert.rejects(mareyFrames(`@${list}`), /expected an image, got the list/);
  assert.deepEqual(folder.names(), ["list"]);
});
