import assert from "node:assert/strict";
import { open } from "../../../mod.ts";
import { ballsIn } from "../../support/editors.ts";
import { testWith } from "../../support/needs.ts";
import { until } from "../../support/pages.ts";
import { execute } from "../../support/programs.ts";
import {
  assertFlattened,
  assertFollows,
  assertListing,
  assertReadBack,
  AWKWARD,
  listing,
  NEEDS_PROFILE,
  prepare,
} from "./fixtures.ts";

const STEPS = Deno.readTextFileSync(`${import.meta.dirname}/gimp3_steps.py`);

/** What one function of the steps has found. `launcher` stands before GIMP's command. */
async function inGimp(folder, work, launcher = ["gimp-console-3.0", "-i"]) {
  const batch = [
    "-d",
    "-f",
    "--batch-interpreter=python-fu-eval",
    "-b",
    `exec(${JSON.stringify(`${STEPS}\nmain(${work})`)}, {})`,
  ];
  const [program, ...words] = [...launcher, ...batch, "--quit"];
  const options = { cwd: folder.path, clearEnv: true, env: folder.env, signal: AbortSignal.timeout(900_000) };
  const { stderr } = await execute(program, words, options);
  assert(folder.names().includes("found.json"), stderr);
  const found = JSON.parse(Deno.readTextFileSync(folder.file("found.json")));
  Deno.removeSync(folder.file("found.json"));
  assert.equal(found.error, undefined);
  assert.doesNotMatch(stderr, /Traceback/);
  return found;
}

testWith(["gimp-console-3.0", "xvfb-run", "xdotool", NEEDS_PROFILE], "GIMP 3", async (test) => {
  using folder = await prepare("gimp", "3.0");
  const { layers, file } = folder;
  // GIMP itself refuses a file that is not there.
  Deno.writeTextFileSync(file("not <a> clip.png"), "text");
  const found = await inGimp(folder, "steps");

  for (const stem of ["strobe", "outlier"]) {
    await test.step(`opens ${stem}.psd, and flattens it as marey does`, async () => {
      assertListing(found[`${stem}.psd`].layers, listing(layers[stem]));
      await assertFlattened(folder, `${stem}.psd.png`, `${stem}.png`);
    });
  }
  await test.step("the plug-in adds a group of masked layers, named after the image's", async () => {
    const { failure, group, top, layers: all } = found.first;
    assert.deepEqual([failure, group, all.length, all.at(-1)[0]], [undefined, "marey strobe", 11, "marey strobe"]);
    const expected = layers.three.map((layer, at) => at ? { ...layer, name: `${layer.name} (marey strobe)` } : layer);
    assertListing(top, listing(expected));
    assert(top[1][0].startsWith(AWKWARD));
    await assertFlattened(folder, "first.png", "three.png");
  });
  await test.step("marey reads GIMP's PSD", () => assertReadBack(folder, "saved.psd", "three"));
  await test.step("a second run leaves the first out", () => assertFlattened(folder, "second.png", "outlier.png"));
  await test.step("16 bits and a profile come back, of layers and of a clip", async () => {
    for (const name of ["third.png", "deep-clip.png"]) await assertFlattened(folder, name, "deep-three.png");
    for (const name of ["deep", "deep-clip"]) assert.match(found[name].profile, /A98/);
  });
  await test.step("so do the colours of linear light", () => assertFlattened(folder, "linear.png", "deep-three.png"));
  await test.step("the mode's own fields give the looks", () => assertFlattened(folder, "fourth.png", "looks.png"));
  await test.step("the selection says whom to follow", async () => {
    for (const colour of ["red", "blue"]) await assertFollows(folder, `${colour}.png`, colour);
  });
  await test.step("a frame's mask counts", async () => {
    assert.equal(ballsIn(await (await open(file("masked.png"))).at(0)).red, 1);
  });
  await test.step("a clip of another size, or one without an image, becomes a group in a new image", () => {
    for (const { size, file, layers, top, group } of [found.clip, found.new]) {
      assert.deepEqual([size, file, layers.length, group, top.length], [[240, 120], null, 1, "marey strobe", 3]);
    }
    assert.deepEqual([found.other.layers.length, found.other.modified], [3, false]);
  });
  await test.step("a failure shows marey's message, and changes nothing", () => {
    assert.match(found.still.failure, /marey: nothing moves in these 3 frames/);
    assert.match(found.damaged.failure, /marey: .*not <a> clip.png: /);
    assert.deepEqual([found.damaged.modified, found.still.modified, folder.leftovers()], [false, false, []]);
  });

  await test.step("the dialog shows, takes a value and runs", async () => {
    const keys = "xdotool search --sync --onlyvisible --name Chronophotograph windowfocus --sync key alt+p 3 Tab alt+o";
    const launcher = ["xvfb-run", "-a", "sh", "-c", `${keys} & exec gimp-console-3.0 -i "$@"`, "sh"];
    assert.equal((await inGimp(folder, "dialog", launcher)).dialog.failure, undefined);
    await assertFollows(folder, "dialog.png", "blue");
  });

  await test.step("Cancel, which kills the plug-in, leaves no file behind", async () => {
    // This launcher kills its caller, as GIMP does, just when all layers are saved and marey starts on them.
    const path = file("config/GIMP/3.0/plug-ins/marey/setup.json"), setup = JSON.parse(Deno.readTextFileSync(path));
    const script =
      'case " $* " in *" editors run "*) ls "$TMPDIR"/marey-editor-* >saved.txt; kill -KILL $PPID; esac; exec "$@"';
    Deno.writeTextFileSync(path, JSON.stringify({ ...setup, command: ["sh", "-c", script, "sh", ...setup.command] }));
    const { failure, modified, layers } = (await inGimp(folder, "cancelled")).cancelled;
    assert.match(Deno.readTextFileSync(file("saved.txt")), /9\.png/);
    assert.deepEqual([typeof failure, modified, layers.length], ["string", false, 10]);
    await until(() => folder.leftovers().length === 0);
  });
});
