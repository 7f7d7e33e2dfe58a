import assert from "node:assert/strict";
import { percentile } from "../../examples/percentile.ts";
import { slitScan } from "../../examples/slit_scan.ts";
import { timeColour } from "../../examples/time_colour.ts";
import { chrono, encode, loadPlugin, open, PluginError, UsageError } from "../../mod.ts";
import { assertPixels, grey, rgb, runSelector } from "../../testing.ts";
import { movingSquare } from "../support/frames.ts";
import { ROOT } from "../support/needs.ts";
import { scratch } from "../support/programs.ts";

const API = new URL("../../lib/plugin_api.ts", import.meta.url).href;
const frames = [10, 200, 10, 90, 10].map((value) => grey([[value]]));

function writePlugin(folder, code) {
  const path = folder.file(`plug-in ű ${folder.names().length}.js`);
  Deno.writeTextFileSync(path, `import * as marey from "${API}";\n${code}`);
  return path;
}

Deno.test("the time-colour example tints early outliers blue and late ones red", async () => {
  const dark = rgb([[0, 0, 0, 0, 0, 0]]), clip = [rgb([[99, 99, 99, 0, 0, 0]]), dark, rgb([[0, 0, 0, 99, 99, 99]])];
  assertPixels(await runSelector(timeColour, clip, { set: { strength: 1 } }), [[0, 0, 255, 255, 0, 0]]);
});

Deno.test("the percentile example takes a percentile", async () => {
  const clip = [1003, 1001, 1002].map((value) => grey([[value]], "u16"));
  assertPixels(await runSelector(percentile, clip), [[1003]]);
  assertPixels(await runSelector(percentile, clip, { set: { percent: "0" } }), [[1001]]);
});

Deno.test("the slit-scan example runs time across the picture", async () => {
  const clip = [0, 100].map((value) => grey([[value, value, value], [value, value, value]]));
  assertPixels(await chrono(clip, { mode: slitScan }), [[0, 50, 100], [0, 50, 100]]);
  assertPixels(await chrono(clip, { mode: slitScan, set: { direction: "down" } }), [[0, 0, 0], [100, 100, 100]]);
});

Deno.test("each example is under 40 lines", () => {
  for (const { name } of Deno.readDirSync(`${ROOT}examples`)) {
    assert(Deno.readTextFileSync(`${ROOT}examples/${name}`).split("\n").length < 40);
  }
});

Deno.test("a per-pixel plug-in gives the built-in's picture at every depth", async () => {
  for (const type of ["u8", "u16", "f32"]) {
    const clip = movingSquare({ width: 40, height: 20, type }, 9);
    assertPixels(
      await chrono(clip, { outlier: `${ROOT}bench/extreme_plugin.ts`, threads: 2 }),
      await chrono(clip, { threads: 1 }),
    );
  }
});

Deno.test("a module runs in the workers, and an inline function on the calling thread", async () => {
  using folder = scratch();
  const outlier = writePlugin(
    folder,
    `export default marey.defineOutlierSelector({ name: "where", pixel: () => self.name ? 1 : 0 });`,
  );
  assertPixels(await chrono(frames, { outlier, threads: 2 }), [[90]]);
  assertPixels(await chrono(frames, { outlier: "where", plugins: [outlier], threads: 2 }), [[90]]);
  assertPixels(await chrono(frames, { outlier: () => self.name ? 1 : 0, threads: 2 }), [[200]]);
  assertPixels(await chrono(frames, { outlier: () => null, background: { pixel: () => [33] } }), [[33]]);
});

Deno.test("a plug-in's codec reads and writes", async () => {
  using folder = scratch();
  const plugins = [writePlugin(
    folder,
    `const frameOf = (source) => {
      const data = new Uint8Array(source.size - 1);
      source.read(1, data);
      return { width: data.length, height: 1, channels: 1, type: "u8", meta: {}, data };
    };
    export const row = marey.defineCodec({
      name: "row", suffixes: ["row"], matches: (head) => head[0] === 33,
      probe: (source) => [{ header: marey.headerOf(frameOf(source)), streams: false }],
      open: (source) => marey.frameRows(frameOf(source)),
      encode: (frame) => Uint8Array.of(33, ...frame.data),
    });`,
  )];
  const clip = await open([Uint8Array.of(33, 1, 9), Uint8Array.of(33, 5, 2)], { plugins, threads: 2 });
  assert.deepEqual([...await encode(await chrono(clip, { mode: "lighter" }), "row", { plugins })], [33, 5, 9]);
});

Deno.test("a faulty plug-in gives an error with its name", async () => {
  using folder = scratch();
  const selector = (body) =>
    `export const mine = marey.defineOutlierSelector({ name: "mine", pixel() {\n${body}\n} });`;
  const faults = [
    [selector('throw new TypeError("boom");'), /"mine".*failed: boom\n\s+at .*plug-in.*\.js:3:/],
    [selector("return 99;"), /"mine".*returned 99 at 0,0/],
    [selector("return { colour: [1, 2], blend: 1 };"), /"mine".*1 channels/],
    [selector(""), /"mine".*returned undefined/],
    [`export const old = { apiVersion: 0, kind: "outlier", name: "old", select() {} };`, /"old".*version 0/],
    [`export const empty = marey.defineOutlierSelector({ name: "empty" });`, /"empty".*no function/],
    [`export const number = 1;`, /exports no mode/],
    [`throw new Error("early");`, /cannot load.*early\n\s+at .*\.js:2:/],
    [`export const = ;`, /cannot load/],
  ];
  for (const [code, message] of faults) {
    await assert.rejects(chrono(frames, { outlier: writePlugin(folder, code), threads: 2 }), {
      name: "PluginError",
      message,
    });
  }
  await assert.rejects(loadPlugin("./nowhere.ts"), PluginError);
});

Deno.test("mistyped names and values are refused with a hint", async () => {
  await assert.rejects(chrono(frames, { outlier: "extrem" }), /did you mean extreme/);
  await assert.rejects(chrono(frames, { treshold: "abs/0.1" }), /did you mean threshold/);
  await assert.rejects(chrono(frames, { background: percentile, set: { percnt: 5 } }), /did you mean percent/);
  await assert.rejects(chrono(frames, { background: percentile, set: { percent: 500 } }), UsageError);
});
