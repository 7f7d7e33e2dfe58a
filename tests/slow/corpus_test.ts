// Every file of the shared corpus, against its reference program.
import assert from "node:assert/strict";
import { concatBytes } from "../../lib/core/bytes.ts";
import { UnsupportedError } from "../../lib/core/errors.ts";
import { magickRgba16 } from "../support/codecs.ts";
import { COLOUR_JUDGES, writeProfiles } from "../support/colours.ts";
import { framesOf } from "../support/inputs.ts";
import {
  assertAgree,
  assertLikeMagick,
  ASTROPY,
  astropyValues,
  checkEach,
  decodeFile,
  ffmpegRgba16,
  pnmFrom,
} from "../support/judges.ts";
import { SHARED, testWith } from "../support/needs.ts";
import { scratch, succeed } from "../support/programs.ts";

function filesIn(folder) {
  return [...Deno.readDirSync(folder)].filter(({ name }) => name !== "SOURCES.txt")
    .flatMap(({ name, isDirectory }) => isDirectory ? filesIn(`${folder}/${name}`) : [`${folder}/${name}`]).sort();
}

function corpusTest(folder, programs, check) {
  testWith(
    ["shared", ...programs],
    `corpus: each ${folder} file reads as with ${programs.map((need) => [need].flat()[0]).join(" and ")}`,
    () => checkEach(filesIn(`${SHARED}corpus/${folder}`), check),
  );
}

corpusTest("pnm", ["convert"], (path) => assertLikeMagick(path));
corpusTest("png", ["convert"], (path) => assertLikeMagick(path));
corpusTest("bmp", ["convert"], (path) => assertLikeMagick(path));

corpusTest("gif", ["convert"], async (path) => {
  await assertLikeMagick(path, { settings: { asStored: true } });
  await assertLikeMagick(path, { after: ["-coalesce"] });
});

/** The variants that are left to other programs. */
const OUTSIDE = /ljt-monkey12|ljt-testimgari|group4/;

/** djpeg ignores this file's press profile. */
const PROFILED_INKS = `${SHARED}corpus/jpeg/rs-ycck.jpg`;

corpusTest("jpeg", ["djpeg"], async (path) => {
  if (OUTSIDE.test(path)) return await assert.rejects(decodeFile(path), UnsupportedError);
  if (path !== PROFILED_INKS) assertAgree(await decodeFile(path), await pnmFrom("djpeg", ["-pnm", path]));
});

testWith(["shared", ...COLOUR_JUDGES], "corpus: inks with a profile show as with ImageMagick", async () => {
  using folder = scratch();
  await writeProfiles(folder.path);
  await assertLikeMagick(PROFILED_INKS, { after: ["-profile", folder.file("srgb.icc")], decibels: 50 });
});

/** ImageMagick 6.9 shows the first of these green and opaque, and the second as stripes. */
const BEYOND_MAGICK = /minisblack-2c-8b-alpha|ycbcr-cat/;

corpusTest("tiff", ["convert", "tiff2rgba"], async (path) => {
  if (OUTSIDE.test(path)) return await assert.rejects(decodeFile(path), UnsupportedError);
  const tolerance = { levels: path.includes("ycbcr") ? 1 : 0 };
  using folder = scratch();
  const judged = BEYOND_MAGICK.test(path) ? folder.file("rgba.tif") : path;
  if (judged !== path) await succeed("tiff2rgba", ["-c", "none", path, judged]);
  const expected = await magickRgba16([judged, "-colorspace", "sRGB"]);
  assertAgree(await decodeFile(path, { asStored: true }), expected, tolerance);
});

testWith(
  ["shared", "convert", "ffmpeg", "djpeg"],
  "corpus: other programs read what the codecs leave to them",
  async () => {
    const read = (name) => framesOf(`${SHARED}corpus/${name}`), decibels = 45;
    const [fax, arithmetic, deep] = [
      "tiff/rs-imagemagick_group4.tiff",
      "jpeg/ljt-testimgari.jpg",
      "jpeg/ljt-monkey12.jpg",
    ];
    assertAgree(await read(fax), await magickRgba16([`${SHARED}corpus/${fax}`]));
    assertAgree(await read(arithmetic), await pnmFrom("djpeg", ["-pnm", `${SHARED}corpus/${arithmetic}`]), {
      decibels,
    });
    assertAgree(await read(deep), await ffmpegRgba16(`${SHARED}corpus/${deep}`, "rgb48be"), { decibels });
  },
);

corpusTest("ser", ["ffmpeg"], async (path) => {
  const frames = await decodeFile(path);
  const { stdout } = await succeed("ffmpeg", ["-v", "error", "-i", path, "-c:v", "copy", "-f", "rawvideo", "-"]);
  assert.deepEqual(frames.map(({ meta }) => meta.bayer), ["RGGB", "RGGB"]);
  assert(concatBytes(frames.map(({ data }) => data)).every((byte, i) => byte === stdout[i]));
  assert.equal(stdout.length, 2 * frames[0].data.length);
});

corpusTest("fits", [ASTROPY], async (path) => {
  const frames = await decodeFile(path), stored = await astropyValues(path, frames[0].channels);
  // Whole numbers that use all of their signed range have black at its bottom.
  const values = stored.some((value) => value < -(2 ** 30)) ? stored.map((value) => value + 2 ** 31) : stored;
  const samples = frames.flatMap(({ data }) => Array.from(data));
  assert.equal(samples.length, values.length);
  // Floats are divided by a white, which is 1 or the greatest number of some bits.
  const brightest = values.reduce((best, value, i) => value > values[best] ? i : best, 0);
  const white = frames[0].type === "f32"
    ? 2 ** Math.round(Math.log2(values[brightest] / samples[brightest] + 1)) - 1
    : 1;
  const wrong = values.findIndex((value, i) =>
    !(Math.abs(samples[i] * white - value) <= Math.abs(value) * 1e-7 + 1e-37)
  );
  assert.equal(wrong, -1, `expected ${values[wrong]}, got ${samples[wrong]} × ${white}`);
});
