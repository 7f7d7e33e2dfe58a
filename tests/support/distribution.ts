// What the tests of each way of installing share: a small job, with one plug-in file, and its right picture.
import assert from "node:assert/strict";
import { profileOf } from "../../lib/colour/write_profile.ts";
import { chrono, encode, open } from "../../mod.ts";
import { assertPixels } from "../../testing.ts";
import { movingSquare, noiseFrame } from "./frames.ts";
import { ROOT } from "./needs.ts";
import { execute, scratch, succeed } from "./programs.ts";

export const DENO = Deno.execPath(), FILES = ["--allow-read", "--allow-write"];
export const PLUGIN = `${ROOT}examples/brightest.ts`;
export const JOB = [
  ..."chrono --pattern in-*.jpg --output out.png --threads 2 --report report.json".split(" "),
  ..."--outlier ./brightest.ts --set channel=2".split(" "),
];

/** A folder with frames and the plug-in. Two frames are noise, so that the selector has outliers to choose from. */
export async function burst() {
  const folder = scratch(), shape = { width: 64, height: 48, channels: 3, type: "u8" };
  for (const [i, frame] of [...movingSquare(shape, 7), noiseFrame(shape, 1), noiseFrame(shape, 2)].entries()) {
    Deno.writeFileSync(folder.file(`in-${i}.jpg`), await encode(frame, "jpg"));
  }
  Deno.copyFileSync(PLUGIN, folder.file("brightest.ts"));
  return folder;
}

/** What the job should make. */
export async function pictureOf(folder, options = { outlier: PLUGIN, set: { channel: 2 } }) {
  return await chrono(await open(folder.file("in-*.jpg")), { threads: 1, ...options });
}

/** Runs a program in the burst's folder, and checks the picture and the report that it leaves. */
export async function assertJob(folder, program, args, { options, env } = {}) {
  const result = await succeed(program, args, { cwd: folder.path, env });
  assertPixels(await (await open(folder.file("out.png"))).at(0), await pictureOf(folder, options));
  const { threads, kernels } = JSON.parse(Deno.readTextFileSync(folder.file("report.json")));
  assert.deepEqual([threads, kernels], [2, "simd"]);
  for (const name of ["out.png", "report.json"]) Deno.removeSync(folder.file(name));
  return result;
}

/** Writes the job as `program.js`, for Deno and Node. */
export function writeProgram(folder, library) {
  Deno.writeTextFileSync(
    folder.file("program.js"),
    `import { writeFileSync } from "node:fs";
    import { chronoResult, open, save } from "${library}";
    console.log("started");
    const options = { threads: 2, outlier: "./brightest.ts", set: { channel: 2 } };
    const { picture, report } = await chronoResult(await open("in-*.jpg"), options);
    await save(picture, "out.png");
    writeFileSync("report.json", JSON.stringify(report));`,
  );
}

export function build(what, into, ...more) {
  return execute(DENO, ["run", "--allow-all", `${ROOT}scripts/distribute.ts`, what, "--into", into, ...more]);
}

export async function buildOk(what, into) {
  const { code, stderr } = await build(what, into);
  assert.equal(code, 0, stderr);
}

/** The command lines that load packages, by the file that each writes. */
export const PACKAGE_JOBS = {
  "label.psd": ["label:marey", "label.psd"],
  "a.ora": ["in-0.jpg", "a.ora"],
  "ora.png": ["a.ora[0]", "ora.png"],
  "a.webp": ["in-0.jpg", "a.webp"],
  "webp.png": ["a.webp", "webp.png"],
  "heic.png": ["a.heic", "heic.png"],
  "grey.png": ["in-0.jpg", "-profile", "grey.icc", "grey.png"],
  "svg.png": ["a.svg", "svg.png"],
};

/** A gradient of 64×64 pixels, from `heif-enc`. */
const SMALL_HEIC =
  "AAAAHGZ0eXBoZWljAAAAAG1pZjFoZWljbWlhZgAAAUJtZXRhAAAAAAAAACFoZGxyAAAAAAAAAABwaWN0AAAAAAAAAAAAAAAAAAAAAA5waXRtAAAA" +
  "AAABAAAAImlsb2MAAAAAREAAAQABAAAAAAFmAAEAAAAAAAAAJwAAACNpaW5mAAAAAAABAAAAFWluZmUCAAAAAAEAAGh2YzEAAAAAwmlwcnAAAACk" +
  "aXBjbwAAAHhodmNDAQNwAAAAAAAAAAAAHvAA/P34+AAADwMgAAEAGEABDAH//wNwAAADAJAAAAMAAAMAHroCQCEAAQArQgEBA3AAAAMAkAAAAwAA" +
  "AwAeoCCBBZbqSSmubgQEDAgAAAMACAAAAwAIQCIAAQAHRAHBcrAiQAAAABRpc3BlAAAAAAAAAEAAAABAAAAAEHBpeGkAAAAAAwgICAAAABZpcG1h" +
  "AAAAAAAAAAEAAQOBAoMAAAAvbWRhdAAAACMoAa8LYPrL82PnGwiQ+XfHCV/IYbYzWuDsQU3M9ydlIKSRnA==";

/** Runs those, and checks that each has made a picture that is not blank. */
export async function assertPackages(folder, program, args, env) {
  const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><circle r="6" fill="red"/></svg>';
  Deno.writeTextFileSync(folder.file("a.svg"), svg);
  Deno.writeFileSync(folder.file("a.heic"), Uint8Array.fromBase64(SMALL_HEIC));
  Deno.writeFileSync(folder.file("grey.icc"), profileOf({ primaries: "srgb", transfer: 2.2 }, true));
  for (const [name, words] of Object.entries(PACKAGE_JOBS)) {
    await succeed(program, [...args, ...words], { cwd: folder.path, env });
    assert(new Set((await (await open(folder.file(name))).at(0)).data).size > 2, name);
  }
  for (const name of Object.keys(PACKAGE_JOBS)) Deno.removeSync(folder.file(name));
}
