// The mark of a result: it is found in every format that has room for it, and disturbs no reader.
import assert from "node:assert/strict";
import { open, save } from "../../mod.ts";
import { generationOf } from "../../lib/pipeline/guard/mark.ts";
import { assertPixels } from "../../testing.ts";
import { movingSquare } from "../support/frames.ts";
import { ASTROPY, astropyValues, magickReadsBack } from "../support/judges.ts";
import { testWith } from "../support/needs.ts";
import { execute, scratch, succeed } from "../support/programs.ts";

const FRAMES = movingSquare({ width: 64, height: 48 }, 3), ONE = { threads: 1 };
const STILLS = "jpg png ppm pgm pbm pam tif bmp tga gif fits miff psd psb ora fits.gz".split(" ");
const SEQUENCES = "apng gif tif pam ser miff".split(" ");

/** Writes frames without the mark and with it, and returns both paths. */
async function pair(folder, frames, suffix) {
  const [plain, marked] = ["plain", "marked"].map((name) => folder.file(`${name}.${suffix}`));
  await save(frames, plain, ONE);
  await save(frames, marked, { ...ONE, markAsResult: true });
  assert.deepEqual([plain, marked].map(generationOf), [0, 1], suffix);
  return [plain, marked];
}

async function assertSameFrames(paths) {
  const onWarning = (message) => assert.fail(message);
  const [a, b] = await Promise.all(paths.map(async (path) => Array.fromAsync(await open(path, { ...ONE, onWarning }))));
  assert.equal(b.length, a.length, paths[1]);
  a.forEach((frame, at) => assertPixels(b[at], frame));
}

Deno.test("marey's own formats hold the mark, and read the same with it", async () => {
  using folder = scratch();
  for (const suffix of STILLS) await assertSameFrames(await pair(folder, FRAMES[0], suffix));
  for (const suffix of SEQUENCES) await assertSameFrames(await pair(folder, FRAMES, suffix));
});

Deno.test("a FITS header that is full grows by a block", async () => {
  using folder = scratch();
  for (let cards = 24; cards < 33; cards++) {
    const properties = Object.fromEntries(Array.from({ length: cards }, (_, at) => [`fits:KEY${at}`, String(at)]));
    const paths = await pair(folder, { ...FRAMES[0], meta: { properties } }, "fits");
    await assertSameFrames(paths);
    assert.equal(Deno.statSync(paths[1]).size % 2880, 0);
  }
});

Deno.test("marked files can follow each other in a pipe", async () => {
  using folder = scratch();
  for (const suffix of ["jpg", "png", "ppm", "miff"]) {
    const bytes = Deno.readFileSync((await pair(folder, FRAMES[0], suffix))[1]);
    assert.equal((await Array.fromAsync(await open(new Blob([bytes, bytes]).stream(), ONE))).length, 2, suffix);
  }
});

Deno.test("an edit in place keeps the mark, once", async () => {
  using folder = scratch();
  for (const suffix of ["jpg", "ppm", "fits"]) {
    const paths = await pair(folder, FRAMES[0], suffix);
    for (const path of paths) await save(await open(path, ONE), path);
    assert.deepEqual(paths.map(generationOf), [0, 1], suffix);
    assert.equal(new TextDecoder().decode(Deno.readFileSync(paths[1])).split("marey result").length, 2, suffix);
  }
});

testWith(["convert", "exiftool"], "ImageMagick and exiftool find no fault with the mark", async () => {
  using folder = scratch();
  const { text: known } = await succeed("convert", ["-list", "format"]);
  const outside = "webp avif heic jp2 exr hdr dpx ico dds sgi".split(" ")
    .filter((suffix) => new RegExp(`^ *${suffix}\\*? +(\\w+ +)?rw`, "im").test(known));
  const unread = await magickReadsBack("fits") ? ["ora"] : ["ora", "fits", "fits.gz"];
  for (const suffix of [...STILLS.filter((suffix) => !unread.includes(suffix)), ...outside]) {
    const paths = await pair(folder, FRAMES[0], suffix);
    const [a, b] = await Array.fromAsync(paths, async (path) => {
      const { stdout, stderr } = await succeed("convert", [path, "-depth", "8", "rgb:-"]);
      return [stdout, stderr, (await execute("exiftool", ["-s3", "-error", "-warning", path])).text];
    });
    assert.deepEqual(b, a, suffix);
    await assertSameFrames(paths);
  }
});

testWith([ASTROPY], "astropy reads the same values with the mark", async () => {
  using folder = scratch();
  for (const suffix of ["fits", "fits.gz"]) {
    const [plain, marked] = await pair(folder, FRAMES[0], suffix), values = await astropyValues(plain, 3);
    assert.equal(values.length, 64 * 48 * 3);
    assert.deepEqual(await astropyValues(marked, 3), values, suffix);
  }
});

testWith(["ffmpeg"], "videos hold the mark, and ffmpeg finds no fault with it", async () => {
  using folder = scratch();
  for (const suffix of ["mp4", "mov", "mkv", "webm", "avi", "mpg"]) {
    const paths = await pair(folder, FRAMES, suffix);
    const [a, b] = await Array.fromAsync(paths, async (path) => {
      const { text, stderr } = await succeed("ffmpeg", ["-v", "warning", "-i", path, "-f", "framemd5", "-"]);
      return [text, stderr];
    });
    assert.deepEqual(b, a, suffix);
    await assertSameFrames(paths);
  }
});
