// The formats that other programs and packages read or write.
import assert from "node:assert/strict";
import { chrono, encode, open, save } from "../../mod.ts";
import { aviFile } from "../support/built_files.ts";
import { rgba16 } from "../support/codecs.ts";
import { dng } from "../support/dng.ts";
import { drawFrame, psnr } from "../support/frames.ts";
import {
  assertNear,
  ffmpegFile,
  flat,
  framesOf,
  marked,
  pixel,
  put,
  QUIET,
  stored,
  whiteCorners,
} from "../support/inputs.ts";
import { assertAgree, checkEach, pnmFrom } from "../support/judges.ts";
import { SHARED, testWith, which } from "../support/needs.ts";
import { marey, mareyOk, scratch, succeed } from "../support/programs.ts";

const SMOOTH = drawFrame({ width: 64, height: 48 }, (x, y, c) => [x / 80, y / 60, 0.4][c]);

testWith(["dcraw_emu"], "camera raw has 16 bits, is not brightened, and is never taken for its thumbnail", async () => {
  using folder = scratch();
  for (const name of ["a.dng", "a.tif", "a.jpg"]) {
    Deno.writeFileSync(folder.file(name), dng(() => [0.05, 0.1, 0.18]));
    const frame = await stored(folder.file(name));
    assert.deepEqual([frame.width, frame.height, frame.type], [64, 48, "u16"]);
    assertNear(pixel(frame, 30, 20), [63, 89, 118], 1, name);
  }
});

testWith(["dcraw_emu"], "raw files get the first one's white balance, and stand upright", async () => {
  using folder = scratch();
  const light = (x, y) => x < 32 && y < 24 ? [0.45, 0.9, 0.9] : [0.09, 0.18, 0.18];
  for (const [i, neutral] of [[0.5, 1, 1], [1, 1, 0.5]].entries()) {
    Deno.writeFileSync(folder.file(`${i}.dng`), dng(light, { neutral, orientation: 6 }));
  }
  const [first, second] = await framesOf(folder.path);
  assert.deepEqual(second.data, first.data);
  assert.deepEqual([first.width, whiteCorners(first)], [48, ["right top"]]);
  assertNear(pixel(first, 10, 50), [118, 118, 118], 1);
});

testWith(["dcraw_emu"], "each raw file is developed once, also for a mode that makes several passes", async () => {
  using folder = scratch(), tools = scratch();
  for (const i of [1, 2, 3]) Deno.writeFileSync(folder.file(`${i}.dng`), dng(() => [i / 9, 0.2, 0.2]));
  const counter = `#!/bin/sh\necho >> "${tools.file("calls")}"\nexec "${which("dcraw_emu")}" "$@"\n`;
  Deno.writeTextFileSync(tools.file("dcraw_emu"), counter, { mode: 0o755 });
  const env = { PATH: `${tools.path}:${Deno.env.get("PATH")}` };
  await mareyOk(["chrono", folder.path, "--slice", "rows/8", "-o", tools.file("out.tif")], { env });
  assert.equal(Deno.readTextFileSync(tools.file("calls")).length, 3);
  assert.equal((await stored(tools.file("out.tif"))).type, "u16");
});

testWith(["dwebp", "convert"], "WebP is written as libwebp reads it, and read back with its orientation", async () => {
  using folder = scratch();
  const path = folder.file("a.webp"), byLibwebp = () => pnmFrom("dwebp", [path, "-pam", "-o", "-"]);
  const clear = drawFrame({ width: 33, height: 17, channels: 4 }, (x, y, c) => (1 + x + y + 9 * c) / 90);
  await save(clear, path, { ...QUIET, quality: 100 });
  assertAgree(clear, await byLibwebp());
  assertAgree(await framesOf(path), await byLibwebp());
  await save(SMOOTH, path, QUIET);
  assertAgree(SMOOTH, await byLibwebp(), { decibels: 38 });
  await put(path, marked(), { orientation: 6 });
  assert.deepEqual(whiteCorners((await framesOf(path))[0]), ["right top"]);
});

testWith(["img2webp", "convert"], "an animated WebP gives whole frames with their delays", async () => {
  using folder = scratch();
  const frames = [flat([200, 0, 0], { width: 60, height: 40 }), marked(), marked()],
    inputs = ["1.png", "2.png", "3.png"].map(folder.file);
  frames[2].data.fill(99, 3000, 3030);
  for (const [i, frame] of frames.entries()) await put(inputs[i], frame);
  await succeed("img2webp", ["-d", "70", ...inputs, "-o", folder.file("a.webp")]);
  const read = await framesOf(folder.file("a.webp"));
  assertAgree(read, rgba16(frames));
  assert.deepEqual(read.map(({ meta }) => meta.delay), [0.07, 0.07, 0.07]);
});

Deno.test("SVG is drawn at its stated size, and one that states a huge size is refused", async () => {
  const svg = (size) =>
    new TextEncoder().encode(
      `<svg xmlns="http://www.w3.org/2000/svg" ${size}><rect width="10" height="10" fill="#f80" opacity=".5"/></svg>`,
    );
  const [frame] = await framesOf(svg('width="40" height="20" viewBox="0 0 20 10"'));
  assert.deepEqual([frame.width, frame.height, pixel(frame, 30, 5)[3]], [40, 20, 0]);
  assertNear(pixel(frame, 5, 5), [255, 136, 0, 128], 2);
  await assert.rejects(framesOf(svg('width="90000" height="90000"')), /over the limit/);
});

testWith(
  ["convert", "ffmpeg"],
  "the formats with no codec here are written and read through other programs",
  async () => {
    using folder = scratch();
    await checkEach(
      ["heic", "avif", "jxl", "jp2", "qoi", "exr", "hdr", "dpx", "pcx", "sgi", "sun", "ico", "viff"],
      async (suffix) => {
        await save(SMOOTH, folder.file(`a.${suffix}`), QUIET);
        const picture = await chrono(await open(folder.file(`a.${suffix}`), QUIET), { mode: "max", depth: 8 });
        const colours = picture.data.filter((_, i) => i % picture.channels < 3);
        assert(psnr(colours, SMOOTH.data) > 33, `${psnr(colours, SMOOTH.data)} dB`);
      },
    );
  },
);

testWith(["convert"], "a PDF is read, or ImageMagick's refusal is passed on", async () => {
  using folder = scratch();
  const page = "3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 30 20]>>endobj";
  const objects =
    `1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj\n${page}`;
  Deno.writeTextFileSync(folder.file("a.pdf"), `%PDF-1.1\n${objects}\ntrailer<</Root 1 0 R>>\n%%EOF\n`);
  const outcome = await framesOf(folder.file("a.pdf")).then(([{ width, height }]) => `${width}x${height}`, String);
  assert.match(outcome, /^30x20$|a\.pdf: convert failed: .*security policy/);
});

testWith(
  ["convert", "ffmpeg", "dcraw_emu"],
  "with no program installed, the error names the format and what to install",
  async () => {
    using folder = scratch();
    await ffmpegFile(folder.file("a.mp4"), [flat([1, 2, 3])]);
    Deno.writeFileSync(folder.file("a.avi"), aviFile({ width: 4, height: 1, tag: "H264" }, [[0]]));
    Deno.writeFileSync(folder.file("a.dng"), dng(() => [0, 0, 0]));
    Deno.writeFileSync(folder.file("a.qoi"), await encode(SMOOTH, "qoi", QUIET));
    await succeed("convert", ["rose:", "-compress", "group4", folder.file("a.tif")]);
    const advice = {
      mp4: /needs ffmpeg/,
      avi: /needs ffmpeg/,
      dng: /libraw-bin/,
      qoi: /QOI needs ImageMagick or ffmpeg/,
      tif: /fax.*ImageMagick/,
    };
    await checkEach(Object.keys(advice), async (suffix) => {
      const { code, stderr } = await marey(["chrono", `a.${suffix}`, "-o", "out.png"], {
        cwd: folder.path,
        env: { PATH: folder.path },
      });
      assert(code === 1 && stderr.includes(`a.${suffix}`) && advice[suffix].test(stderr), stderr);
    });
  },
);

Deno.test("marey list formats says which program reads and writes each", async () => {
  const { text } = await mareyOk(["list", "formats"]);
  for (
    const row of [
      /^gif +built in +built in/m,
      /^webp +libwebp +libwebp/m,
      /^heic +libheif +ImageMagick/m,
      /^qoi +ImageMagick or ffmpeg +ImageMagick/m,
      /^dng +dcraw_emu +-/m,
      /^avi +built in.* ffmpeg /m,
    ]
  ) {
    assert.match(text, row);
  }
});

testWith(["shared", "ffmpeg"], "each real clip and burst gives a picture of its own size", async () => {
  using folder = scratch();
  await checkEach(
    [...Deno.readDirSync(`${SHARED}cases/real`)].map(({ name }) => `${SHARED}cases/real/${name}`),
    async (path) => {
      await mareyOk(["chrono", path, "-o", folder.file("out.jpg")]);
      const picture = await stored(folder.file("out.jpg"));
      for await (const { width, height } of await open(path, QUIET)) {
        return assert.deepEqual([picture.width, picture.height], [width, height]);
      }
      assert.fail("it has no frame");
    },
  );
});
