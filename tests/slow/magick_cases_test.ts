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

/**
 * The cases that are not within one level, with their measured distance. Most write JPEG, whose encoders round
 * differently, or a palette or letters; one is random.
 */
const DIFFERENCES = {
  c007: "11 levels 46.0 dB",
  c009: "9 levels 45.6 dB",
  c013: "15 levels 42.0 dB",
  c016: "4 levels 47.4 dB",
  c019: "13 levels 43.4 dB",
  c020: "11 levels 45.1 dB",
  c025: "12 levels 44.3 dB",
  c031: "7 levels 52.0 dB",
  c045: "3 levels 70.3 dB",
  c056: "6 levels 48.5 dB",
  c073: "161 levels 21.3 dB",
  c075: "9 levels 48.7 dB",
  c080: "50 levels 58.2 dB",
  c081: "shape",
  c083: "47 levels 48.1 dB",
  c084: "120 levels 43.2 dB",
  c085: "255 levels 34.8 dB",
  c089: "13 levels 44.5 dB",
  c096: "4 levels 55.4 dB",
  c105: "71 levels 32.3 dB",
  c107: "59 levels 31.9 dB",
  c108: "67 levels 30.6 dB",
  c109: "71 levels 32.3 dB",
  c116: "83 levels 35.4 dB",
  c117: "71 levels 32.3 dB",
  c119: "7 levels 51.4 dB",
  c121: "20 levels 42.4 dB",
  c124: "27 levels 37.3 dB",
  c127: "18 levels 47.1 dB",
  c135: "8 levels 55.4 dB",
  c139: "220 levels 39.7 dB",
  c140: "255 levels 36.8 dB",
};

for (const [id, kind, command] of lines.map((line) => line.split("\t"))) {
  if (command !== DITHERED) {
    const verdict = kind === "text" ? kind : DIFFERENCES[id] ?? "exact";
    testWith(["shared", "convert"], `${id} ${command}`, () => lineAgrees(verdict, command, `${CASES}/in`));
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
