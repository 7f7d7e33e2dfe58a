// The documents that both editors are given, and marey's own pictures of them.
import assert from "node:assert/strict";
import { convertFrame } from "../../../lib/core/pixel_format.ts";
import { statIfThere } from "../../../lib/host/files.ts";
import { chronoResult, open, resize, save, step, take } from "../../../mod.ts";

import { ballsIn, profilesIn, twoBalls } from "../../support/editors.ts";
import { which } from "../../support/needs.ts";
import { mareyOk, scratch } from "../../support/programs.ts";

export const AWKWARD = `Zoë's "leap" <b>&amp; <&> a/b \\ 跳`;
const PROFILE = "/usr/share/color/icc/ghostscript/a98.icc";
export const NEEDS_PROFILE = ["Ghostscript's colour profiles", () => statIfThere(PROFILE)];

/** What each editor's steps set in the fields of strobe. */
const LOOKS = { smear: "streak", smearStrength: 0.4, poseTint: "0..1", order: "backward" };
const FADE = "clamp/abs/0,0.4/9,1";

async function frames() {
  const demo = await open("demo:"), every = Math.floor(demo.length / 10);
  const small = await Array.fromAsync(resize(take(step(demo, every), 10), { width: 320, height: 160 }));
  return small.map((frame, at) => ({ ...frame, meta: { properties: { label: `${AWKWARD} ${at}` } } }));
}

/** A scratch folder with the documents, and a profile into which the plug-in has been installed; for GIMP, of a version. */
export async function prepare(editor, version) {
  const folder = scratch(), plain = await frames(), icc = Deno.readFileSync(PROFILE), layers = {};
  const deep = plain.map((frame) => ({ ...convertFrame(frame, { type: "u16" }), meta: { ...frame.meta, icc } }));
  async function make(name, source, options, suffixes = ["psd"]) {
    const result = await chronoResult(await open(folder.file(source)), { threads: 1, ...options }, ["layers"]);
    for (const suffix of ["png", ...suffixes]) await save(result, folder.file(`${name}.${suffix}`));
    layers[name] = result.layers;
  }
  await save(plain, folder.file("frames.psd"));
  await save(deep, folder.file("deep-frames.psd"));
  await save([plain[0], plain[0], plain[0]], folder.file("still.psd"));
  await save(twoBalls(), folder.file("pair.psd"));
  Deno.mkdirSync(folder.file("my clip"));
  await save(resize(plain, { width: 240, height: 120 }), folder.file("my clip/%02d.png"));
  await make("strobe", "frames.psd", { mode: "strobe", poses: 4, fade: FADE }, ["psd", "ora"]);
  await make("deep", "deep-frames.psd", { mode: "strobe", poses: 4, fade: FADE });
  await make("three", "frames.psd", { mode: "strobe", poses: 3 });
  await make("deep-three", "deep-frames.psd", { mode: "strobe", poses: 3 });
  await make("outlier", "frames.psd", { threshold: "abs/0.1/0.4" });
  await make("looks", "frames.psd", { mode: "strobe", poses: 3, ...LOOKS });
  const { env } = profilesIn(folder, { TMPDIR: folder.file("tmp"), LC_ALL: "C.UTF-8" });
  Deno.mkdirSync(env.TMPDIR);
  if (version) {
    // That GIMP is the one that makes the profile.
    Deno.mkdirSync(folder.file("bin"));
    Deno.symlinkSync(which(`gimp-console-${version}`), folder.file("bin/gimp-console"));
    env.PATH = `${folder.file("bin")}:${env.PATH}`;
  }
  await mareyOk(["editors", "install", editor], { env, clearEnv: true });
  const leftovers = () =>
    [...Deno.readDirSync(env.TMPDIR)].map(({ name }) => name).filter((name) => /^marey/.test(name));
  return { ...folder, env, layers, leftovers };
}

/** What an editor should find of some layers: the name, whether there is a mask, and the opacity in percent. */
export function listing(layers, masks = true) {
  return layers.map(({ name, mask, opacity }) => [name, masks && Boolean(mask), 100 * opacity]);
}

export function assertListing(found, expected) {
  assert.deepEqual(found.map(([name, masked]) => [name, masked]), expected.map(([name, masked]) => [name, masked]));
  for (const [at, [, , opacity]] of expected.entries()) {
    assert(Math.abs(found[at][2] - opacity) <= 1.5, `opacity ${at}`);
  }
}

/** Checks that an editor's picture has the depth of marey's, and is within two 8-bit levels of it. */
export async function assertFlattened(folder, theirs, ours) {
  const [a, b] = await Array.fromAsync(await open([theirs, ours].map(folder.file)));
  assert.deepEqual([a.width, a.height, a.type], [b.width, b.height, b.type]);
  const [left, right] = [a, b].map((frame) => convertFrame(frame, { channels: 4, type: "f32" }).data);
  const most = 255 * left.reduce((most, value, at) => Math.max(most, Math.abs(value - right[at])), 0);
  console.log(`${theirs} differs from ${ours} by at most ${most.toFixed(2)} levels`);
  assert(most <= 2.001);
}

/** Checks that a picture of pair.psd shows three poses of one ball, and none of the other. */
export async function assertFollows(folder, name, colour) {
  assert.deepEqual(ballsIn(await (await open(folder.file(name))).at(0)), { red: 0, blue: 0, [colour]: 3 });
}

/** Checks a file that an editor has saved, of the ten frames under a group of a plate and three poses. */
export async function assertReadBack(folder, name, expected) {
  const clip = await open(folder.file(name)), all = await Array.fromAsync(clip);
  assert.deepEqual([all.length, all[3].meta.properties.label], [14, `${AWKWARD} 3`]);
  await mareyOk([name, "-flatten", `${name}.png`], { cwd: folder.path });
  await assertFlattened(folder, `${name}.png`, `${expected}.png`);
}
