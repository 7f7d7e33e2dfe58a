import assert from "node:assert/strict";
import { join } from "node:path";
import { makeLayers, readRequest } from "../../lib/cli/editors/request.ts";
import { subjectPlaces } from "../../lib/cli/editors/selection.ts";
import { currentSetup } from "../../lib/cli/editors/setup.ts";
import { kebabCase } from "../../lib/core/parameters.ts";
import { expandGlob } from "../../lib/host/glob.ts";
import { loadCatalogue } from "../../lib/pipeline/plugins.ts";
import { startRun } from "../../lib/pipeline/start_run.ts";
import { chrono, open, save } from "../../mod.ts";
import { EDITOR_FILES } from "../../plugins/editors/built.ts";
import { assertPixels } from "../../testing.ts";
import { profilesIn, twoBalls } from "../support/editors.ts";
import { drawFrame, movingSquare } from "../support/frames.ts";
import { ROOT, testWith } from "../support/needs.ts";
import { marey, mareyOk, scratch } from "../support/programs.ts";

const LINUX = ["Linux's folders", () => Deno.build.os === "linux"];

function home() {
  const folder = scratch();
  const files = () =>
    expandGlob(`${folder.path}/**/*.*`).filter((path) => Deno.statSync(path).isFile).map((path) =>
      path.slice(folder.path.length + 1)
    );
  return { ...folder, options: profilesIn(folder), files };
}

Deno.test("the embedded plug-ins are those in the source", () => {
  assert(Object.keys(EDITOR_FILES).length >= 6);
  for (const [name, text] of Object.entries(EDITOR_FILES)) {
    assert.equal(text, Deno.readTextFileSync(join(ROOT, "plugins/editors", name)), `${name}: run deno task editors`);
  }
});

testWith([LINUX], "install, list and uninstall reach every profile, and keep Krita's other settings", async () => {
  using folder = home();
  const { options } = folder,
    settings = `ResourceDirectory=${folder.file("mine")}\n\n[python]\nenable_other=true\n\n[z]\nenable_marey=1\n`;
  for (const version of ["2.8", "2.10", "3.0"]) {
    Deno.mkdirSync(folder.file(`config/GIMP/${version}`), { recursive: true });
  }
  Deno.writeTextFileSync(folder.file("config/kritarc"), settings);
  await mareyOk(["editors", "install", "krita", "gimp"], options);
  assert.equal(
    Deno.readTextFileSync(folder.file("config/kritarc")),
    settings.replace("[python]\n", "$&enable_marey=true\n"),
  );
  for (
    const file of ["mine/pykrita/marey.desktop", "mine/pykrita/marey/runner.py", "config/GIMP/2.10/scripts/marey.scm"]
  ) {
    assert(folder.files().includes(file), file);
  }
  for (const program of ["2.10/plug-ins/marey/marey", "3.0/plug-ins/marey/marey.py"]) {
    assert(Deno.statSync(folder.file(`config/GIMP/${program}`)).mode & 0o100, program);
  }
  const { text } = await mareyOk(["editors", "list"], options);
  assert.deepEqual(text.match(/^.*: installed/gm), ["Krita: installed", "GIMP 2.10: installed", "GIMP 3: installed"]);
  assert(text.includes("cli.ts"));
  await mareyOk(["editors", "uninstall", "krita", "gimp"], options);
  assert.deepEqual([folder.files(), Deno.readTextFileSync(folder.file("config/kritarc"))], [[], settings]);
});

Deno.test("a folder of the same name that is not marey's stays, and a typo is a usage error", async () => {
  using folder = home();
  Deno.mkdirSync(folder.file("plug-ins/marey"), { recursive: true });
  Deno.writeTextFileSync(folder.file("plug-ins/marey/mine.py"), "");
  const refused = await marey(["editors", "install", "gimp", "--profile", folder.path], folder.options);
  assert.match(refused.stderr, /marey has not written this/);
  assert.deepEqual([refused.code, folder.files()], [1, ["plug-ins/marey/mine.py"]]);
  const typo = await marey(["editors", "install", "kirta"], folder.options);
  assert.equal(typo.code, 2);
  assert.match(typo.stderr, /expected krita or gimp, got "kirta"/);
});

Deno.test("run tells of its progress in JSON lines, and gives a mode only the fields that it has", async () => {
  using folder = scratch();
  await save(movingSquare({ width: 64, height: 32 }, 7), folder.file("in/"), { threads: 1 });
  const words = "editors run --mode outlier --poses 3 --threshold 10 --align none in out.psd".split(" ");
  const { text, stderr } = await mareyOk(words, { cwd: folder.path }),
    news = text.trim().split("\n").map((line) => JSON.parse(line));
  assert(news.every(({ stage, share = 0 }) => typeof stage === "string" && share >= 0 && share <= 1), text);
  assert.deepEqual([stderr, (await open(folder.file("out.psd"))).length], ["", 2]);
});

Deno.test("a dialog's default alignment leaves a planet's frames to the mode", async () => {
  using folder = scratch();
  const frames = [0, 5, -4, 2, -6, 3].map((shift) =>
    drawFrame({ width: 128, height: 128 }, (x, y) => {
      const across = x - 64 - shift, down = y - 64 + shift;
      return Math.hypot(across, down) < 40 ? 0.6 + 0.2 * Math.sin(across / 3) * Math.cos(down / 4) : 0;
    })
  );
  await save(frames, folder.file("in/"), { threads: 1 });
  await makeLayers(folder.file("in"), folder.file("out.png"), readRequest({ mode: "planet" }), () => {});
  const expected = await chrono(frames, { mode: "planet", threads: 1, onWarning() {} });
  assertPixels(await (await open(folder.file("out.png"))).at(0), expected);
});

Deno.test("every parameter of every mode has a field, whose default it accepts", async () => {
  const { modes } = await currentSetup(), declared = (await loadCatalogue()).filter(({ kind }) => kind === "mode");
  assert.equal(modes.length, declared.length);
  for (const { name, parameters = {} } of declared) {
    const { takes, fields } = modes.find((mode) => mode.name === name);
    for (const [own, parameter] of Object.entries(parameters)) {
      const field = fields.find((one) => one.name === kebabCase(own));
      assert(field || takes.includes(own), `${name}: ${own}`);
      if (field?.default) parameter.read(field.default);
    }
  }
  const colour = modes[0].fields.find(({ name }) => name === "outline.colour");
  assert.deepEqual([colour.default, colour.shownWith], ["white", ["effect", "outline"]]);
});

Deno.test("each part of a selection points at the body in it, in a frame that shows one", async () => {
  using folder = scratch();
  await save(twoBalls(), folder.file("in/"), { threads: 1 });
  const placesOf = async (boxes, active) => {
    const isIn = (x, y) => boxes.some(([left, top]) => x >= left && x < left + 60 && y >= top && y < top + 40);
    await save(drawFrame({ width: 320, height: 160 }, (x, y) => +isIn(x, y)), folder.file("selection.png"));
    using run = startRun({ threads: 1, onWarning() {} });
    const places = await subjectPlaces(run, folder.file("in"), folder.file("selection.png"), active);
    const frames = twoBalls(),
      balls = places.map((place) => {
        const [x, y, frame] = place.split(/[/@]/).map(Number),
          [red, , blue] = frames[frame].data.subarray(3 * (320 * y + x));
        return red === blue ? "nothing" : `${red > blue ? "red" : "blue"} ${frame}`;
      });
    return [...balls, ...run.warnings];
  };
  // No ball lies in the middle of its box.
  assert.deepEqual(await placesOf([[72, 30]], 2), ["red 2"]);
  assert.deepEqual(await placesOf([[240, 30], [25, 100]]), ["red 9", "blue 9"]);
  const [ball, warning] = await placesOf([[72, 30]], 7);
  assert.match(`${ball}: ${warning}`, /^red [23]: the selection holds only scenery on "Layer 8"/);
  assert.deepEqual(await placesOf([]), []);
});

Deno.test("run refuses an option that is not the mode's", async () => {
  const { code, stderr } = await marey(["editors", "run", "--option", "smeer=streak", "demo:", "out.psd"]);
  assert.equal(code, 2);
  assert.match(stderr, /a parameter of strobe, got "smeer=streak".*smear/);
});
