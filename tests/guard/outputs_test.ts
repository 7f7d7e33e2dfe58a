// Each way in which an output could cost an input, and in which an earlier result could pass for a frame.
import assert from "node:assert/strict";
import { open, save } from "../../mod.ts";
import { assertPixels } from "../../testing.ts";
import { testWith, UNIX } from "../support/needs.ts";
import { ORIGINALS, originals, planet } from "./folder.ts";
import { shell } from "../support/programs.ts";

const ONE = { threads: 1 }, LIGHTER = "chrono -m lighter --threads 1", ALL = ORIGINALS.join(" ");

async function assertRefused(here, line, message) {
  const listing = () => [".", "in", "links"].map(here.list),
    before = listing(),
    { code, stderr } = await here.run(line);
  assert.match(stderr, message, line);
  assert.deepEqual([code, here.changed(), listing()], [2, [], before], line);
}

async function done(here, line) {
  const result = await here.run(line);
  assert.equal(result.code, 0, `${line}\n${result.stderr}`);
  return result;
}

/** The files that `chrono` takes for frames, and its warnings. */
async function framesOf(here, words) {
  const { text, stderr } = await done(here, `${LIGHTER} --report - ${words}`);
  return { files: [...new Set(JSON.parse(text).frames.map(({ file }) => file))], stderr };
}

Deno.test("a forgotten output name does not cost the first frame", async () => {
  using here = await originals({ links: false });
  for (const tool of ["chrono -o", "stack -o", "chrono -o out.png --output-blend", "stack -o out.png --plot"]) {
    await assertRefused(here, `${tool} ${ALL}`, /in\/1\.png looks like the first of the frames/);
  }
  for (let round = 0; round < 2; round++) await done(here, `${LIGHTER} -o in/0.png ${ALL}`);
  await done(here, `${LIGHTER} in/2.png in/3.png -o in/1.png`);
});

Deno.test("no name makes a frame pass for an earlier result", async () => {
  using here = await originals({ links: false });
  for (const name of ["out.png", "clip-00001.png"]) await save(planet(4), here.file(`in/${name}`), ONE);
  await assertRefused(here, `${LIGHTER} in -o in/out.png`, /in\/out\.png is an input/);
  await assertRefused(here, `${LIGHTER} in --video-in 0/3/. -o in/clip.png`, /clip-00001\.png is an input/);
  await assertRefused(here, "convert in/*.png -append in/out.png", /in\/out\.png is an input/);
  await assertRefused(here, "stack in -o in/out.png", /in\/out\.png is an input/);
});

Deno.test("an earlier result is left out of its frames' folder under any name, but can be named", async () => {
  using here = await originals({ links: false });
  await done(here, `${LIGHTER} in -o in/first.jpg --strip`);
  Deno.renameSync(here.file("in/first.jpg"), here.file("in/4.jpg"));
  for (const input of ["in", "in/*"]) {
    const { files, stderr } = await framesOf(here, `${input} -o second.png`);
    assert.deepEqual(files, ORIGINALS);
    assert.match(stderr, /in\/4\.jpg is marey's own work, and left out/);
  }
  const named = await framesOf(here, `${ALL} in/4.jpg -o second.png`);
  assert.deepEqual(named.files, [...ORIGINALS, "in/4.jpg"]);
  assert.match(named.stderr, /in\/4\.jpg is marey's own work, and used/);
  assert.deepEqual(
    await Promise.all(
      [{ onWarning() {} }, { keepsResults: true }].map(async (options) =>
        (await open(here.file("in"), options)).length
      ),
    ),
    [3, 4],
  );
  assert.equal((await done(here, "identify -format %f, in/*")).text, "1.png,2.png,3.png,4.jpg,");
  await done(here, "mogrify -resize 64x64 in/4.jpg");
  assert.deepEqual((await framesOf(here, "in -o second.png")).files, ORIGINALS);
});

Deno.test("a folder of nothing but results is read, and guarded like any other", async () => {
  using here = await originals({ links: false });
  await done(here, `${LIGHTER} in --video-in 0/3/. -o links/%d.png`);
  const trail = here.list("links").map((name) => `links/${name}`);
  assert.deepEqual(await framesOf(here, "links -o links/sum.png"), { files: trail, stderr: "" });
  for (const name of ["sum", "other"]) {
    assert.deepEqual((await framesOf(here, `links -o links/${name}.png`)).files, trail);
  }
  await assertRefused(here, `${LIGHTER} links -o ${trail[1]}`, /is an input/);
});

Deno.test("a trail's frames among their originals are replaced by the next run, and never read", async () => {
  using here = await originals({ links: false });
  for (const suffix of ["ppm", "ppm", "jpg"]) {
    assert.deepEqual((await framesOf(here, `in --video-in 0/3/. -o in/trail.${suffix}`)).files, ORIGINALS);
  }
});

Deno.test("a picture beside a recording does not hide it", async () => {
  using here = await originals({ links: false });
  await done(here, "convert in links/clip.ser");
  for (const name of ["a", "b"]) {
    assert.deepEqual((await framesOf(here, `links -o links/${name}.png`)).files, ["links/clip.ser"]);
  }
});

Deno.test("a second stack in the frames' folder is like the first", async () => {
  using here = await originals({ links: false });
  await done(here, "stack in --threads 1 -o in/a.tif --plot in/plot.png");
  assert.match((await done(here, "stack in --threads 1 -o in/b.tif")).stderr, /in\/a\.tif and 1 more are marey's own/);
  assert.equal(here.read("in/b.tif"), here.read("in/a.tif"));
});

Deno.test("ninox knows its frames beside a recording by their mark", async () => {
  using here = await originals({ links: false });
  await done(here, "convert in links/clip.ser");
  for (let round = 0; round < 2; round++) await done(here, "ninox -nocutout -overwrite links");
  assert.deepEqual(here.list("links"), ["clip-00000.fit", "clip-00001.fit", "clip-00002.fit", "clip.ser"]);
  await save(planet(9), here.file("links/clip-00001.fit"), ONE);
  await assertRefused(here, "ninox -nocutout -overwrite links", /clip-00001\.fit is an input/);
});

testWith([UNIX], "a link does not hide an input from any output", async () => {
  using here = await originals();
  Deno.symlinkSync("in/1.png", here.file("report.json"));
  for (
    const line of [
      `${LIGHTER} in -o hard.png`,
      `${LIGHTER} in -o out.png --report report.json`,
      `${LIGHTER} in --video-in 0/3/. -o links/%d.png`,
      "convert in/2.png -negate soft.png",
      "convert in/2.png info:soft.png",
      "convert in/1.png out.png --report report.json",
      "mogrify -negate -path ln in/1.png",
    ]
  ) await assertRefused(here, line, /is an input \(as in\/\d\.png\)/);
  const { code, stderr } = await shell("marey chrono - -m lighter -o in/1.png < in/1.png", { cwd: here.path });
  assert.deepEqual([code, here.changed()], [2, []], stderr);
});

Deno.test("ImageMagick's tools replace an input only where it is named as the output", async () => {
  using here = await originals({ links: false });
  await assertRefused(here, "convert in/*.png -append -write in/1.png null:", /in\/1\.png is an input/);
  await assertRefused(here, `convert ${ALL} -chrono outlier --output-blend in/2.png out.png`, /in\/2\.png is an input/);
  await done(here, "convert in/1.png in/2.png a.png");
  await assertRefused(here, "convert a-0.png a-1.png -negate a.png", /a-0\.png is an input/);
  await done(here, "convert in/1.png in/2.jpg");
  await assertRefused(here, "mogrify -format png in/2.jpg in/2.png", /in\/2\.png is an input/);
  await assertRefused(here, "mogrify -format tif in/2.jpg in/2.png", /would both be written to in\/2\.tif/);
  await done(here, `convert ${ALL} -negate -scene 1 in/%d.png`);
  assert.deepEqual(here.changed(), ORIGINALS);
});

Deno.test("numbered outputs do not run into other outputs, nor layers into their own frames", async () => {
  using here = await originals({ links: false });
  for (const more of ["--report f1.png", "--output-blend ./f%02d.png"]) {
    await assertRefused(here, `chrono in --video-in 0/3/. -o f%d.png ${more}`, /two outputs would be written/);
  }
  await done(here, "convert in links/");
  const layer = here.list("links").find((name) => name.endsWith(".png"));
  await assertRefused(here, `${LIGHTER} links -o links/`, /is an input/);
  await assertRefused(here, `${LIGHTER} links -o links/${layer}`, /is an input/);
});

Deno.test("a stream replaces its own numbered files only once it has ended well", async () => {
  using here = await originals({ links: false });
  const name = here.file("in/%d.png"), options = { ...ONE, firstNumber: 1 };
  async function* backwards(fails) {
    const clip = await open(name, ONE);
    for (const position of [2, 1, 0]) {
      yield await clip.at(position);
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
    if (fails) throw new Error("the source has failed");
  }
  await assert.rejects(save(backwards(true), name, options), /the source has failed/);
  assert.deepEqual([here.changed(), here.list("in").length], [[], 3]);
  await save(backwards(false), name, options);
  for (const at of [0, 1, 2]) assertPixels(await (await open(name, ONE)).at(at), planet(2 - at));
});

testWith([UNIX], "`save` refuses a link to an input, and `open` leaves out a program's own output", async () => {
  using here = await originals();
  await assert.rejects(save(await open(here.file("in"), ONE), here.file("links/%d.png")), /is an input/);
  assert.deepEqual([here.changed(), here.list("links")], [[], ["1.png"]]);
  await save(planet(7), here.file("in/out.png"), ONE);
  const opened = (output) => open(here.file("in"), { outputs: [here.file(output)], onWarning() {} });
  assert.equal((await opened("in/out.png")).length, 3);
  await assert.rejects(opened("in/2.png"), /is an input/);
});
