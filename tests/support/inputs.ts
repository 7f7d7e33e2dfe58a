// Small files for the tests of opening and saving.
import assert from "node:assert/strict";
import { encode, open } from "../../mod.ts";
import { drawFrame } from "./frames.ts";
import { succeed } from "./programs.ts";

/** Options under which no worker starts, and a warning fails the test. */
export const QUIET = { threads: 1, onWarning: (message) => assert.fail(`unexpected warning: ${message}`) };

/** A frame of one colour, whose levels run from 0 to 255 at any depth. */
export function flat(levels, shape = {}) {
  const colour = [levels].flat();
  return drawFrame({ width: 16, height: 16, channels: colour.length, ...shape }, (_x, _y, c) => colour[c] / 255);
}

/** A dark frame with a white left top quarter, which shows how it has been turned. */
export function marked(width = 60, height = 40) {
  return drawFrame({ width, height }, (x, y) => x < width / 2 && y < height / 2 ? 1 : 0.1);
}

/** The corners of a frame that are white. */
export function whiteCorners(frame) {
  const [right, bottom] = [frame.width - 3, frame.height - 3];
  const corners = {
    "left top": [2, 2],
    "right top": [right, 2],
    "left bottom": [2, bottom],
    "right bottom": [right, bottom],
  };
  return Object.keys(corners).filter((name) => pixel(frame, ...corners[name])[0] > 200);
}

/** The levels of a pixel, from 0 to 255 at any depth. */
export function pixel({ width, channels, type, data }, x = 0, y = 0) {
  const start = (y * width + x) * channels, scale = { u8: 1, u16: 1 / 257, f32: 255 }[type];
  return Array.from(data.subarray(start, start + channels), (sample) => Math.round(sample * scale));
}

export function assertNear(actual, expected, tolerance, note = "") {
  const near = actual.length === expected.length &&
    actual.every((value, i) => Math.abs(value - expected[i]) <= tolerance);
  assert(near, `${note} expected ${expected} within ${tolerance}, got ${actual}`);
}

/** Writes a frame under any name, by default in the format of its suffix. */
export async function put(path, frame, meta = {}, format = path.split(".").at(-1)) {
  Deno.writeFileSync(path, await encode({ ...frame, meta }, format, { ...QUIET, quality: 95 }));
}

export async function framesOf(input, options = {}) {
  return await Array.fromAsync(await open(input, { ...QUIET, ...options }));
}

/** The only frame of a file, as it is stored. */
export async function stored(input) {
  const frames = await framesOf(input, { orient: "none" });
  assert.equal(frames.length, 1);
  return frames[0];
}

/** Has ffmpeg make a file of some frames, at ten a second. The arguments are separated by spaces. */
export async function ffmpegFile(path, frames, words = "") {
  const input = await encode(frames, "pam", QUIET), source = "-v error -y -f pam_pipe -framerate 10 -i -";
  await succeed("ffmpeg", [...`${source} ${words}`.trim().split(" "), `file:${path}`], { input });
  return path;
}

/** The tags of a file as ExifTool sees them, with numbers left as numbers. */
export async function exifTags(path) {
  return JSON.parse((await succeed("exiftool", ["-json", "-n", "-G1", "-all", path])).text)[0];
}
