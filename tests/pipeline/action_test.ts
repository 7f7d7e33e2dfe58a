import assert from "node:assert/strict";
import { chronoResult, Clip, defineClipMode, open, parameter } from "../../mod.ts";
import { randomAt } from "../../lib/core/random.ts";
import { drawFrame } from "../support/frames.ts";
import { ffmpegFile, QUIET } from "../support/inputs.ts";
import { testWith } from "../support/needs.ts";
import { scratch } from "../support/programs.ts";

const SIZE = { width: 128, height: 72 }, RATE = 24;

/** Smooth random ground, in cells of five pixels. */
function ground(seed, x, y) {
  const [left, top] = [Math.floor(x / 5), Math.floor(y / 5)], [across, down] = [x / 5 - left, y / 5 - top];
  const row = (at) => randomAt(seed, at * 4096 + left) * (1 - across) + randomAt(seed, at * 4096 + left + 1) * across;
  return 0.25 + 0.5 * (row(top) * (1 - down) + row(top + 1) * down);
}

/** Frames of one scene. `walk` gives a white figure's place in each, `pan` the camera's. */
function shot(seed, count, { walk = (i) => 10 + 3 * i, pan = () => 0, tall = 24 } = {}) {
  return Array.from({ length: count }, (_, i) =>
    drawFrame(SIZE, (x, y) => {
      const cover = Math.abs(y - 36) < tall / 2 ? Math.max(0, Math.min(1, 6 - Math.abs(x - walk(i)))) : 0;
      return cover + (1 - cover) * ground(seed, x + pan(i), y) + (randomAt(i, y * 128 + x) - 0.5) / 100;
    }));
}

const mixed = (a, b, share) => ({ ...a, data: a.data.map((level, i) => level + (b.data[i] - level) * share) });
const timed = (frames) => frames.map((frame, i) => ({ ...frame, meta: { time: i / RATE, delay: 1 / RATE } }));

function barred(frame, [left, top]) {
  const size = { width: frame.width + 2 * left, height: frame.height + 2 * top };
  return drawFrame(size, (x, y, c) => {
    const inside = x >= left && y >= top && x < left + frame.width && y < top + frame.height;
    return inside ? frame.data[((y - top) * frame.width + x - left) * 3 + c] / 255 : 0;
  });
}

/** A mode that tells what it was given. */
const witness = defineClipMode({
  name: "witness",
  parameters: { must: parameter.integer({ help: "A frame" }) },
  dropsBars: true,
  seeksAction: ({ must }) => ({ namedFrames: { must: must === undefined ? [] : [must] } }),
  run: async (clip, { offset, count, origin }) => ({ picture: await clip.at(0), report: { offset, count, origin } }),
});

async function given(frames, options = {}) {
  const input = frames instanceof Clip ? frames : timed(frames);
  const { picture, report } = await chronoResult(input, { mode: witness, threads: 1, onWarning() {}, ...options });
  return { picture, ...report };
}

const shotsOf = ({ action }) => action.shots.map(({ first, last }) => [first, last]);

Deno.test("of several shots, the one with the clearest action is used, and the others are named", async () => {
  const frames = [...shot(1, 25, { walk: () => 50 }), ...shot(2, 31), ...shot(3, 22, { tall: 5 })],
    seen = await given(frames);
  assert.deepEqual([seen.offset, seen.count, shotsOf(seen)], [25, 31, [[0, 24], [25, 55], [56, 77]]]);
  assert.match(
    seen.warnings.join(),
    /3 shots.*25 to 55 of 78 \(--from 1.04 --to 2.3\); other parts: --from 2.3 --to 3.25, --from 0 --to 1.04/,
  );
  const named = await given(frames, { must: 60 }), all = await given(frames, { wholeClip: true });
  assert.deepEqual([named.offset, named.count, all.offset, all.count], [56, 22, 0, 78]);
  await assert.rejects(given(frames, { must: 78 }), /--must: expected a frame from 0 to 77, got 78/);
});

Deno.test("waiting is left out, unless a frame of it is named", async () => {
  const frames = shot(1, 330, { walk: (i) => 10 + 3 * Math.max(0, Math.min(30, i - 150)) });
  const { offset, count } = await given(frames);
  assert(offset <= 150 && offset > 142 && offset + count > 180 && offset + count < 190, `${offset} + ${count}`);
  const named = await given(frames, { must: 100 });
  assert.deepEqual([named.offset, named.offset + named.count], [100, offset + count]);
});

Deno.test("a small subject is not taken for waiting beside a fade", async () => {
  const black = drawFrame(SIZE, () => 0);
  const frames = shot(1, 400, { tall: 6, walk: (i) => 10 + 2 * Math.max(0, Math.min(50, i - 170)) })
    .map((frame, i) => mixed(frame, black, Math.max(0, Math.min(1, (i - 220) / 14))));
  const { offset, count } = await given(frames);
  assert(offset <= 170 && offset > 160 && offset + count >= 220 && offset + count < 245, `${offset} + ${count}`);
});

Deno.test("a dissolve and a fade through black end a shot", async () => {
  const [a, b] = [shot(1, 36), shot(2, 36)], black = drawFrame(SIZE, () => 0);
  const dissolve = a.slice(20).map((frame, i) => mixed(frame, b[i], i / 15));
  const [[, last], [first], more] = shotsOf(await given([...a.slice(0, 20), ...dissolve, ...b.slice(16)]));
  assert(last < 23 && first > 32 && !more, `${last}, ${first}`);
  assert.deepEqual(shotsOf(await given([...a, ...Array(9).fill(black), ...b])), [[0, 35], [45, 80]]);
});

Deno.test("a slow subject, a whip pan, a flash and a fade at the end cost no frame", async () => {
  const plain = shot(1, 36), white = drawFrame(SIZE, () => 1), black = drawFrame(SIZE, () => 0);
  const clips = {
    slow: shot(1, 120, { walk: (i) => 40 + (i < 100 ? i / 60 : 2 * i - 198) }),
    whip: shot(1, 36, { pan: (i) => [0, 20, 70, 190, 240, 260][Math.max(0, Math.min(5, i - 14))] }),
    flash: plain.map((frame, i) => i === 16 || i === 17 ? mixed(frame, white, 0.9) : frame),
    fade: plain.map((frame, i) => mixed(frame, black, Math.max(0, Math.min(1, (i - 24) / 6)))),
  };
  for (const [name, frames] of Object.entries(clips)) {
    const { offset, count, warnings, origin } = await given(frames);
    assert.deepEqual([offset, count, warnings, origin], [0, frames.length, [], undefined], name);
  }
});

Deno.test("photographs are all used", async () => {
  assert.equal((await given(await open([...shot(1, 15), ...shot(2, 15)], QUIET))).count, 30);
});

Deno.test("bars are cut off, and hide no cut", async () => {
  const frames = [...shot(1, 14, { walk: () => 50 }), ...shot(2, 16)];
  for (const bars of [[0, 12], [30, 0], [10, 6]]) {
    const { picture, origin, offset } = await given(frames.map((frame) => barred(frame, bars)));
    assert.deepEqual([origin, offset, picture.data], [{ x: bars[0], y: bars[1] }, 14, frames[14].data]);
  }
  assert.equal((await given(frames.map((frame) => barred(frame, [0, 12])), { keepBars: true })).picture.height, 96);
});

Deno.test("a night sky and the dark around a moon are no bars", async () => {
  const night = drawFrame(SIZE, (x, y) => y < 30 ? 0 : ground(1, x, y));
  const moon = drawFrame(SIZE, (x, y) => Math.hypot(x - 64, y - 36) < 25 ? 0.8 : 0);
  for (const frame of [night, moon]) assert.equal((await given([frame, frame])).origin, undefined);
});

testWith(["ffmpeg"], "strobe counts frames and pixels in the whole video, and its advice chooses a shot", async () => {
  using folder = scratch();
  const frames = [...shot(1, 20, { tall: 5 }), ...shot(2, 34)].map((frame) => barred(frame, [0, 40]));
  const path = await ffmpegFile(folder.file("a.mp4"), frames, "-c:v libx264 -qp 4 -preset ultrafast -pix_fmt yuv420p");
  const options = { mode: "strobe", threads: 1, onWarning() {}, poseFrames: [25, 45], region: "128x30+0+62" };
  const { picture, pictures, report } = await chronoResult(await open(path), options, ["source"]);
  assert.deepEqual([picture.height, report.poses, report.bars.picture.y], [72, [25, 45], 40]);
  assert.deepEqual([...new Set(pictures.source.data)].sort((a, b) => a - b), [25, 45, 65535]);
  assert.deepEqual(report.alignment.frames.map(Boolean), frames.map((_, i) => i >= 20));
  const [{ from, to }, { used }] = [report.action.others[0], report.action];
  const lengths = [await open(path, { from, to }), await open(path, { from: used.from, to: used.to })];
  assert.deepEqual(lengths.map(({ length }) => length), [20, 34]);
});
