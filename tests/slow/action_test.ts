// Real clips, held to a little under the scores that `deno task quality` gives them.
import assert from "node:assert/strict";
import { chronoResult, open } from "../../mod.ts";
import { SHARED, testWith } from "../support/needs.ts";

const STREET = "/usr/share/doc/opencv-doc/examples/data/vtest.avi", MODEL = Deno.env.get("MAREY_MATTE_MODEL");
const hasStreet = () =>
  Deno.build.os === "linux" && new Deno.Command("test", { args: ["-e", STREET] }).outputSync().success;

/** The mean J of a clip's masks in some of its eight scored frames, and the result. */
async function scored(name, options = {}, eighths = [0, 1, 2, 3, 4, 5, 6, 7]) {
  const folder = `${SHARED}cases/action/${name}`, truths = await open(`${folder}/masks`);
  const poseFrames = eighths.map((i) => Math.round((i + 0.5) * truths.length / 8));
  const clip = await open(`${folder}/clip.mp4`);
  const result = await chronoResult(clip, { mode: "strobe", poseFrames, ...options }, ["masks"]);
  const overlaps = (await Array.fromAsync(truths.pick(poseFrames))).map(({ data, channels }, i) => {
    let both = 0, either = 0;
    result.masks[i].picture().data.forEach((level, p) => {
      both += level > 127 && data[p * channels] > 0;
      either += level > 127 || data[p * channels] > 0;
    });
    return 100 * both / either;
  });
  return { ...result, J: overlaps.reduce((sum, overlap) => sum + overlap) / overlaps.length };
}

for (const [name, least] of [["bear", 77], ["rollerblade", 84], ["stroller", 79], ["motorbike", 76]]) {
  testWith(["shared", "ffmpeg"], `strobe finds the subject of ${name}, and leaves no hole`, async () => {
    const { J, picture, report } = await scored(name);
    assert(J >= least, `J is ${J}`);
    assert.equal(picture.channels, 3);
    assert.equal(report.detection.way, name === "rollerblade" ? "plate" : "masks");
  });
}

testWith(
  ["shared", "ffmpeg", ["MAREY_MATTE_MODEL", () => Boolean(MODEL)]],
  "IS-Net improves a car's outline",
  async () => {
    const { J } = await scored("car-turn", { matteModel: MODEL }, [2, 5]);
    assert(J >= 93, `J is ${J}`);
  },
);

testWith(["shared", "ffmpeg"], "a later pose hides an earlier one only with its body", async () => {
  const clip = await open(`${SHARED}cases/real/parkour-dive.mp4`), poseFrames = [2, 14, 23, 29, 34, 50];
  const { picture, masks } = await chronoResult(clip, { mode: "strobe", poseFrames, canvas: "first" }, ["masks"]);
  const covers = masks.map((mask) => mask.picture().data);
  (await Array.fromAsync(clip.pick(poseFrames))).forEach(({ data }, i) => {
    let own = 0, lost = 0;
    covers[i].forEach((level, p) => {
      if (level < 255 || covers.some((later, k) => k > i && later[p] > 0)) return;
      own++;
      lost += Math.abs(picture.data[p * picture.channels + 1] - data[3 * p + 1]) > 40;
    });
    assert(own > 5000 && lost < 0.01 * own, `frame ${poseFrames[i]} lost ${lost} of ${own} pixels`);
  });
});

// The columns between which each walker stays are model-labelled.
for (const [subject, left, right] of [["604/185@100", 540, 768], ["360/232@100", 0, 768]]) {
  testWith(["ffmpeg", ["opencv-doc", hasStreet]], `the walker at ${subject} is followed alone`, async () => {
    const clip = await open(STREET, { to: 20 });
    const [{ picture, report }, plate] = await Promise.all(
      [{ mode: "strobe", subject }, { mode: "plate" }].map((options) =>
        chronoResult(clip, { ...options, wholeClip: true })
      ),
    );
    const boxes = report.poseBoxes;
    assert(boxes.length >= 6 && boxes.every(({ x, width }) => x >= left && x + width <= right && width < 65));
    const isPose = (x, y) =>
      boxes.some((box) => x > box.x - 8 && x < box.x + box.width + 8 && y > box.y - 8 && y < box.y + box.height + 8);
    let strangers = 0;
    for (let p = 0; p < picture.width * picture.height; p++) {
      const change = Math.abs(picture.data[3 * p + 1] - plate.picture.data[3 * p + 1]);
      strangers += change > 60 && !isPose(p % picture.width, Math.floor(p / picture.width));
    }
    assert(strangers < 60, `${strangers} pixels show someone else`);
  });
}
