import assert from "node:assert/strict";
import { chrono, encode, open } from "../../mod.ts";
import { assertPixels } from "../../testing.ts";
import { movingSquare } from "../support/frames.ts";
import { ROOT, testWith } from "../support/needs.ts";
import { marey, mareyOk, scratch, shell } from "../support/programs.ts";

const frames = movingSquare({ width: 64, height: 48 }, 5);

async function burst() {
  const folder = scratch();
  for (const [i, frame] of frames.entries()) Deno.writeFileSync(folder.file(`in-${i}.jpg`), await encode(frame, "jpg"));
  return folder;
}

Deno.test("the main job needs only read and write, says nothing, and reports what it did", async () => {
  using folder = await burst();
  const words = "chrono --pattern in-*.jpg --output out.ppm --threads 2 --report report.json".split(" ");
  const { text, stderr } = await mareyOk(words, { cwd: folder.path, permissions: ["--allow-read", "--allow-write"] });
  assert.equal(text + stderr, "");
  assertPixels(
    await (await open(folder.file("out.ppm"))).at(0),
    await chrono(await open(folder.file("in-*.jpg")), { threads: 1 }),
  );
  const report = JSON.parse(Deno.readTextFileSync(folder.file("report.json")));
  assert.deepEqual([report.format, report.threads, report.kernels, report.mode], [1, 2, "simd", "outlier"]);
  assert.equal(folder.names().length, 7);
});

Deno.test("each failure names its cause in a line or two, and leaves the old output alone", async () => {
  using folder = await burst();
  const whole = Deno.readFileSync(folder.file("in-0.jpg"));
  Deno.writeFileSync(folder.file("cut.jpg"), whole.subarray(0, whole.length - 300));
  Deno.writeTextFileSync(folder.file("text.jpg"), "no picture");
  Deno.writeFileSync(folder.file("small.jpg"), await encode(movingSquare({ width: 8, height: 8 }, 1), "jpg"));
  Deno.writeTextFileSync(folder.file("out.png"), "old");
  const before = folder.names();
  const failures = [
    ["none-*.jpg", 1, /none-\*\.jpg/],
    ["in-*.jpg cut.jpg", 1, /cut\.jpg.*cut off/],
    ["in-*.jpg text.jpg", 1, /text\.jpg/],
    ["in-*.jpg small.jpg", 1, /small\.jpg.* 8x8/],
    ["in-*.jpg --threshold abs/x", 2, /--threshold.*abs\/x/],
    ["in-*.jpg --mode lihgter", 2, /--mode.*did you mean lighter/],
    ["in-*.jpg --output-blend nowhere/blend.png", 1, /nowhere\/blend\.png/],
  ];
  for (const [line, code, message] of failures) {
    const result = await marey(["chrono", ...line.split(" "), "-o", "out.png"], { cwd: folder.path });
    assert.match(result.stderr, message);
    assert.equal(result.code, code, line);
    assert(result.stderr.trim().split("\n").length <= 3, result.stderr);
  }
  assert.equal(Deno.readTextFileSync(folder.file("out.png")), "old");
  assert.deepEqual(folder.names(), before);
});

Deno.test("a missing permission is named as a flag", async () => {
  using folder = await burst();
  const { code, stderr } = await marey(["chrono", "in-*.jpg", "-o", "out.jpg"], {
    cwd: folder.path,
    permissions: ["--allow-read"],
  });
  assert.equal(code, 1);
  assert.match(stderr, /^marey: .*add --allow-write.*\n$/);
});

Deno.test("plug-ins appear in the help and in the list of selectors", async () => {
  const plugin = ["--plugin", `${ROOT}examples/percentile.ts`];
  assert.match((await mareyOk(["chrono", ...plugin, "--help"])).text, /percentile[^]*--set percent=X.*\[75\]/);
  assert.match((await mareyOk(["list", "selectors", ...plugin])).text, /extreme[^]*percentile/);
});

testWith(["ffmpeg", "convert"], "frames pipe in from ffmpeg and out to ImageMagick", async () => {
  using folder = scratch();
  const source = "ffmpeg -v error -f lavfi -i testsrc=size=96x64 -frames:v 20 -f image2pipe -c:v ppm -";
  const { code, stderr } = await shell(`${source} | tee in.ppm | marey chrono - -o ppm:- | convert - out.png`, {
    cwd: folder.path,
  });
  assert.equal(code, 0, stderr);
  const expected = await chrono(await open(folder.file("in.ppm")), { threads: 1, onWarning() {} });
  assertPixels(await (await open(folder.file("out.png"))).at(0), expected);
});
