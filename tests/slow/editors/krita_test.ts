import assert from "node:assert/strict";
import { statIfThere } from "../../../lib/host/files.ts";
import { profilesIn } from "../../support/editors.ts";
import { testWith } from "../../support/needs.ts";
import { execute, mareyOk, scratch, succeed } from "../../support/programs.ts";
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

testWith(["kritarunner", NEEDS_PROFILE], "Krita", async (test) => {
  using folder = await prepare("krita");
  const { layers, file } = folder;
  // kritarunner has a profile of its own, so it is shown the folder that Krita itself would search.
  const PYTHONPATH = `${import.meta.dirname}:${file("data/krita/pykrita")}`;
  const { stderr } = await execute("kritarunner", ["-s", "krita_steps", "-f", "main"], {
    cwd: folder.path,
    clearEnv: true,
    env: { ...folder.env, PYTHONPATH, PYTHONDONTWRITEBYTECODE: "1", QT_QPA_PLATFORM: "offscreen" },
    signal: AbortSignal.timeout(600_000),
  });
  assert(folder.names().includes("found.json"), stderr);
  const found = JSON.parse(Deno.readTextFileSync(file("found.json")));
  assert.equal(found.error, undefined);

  for (const name of ["strobe.psd", "strobe.ora", "deep.psd", "outlier.psd"]) {
    await test.step(`opens ${name}, and flattens it as marey does`, async () => {
      const [stem, suffix] = name.split(".");
      assertListing(found[name].layers, listing(layers[stem], suffix === "psd"));
      await assertFlattened(folder, `${name}.png`, `${stem}.png`);
    });
  }
  await test.step("keeps the profile", () => assert.match(found["deep.psd"].profile, /a98|Adobe/i));

  await test.step("the dialog adds a group of masked layers, named after the document's", async () => {
    const { accepted, stages, top, layers: all } = found.first;
    assert(accepted && stages.includes("Saving the layers") && stages.length > 3, JSON.stringify(found.first));
    assert.deepEqual([all.length, all.at(-1)[0], top.length], [11, "marey strobe", 4]);
    assert(top[1][0].startsWith(AWKWARD));
    assertListing(top, listing(layers.three));
    await assertFlattened(folder, "first.png", "three.png");
  });
  for (const name of ["saved.psd", "saved.ora"]) {
    await test.step(`marey reads Krita's ${name}`, () => assertReadBack(folder, name, "three"));
  }
  await test.step("a second run leaves the first result out of its frames", async () => {
    assertListing(found.second.top, listing(layers.outlier));
    await assertFlattened(folder, "second.png", "outlier.png");
  });
  await test.step("16 bits and a profile come back", () => assertFlattened(folder, "third.png", "deep-three.png"));
  await test.step("the mode's own fields give the looks", () => assertFlattened(folder, "fourth.png", "looks.png"));
  await test.step("the selection says whom to follow", async () => {
    for (const colour of ["red", "blue"]) await assertFollows(folder, `${colour}.png`, colour);
  });
  await test.step("a clip of another size becomes a new document", () => {
    const { size, file, top, other } = found.clip;
    assert.deepEqual([size, file, top.length, other.layers.length], [[240, 120], "", 3, 3]);
    assert.match(top[1][0], /^\d\d\.png$/);
  });
  await test.step("a failure shows marey's message, and it and Cancel change nothing", () => {
    const cases = {
      still: /^marey: nothing moves in these 3 frames/,
      missing: /no <such> clip.mp4: there is no such/,
      cancelled: /^Cancelled$/,
    };
    for (const [name, message] of Object.entries(cases)) {
      const { accepted, status, modified, layers } = found[name];
      assert.match(status, message);
      assert.deepEqual([accepted, modified, layers.length], [false, false, name === "still" ? 3 : 10]);
    }
    assert.deepEqual(folder.leftovers(), []);
  });
});

const PYTHON = "/usr/bin/python3";
const HAS_QT6 = ["PyQt6", () => statIfThere(PYTHON) && statIfThere("/usr/lib/python3/dist-packages/PyQt6")];

testWith([HAS_QT6], "Krita's dialog works on Qt 6, where PyQt5 is refused", async () => {
  using folder = scratch();
  const { env } = profilesIn(folder, { PYTHONPATH: folder.file("data/krita/pykrita"), QT_QPA_PLATFORM: "offscreen" });
  await mareyOk(["editors", "install", "krita"], { env, clearEnv: true });
  const { text } = await succeed(PYTHON, ["-B", `${import.meta.dirname}/qt6_steps.py`], { env, clearEnv: true });
  const { fields, flags, status } = JSON.parse(text);
  assert(fields.strobe.includes("smear") && fields.nightscape.includes("sky-mask") && fields.trails.includes("comet"));
  assert.deepEqual(flags.slice(4), ["--option=comet=true", "--option=gaps=keep"]);
  assert.match(status, /no clip.mp4: there is no such file/);
});
