import assert from "node:assert/strict";
import { OUTSIDE_FORMATS } from "../../lib/host/delegates/formats.ts";
import { STAGE_PARAMETERS } from "../../lib/pipeline/chrono/recipe.ts";
import { loadCatalogue } from "../../lib/pipeline/plugins.ts";
import * as marey from "../../mod.ts";
import { assertPixels } from "../../testing.ts";
import { movingSquare } from "../support/frames.ts";
import { scratch } from "../support/programs.ts";

const { chrono, chronoVideo, defineFoldMode, encode, open, parameter, PermissionError, save } = marey;
const frames = movingSquare({ width: 32, height: 24 }, 7), untrusted = { untrusted: true, threads: 1 };
const files = await Promise.all(frames.map((frame) => encode(frame, "png")));
const refused = (error) => error instanceof PermissionError && /with untrusted/.test(error.message);

Deno.test("no text loads a module, however it is wrapped, and no later option lifts that", async () => {
  using folder = scratch();
  const path = folder.file("x.js"), url = `file://${path}`, clip = await open(files, untrusted);
  Deno.writeTextFileSync(path, "globalThis.wasLoaded = true;");
  const forged = { apiVersion: 1, kind: "outlier", name: "x", home: url };
  for (const name of [path, url, "data:text/javascript,globalThis.wasLoaded=true", "npm:x", "x.js"]) {
    for (
      const options of [
        { mode: name },
        { outlier: name },
        { set: { background: name } },
        { set: { "outlier.outlier": name } },
        { mode: "strobe", detector: name },
        { mode: "strobe", matte: name },
        { plugins: [name] },
      ]
    ) {
      await assert.rejects(chrono(clip, { ...options, untrusted: false }), refused);
      await assert.rejects(chrono(frames, { ...options, ...untrusted }), refused);
      await assert.rejects(async () => await Array.fromAsync(await open(chronoVideo(clip, options))), refused);
    }
    await assert.rejects(open(files, { ...untrusted, plugins: [name] }), refused);
    await assert.rejects(encode(clip, "gif", { plugins: [name] }), refused);
  }
  for (const outlier of [forged, { selector: forged, options: {} }]) {
    await assert.rejects(chrono(clip, { outlier, threads: 2 }), refused);
  }
  assert.equal(globalThis.wasLoaded, undefined);
});

Deno.test("no text names a file, but the program's own URL does", async () => {
  using folder = scratch();
  const path = folder.file("a.png"), url = new URL(`file://${path}`), clip = await open(files, untrusted);
  await save(frames[0], url, untrusted);
  assert.equal((await open(url, untrusted)).length, 1);
  for (const input of [path, [files[0], path], "-", "x:root"]) await assert.rejects(open(input, untrusted), refused);
  for (
    const options of [
      { dark: path },
      { mode: "planet", set: { flat: path } },
      { tempDir: folder.path },
      { mode: "strobe", masks: path },
      { mode: "strobe", matteModel: path },
      { mode: "strobe", matte: "neural", set: { "neural.model": path } },
      { mode: "nightscape", skyMask: path },
    ]
  ) {
    await assert.rejects(chrono(clip, options), refused);
  }
  assertPixels(await chrono(clip, { dark: url }), await chrono(frames, { dark: frames[0], threads: 1 }));
  await assert.rejects(marey.stackPlanet(clip, { tempDir: folder.path }), refused);
  await assert.rejects(save(clip, folder.file("b.gif")), refused);
  assert.deepEqual(folder.names(), ["a.png"]);
});

Deno.test("a parameter takes no text unless it is declared harmless", async () => {
  const parameters = {
    model: parameter.text({ help: "A file" }),
    masks: parameter.custom({ syntax: "FOLDER", help: "A folder", read: (given) => given }),
    title: parameter.text({ harmless: true, help: "A title" }),
  };
  const mode = defineFoldMode({ name: "mine", parameters, start: () => ({ add() {} }) });
  for (const how of [{ mode }, { mode: "mine", plugins: [mode] }]) {
    for (const options of [{ model: "a" }, { masks: { in: ["a"] } }, { set: { model: "a" } }, { undeclared: "a" }]) {
      await assert.rejects(chrono(frames, { ...untrusted, ...how, ...options }), refused);
    }
    await chrono(frames, { ...untrusted, ...how, title: "../a" });
  }
});

Deno.test("no built-in parameter that speaks of a file is declared harmless", async () => {
  const all = [STAGE_PARAMETERS, ...(await loadCatalogue()).map(({ parameters = {} }) => parameters)];
  const harmless = all.flatMap(Object.entries).filter(([, { harmless }]) => harmless);
  assert(harmless.length > 10);
  assert.deepEqual(harmless.filter(([, { syntax }]) => /FILE|FOLDER|MODULE|INPUT|PATH|MODEL/.test(syntax)), []);
});

Deno.test("ordinary options and the program's own plug-ins work as ever", async () => {
  const brightest = new URL("../../examples/brightest.ts", import.meta.url), clip = await open(files, untrusted);
  for (
    const options of [
      { threshold: "abs/0.1", weights: "1 1 0 0", fade: "clamp/abs/0,1/6,0", frames: "0/6/1", exclude: "2" },
      { mode: "median", depth: "16", dark: frames[0], memory: "200M", seed: "3" },
      { plugins: [brightest], outlier: "brightest", set: { channel: "2" } },
      { outlier: brightest, background: () => 0 },
    ]
  ) assertPixels(await chrono(clip, options), await chrono(frames, { ...options, threads: 1 }));
  await assert.rejects(chrono(clip, { treshold: "5%" }), /did you mean threshold/);
});

// Without the permission, an attempt to start a program would fail with another message.
Deno.test("no format starts a program", { permissions: { run: false, read: true, env: true, ffi: true } }, async () => {
  const heads = ["%PDF-1.4", "\0\0\0\x18ftypisom", "\0\0\0\x18ftypavif", "FUJIFILMCCD-RAW", "gimp xcf"];
  for (const head of heads) {
    const bytes = Uint8Array.from(head.padEnd(600, "\0"), (letter) => letter.charCodeAt(0));
    const packed = new Blob([bytes]).stream().pipeThrough(new CompressionStream("gzip"));
    for (const input of [bytes, new Blob([bytes]).stream(), packed]) {
      await assert.rejects(async () => await Array.fromAsync(await open(input, untrusted)), refused, head);
    }
  }
  const sound = await encode(frames[0], "jpg"),
    start = sound.findIndex((byte, i) => byte === 255 && sound[i + 1] === 0xc0);
  await assert.rejects(open(sound.with(start + 1, 0xc3), untrusted), refused, "lossless JPEG");
  for (const { name, suffixes, reader, writer } of OUTSIDE_FORMATS) {
    const unharmed = (error) => assert.doesNotMatch(error.message, /--allow-run|not installed/, name);
    if (writer) await encode(frames[0], name, untrusted).catch(unharmed);
    if (reader) await open(new File([new Uint8Array(600).fill(65)], `a.${suffixes[0]}`), untrusted).catch(unharmed);
  }
  await assert.rejects(encode(frames, "mp4", untrusted), refused);
});
