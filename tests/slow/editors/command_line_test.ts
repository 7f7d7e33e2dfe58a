import assert from "node:assert/strict";
import { open, save } from "../../../mod.ts";
import { assertPixels } from "../../../testing.ts";
import { movingSquare } from "../../support/frames.ts";
import { testWith } from "../../support/needs.ts";
import { scratch, shell } from "../../support/programs.ts";

async function inBurst(script) {
  const folder = scratch();
  await save(movingSquare({ width: 160, height: 64 }, 9), folder.file("in-%d.png"), { threads: 1 });
  const { code, text, stderr } = await shell(`set -ex\n${script}`, { cwd: folder.path });
  assert.equal(code, 0, stderr + text);
  return { ...folder, lines: text.trim().split("\n"), frame: async (name) => (await open(folder.file(name))).at(0) };
}

testWith(["convert"], "ImageMagick lists strobe's layers, and agrees on the flattened picture", async () => {
  using folder = await inBurst(`
    marey chrono in-*.png -m strobe --align none --pose-frames 2,6 -o out.psd
    marey in-*.png -chrono strobe --align none --pose-frames 2,6 -write same.psd out.png
    cmp out.psd same.psd
    identify -format '%s %l\\n' out.psd
    convert 'out.psd[0]' theirs.png
    convert 'out.psd[1-3]' -flatten -alpha off flat.png
    marey 'out.psd[0]' ours.png`);
  assert.deepEqual(folder.lines, ["0 ", "1 Plate", "2 in-2.png", "3 in-6.png"]);
  for (const name of ["theirs.png", "ours.png"]) assertPixels(await folder.frame(name), await folder.frame("out.png"));
  assertPixels(await folder.frame("flat.png"), await folder.frame("out.png"), 2);
});

testWith(
  ["convert"],
  "ImageMagick's PSD is read with its offsets, and marey's has a layer for each image",
  async () => {
    using folder = await inBurst(`
    layers="( in-0.png -set label back ) ( in-4.png -crop 30x20+70+10 -set label front )"
    convert \\( $layers -flatten \\) $layers theirs.psd
    marey theirs.psd ours.psd
    identify -format '%l %wx%h%O\\n' 'ours.psd[1-2]'
    convert 'theirs.psd[0]' -alpha off theirs.png
    convert 'ours.psd[0]' ours.png`);
    assert.deepEqual(folder.lines, ["back 160x64+0+0", "front 30x20+70+10"]);
    assertPixels(await folder.frame("ours.png"), await folder.frame("theirs.png"));
  },
);
