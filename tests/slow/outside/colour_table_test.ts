// One colour, in every space, from every format that can declare it, to every format that marey writes.
import assert from "node:assert/strict";
import { longs, makeChunk } from "../../../lib/codecs/png/chunks.ts";
import { concatBytes, latin1Bytes } from "../../../lib/core/bytes.ts";
import { findMagick } from "../../../lib/host/delegates/magick.ts";
import { codecsWith, isWritable } from "../../../lib/pipeline/formats.ts";
import { open, save } from "../../../mod.ts";
import {
  COLOUR_JUDGES,
  encodeTagged,
  heifEncode,
  RED,
  shownByExiftool,
  shownByFfmpeg,
  shownByMagick,
  SPACES,
  swatch,
  writeProfiles,
} from "../../support/colours.ts";
import { QUIET } from "../../support/inputs.ts";
import { ASTROPY, astropyValues } from "../../support/judges.ts";
import { testWith } from "../../support/needs.ts";
import { scratch, succeed } from "../../support/programs.ts";

/** Levels of 255. A wrong space is off by 14 or more; 8 bits in a wide space and 4:2:0 each cost up to 3. */
const TOLERANCE = 6;
/** ImageMagick 6 reads AVIF as 8-bit YCbCr, and one level of that moves this green by 9 in ProPhoto. */
const COARSE_TOLERANCE = 13;

function withChunks(png, ...chunks) {
  return concatBytes([png.subarray(0, 33), ...chunks, png.subarray(33)]);
}

/** Not every `heif-enc` writes code points, so a profile's box is overwritten with them. */
function withNclx(heic, [primaries, transfer]) {
  const at = new TextDecoder("latin1").decode(heic).indexOf("colrprof");
  assert(at > 0);
  heic.set([...latin1Bytes("colrnclx"), 0, primaries, 0, transfer, 0, 6, 0x80], at);
  return heic;
}

/** The files that declare each space, as `{ space, path }`. */
async function writeSources(folder) {
  const samples = await writeProfiles(folder), sources = [];
  for (const [space, { xy, curve, points, transfer }] of Object.entries(SPACES)) {
    const file = (name) => sources[sources.push({ space, path: `${folder}/${space}-${name}` }) - 1].path;
    const plain = `${folder}/${space}.png`,
      tagged = [plain, "-profile", `${folder}/${space}.icc`, "-type", "TrueColor", "-quality", "100"];
    await succeed("convert", [...swatch(samples[space]), "-define", "png:exclude-chunks=all", `png48:${plain}`]);
    const png = Deno.readFileSync(plain);
    if (!transfer) {
      await succeed("convert", [...tagged, `png48:${file("icc.png")}`]);
      for (const suffix of ["tif", "psd"]) await succeed("convert", [...tagged, file(`icc.${suffix}`)]);
      for (const suffix of ["jpg", "webp", "miff"]) {
        await succeed("convert", [...tagged, "-depth", "8", file(`icc.${suffix}`)]);
      }
      await heifEncode(`${folder}/${space}-icc.png`, file("icc.heic"));
      await succeed("convert", [...tagged, `png24:${folder}/bytes.png`]);
      await heifEncode(`${folder}/bytes.png`, file("icc.avif"), "-L", "-p", "chroma=444", "--matrix_coefficients=0");
    }
    if (!transfer && curve.length === 1) {
      const scaled = (values) => longs(...values.map((value) => Math.round(value * 1e5)));
      Deno.writeFileSync(
        file("chrm.png"),
        withChunks(png, makeChunk("gAMA", scaled([1 / curve[0]])), makeChunk("cHRM", scaled(xy))),
      );
    }
    for (const suffix of space === "adobe-rgb" ? ["jpg", "tif"] : []) {
      const path = file(`r03.${suffix}`);
      await succeed("convert", [plain, "-quality", "100", path]);
      await succeed("exiftool", [
        "-q",
        "-overwrite_original",
        "-n",
        "-ExifIFD:ColorSpace=65535",
        "-InteropIFD:InteropIndex=R03",
        path,
      ]);
    }
    if (!points) continue;
    Deno.writeFileSync(file("cicp.png"), withChunks(png, makeChunk("cICP", [...points, 0, 1])));
    await succeed("convert", [...tagged, `png48:${folder}/words.png`]);
    await heifEncode(`${folder}/words.png`, `${folder}/words.heic`);
    Deno.writeFileSync(file("nclx.heic"), withNclx(Deno.readFileSync(`${folder}/words.heic`), points));
    await encodeTagged(plain, file("nclx.avif"), space, "-c:v libaom-av1 -crf 0 -cpu-used 8");
    await encodeTagged(plain, file("tags.webm"), space, "-c:v libvpx-vp9 -lossless 1", {
      pixels: transfer ? "yuv420p10le" : "yuv420p",
    });
    await encodeTagged(plain, file("tags.mov"), space, "-c:v prores_ks -profile:v 4");
    await encodeTagged(plain, file("tags.mp4"), space, "-c:v libaom-av1 -crf 0 -cpu-used 8", { pixels: "yuv420p10le" });
  }
  return sources;
}

/** These hold grey or one bit. */
const COLOURLESS = /^(pbm|pgm|graya?|xbm|art|fax|jbig|otb|wbmp|pgx|pdb|vicar)$/;
/** Raw samples state nothing, and programs disagree on the byte order of SER. */
const SETTINGS = Object.fromEntries(["rgb", "rgba", "bgr", "bgra", "ser"].map((format) => [format, { depth: 8 }]));
const BY_FFMPEG = /^(mov|mp4|mkv|webm|avi|mpeg|y4m|ser|jxl|qoi|exr)$/;

/** What each of some files of one format shows. */
async function judge(folder, format, paths) {
  const each = (show) => Array.fromAsync(paths, show), byMagick = (...words) => shownByMagick(folder, words);
  if (BY_FFMPEG.test(format)) return await each((path) => shownByFfmpeg(folder, path));
  if (/^(heic|avif|bmp)$/.test(format)) return await each((path) => shownByExiftool(folder, path));
  if (format === "fits") {
    return await each(async (path) => {
      const level = /BITPIX += +16 /.test(new TextDecoder("latin1").decode(Deno.readFileSync(path))) ? 257 : 1;
      return Array.from((await astropyValues(path, 3)).subarray(0, 3), (value) => value / level);
    });
  }
  if (format === "layers") {
    return await byMagick(
      ...paths.map((path) => path + JSON.parse(Deno.readTextFileSync(`${path}manifest.json`)).layers[0].file),
    );
  }
  if (format === "ora") {
    const script =
      "import sys, zipfile\nfor path in sys.argv[1:]: zipfile.ZipFile(path).extract('mergedimage.png', path + '.d')";
    await succeed("python3", ["-c", script, ...paths]);
    return await byMagick(...paths.map((path) => `${path}.d/mergedimage.png`));
  }
  if (/^(rgba?|bgra?)$/.test(format)) {
    return await byMagick(
      "-size",
      "64x64",
      "-depth",
      "8",
      ...paths.map((path) => `${format}:${path}`),
    );
  }
  const read = /^a?png/.test(format) ? "png" : format;
  return await byMagick(
    ...paths.map((path) => `${read}:${path}[0]`),
    ...format === "hdr" ? ["-set", "colorspace", "RGB", "-colorspace", "sRGB"] : [],
    // ImageMagick 6 takes a DPX that states no curve for linear light, even one that it has written from sRGB.
    ...format === "dpx" ? ["-set", "colorspace", "sRGB"] : [],
  );
}

/** These must be judged, also where ImageMagick leaves them to ffmpeg. */
const NEEDED = /^(avif|heic|jxl|jp2|exr|hdr|qoi|dpx)$/;

/** The control: the ImageMagick that marey uses writes plain sRGB in a format, and the judge reads that. */
async function canBeJudged(folder, format) {
  const path = `${folder}/control.${format}`,
    args = [...swatch(RED.map((level) => level / 255)), "-depth", "8", `${format}:${path}`];
  await new Deno.Command(findMagick(Deno.env.get("PATH")), { args, cwd: folder }).output();
  return await judge(folder, format, [path]).then(([levels]) => errorOf(levels) <= TOLERANCE, () => false);
}

function errorOf(levels) {
  return Math.max(...RED.map((level, c) => Math.abs(level - levels[c])));
}

testWith(
  [...COLOUR_JUDGES, ASTROPY],
  "a colour shows as itself from every space and format, in every format",
  async () => {
    using scratchFolder = scratch();
    const folder = scratchFolder.path, sources = await writeSources(folder), faults = [], unjudged = [];
    for (const source of sources) source.frame = await (await open(source.path, QUIET)).at(0);
    const bySpace = [...Map.groupBy(sources, ({ space }) => space).values()];
    const formats = new Map(
      codecsWith().filter((codec) => isWritable(codec) && !COLOURLESS.test(codec.name)).map((
        codec,
      ) => [codec.name, codec]),
    );
    let cells = 0;
    for (const [turn, [format, { writer, suffixes }]] of [...formats].entries()) {
      if (writer === "ImageMagick" && !NEEDED.test(format) && !await canBeJudged(folder, format)) {
        unjudged.push(format);
        continue;
      }
      // A format that takes a program for each file gets each space once, from another source each time.
      const isSlow = (writer && writer !== "libwebp") || /^(ser|bmp|fits)$/.test(format);
      const chosen = isSlow ? bySpace.map((group) => group[turn % group.length]) : sources;
      const paths = chosen.map(({ path }) => `${path}-${format}${format === "layers" ? "/" : `.${suffixes[0]}`}`);
      for (const [at, { frame }] of chosen.entries()) {
        await save(frame, paths[at], { ...QUIET, format, ...SETTINGS[format] });
      }
      const shown = await judge(folder, format, paths);
      assert.equal(shown.length, paths.length, format);
      shown.forEach((levels, at) => {
        const tolerance = chosen[at].path.endsWith("prophoto-icc.avif") ? COARSE_TOLERANCE : TOLERANCE;
        if (!(errorOf(levels) <= tolerance)) faults.push(`${paths[at].slice(folder.length + 1)}: ${levels}`);
      });
      cells += shown.length;
    }
    console.log(
      `${sources.length} sources, ${formats.size - unjudged.length} formats, ${cells} files; no judge for ${unjudged}`,
    );
    assert.deepEqual(faults, []);
  },
);
