// Sequences as people really have them, from the command line.
import assert from "node:assert/strict";
import { encode, save } from "../../mod.ts";
import { dng } from "../support/dng.ts";
import { noiseFrame } from "../support/frames.ts";
import { assertNear, flat, marked, pixel, put, QUIET, stored, whiteCorners } from "../support/inputs.ts";
import { testWith } from "../support/needs.ts";
import { marey, mareyOk, scratch, shell } from "../support/programs.ts";

/** Runs `lighter` in a folder, and returns the picture, the report, the files that were used and the warnings. */
async function lighter(folder, ...words) {
  const args = ["chrono", "-m", "lighter", "-o", "out.png", "--report", "report.json", ...words];
  const { stderr } = await mareyOk(args, { cwd: folder.path, permissions: ["--allow-read", "--allow-write"] });
  const report = JSON.parse(Deno.readTextFileSync(folder.file("report.json")));
  return { picture: await stored(folder.file("out.png")), report, used: report.frames.map(({ file }) => file), stderr };
}

function scratchWith(inner) {
  const folder = scratch();
  Deno.mkdirSync(folder.file(inner));
  return folder;
}

Deno.test("a folder gives its pictures alone, in natural order", async () => {
  using folder = scratchWith("in");
  for (const name of ["IMG_10.JPG", "IMG_2.jpeg", "IMG_1.JPG"]) await put(folder.file(`in/${name}`), flat(90));
  for (const name of [".DS_Store", "._IMG_1.JPG", "Thumbs.db", "IMG_1.xmp", "IMG_1.MOV", "notes.pdf"]) {
    Deno.writeTextFileSync(folder.file(`in/${name}`), "no picture");
  }
  const { used, stderr } = await lighter(folder, "in");
  assert.deepEqual(used, ["in/IMG_1.JPG", "in/IMG_2.jpeg", "in/IMG_10.JPG"]);
  assert.equal(stderr, "");
});

Deno.test("of raw + JPEG pairs one is used, and a line says which", async () => {
  using folder = scratchWith("in");
  for (const stem of ["in/a1", "in/a2"]) {
    await put(folder.file(`${stem}.JPG`), flat(90));
    Deno.writeFileSync(folder.file(`${stem}.DNG`), dng(() => [1, 1, 1]));
  }
  const { used, stderr } = await lighter(folder, "in");
  assert.deepEqual(used, ["in/a1.JPG", "in/a2.JPG"]);
  assert.match(stderr, /^marey: warning: of 2 raw \+ JPEG pairs the JPEG is used; .* "in\/\*\.DNG"\n$/);
});

Deno.test("names may hold accents, brackets, spaces, per cent signs, colons and a leading dash", async () => {
  const place = "képek ű [2024]", names = ["-a.png", "a 50%d.png", "b c.png", "ppm:c.png"];
  using folder = scratchWith(place);
  for (const [i, name] of names.entries()) await put(folder.file(`${place}/${name}`), flat(50 + i));
  const paths = names.map((name) => `${place}/${name}`);
  assert.deepEqual((await lighter(folder, place)).used, paths);
  assert.deepEqual((await lighter(folder, "--pattern", `${place}/*.png`)).used, paths);
  await mareyOk(["chrono", ...names, "-m", "darker", "-o", "-100%done: a.png"], { cwd: folder.file(place) });
  assert.deepEqual(pixel(await stored(folder.file(`${place}/-100%done: a.png`))), [50]);
});

Deno.test("frames of poorer formats are promoted to the richest", async () => {
  using folder = scratch();
  const deep = flat([1, 2, 3], { type: "u16" });
  deep.data.set([65001, 65002, 65003]);
  const frames = { grey: flat(200), rgb: flat([90, 10, 10]), deep, alpha: flat([5, 5, 5, 255]) };
  for (const [name, frame] of Object.entries(frames)) await put(folder.file(`${name}.png`), frame);
  await mareyOk(["chrono", "*.png", "-m", "lighter", "-o", "out.pam"], { cwd: folder.path });
  const { data, type, channels } = await stored(folder.file("out.pam"));
  assert.deepEqual([type, channels], ["u16", 4]);
  assert.deepEqual([...data.subarray(0, 8)], [65001, 65002, 65003, 65535, 51400, 51400, 51400, 65535]);
});

Deno.test("a PNG named .jpg is read as PNG", async () => {
  using folder = scratch();
  const frame = noiseFrame({ width: 9, height: 7 });
  await put(folder.file("a.jpg"), frame, {}, "png");
  assert.deepEqual((await lighter(folder, "a.jpg")).picture.data, frame.data);
});

Deno.test("60×40 JPEGs with orientation 6 give a 40×60 picture", async () => {
  using folder = scratch();
  for (const name of ["1.jpg", "2.jpg"]) await put(folder.file(name), marked(), { orientation: 6 });
  const { picture, stderr } = await lighter(folder, "*.jpg");
  assert.deepEqual([picture.width, picture.height, picture.meta.orientation, stderr], [40, 60, undefined, ""]);
  assert.deepEqual(whiteCorners(picture), ["right top"]);
});

Deno.test("a tag that flips mid-sequence turns the result by the commonest, unless --orient each", async () => {
  using folder = scratch();
  for (const [i, orientation] of [8, 6, 6].entries()) await put(folder.file(`${i}.jpg`), marked(), { orientation });
  const together = await lighter(folder, "*.jpg"), each = await lighter(folder, "*.jpg", "--orient", "each");
  assert.deepEqual(whiteCorners(together.picture), ["right top"]);
  assert.match(together.stderr, /orientation tag changes.* 6 \(2 of 3\); --orient each/);
  assert.deepEqual([whiteCorners(each.picture), each.stderr], [["right top", "left bottom"], ""]);
});

Deno.test("all offenders are listed at once, and --skip-bad leaves them out", async () => {
  using folder = scratch();
  for (let i = 0; i < 9; i++) await put(folder.file(`f${i}.jpg`), flat(10 * i));
  Deno.writeTextFileSync(folder.file("f8.jpg"), "");
  Deno.truncateSync(folder.file("f7.jpg"), 60);
  await put(folder.file("f0.jpg"), flat(255, { width: 17 }));
  const { code, stderr } = await marey(["chrono", "*.jpg", "-o", "out.png"], { cwd: folder.path });
  assert.equal(code, 1);
  assert.match(
    stderr,
    /3 files .*--skip-bad.*\n {2}f7.jpg: .*cut off\n {2}f8.jpg: .*empty\n {2}f0.jpg: .*17x16, not 16x16/,
  );
  assert(!folder.names().includes("out.png"));
  const rest = await lighter(folder, "*.jpg", "--skip-bad");
  assertNear(pixel(rest.picture), [60], 1);
  assert.deepEqual(rest.report.skipped.map(({ file }) => file).sort(), ["f0.jpg", "f7.jpg", "f8.jpg"]);
  assert.equal(rest.stderr.match(/warning: left out f[078]\.jpg/g).length, 3);
});

for (const [format, mode] of [["jpg", "outlier"], ["png", "lighter"]]) {
  Deno.test(`damage halfway through a ${format} file is named, and --skip-bad gives the picture of the rest`, async () => {
    using folder = scratch();
    const names = [0, 1, 2, 3].map((i) => `f${i}.${format}`), bad = folder.file(names[1]);
    for (const [i, name] of names.entries()) await put(folder.file(name), noiseFrame({ width: 200, height: 200 }, i));
    const bytes = Deno.readFileSync(bad);
    // Its end stays, so only decoding can tell.
    Deno.writeFileSync(bad, new Uint8Array([...bytes.subarray(0, bytes.length / 2), ...bytes.subarray(-12)]));
    const run = (...words) => marey(["chrono", "-m", mode, "-o", "ppm:-", ...words], { cwd: folder.path });
    const refused = await run(...names), skipping = await run(...names, "--skip-bad");
    assert.equal(refused.code, 1);
    assert.match(refused.stderr, /^marey: f1\.\w+: .*--skip-bad leaves it out\n$/);
    assert.match(skipping.stderr, /warning: left out f1\./);
    assert.equal(skipping.code, 0);
    assert.deepEqual(skipping.stdout, (await run(...names.toSpliced(1, 1))).stdout);
  });
}

Deno.test("last run's output is left out with a warning, but a frame is never replaced", async () => {
  using folder = scratch();
  for (const name of ["f1.png", "f2.png"]) await put(folder.file(name), flat(40));
  await save(flat(250), folder.file("out.png"), { markAsResult: true });
  const { picture, stderr } = await lighter(folder, "--pattern", "*.png");
  assert.deepEqual(pixel(picture), [40]);
  assert.match(stderr, /out\.png is this run's output, and left out/);
  const refused = await marey(["chrono", "--pattern", "f*.png", "-o", "./f2.png"], { cwd: folder.path });
  assert.equal(refused.code, 2);
  assert.match(refused.stderr, /f2\.png is an input/);
});

Deno.test("--exclude leaves frames out", async () => {
  using folder = scratch();
  for (let i = 0; i < 8; i++) await put(folder.file(`${i}.pgm`), flat(i));
  const { used, picture } = await lighter(folder, "%d.pgm", "--exclude", "1,5-7");
  assert.deepEqual([used, pixel(picture)], [["0.pgm", "2.pgm", "3.pgm", "4.pgm"], [4]]);
});

Deno.test("a 6720×4480 JPEG is within the default limits", async () => {
  using folder = scratch();
  const data = new Uint8Array(6720 * 4480 * 3).fill(120);
  await put(folder.file("big.jpg"), { width: 6720, height: 4480, channels: 3, type: "u8", data });
  await mareyOk(["chrono", "big.jpg", "-m", "lighter", "-o", "out.jpg"], { cwd: folder.path });
  const picture = await stored(folder.file("out.jpg"));
  assert.deepEqual([picture.width, picture.height, pixel(picture, 6719, 4479)], [6720, 4480, [120, 120, 120]]);
});

testWith(["bash"], "3,000 frames with one bad among them need fewer than 256 open files", async () => {
  using folder = scratchWith("in");
  const jpegOf = (level) => encode(flat([level, level, level], { width: 64, height: 48 }), "jpg", QUIET);
  const usual = await jpegOf(40), last = await jpegOf(220);
  for (let i = 0; i <= 3000; i++) Deno.writeFileSync(folder.file(`in/${i}.jpg`), i < 3000 ? usual : last);
  Deno.truncateSync(folder.file("in/1234.jpg"), 100);
  const { code, stderr } = await shell("ulimit -n 256; marey chrono in --skip-bad -o out.png", { cwd: folder.path });
  assert.equal(code, 0, stderr);
  assert.match(stderr, /left out in\/1234\.jpg/);
  assertNear(pixel(await stored(folder.file("out.png"))), [220, 220, 220], 1);
});
