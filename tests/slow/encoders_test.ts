// What each encoder writes, other programs read back right, and it is not much larger than theirs.
import assert from "node:assert/strict";
import { convertFrame } from "../../lib/core/pixel_format.ts";
import { codec, decodeAll, encodeAll, magickRgba16 } from "../support/codecs.ts";
import { drawFrame, movingSquare, psnr } from "../support/frames.ts";
import { assertAgree, ASTROPY, astropyValues, checkEach, decodeFile, ffmpegRgba16 } from "../support/judges.ts";
import { SHARED, testWith } from "../support/needs.ts";
import { execute, scratch, succeed } from "../support/programs.ts";

const SHAPES = ["u8", "u16", "f32"].flatMap((type) =>
  [1, 2, 3, 4].map((channels) => ({ width: 37, height: 21, type, channels }))
);
const FEW_COLOURS = drawFrame({ width: 37, height: 21, channels: 4 }, (x, y, c) => (x >> 2 ^ y >> 1) >> c & 1);

/** Writes every pixel format with each of the settings. `check` is given the file and what marey reads of it. */
async function eachWritten(format, settingsList, check, { count = 1, shapes = SHAPES } = {}) {
  using folder = scratch();
  const path = folder.file(`a.${codec(format).suffixes[0]}`);
  const clips = [...shapes.map((shape) => movingSquare(shape, count)), Array(count).fill(FEW_COLOURS)];
  const cases = clips.flatMap((clip) => settingsList.map((settings) => ({ clip, settings })))
    .map((item) => ({
      ...item,
      toString: () => `${item.clip[0].type}×${item.clip[0].channels} ${JSON.stringify(item.settings)}`,
    }));
  await checkEach(cases, async ({ clip, settings }) => {
    const bytes = await encodeAll(format, clip, settings);
    Deno.writeFileSync(path, bytes);
    const frames = await decodeAll(format, bytes, { size: clip[0], depth: settings.depth });
    assert.equal(frames.length, count);
    await check(path, frames, settings);
  });
}

function readByMagick(format, settingsList, { after = [], ...options } = {}) {
  testWith(
    ["convert"],
    `ImageMagick reads our ${format}`,
    () =>
      eachWritten(format, settingsList, async (path, frames, { depth }) => {
        const size = codec(format).matches ? [] : ["-size", "37x21", ...depth ? ["-depth", `${depth}`] : []];
        assertAgree(frames, await magickRgba16(["-regard-warnings", ...size, path, ...after]));
      }, options),
  );
}

const compressed = (...methods) => methods.map((compression) => ({ compression }));

readByMagick("jpeg", [{}, { interlace: true, quality: 70 }, { sampling: [2, 1] }]);
readByMagick("png", [{}, { interlace: true, depth: 4 }]);
readByMagick("png8", [{}]);
readByMagick(
  "tiff",
  [...compressed("none", "lzw", "zip", "rle"), { endian: "big", compression: "zip" }, { depth: 1 }],
  { count: 2 },
);
readByMagick("tiff64", [{}]);
readByMagick("gif", [{}, { interlace: true, dither: false }], { count: 3, after: ["-coalesce"] });
readByMagick("bmp", [{}, { depth: 1 }]);
readByMagick("bmp3", [{}]);
readByMagick("tga", compressed(undefined, "rle"));
readByMagick("pfm", [{}, { endian: "big" }]);
readByMagick("miff", [{}], { count: 2 });
readByMagick("pam", [{}], { count: 2 });
readByMagick("rgba", [{ depth: 8 }, { depth: 16 }]);

testWith(["convert"], "ImageMagick reads our TIFF of JPEG strips", () =>
  eachWritten(
    "tiff",
    [{ compression: "jpeg" }, { compression: "jpeg", quality: 70 }],
    async (path, frames) => assertAgree(frames, await magickRgba16([path])),
  ));

testWith(["pngcheck", "tiffinfo"], "pngcheck and libtiff find no fault", async () => {
  const silent = (program, flag) => async (path) => {
    const { code, stderr } = await execute(program, [flag, path]);
    assert.deepEqual({ code, stderr }, { code: 0, stderr: "" });
  };
  await eachWritten("png", [{}, { interlace: true }], silent("pngcheck", "-q"));
  await eachWritten("tiff", compressed("lzw", "zip", "jpeg"), silent("tiffinfo", "-D"), { count: 2 });
});

testWith(["ffmpeg"], "ffmpeg reads our APNG, GIF, BMP, TGA and SER", async () => {
  const shapes = SHAPES.filter(({ type, channels }) => type === "u8" && channels !== 2);
  for (const [format, count] of [["apng", 3], ["gif", 3], ["bmp", 1], ["tga", 1], ["ser", 3]]) {
    await eachWritten(
      format,
      compressed("rle"),
      async (path, frames) => assertAgree(frames, await ffmpegRgba16(path)),
      { count, shapes },
    );
  }
});

testWith([ASTROPY], "astropy reads our FITS", () =>
  eachWritten("fits", [{}], async (path, frames) => {
    assert.deepEqual([...await astropyValues(path, frames[0].channels)], frames.flatMap(({ data }) => [...data]));
  }, { count: 2, shapes: SHAPES.filter(({ type, channels }) => channels === (type === "u16" ? 1 : 3)) }));

testWith(["convert"], "metadata survives a pipe through ImageMagick as MIFF", async () => {
  const meta = {
    ...{ orientation: 6, delay: 0.2, loop: 2, dispose: "background", page: { x: 3, y: -4, width: 50, height: 60 } },
    ...{ resolution: { x: 300, y: 150, unit: "inch" }, properties: { comment: "két {sor}\nszöveg", label: "a b" } },
  };
  const input = await encodeAll("miff", { ...FEW_COLOURS, meta });
  const [frame] = await decodeAll("miff", (await succeed("convert", ["-", "miff:-"], { input })).stdout);
  assert.deepEqual({ ...frame.meta, storage: undefined }, { ...meta, storage: undefined });
});

/** A photograph, a drawing, a picture with alpha, and 16-bit grey. */
async function samples() {
  const read = async (name) => ({ ...(await decodeFile(`${SHARED}${name}`))[0], meta: {}, toString: () => name });
  const names = [
    "corpus/jpeg/cam-canon-ixus.jpg",
    "corpus/tiff/rs-planar-rgb-u8.tif",
    "corpus/tiff/libtiff-quad-lzw-compat.tiff",
  ];
  return await Promise.all(
    [...names, "cases/magick/in/a.png", "cases/magick/in/logo.png", "corpus/pnm/ljt-monkey16.pgm"].map(read),
  );
}

for (
  const [format, words, settings] of [
    ["png", "", { defines: { "png:reduce": "true" } }],
    ["png", "-quality 95", { quality: 95, defines: { "png:reduce": "true" } }],
    ["jpeg", "", {}],
    ["jpeg", "-quality 75", { quality: 75 }],
    ["jpeg", "-quality 85 -interlace plane -sampling-factor 2x1", { quality: 85, interlace: true, sampling: [2, 1] }],
  ]
) {
  testWith(
    ["shared", "convert"],
    `our ${format} ${words} is at most 10% larger than ImageMagick's`,
    async () =>
      checkEach(await samples(), async (frame) => {
        const input = await encodeAll("pam", frame), ours = await encodeAll(format, frame, settings);
        const { stdout } = await succeed("convert", `- -strip ${words} ${format}:-`.split(/ +/), { input });
        assert(ours.length <= 1.1 * stdout.length, `${ours.length} bytes against ${stdout.length}`);
      }),
  );
}

testWith(
  ["shared", "convert"],
  "our GIF is at least as near to the picture as ImageMagick's",
  async () =>
    checkEach((await samples()).filter(({ channels }) => channels === 3), async (frame) => {
      const score = async (bytes) => psnr(convertFrame((await decodeAll("gif", bytes))[0], frame).data, frame.data);
      const { stdout } = await succeed("convert", ["-", "gif:-"], { input: await encodeAll("pam", frame) });
      const [ours, theirs] = [await score(await encodeAll("gif", frame)), await score(stdout)];
      assert(ours >= theirs, `${ours} dB against ${theirs}`);
    }),
);
