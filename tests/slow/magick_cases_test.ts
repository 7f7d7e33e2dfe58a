// Every line of the shared cases, run with ImageMagick and with marey under the same names.
import assert from "node:assert/strict";
import { lineAgrees } from "../support/command_lines.ts";
import { has, SHARED, testWith } from "../support/needs.ts";
import { mareyOk, scratch, succeed } from "../support/programs.ts";

const CASES = `${SHARED}cases/magick`;
const lines = has("shared") ? Deno.readTextFileSync(`${CASES}/commands.tsv`).trim().split("\n").slice(1) : [];

testWith(["shared"], "the ImageMagick cases are all there", () => assert.ok(lines.length >= 118));

/**
 * In this line ImageMagick's dithering moves pixels of a frame that has only 256 colours, by up to 13 levels, where
 * marey's GIF is exact. So it is held against the frames that went in, and against ImageMagick without dithering.
 */
const DITHERED = "convert anim.gif -coalesce -reverse -loop 0 out.gif";

for (const [id, kind, command] of lines.map((line) => line.split("\t"))) {
  if (command !== DITHERED) {
    testWith(["shared", "convert"], `${id} ${command}`, () => lineAgrees(kind, command, `${CASES}/in`));
  }
}

testWith(["shared", "convert"], `${DITHERED} loses nothing, where ImageMagick's does`, async () => {
  using folder = scratch();
  const words = DITHERED.replace("anim.gif", `${CASES}/in/anim.gif`).split(" ").slice(1), cwd = folder.path;
  const hashes = async (...input) => (await succeed("convert", [...input, "-format", "%#\n", "info:"], { cwd })).text;
  const wanted = await hashes(`${CASES}/in/anim.gif`, "-reverse");
  await mareyOk(words, { cwd });
  assert.equal(await hashes("out.gif"), wanted);
  await succeed("convert", words, { cwd });
  assert.notEqual(await hashes("out.gif"), wanted);
  await lineAgrees("exact", DITHERED.replace("-loop", "+dither -loop"), `${CASES}/in`);
});
