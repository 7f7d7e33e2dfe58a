// The shared scenes, scored as their own tool scores them.
import assert from "node:assert/strict";
import { chronoResult, open, save } from "../../mod.ts";
import { SHARED, testWith } from "../support/needs.ts";

const SCORER = ["python3-scipy", () => {
  try {
    return new Deno.Command("/usr/bin/python3", { args: ["-c", "import numpy, scipy, PIL"] }).outputSync().success;
  } catch {
    return false;
  }
}];

async function scored(kind, truth, picture) {
  const path = await Deno.makeTempFile({ suffix: ".png" });
  try {
    await save(picture, path);
    const { stdout } = await new Deno.Command("/usr/bin/python3", { args: [`${SHARED}tools/score`, kind, truth, path] })
      .output();
    return JSON.parse(new TextDecoder().decode(stdout));
  } finally {
    await Deno.remove(path);
  }
}

/** The largest percentage of a pose that later ones cover, by the true masks. */
function mostCovered(masks) {
  return Math.max(...masks.map(({ data }, i) => {
    const own = [...data.keys()].filter((p) => data[p] > 127), later = masks.slice(i + 1);
    return 100 * own.filter((p) => later.some((mask) => mask.data[p] > 127)).length / own.length;
  }));
}

for (const name of ["tripod", "flicker", "handheld"]) {
  const folder = `${SHARED}cases/strobe/${name}`;
  testWith(["shared", SCORER], `strobe cuts the named poses out of ${name}`, async () => {
    const options = { mode: "strobe", canvas: "first", poseFrames: Deno.readTextFileSync(`${folder}/poses.txt`) };
    const { subject, background } = await scored(
      "strobe",
      folder,
      (await chronoResult(await open(`${folder}/frames`), options)).picture,
    );
    console.log({ subject, background });
    assert(subject >= 98.8 && background >= 99.95);
  });
  testWith(["shared"], `strobe chooses poses in ${name} that barely overlap`, async () => {
    const { poses } = (await chronoResult(await open(`${folder}/frames`), { mode: "strobe" })).report;
    const covered = mostCovered(await Array.fromAsync((await open(`${folder}/masks`)).pick(poses)));
    console.log({ poses: poses.length, covered });
    assert(poses.length >= 6 && covered <= 10);
  });
}

for (const [name, mostError] of [["CaVignal", 0.9], ["HallAndMonitor", 2.2]]) {
  testWith(["shared", SCORER], `plate empties ${name}`, async () => {
    const folder = `${SHARED}cases/plate/${name}`;
    const { picture } = await chronoResult(await open(`${folder}/frames`), { mode: "plate", canvas: "first" });
    const { AGE, pEPs } = await scored("plate", `${folder}/truth.png`, picture);
    console.log({ AGE, pEPs });
    assert(AGE <= mostError && pEPs <= 0.2);
  });
}

testWith(["shared", "ffmpeg"], "strobe follows a small snowboarder, and not the people who watch", async () => {
  const { poseBoxes } = (await chronoResult(await open(`${SHARED}cases/real/ski.mp4`), { mode: "strobe" })).report;
  assert(poseBoxes.length >= 12 && poseBoxes[0].x > 1000 && poseBoxes.at(-1).x < 400);
  poseBoxes.slice(1).forEach(({ x, y }, i) => assert(x < poseBoxes[i].x && y < 520));
  assert(poseBoxes.filter(({ width, height }) => Math.max(width, height) > 100).length <= 2);
});
