// Every variant that ordinary programs write, held against the program's own reading of it.
import assert from "node:assert/strict";
import { encodeAll, magickRgba16 } from "../support/codecs.ts";
import { movingSquare } from "../support/frames.ts";
import { framesOf } from "../support/inputs.ts";
import { assertAgree, assertLikeMagick, checkEach, decodeFile, ffmpegRgba16, pnmFrom } from "../support/judges.ts";
import { testWith } from "../support/needs.ts";
import { scratch, shell, succeed } from "../support/programs.ts";

const COLOUR = "rose: -resize 67x45!";
const ALPHA = `${COLOUR} ( -size 67x45 gradient: -level 20%,80% ) -alpha off -compose copy_opacity -composite`;
const GREY = `${COLOUR} -colorspace gray`, GREY_ALPHA = `${ALPHA} -colorspace gray`, PALETTE = `${COLOUR} -colors 13`;
const PICTURES = [COLOUR, ALPHA, GREY, GREY_ALPHA, PALETTE];

function crossed(...lists) {
  return lists.reduce((made, list) => made.flatMap((start) => list.map((end) => `${start} ${end}`.trim())));
}

function words(text) {
  return text.split(" ").filter(Boolean);
}

/** A recipe's last word may name the format, as in `bmp3:`. */
function magickVariants(suffix, recipes, options) {
  testWith(["convert"], `variants: ${suffix} from ImageMagick`, async () => {
    using folder = scratch();
    const path = folder.file(`a.${suffix}`);
    await checkEach(recipes, async (recipe) => {
      await succeed("convert", words(recipe.endsWith(":") ? recipe + path : `${recipe} ${path}`));
      await assertLikeMagick(path, { after: ["-colorspace", "sRGB"], ...options });
    });
  });
}

magickVariants("png", [
  ...crossed(PICTURES, [
    "-depth 8",
    "-depth 16",
    "-depth 8 -interlace PNG",
    "png8:",
    "png48:",
    "-quality 0",
    "-quality 91",
  ]),
  ...crossed([GREY], ["-depth 1", "-depth 2", "-depth 4 -interlace PNG"]),
]);
magickVariants("tif", [
  ...crossed(PICTURES, ["-depth 8", "-depth 16"], [
    "-compress none",
    "-compress lzw",
    "-compress zip -define tiff:endian=msb",
  ]),
  ...crossed(PICTURES, ["-depth 8 -compress rle", "-depth 16 -define tiff:tile-geometry=32x16", "-depth 8 tiff64:"]),
  ...crossed([COLOUR, ALPHA], [
    "-depth 8 -interlace plane",
    "-depth 16 -interlace plane -compress zip",
    "-depth 8 -colorspace cmyk",
  ]),
  ...crossed([COLOUR, GREY], ["1", "2", "4", "10", "12", "14", "32"].map((bits) => `-depth ${bits}`)),
  ...crossed([COLOUR, GREY], ["-define quantum:format=floating-point -compress zip"], [
    "-depth 16",
    "-depth 32",
    "-depth 64",
  ]),
  `${ALPHA} -depth 16 -define tiff:alpha=associated`,
  `${COLOUR} -monochrome -compress lzw -define tiff:fill-order=lsb`,
  `${COLOUR} -depth 16 -compress lzw -define tiff:predictor=1 -define tiff:rows-per-strip=1`,
  `${COLOUR} ${GREY} -depth 8`,
], { levels: 1 });
magickVariants("bmp", [
  ...crossed(PICTURES, ["", "bmp3:", "bmp2:", "-compress none"]),
  ...crossed([COLOUR], ["-monochrome", "-colors 200", "-colors 200 -compress rle bmp3:"]),
  ...crossed([COLOUR], ["RGB565", "RGB555"].map((kind) => `-define bmp:subtype=${kind}`)),
  `${ALPHA} -define bmp3:alpha=true bmp3:`,
]);
magickVariants(
  "tga",
  crossed([COLOUR, ALPHA, GREY, PALETTE], ["-orient top-left"], ["", "-compress rle", "-set comment hello"]),
);
magickVariants("pfm", crossed([COLOUR, GREY], ["-endian lsb", "-endian msb"]), { after: [] });
magickVariants("miff", [
  ...crossed(PICTURES, ["-depth 8", "-depth 16", "-depth 8 -compress rle", "-compress zip"], ["-duplicate 1"]),
  ...crossed([COLOUR, ALPHA, PALETTE], ["-depth 16 -compress rle", "-depth 16 -compress zip"]),
  ...crossed([COLOUR], ["-depth 32", "-depth 32 -define quantum:format=floating-point", "-depth 16 -endian lsb"]),
  ...crossed([COLOUR], ["-colorspace cmyk", "-colors 300", "-monochrome", `${GREY} -depth 8 -set comment {a}b`]),
]);
const ANIMATION =
  "-size 40x30 xc:navy ( rose: -resize 20x -set page +3+4 ) ( rose: -resize 15x -transparent white -set page +30+20 )";
magickVariants("gif", [
  ...crossed(PICTURES, ["", "-interlace gif"]),
  ...crossed(["none", "background", "previous"].map((way) => `-dispose ${way} ${ANIMATION}`), ["", "-layers optimize"]),
], { after: ["-coalesce"] });

testWith(["convert", "tiffcp"], "variants: TIFF from libtiff", async () => {
  using folder = scratch();
  const [source, path] = [folder.file("source.tif"), folder.file("a.tif")];
  const layouts = ["-r 7", "-t -w 16 -l 32", "-p separate -r 5", "-p separate -t", "-8 -B", "-f lsb2msb"];
  for (const picture of [COLOUR, ALPHA]) {
    await succeed("convert", words(`${picture} -depth 8 ${source}`));
    const expected = await magickRgba16([source]);
    await checkEach(crossed(["none", "lzw", "lzw:2", "zip:2", "packbits"], layouts), async (recipe) => {
      await succeed("tiffcp", words(`-c ${recipe} ${source} ${path}`));
      assertAgree(await decodeFile(path), expected);
    });
  }
  await succeed("convert", words(`${COLOUR} -depth 8 ${source}`));
  await checkEach(crossed(["jpeg", "jpeg:r:90"], ["-r 16", "-t -w 32 -l 32"]), async (recipe) => {
    await succeed("tiffcp", words(`-c ${recipe} ${source} ${path}`));
    await assertLikeMagick(path);
  });
});

testWith(["convert", "cjpeg", "djpeg"], "variants: JPEG from cjpeg", async () => {
  using folder = scratch();
  const [source, path] = [folder.file("source.ppm"), folder.file("a.jpg")];
  await succeed("convert", words(`${COLOUR} -depth 8 ${source}`));
  const samplings = ["1x1", "2x1", "1x2", "2x2", "4x1", "3x1", "1x4", "3x2", "2x2,2x1,1x2", "1x1,2x2,2x2"];
  const kinds = [
    ...samplings.map((factors) => `-sample ${factors}`),
    "-grayscale",
    "-rgb",
    "-quality 100",
    "-quality 3",
  ];
  await checkEach(
    crossed(kinds, ["", "-progressive", "-optimize -restart 1B", "-progressive -restart 1"]),
    async (recipe) => {
      await succeed("cjpeg", words(`${recipe} -outfile ${path} ${source}`));
      assertAgree(await decodeFile(path), await pnmFrom("djpeg", ["-pnm", path]));
    },
  );
});

testWith(["convert", "pamtopam"], "variants: files from Netpbm", async () => {
  using folder = scratch();
  await succeed("convert", words(`${PALETTE} -depth 8 ${folder.file("source.ppm")}`));
  const recipes = [
    ...["ppmtobmp", "ppmtobmp -os2", "ppmtobmp -bpp 24", "ppmtobmp -bpp 8"].map((command) => `bmp ${command}`),
    ...["-rgb", "-rgb -norle", "-cmap", "-cmap -norle"].map((option) => `tga pamtotga ${option}`),
    ...["", "-interlace", "-nolzw", "-comment=hello"].map((option) => `gif pamtogif ${option}`),
    ...["", "-truecolor -lzw -predictor 2", "-packbits", "-flate -indexbits=4"].map((option) =>
      `tif pamtotiff ${option}`
    ),
    ...["pnmtopng -interlace", "pamtopng"].map((command) => `png ${command}`),
    ...["pnmtoplainpnm", "pamtopam", "pamdepth 1023", "pamdepth 1023 -plain"].map((command) => `pnm ${command}`),
    "pfm pamtopfm -endian=big",
    "fits pamtofits",
  ];
  const expected = await magickRgba16([folder.file("source.ppm")]);
  await checkEach(recipes, async (recipe) => {
    const [suffix, ...command] = words(recipe);
    assert.equal((await shell(`${command.join(" ")} < source.ppm > a.${suffix}`, { cwd: folder.path })).code, 0);
    const frames = await decodeFile(folder.file(`a.${suffix}`));
    if (suffix !== "fits") return assertAgree(frames, expected, { levels: recipe.includes("1023") ? 33 : 0 });
    // Netpbm stores the top row first without saying so.
    assertAgree(frames, await magickRgba16([folder.file("source.ppm"), "-flip"]));
  });
});

async function ffmpegVariants(recipes, check) {
  using folder = scratch();
  const input = await encodeAll("pam", movingSquare({ width: 66, height: 46, channels: 4 }, 3));
  await checkEach(recipes, async (recipe) => {
    const [suffix, ...options] = words(recipe), path = folder.file(`a.${suffix}`);
    const frames = ["avi", "gif", "apng"].includes(suffix) ? [] : ["-frames:v", "1"];
    await succeed("ffmpeg", [...words("-v error -y -f pam_pipe -i -"), ...options, ...frames, path], { input });
    await check(path, recipe);
  });
}

function formats(text) {
  return words(text).map((format) => `-pix_fmt ${format}`);
}

testWith(["ffmpeg"], "variants: stills and animations from ffmpeg", () =>
  ffmpegVariants([
    ...crossed(["bmp"], formats("bgra bgr24 rgb565le rgb555le rgb8 gray pal8 monob")),
    ...crossed(["tga"], formats("bgra bgr24 rgb555le gray pal8"), ["-rle 0", "-rle 1"]),
    ...crossed(["png"], formats("rgb24 rgba rgb48be rgba64be pal8 gray ya8 gray16be monob"), ["-pred mixed"]),
    ...crossed(["tif"], formats("rgb24 rgb48le rgba64le pal8 gray ya8 gray16le monob monow"), [
      "",
      "-compression_algo deflate",
    ]),
    ...crossed(["fits"], formats("gray gray16be gbrp gbrp16be")),
    ...crossed(["apng"], formats("rgb24 rgba gray")),
    ...crossed(["avi -c:v rawvideo"], formats("bgr24 rgb555le gray")),
    "gif",
    "gif -gifflags 0",
  ], async (path, recipe) => {
    const expected = await ffmpegRgba16(path, /16be|16le|48|64/.test(recipe) ? "rgba64be" : "rgba");
    assertAgree(await decodeFile(path), expected, { levels: /rgb[45]/.test(recipe) ? 1 : 0 });
  }));

testWith(["ffmpeg"], "variants: YUV in AVI and TIFF from ffmpeg", () =>
  ffmpegVariants([
    ...crossed(["avi -c:v rawvideo"], [...formats("yuv420p yuyv422 uyvy422"), "-pix_fmt yuv420p -vtag YV12"]),
    ...crossed(["avi -c:v mjpeg -q:v 2"], formats("yuvj420p yuvj422p yuvj444p"), ["", "-huffman default"]),
    ...crossed(["tif"], formats("yuv420p yuv422p yuv444p")),
  ], async (path) => assertAgree(await decodeFile(path), await ffmpegRgba16(path), { decibels: 36 })));

testWith(["ffmpeg"], "variants: an AVI of any other kind is read through ffmpeg", () =>
  ffmpegVariants(
    [
      "avi -c:v ffv1",
      "avi -c:v mpeg4 -q:v 1",
      "avi -c:v rawvideo -pix_fmt pal8",
      "avi -c:v mjpeg -pix_fmt yuv420p -strict -1",
    ],
    async (path) => assertAgree(await framesOf(path), await ffmpegRgba16(path), { decibels: 36 }),
  ));

testWith(["convert"], "variants: the rarer kinds of TIFF and MIFF are read through ImageMagick", async () => {
  using folder = scratch();
  const recipes = [
    "tif -compress lzma",
    "tif -compress zstd",
    "tif -monochrome -compress fax",
    "tif -colorspace lab",
    "miff -compress bzip",
  ];
  await checkEach(recipes, async (recipe) => {
    const [suffix, ...options] = words(recipe), path = folder.file(`a.${suffix}`);
    await succeed("convert", [...words(COLOUR), ...options, path]);
    assertAgree(await framesOf(path), await magickRgba16([path, "-colorspace", "sRGB"]), { levels: 1 });
  });
});
