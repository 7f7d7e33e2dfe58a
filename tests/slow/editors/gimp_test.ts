import assert from "node:assert/strict";
import { open } from "../../../mod.ts";
import { testWith } from "../../support/needs.ts";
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

/** Each step has an interpreter of its own, so that an error ends only that one. Images are numbered from 1. */
const PRELUDE = `(load ${JSON.stringify(`${import.meta.dirname}/gimp_steps.scm`)}) (define image 1) (define still 2)`;
const STEPS = [
  '(gimp-image-clean-all (load-image "frames.psd")) (gimp-image-clean-all (load-image "still.psd"))',
  '(for-each inspect \'("strobe.psd" "deep.psd" "outlier.psd"))',
  '(run "missing" image "no <such> clip.mp4" "strobe" 0 5)',
  '(note-state "after-missing" image)',
  '(run "first" image "" "strobe" 3 5)',
  '(save-psd "saved.psd" image)',
  // This is what the dialog calls: the layers, the second mode, a threshold of 10, the first alignment.
  '(script-fu-marey image 0 "" "" 1 0 10 0) (note-image "second" image) (save-flat "second" image)',
  '(let ((deep (load-image "deep-frames.psd"))) (run "third" deep "" "strobe" 3 5) (save-psd "saved-deep.psd" deep))',
  '(run "still" still "" "strobe" 0 5)',
  '(run "clip" still "my clip" "strobe" 2 5)',
  '(note-state "after-still" still)',
  '(follow "red" 2 70 25) (follow "blue" 6 110 95)',
  `(let ((fresh (load-image "frames.psd")))
    (script-fu-marey fresh 0 "" "" 0 3 5 0 "smear=streak; smear-strength = 0.4; pose-tint=0..1; order=backward" TRUE)
    (save-flat "fourth" fresh))`,
  "(gimp-quit 0)",
];

testWith(["gimp-console-2.10", NEEDS_PROFILE], "GIMP 2.10", async (test) => {
  using folder = await prepare("gimp", "2.10");
  const { layers, file } = folder;
  const { stderr } = await execute("gimp-console-2.10", [
    "-i",
    "-d",
    "-f",
    ...STEPS.flatMap((step) => ["-b", PRELUDE + step]),
  ], {
    cwd: folder.path,
    clearEnv: true,
    env: folder.env,
    signal: AbortSignal.timeout(600_000),
  });
  function found(name) {
    assert(folder.names().includes(`${name}.txt`), stderr);
    const rows = Deno.readTextFileSync(file(`${name}.txt`)).trim().split("\n").map((line) => line.split("\t"));
    return rows.map(([name, mask, opacity]) => [name, mask !== "-1", Number(opacity)]);
  }

  for (const stem of ["strobe", "deep", "outlier"]) {
    await test.step(`opens ${stem}.psd, and flattens it as marey does`, async () => {
      assertListing(found(`${stem}.psd`), listing(layers[stem]));
      await assertFlattened(folder, `${stem}.psd.png`, `${stem}.png`);
    });
  }
  await test.step("keeps the profile", async () => {
    const [theirs, ours] = await Array.fromAsync(await open([file("deep.psd.png"), file("deep.png")]));
    assert(ours.meta.icc.length > 100);
    assert.deepEqual(theirs.meta.icc, ours.meta.icc);
  });

  await test.step("the plug-in adds a group of masked layers, named after the image's", async () => {
    const expected = layers.three.map((layer, at) => at ? { ...layer, name: `${layer.name} (marey strobe)` } : layer);
    assertListing(found("first"), listing(expected));
    assert(found("first")[1][0].startsWith(AWKWARD));
    assert.deepEqual([found("first-image").length, found("first-image").at(-1)[0]], [11, "marey strobe"]);
    await assertFlattened(folder, "first.png", "three.png");
  });
  await test.step("the dialog's script runs it, and leaves the first result out of the frames", async () => {
    assert.equal(found("second").at(-1)[0], "marey outlier");
    await assertFlattened(folder, "second.png", "outlier.png");
  });
  await test.step("16 bits and a profile come back", () => assertFlattened(folder, "third.png", "deep-three.png"));
  await test.step("the options give the looks", () => assertFlattened(folder, "fourth.png", "looks.png"));
  await test.step("the selection says whom to follow", async () => {
    for (const colour of ["red", "blue"]) await assertFollows(folder, `${colour}.png`, colour);
  });
  await test.step("marey reads GIMP's PSD", async () => {
    await assertReadBack(folder, "saved.psd", "three");
    await assertReadBack(folder, "saved-deep.psd", "deep-three");
  });
  await test.step("a clip of another size becomes a new image", () => {
    assert.deepEqual([found("clip").length, found("clip-image").length], [3, 1]);
  });
  await test.step("a failure shows marey's message, and changes nothing", () => {
    assert.match(stderr, /marey: nothing moves in these 3 frames/);
    assert.match(stderr, /marey: no <such> clip.mp4: there is no such file/);
    assert.match(stderr, /after-missing dirty 0[^]*after-still dirty 0/);
    assert.deepEqual([found("after-missing").length, found("after-still").length], [10, 3]);
    assert.deepEqual(folder.leftovers(), []);
  });
});
