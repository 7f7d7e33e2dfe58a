import assert from "node:assert/strict";
import { chronoResult, UsageError } from "../../mod.ts";
import { drawFrame } from "../support/frames.ts";

const SIZE = { width: 320, height: 160 }, RADIUS = 14, ballAt = (frame) => 30 + 23 * frame;
/** A red ball flies past a blue post, which stands just below its place in frame 4. */
const isPost = (x, y) => x >= 112 && x < 132 && y >= 110 && y < 140;
const FRAMES = Array.from({ length: 12 }, (_, frame) =>
  drawFrame(SIZE, (x, y, c) => {
    if (Math.hypot(x - ballAt(frame), y - 80) < RADIUS) return [0.9, 0.1, 0.1][c];
    return isPost(x, y) ? [0.1, 0.2, 0.8][c] : 0.45 + 0.04 * Math.sin(x / 5 + c) * Math.cos(y / 7);
  }));

async function strobe(brush, more = {}) {
  const options = { mode: "strobe", align: "none", poseFrames: [1, 4, 7], brush, threads: 1, onWarning() {}, ...more };
  const { picture, masks, report } = await chronoResult(FRAMES, options, ["masks"]);
  const mask = masks.find(({ frame }) => frame === 4).picture();
  return {
    report,
    isRed: (x, y) => picture.data[(y * picture.width + x) * picture.channels] > 160,
    covers: (x, y) => mask.data[y * SIZE.width + x] > 127,
  };
}

function countWhere(test) {
  let count = 0;
  for (let y = 0; y < SIZE.height; y++) for (let x = 0; x < SIZE.width; x++) count += Number(test(x, y));
  return count;
}

Deno.test("a stroke that is wider than a thing paints in that thing, up to its edges", async () => {
  const { covers } = await strobe("in/18@4:122/119,122/131");
  assert.equal(countWhere((x, y) => y > 100 && covers(x, y) !== isPost(x, y)), 0);
  assert(covers(ballAt(4), 80));
});

Deno.test("a stroke paints out of one pose alone, and a later one paints back in", async () => {
  for (const detector of ["difference", "motion"]) {
    const out = `out/8@4:${ballAt(4)}/50,${ballAt(4)}/110`, { isRed } = await strobe(out, { detector });
    assert.deepEqual(
      [-11, -6, 0, 6, 11].map((x) => isRed(ballAt(4) + x, 80)),
      [true, false, false, false, true],
      detector,
    );
    assert(isRed(ballAt(1), 80) && isRed(ballAt(7), 80));
    const again = await strobe([out, `in/20@4:${ballAt(4)}/78,${ballAt(4)}/82`], { detector });
    assert(countWhere((x, y) => again.covers(x, y) !== Math.hypot(x - ballAt(4), y - 80) < RADIUS) < 40, detector);
  }
});

Deno.test("a stroke that cannot be meant is refused or reported", async () => {
  for (const brush of ["in/0@4:1/1", "up/5@4:1/1", "in/5@4:", "in/5@4:1/1,2", "in/5@12:1/1", "in/5000@4:1/1"]) {
    await assert.rejects(strobe(brush), UsageError, brush);
  }
  assert.match((await strobe("out/5@4:900/20")).report.warnings.join(), /outside frame 4/);
});
