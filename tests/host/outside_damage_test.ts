// A file that another program reads is held to the same checks as one that marey reads.
import assert from "node:assert/strict";
import { chronoResult, FormatError, open } from "../../mod.ts";
import { refuseCutOff } from "../../lib/host/delegates/cut_off.ts";
import { dng } from "../support/dng.ts";
import { magickReadsBack } from "../support/judges.ts";
import { testWith } from "../support/needs.ts";
import { scratch, succeed } from "../support/programs.ts";

const SOURCE = "-v error -f lavfi -i testsrc2=s=160x120:r=10".split(" ");

async function read(input, options = {}) {
  const warnings = [], onWarning = (warning) => warnings.push(warning);
  return { frames: await Array.fromAsync(await open(input, { threads: 1, onWarning, ...options })), warnings };
}

async function skippedOf(input, threads) {
  const frames = await open(input, { threads, skipBad: true, onWarning() {} });
  return (await chronoResult(frames, { mode: "mean" })).report.skipped.map(({ file }) => file);
}

function cut(path) {
  Deno.truncateSync(path, Math.floor(Deno.statSync(path).size * 0.63));
}

async function checkStill(path) {
  assert.deepEqual((await read(path)).warnings, [], path);
  const sound = path.replace(/(?=\.\w+$)/, "-sound");
  Deno.copyFileSync(path, sound);
  cut(path);
  await assert.rejects(read(path), { name: /^(Format|Tool)Error$/, subject: path }, path);
  assert.deepEqual(await skippedOf([sound, path, sound], 1), [path]);
}

testWith(["convert"], "a cut-off still that ImageMagick reads is refused, or skipped", async () => {
  using folder = scratch();
  const formats = ["hdr", "webp", "jp2", "heic", "sgi", "sixel", "vicar", "vips", "dpx", "pcx"];
  for (const format of await magickReadsBack("pgx") ? [...formats, "pgx"] : formats) {
    await succeed("convert", ["-seed", "1", "-size", "96x64", "plasma:", folder.file(`a.${format}`)]);
    await checkStill(folder.file(`a.${format}`));
  }
});

testWith(["convert", "cjpeg"], "so is a JPEG of a kind that is left to ImageMagick, which only warns", async () => {
  using folder = scratch();
  await succeed("convert", ["-seed", "1", "-size", "96x64", "plasma:", "-depth", "8", folder.file("a.ppm")]);
  await succeed("cjpeg", ["-arithmetic", "-outfile", folder.file("a.jpg"), folder.file("a.ppm")]);
  await checkStill(folder.file("a.jpg"));
});

testWith(["ffmpeg"], "so is a still whose missing part ffmpeg would fill in", async () => {
  using folder = scratch();
  // Its SGI files are run-length coded, unlike ImageMagick's.
  for (const format of ["exr", "qoi", "sgi"]) {
    await succeed("ffmpeg", [...SOURCE, "-frames:v", "1", folder.file(`a.${format}`)]);
    await checkStill(folder.file(`a.${format}`));
  }
});

testWith(["gs"], "a PDF without its end is cut off", async () => {
  const { stdout } = await succeed("gs", ["-q", "-sDEVICE=pdfwrite", "-o", "-", "-c", "showpage"]);
  refuseCutOff("pdf", stdout);
  assert.throws(() => refuseCutOff("pdf", stdout.subarray(0, -20)), FormatError);
});

testWith(["dcraw_emu"], "a raw file that LibRaw calls corrupted is refused", async () => {
  const bytes = dng(() => [0.2, 0.2, 0.2]), view = new DataView(bytes.buffer, bytes.byteOffset);
  assert.equal((await read(bytes)).frames.length, 1);
  // The mosaic is said to start so late that the file ends within it.
  const offsets = bytes.findIndex((_, at) => view.getUint32(at, true) === (4 << 16 | 273));
  view.setUint32(offsets + 8, 2000, true);
  await assert.rejects(read(bytes), /damaged|failed/);
});

testWith(["ffmpeg"], "a cut-off video gives a warning, and only whole frames", async () => {
  using folder = scratch();
  for (const [name, ...how] of [["a.y4m"], ["a.ts"], ["a.avi"], ["a.mkv"], ["a.mp4", "-movflags", "faststart"]]) {
    const path = folder.file(name);
    await succeed("ffmpeg", [...SOURCE, "-t", "2", "-pix_fmt", "yuv420p", ...how, path]);
    const whole = await read(path);
    assert.deepEqual([whole.frames.length, whole.warnings], [20, []], name);
    cut(path);
    const { frames, warnings } = await read(path);
    assert.match(warnings.join(), /cut off|damaged/, name);
    assert(frames.length > 3, name);
    for (const { data } of frames) {
      assert(whole.frames.some((sound) => sound.data.every((v, i) => v === data[i])), name);
    }
  }
});

testWith(
  ["ffmpeg"],
  "frames that ffmpeg patches up are an error, or are skipped up to the next key frame",
  async () => {
    using folder = scratch();
    const path = folder.file("a.mkv");
    await succeed("ffmpeg", [...SOURCE, "-t", "3", "-c:v", "mpeg4", "-g", "5", "-q:v", "2", path]);
    const bytes = Deno.readFileSync(path);
    const starts = [...bytes.keys()].filter((at) => [0, 0, 1, 0xb6].every((byte, i) => bytes[at + i] === byte));
    Deno.writeFileSync(path, bytes.fill(0, starts[12] + 200, starts[12] + 400));
    await assert.rejects(read(path), (error) => error instanceof FormatError && /a\.mkv\[12\]/.test(error.message));
    await assert.rejects(read(path, { from: 1 }), FormatError);
    assert.equal((await read(path, { to: 1 })).frames.length, 10);
    assert.deepEqual((await skippedOf(path, 2)).map((file) => file.slice(-4)), ["[12]", "[13]", "[14]"]);
  },
);
