import assert from "node:assert/strict";
import { chrono, open, save } from "../../mod.ts";
import { assertPixels, grey } from "../../testing.ts";
import { marey, mareyOk, scratch } from "../support/programs.ts";

/** Two selectors that both declare `greyLevel`, each with its own bounds. */
const PLUGIN = `export default ({ defineBackgroundSelector, defineOutlierSelector, parameter }) => [
  defineOutlierSelector({
    name: "flat-top",
    parameters: { greyLevel: parameter.integer({ default: 1, max: 255, help: "" }) },
    pixel: (_, { greyLevel }) => ({ colour: [greyLevel], blend: 1 }),
  }),
  defineBackgroundSelector({
    name: "ground",
    parameters: { greyLevel: parameter.integer({ default: 2, max: 99, help: "" }) },
    pixel: (_, { greyLevel }) => [greyLevel],
  }),
];`;
const frames = [10, 200, 10, 10, 10].map((value) => grey([[value, 10]]));

Deno.test("NAME.PARAMETER sets one definition's parameter, and wins over the bare name", async () => {
  using folder = scratch();
  Deno.writeTextFileSync(folder.file("two.js"), PLUGIN);
  const options = { plugins: [folder.file("two.js")], outlier: "flat-top", background: "ground", threads: 1 };
  for (
    const [set, row] of [
      [{ greyLevel: 50 }, [50, 50]],
      [{ "ground.greyLevel": 7 }, [1, 7]],
      [{ "ground.grey-level": 7, greyLevel: 150 }, [150, 7]],
      [{ "outlier.threshold": "abs/1", "flat-top.greyLevel": 9 }, [2, 2]],
    ]
  ) assertPixels(await chrono(frames, { ...options, set }), [row]);
  await assert.rejects(chrono(frames, { ...options, set: { "grund.greyLevel": 7 } }), /did you mean ground\.greyLevel/);

  await save(frames, folder.file("%d.png"));
  const words = "chrono *.png -o out.pgm --plugin two.js -l flat-top -b ground".split(" "), cwd = folder.path;
  await mareyOk([...words, "--set", "flat-top.grey-level=150", "--set", "ground.grey-level=7"], { cwd });
  assertPixels(await (await open(folder.file("out.pgm"))).at(0), [[150, 7]]);
});

Deno.test("a .chrono file cannot load a plug-in by that form either", async () => {
  using folder = scratch();
  Deno.writeTextFileSync(folder.file("a.chrono"), "--pattern demo: --output a.png --set outlier.outlier=./two.js");
  const { code, stderr } = await marey(["a.chrono"], { cwd: folder.path });
  assert.equal(code, 2);
  assert.match(stderr, /a \.chrono file cannot load a plug-in/);
});
