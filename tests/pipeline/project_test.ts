// Project files, and the crop.
import assert from "node:assert/strict";
import { declaredFlags, parseCommand, unfold } from "../../lib/pipeline/command/command.ts";
import { projectText } from "../../lib/pipeline/command/project_file.ts";
import { chrono, chronoResult, crop, defineClipMode, parameter, save, UsageError } from "../../mod.ts";
import { assertPixels } from "../../testing.ts";
import { movingSquare } from "../support/frames.ts";
import { mareyOk, scratch } from "../support/programs.ts";

const FRAMES = movingSquare({ width: 96, height: 64 }, 6);

Deno.test("a project runs from anywhere after its folder has moved", async () => {
  using folder = scratch();
  for (const name of ['a/Tom\'s "clip"', "a/jobs", "elsewhere"]) Deno.mkdirSync(folder.file(name), { recursive: true });
  await save(FRAMES, folder.file('a/Tom\'s "clip"/%d.png'));
  const words = ["--mode", "lighter", "--frames", "1/./.", "--crop", "40x30+8+4"];
  const typed = [folder.file('a/Tom\'s "clip"/*.png'), ...words, "-o", folder.file("a/out.png")];
  const { flags, catalogue } = await parseCommand({ typed });
  const text = projectText(flags, declaredFlags(catalogue), folder.file("a/jobs/"));
  assert.deepEqual(JSON.parse(text), {
    format: "marey project",
    version: 1,
    inputs: ['../Tom\'s "clip"/*.png'],
    paths: { output: "../out.png" },
    options: { mode: "lighter", frames: "1/./.", crop: "40x30+8+4" },
  });
  Deno.writeTextFileSync(folder.file("a/jobs/p.marey"), text);
  await mareyOk(["chrono", ...typed]);
  const expected = Deno.readFileSync(folder.file("a/out.png"));
  Deno.removeSync(folder.file("a/out.png"));
  Deno.renameSync(folder.file("a"), folder.file("b [1]"));
  await mareyOk(["../b [1]/jobs/p.marey"], { cwd: folder.file("elsewhere") });
  assert.deepEqual(Deno.readFileSync(folder.file("b [1]/out.png")), expected);
});

Deno.test("a project that is damaged, newer, or names code is refused", async () => {
  using folder = scratch();
  const sound = { format: "marey project", version: 1, inputs: ["demo:"] };
  for (
    const [project, message] of [
      ["{", /expected a project in JSON/],
      ["null", /expected a project, whose/],
      [{ ...sound, version: 2 }, /needs a newer marey/],
      [{ ...sound, options: [] }, /options: expected an object/],
      [{ ...sound, options: { mode: {} } }, /mode: expected a text/],
      [{ ...sound, options: { mode: "./mine.ts" } }, /\.marey file cannot load a plug-in/],
      [{ ...sound, paths: { plugin: "mine.ts" } }, /cannot load a plug-in/],
    ]
  ) {
    Deno.writeTextFileSync(folder.file("p.marey"), typeof project === "string" ? project : JSON.stringify(project));
    await assert.rejects(unfold([folder.file("p.marey")]).then(parseCommand), message);
  }
});

Deno.test("the crop cuts the picture, its side pictures and its layers alike", async () => {
  const area = { x: 20, y: 6, width: 50, height: 50 }, wanted = ["blend", "layers"];
  const options = { mode: "strobe", align: "none", threads: 1, onWarning() {} };
  const [whole, part] = [
    await chronoResult(FRAMES, options, wanted),
    await chronoResult(FRAMES, { ...options, crop: "50x50+20+6" }, wanted),
  ];
  assertPixels(part.picture, crop(whole.picture, area));
  assertPixels(part.pictures.blend, crop(whole.pictures.blend, area));
  assertPixels(part.layers[0].frame, crop(whole.layers[0].frame, area));
  assert(part.layers.length > 1 && part.report.poseBoxes.length > 0);
  for (const { name, x, y, frame, mask } of part.layers.slice(1)) {
    const own = whole.layers.find((layer) => layer.name === name);
    assertPixels(
      mask,
      crop(own.mask, { x: x + 20 - own.x, y: y + 6 - own.y, width: frame.width, height: frame.height }),
    );
  }
  for (const { x, width } of part.report.poseBoxes) assert(x >= 0 && x + width <= 50);
  await assert.rejects(chrono(FRAMES, { crop: "5x5+96+0" }), UsageError);
  assert.match((await chronoResult(FRAMES, { crop: "50x9+90+0", onWarning() {} })).report.warnings.join(), /only 6x9/);
});

Deno.test("a plug-in keeps a parameter of its own that is named crop", async () => {
  const mode = defineClipMode({
    name: "own",
    parameters: { crop: parameter.boolean({ help: "Take the second" }) },
    run: async (clip, { options }) => ({ picture: await clip.at(Number(options.crop)) }),
  });
  assertPixels(await chrono(FRAMES, { mode, crop: true }), FRAMES[1]);
});
