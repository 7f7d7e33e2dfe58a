// From ffmpeg 7, several threads write to the log. These are orders in which their lines may come.
import assert from "node:assert/strict";
import { VideoLog } from "../../lib/host/delegates/video_log.ts";

const FILTER = "[Parsed_showinfo_0 @ 0x1] [info] ", DECODER = "[vist#0:0/mpeg4 @ 0x2] [dec:mpeg4 @ 0x3] ";
const CLOCK = `${FILTER}config in time_base: 1/10, frame_rate: 10/1`;
const CORRUPT = `${DECODER}[warning] corrupt decoded frame`;
const decoded = (pts) => `${DECODER}[info] decoder -> pts:${pts} pts_time:${pts / 10} keyframe:0 time_base:1/10`;
const shown = (n, type = "P", pts = n) =>
  `n: ${n} pts: ${pts} pts_time:0 fmt:rgb24 sar:1/1 s:16x16 i:P iskey:${+(type === "I")} type:${type} `;

async function damageIn(lines, seeks = false) {
  const log = new VideoLog(seeks), damaged = [];
  lines.forEach(log.onLine);
  log.end();
  for (let frame; (frame = await log.nextFrame());) damaged.push(+frame.damaged);
  return damaged.join("");
}

Deno.test("damage is put on its own frame, however far the decoder is ahead", async () => {
  const decoder = [...[0, 1, 2].map(decoded), CORRUPT, ...[3, 4, 5].map(decoded)];
  const filter = [..."IPIPPI"].map((type, n) => FILTER + shown(n, type));
  assert.equal(await damageIn([...decoder, CLOCK, ...filter]), "000110");
  assert.equal(await damageIn([...decoder, CLOCK, ...filter], true), "000110");
});

Deno.test("what is patched on the way to a seek's first frame does not count", async () => {
  assert.equal(await damageIn([CORRUPT, decoded(4), decoded(5), CLOCK, FILTER + shown(0, "I", 5)], true), "0");
});

Deno.test("a line that lands within another thread's still counts", async () => {
  const lines = [decoded(0), decoded(1), CLOCK, `${FILTER}${shown(0, "I")}corrupt decoded frame`, decoded(2)];
  assert.equal(await damageIn([...lines, `[info]   Stream #0:0${shown(1)}`, FILTER + shown(2)]), "001");
});
