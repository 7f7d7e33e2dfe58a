// The simulated capture of the shared cases, and the real ones beside it.
import assert from "node:assert/strict";
import { open } from "../../mod.ts";
import { rankCorrelation } from "../planet/simulate.ts";
import { SHARED, testWith } from "../support/needs.ts";
import { mareyOk, scratch, succeed } from "../support/programs.ts";

const CASES = `${SHARED}cases/planet/`, CAPTURE = `${CASES}simulated/20240103_211500_R.ser`;
const SCORER = ["python3-scipy and python3-pil", () => {
  try {
    return new Deno.Command("/usr/bin/python3", { args: ["-c", "import scipy, PIL"] }).outputSync().success;
  } catch {
    return false;
  }
}];

const linesOf = (path) => Deno.readTextFileSync(path).trim().split(/\r?\n/);
const reportIn = (folder) => JSON.parse(Deno.readTextFileSync(folder.file("report.json")));

testWith(
  ["shared"],
  "ninox finds the true centres, ranks by the true blur, and skips just the faulty frames",
  async () => {
    using folder = scratch();
    const truths = linesOf(`${CASES}simulated/truth.csv`).slice(1).map((line) => line.split(","))
      .map(([, x, y, blur, fault]) => ({ x: +x, y: +y, blur: +blur, fault: fault || undefined }));
    await mareyOk(["ninox", "-dbf", "-qestimator", "-report=report.json", `-outdir=${folder.path}/out`, CAPTURE], {
      cwd: folder.path,
    });
    const { frames } = reportIn(folder);
    assert.deepEqual(frames.map(({ fault }) => fault), truths.map(({ fault }) => fault));
    const broken = linesOf(folder.file(".ninox/brokenframes.txt")).map((line) =>
      /\[(\d+)\] (\w+):/.exec(line).slice(1)
    );
    assert.deepEqual(broken, truths.flatMap(({ fault }, index) => fault ? [[String(index), fault]] : []));
    const misses = frames.flatMap(({ centre }, i) =>
      centre ? Math.hypot(centre.x - truths[i].x, centre.y - truths[i].y) : []
    );
    const listed = linesOf(folder.file("Quality.txt")).map((line) => /-(\d+)\.fit (\S+)$/.exec(line));
    const correlation = rankCorrelation(listed.map((line) => +line[2]), listed.map((line) => truths[+line[1]].blur));
    const miss = misses.reduce((sum, one) => sum + one) / misses.length;
    console.log(`centres ${miss.toFixed(2)} pixels off; rank correlation ${correlation.toFixed(3)}`);
    assert(listed.length === 154 && miss <= 1 && correlation <= -0.95);
  },
);

testWith(["shared", SCORER], "the stack of the simulated capture scores at least 41.5 dB", async () => {
  using folder = scratch();
  await mareyOk(["stack", CAPTURE, "-o", folder.file("out.tif")]);
  const { text } = await succeed("/usr/bin/python3", [
    `${SHARED}tools/score`,
    "planet",
    `${CASES}simulated/truth.png`,
    folder.file("out.tif"),
  ]);
  console.log(text.trim());
  assert(JSON.parse(text).PSNR >= 41.5);
});

testWith(["shared", "ffmpeg"], "real captures are told apart, and lose no frame", async () => {
  using folder = scratch();
  await mareyOk([
    "stack",
    `${CASES}jupiter`,
    `${CASES}moon.avi`,
    `${CASES}mars-mono.tif`,
    "-o",
    `${folder.path}/`,
    "--report",
    folder.file("report.json"),
  ]);
  const found = [];
  for (const { target, frames, output } of reportIn(folder).captures) {
    const { width, channels, type } = await (await open(output)).at(0);
    found.push([target, frames.filter(({ fault }) => !fault).length, width, channels, type]);
  }
  assert.deepEqual(found, [
    ["planet", 100, 512, 3, "u16"],
    ["surface", 101, 1280, 3, "u16"],
    // Despite its name, this one is a raw mosaic.
    ["planet", 1, 512, 3, "u16"],
  ]);
});
