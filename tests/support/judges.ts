// Holds what marey reads of a file against what an outside program reads.
import assert from "node:assert/strict";
import { BUILT_IN_CODECS } from "../../lib/codecs/mod.ts";
import { codecForReading } from "../../lib/pipeline/formats.ts";
import { decodeAll, largestDifference, magickRgba16, rgba16 } from "./codecs.ts";
import { psnr } from "./frames.ts";
import { has } from "./needs.ts";
import { execute, scratch, succeed } from "./programs.ts";

/** The frames of a file, read by the built-in codec that the library would choose, and by no other program. */
export function decodeFile(path, settings) {
  const bytes = Deno.readFileSync(path);
  return decodeAll(codecForReading(BUILT_IN_CODECS, bytes.subarray(0, 512), path).name, bytes, settings);
}

/** Equal in every visible sample at the frames' own depth, or within `levels` of it, or of at least `decibels` PSNR. */
export function assertAgree(frames, expected, { levels = 0, decibels } = {}) {
  const ours = rgba16(frames), [{ type }] = [frames].flat();
  if (decibels) {
    // Alpha always agrees, and must not count as a fourth of the samples.
    const score = psnr(ours, expected, 65535) - 10 * Math.log10(4 / 3);
    assert(score >= decibels, `${score.toFixed(1)} dB`);
  } else {
    const difference = largestDifference(ours, expected, true);
    // The other side may have kept what lies between two of our levels, or rounded a float the other way.
    assert(
      difference <= { u8: 257 * levels + 129, u16: levels, f32: levels + 1 }[type],
      `off by ${difference} of 65535`,
    );
  }
}

/** `after` holds operators that ImageMagick applies to what it has read. */
export async function assertLikeMagick(path, { after = [], settings, ...tolerance } = {}) {
  assertAgree(await decodeFile(path, settings), await magickRgba16([path, ...after]), tolerance);
}

/** Debian's 6.9.11.60+dfsg-1.6+deb12u17 fails on its own FITS and PGX files, so it cannot judge them. */
export async function magickReadsBack(suffix) {
  using folder = scratch();
  const path = folder.file(`a.${suffix}`), works = async (...args) => (await execute("convert", args)).code === 0;
  return await works("rose:", path) && await works(path, folder.file("a.ppm"));
}

/** What a program writes as PNM, as 16-bit RGBA. */
export async function pnmFrom(program, args, input) {
  return rgba16(await decodeAll("pam", (await succeed(program, args, { input })).stdout));
}

/** What ffmpeg reads of a file, as 16-bit RGBA. */
export function ffmpegRgba16(path, format = "rgba") {
  const exact = ["-sws_flags", "bilinear+accurate_rnd+full_chroma_int", "-fps_mode", "passthrough"];
  return pnmFrom("ffmpeg", [
    "-v",
    "error",
    "-i",
    path,
    ...exact,
    "-pix_fmt",
    format,
    "-c:v",
    "pam",
    "-f",
    "image2pipe",
    "-",
  ]);
}

const PYTHON = "/usr/bin/python3";

/** The need of `astropyValues`. */
export const ASTROPY = [
  "astropy",
  () =>
    has("python3") && new Deno.Command("sh", { args: ["-c", `${PYTHON} -c 'import astropy'`] }).outputSync().success,
];

/** The values of a FITS file's pictures by astropy: from the top, with so many planes side by side, and 0 for NaN. */
export async function astropyValues(path, channels) {
  const script = `
import sys, numpy
from astropy.io import fits
units = [unit for unit in fits.open(sys.argv[1]) if unit.is_image and unit.data is not None]
for unit in (unit for unit in units if unit.data.shape == units[0].data.shape and unit.name in ("", units[0].name)):
    data = numpy.nan_to_num(unit.data.astype("<f8")).reshape(-1, ${channels}, *unit.data.shape[-2:])
    upright = data if unit.header.get("ROWORDER") == "TOP-DOWN" else data[:, :, ::-1]
    sys.stdout.buffer.write(upright.transpose(0, 2, 3, 1).tobytes())`;
  return new Float64Array((await succeed(PYTHON, ["-c", script, path])).stdout.slice().buffer);
}

/** Checks every item, and fails with all the faults together. */
export async function checkEach(items, check) {
  const faults = [];
  assert(items.length > 0, "there is nothing to check");
  for (const item of items) {
    await check(item).catch((error) => faults.push(`${item}: ${error.message.split("\n", 2).join(" ")}`));
  }
  assert.deepEqual(faults, []);
}
