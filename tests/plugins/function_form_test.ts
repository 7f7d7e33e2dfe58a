import assert from "node:assert/strict";
import * as module from "../../examples/brightest.ts";
import { chrono, loadPlugin, PluginError } from "../../mod.ts";
import { assertPixels, rgb } from "../../testing.ts";
import { ROOT } from "../support/needs.ts";
import { mareyOk, scratch } from "../support/programs.ts";

const PATH = `${ROOT}examples/brightest.ts`;
const frames = [[9, 9, 9], [200, 0, 90], [9, 9, 9], [90, 0, 200], [9, 9, 9]].map((colour) => rgb([colour]));

Deno.test("a plug-in that is a function works by its path, as a module and as itself", async () => {
  for (const [plugin, threads] of [[PATH, 1], [PATH, 2], [module, 1], [module.default, 2]]) {
    for (const [channel, colour] of [[0, [200, 0, 90]], [2, [90, 0, 200]]]) {
      const options = { plugins: [plugin], outlier: "brightest", set: { channel }, threads };
      assertPixels(await chrono(frames, options), [colour]);
    }
  }
  assert.match((await mareyOk(["list", "selectors", "--plugin", PATH])).text, /brightest/);
});

Deno.test("the function may be async and give operators; one that fails or gives nothing is named", async () => {
  using folder = scratch();
  const load = (name, code) => {
    Deno.writeTextFileSync(folder.file(name), code);
    return loadPlugin(folder.file(name));
  };
  const [same] = await load(
    "a.js",
    'export default async (m) => [m.defineOperator({ name: "same", apply: (f) => f })];',
  );
  assert.deepEqual([same.kind, same.name, same.home.endsWith("/a.js")], ["operator", "same", true]);
  const failing = load("b.js", 'export default () => { throw new Error("no licence"); };');
  await assert.rejects(failing, (error) => error instanceof PluginError && /b\.js: no licence/.test(error.message));
  await assert.rejects(load("c.js", "export default () => {};"), /c\.js exports no mode/);
});

Deno.test("a default export beside definitions, or one that is an operator, is not called", async () => {
  using folder = scratch();
  const start = `import { defineOperator } from "${new URL("../../mod.ts", import.meta.url)}";
    const same = defineOperator({ name: "same", apply: (frame) => frame });`;
  for (const [name, end] of [["a.js", "export default same;"], ["b.js", "export { same }; export default () => x;"]]) {
    Deno.writeTextFileSync(folder.file(name), start + end);
    assert.deepEqual((await loadPlugin(folder.file(name))).map(({ name }) => name), ["same"]);
  }
});
