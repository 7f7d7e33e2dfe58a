import assert from "node:assert/strict";
import { main } from "../../lib/cli/magick/tools/montage.ts";
import { colourAt } from "../../lib/operators/colour/samples.ts";
import { montage, solidFrame } from "../../lib/operators/drawing/mod.ts";
import { open } from "../../mod.ts";
import { drawFrame } from "../support/frames.ts";
import { assertAlike, rowsOf, wordsOf } from "../support/magick.ts";
import { testWith } from "../support/needs.ts";
import { scratch, succeed } from "../support/programs.ts";

const MIXED = "a.pam logo.pam grey.pam b.pam deep.pam";

function testMontages(verdict, lines) {
  for (const line of lines) {
    testWith(["convert", "montage"], `montage ${line}`, async () => {
      using folder = scratch();
      const words = await wordsOf(line), paths = [folder.file("ours.pam"), folder.file("theirs.pam")];
      await Promise.all([main([...words, paths[0]]), succeed("montage", [...words, paths[1]])]);
      const [ours, theirs] = await Promise.all(
        paths.map(async (path) => Array.fromAsync(await open(path, { threads: 1 }))),
      );
      assertAlike(verdict, ours, theirs, line);
    });
  }
}

testMontages("exact", [
  MIXED,
  `${MIXED} -geometry +2+3 -background navy`,
  `${MIXED} -mode concatenate -tile x1`,
  `${MIXED} -mode concatenate -tile 4x3`,
  `${MIXED} -tile 2x2 -geometry 100x70>+1+2 -gravity southeast -background none`,
  `${MIXED} -tile 2 -geometry 1x1+2+2< -border 3 -bordercolor red`,
  `${MIXED} -texture b.pam -geometry 100x70>-5-5`,
  "a.pam null: b.pam -tile 3x -geometry +2+2 -frame 8 -mattecolor tan",
  "clip.pam -mode frame -mode unframe -flop",
  "-label '' a.pam b.pam",
  `${MIXED} -geometry 60x60+6+6 -shadow -background lightblue`,
  `${MIXED} -geometry 50%x50%+3+3`,
  `${MIXED} -geometry 60x40! -borderwidth 4`,
  `${MIXED} -geometry x60+3+3 -transparent white`,
]);

const DIFFERENCES = String.raw`
# The lower inner bevel lies one row off where a cell has an odd number of rows to spare.
110 levels 43.9 dB | ${MIXED} -geometry 61x61+4+4 -frame 10x7+3+2

# The letters are not ImageMagick's, but they lie in the same places.
112 levels 42.6 dB | -label %f ${MIXED} -pointsize 10 -tile 3x3 -geometry 120x90+5+5
255 levels 32.6 dB | ${MIXED} -title 'Roll %w' -frame 3 -shadow -geometry 100x100+6+6
188 levels 32.7 dB | -label %t ${MIXED} -mode frame
107 levels 44.8 dB | -label '%t\n%wx%h' a.pam +label b.pam ( deep.pam -set label C ) -fill red -font DejaVu-Sans -shadow

# ImageMagick moves the first row alone, and halves twice or not at all.
254 levels 14.7 dB | ${MIXED} -tile 3x2+8+5 -geometry +2+2
100x32 not 100x50  | a.pam b.pam -geometry 50%
112x38 not 192x96  | a.pam b.pam -geometry 50%+3+3
`;

for (const { verdict, line } of rowsOf(DIFFERENCES)) testMontages(verdict, [line]);

Deno.test("the library reduces frames to their cells, labels them and turns the page", async () => {
  const frames = ["red", "lime", "blue"].map((colour) => solidFrame({ width: 80, height: 40, colour }));
  const options = { columns: 2, rows: 1, cell: { width: 20, height: 20 }, spacing: { x: 2, y: 1 } };
  const sheets = await montage(frames, options);
  assert.deepEqual(sheets.map(({ width, height }) => [width, height]), [[48, 22], [48, 22]]);
  assert.deepEqual([[30, 5], [30, 6], [30, 15], [30, 16]].map(([x, y]) => colourAt(sheets[0], x, y)[0]), [1, 0, 0, 1]);
  assert.deepEqual([colourAt(sheets[1], 10, 10), colourAt(sheets[1], 30, 10)], [[0, 0, 1, 1], [1, 1, 1, 1]]);
  const [labelled] = await montage(frames, { ...options, label: (_, index) => index === 1 ? "B" : undefined });
  const dark = (left) =>
    Array.from({ length: 24 * 18 }, (_, i) => colourAt(labelled, left + i % 24, 22 + Math.floor(i / 24))[0]).some((
      red,
    ) => red < 0.3);
  assert.deepEqual([labelled.height, dark(0), dark(24)], [41, false, true]);
});

Deno.test("a montage keeps floats, and refuses what it cannot lay out", async () => {
  const bright = drawFrame({ width: 2, height: 2, type: "f32" }, () => 2.5);
  assert.deepEqual(new Set((await montage([bright, bright]))[0].data), new Set([2.5]));
  await assert.rejects(montage([]), /at least one frame/);
  await assert.rejects(montage([bright], { columns: 0.5 }), /columns: expected a whole number/);
  await assert.rejects(montage([bright], { columns: 1e9, rows: 1e9, cell: { width: 9, height: 9 } }), {
    name: "LimitError",
  });
  await assert.rejects(main(["xc:", "-tile", "wide", "null:"]), /-tile: expected a geometry/);
});
