import assert from "node:assert/strict";
import { chronoResult, Clip, flop, map, open, orient, resize } from "../../mod.ts";
import { readFrames } from "../../lib/engine/map.ts";
import { hold, toClip } from "../../lib/engine/spool.ts";
import { smallCopies, smallCopy } from "../../lib/operators/small_copies.ts";
import { startRun } from "../../lib/pipeline/start_run.ts";
import { reduced } from "../../lib/register/place.ts";
import { framesOf, put, QUIET } from "../support/inputs.ts";
import { testWith } from "../support/needs.ts";
import { mareyOk, scratch } from "../support/programs.ts";
import { countingStarts, OPEN_H264, patternVideo } from "../support/videos.ts";

const test = (name, fn) =>
  testWith(["ffmpeg"], name, async () => {
    using folder = scratch();
    const path = await patternVideo(folder.file("a.mp4"), 70, OPEN_H264, "130x74");
    await fn({ path, clip: await open(path, QUIET), straight: await framesOf(Deno.readFileSync(path)), folder });
  });

const samplesOf = (frames) => frames.map(({ data }) => data.join());

function meanError(a, b) {
  assert.deepEqual([a.width, a.height, a.channels], [b.width, b.height, b.channels]);
  return a.data.reduce((sum, value, i) => sum + Math.abs(value - b.data[i]), 0) / a.data.length;
}

test("a video file is a clip, of which a selection takes one start of ffmpeg", async ({ clip, straight }) => {
  assert(clip instanceof Clip);
  assert.equal(clip.length, 70);
  using run = startRun({ ...QUIET, threads: 2 });
  using starts = countingStarts();
  assert.equal(await toClip(run, clip), clip);
  const asked = [69, 29, 3, 29, 58], frames = await Array.fromAsync(readFrames(run, flop(clip.pick(asked))));
  assert.deepEqual(samplesOf(frames), samplesOf(asked.map((at) => flop(straight[at]))));
  assert.deepEqual(frames.map(({ meta }) => meta.index), asked);
  const held = await hold(run, clip.pick([3, 58]));
  assert.deepEqual(samplesOf(await Array.fromAsync(readFrames(run, held))), samplesOf([straight[3], straight[58]]));
  assert.equal(starts.count, 1);
});

test("a video is read backwards in little memory, and through a function in one pass", async ({ clip, straight }) => {
  using run = startRun({ ...QUIET, memory: "16M" });
  const backwards = await Array.fromAsync(readFrames(run, clip.pick([...straight.keys()].reverse())));
  assert.deepEqual(samplesOf(backwards), samplesOf(straight.toReversed()));
  using starts = countingStarts();
  assert.deepEqual(samplesOf(await Array.fromAsync(map(clip, (frame) => frame))), samplesOf(straight));
  assert.equal(starts.count, 1);
});

test("modes make the same of a video's clip as of its frames", async ({ clip, straight }) => {
  for (const options of [{ mode: "lighter" }, { mode: "median", frames: "5/60/3" }, { mode: "outlier" }]) {
    const quiet = { ...options, onWarning() {} }, { picture } = await chronoResult(clip, { ...quiet, threads: 2 });
    assert.deepEqual(picture.data, (await chronoResult(straight, quiet)).picture.data, options.mode);
  }
});

test("a stretch starts with its very frame, also just before a key frame", async ({ path, straight }) => {
  const frames = await framesOf(path, { from: 59 / 30, to: 62 / 30 });
  assert.deepEqual(samplesOf(frames), samplesOf(straight.slice(59, 62)));
});

test("small copies have exactly their size, after the steps, from any source", async ({ clip, straight, folder }) => {
  await put(folder.file("a.jpg"), resize(straight[40], { width: 512, height: 288 }));
  const crop = (frame) => ({ ...frame, height: 37, data: frame.data.slice(0, frame.data.length / 2) });
  const sources = {
    video: clip.pick([40]),
    "turned video": orient(clip.pick([40]), { orientation: 6 }),
    "cut video": map(clip.pick([40]), crop),
    "turned JPEG": orient(await open(folder.file("a.jpg")), { orientation: 6 }),
  };
  using run = startRun(QUIET);
  for (const [name, source] of Object.entries(sources)) {
    const size = { width: 31, height: 23 },
      [small] = await Array.fromAsync(readFrames(run, smallCopies(run, source, size)));
    const error = meanError(small, resize(await source.at(0), { ...size, filter: "area" }));
    assert(error < 5, `${name}: ${error}`);
  }
});

test("the decoder scales a long video to each size, and a short one to a size for all", ({ clip }) => {
  const [plan] = clip.items, { video } = plan.source, full = { width: 1920, height: 1080 };
  const decodedSize = (length, size) => {
    const source = { ...plan.source, video: { length, shape: { ...video.shape, ...full } } };
    return smallCopy({ ...plan, source, header: { ...plan.header, ...full } }, size).source.size;
  };
  for (const size of [{ width: 31, height: 23 }, { width: 320, height: 180 }]) {
    assert.deepEqual(decodedSize(5000, size), size);
    assert.deepEqual(decodedSize(60, size), { width: 480, height: 270 });
  }
});

test("a video reduced by a whole factor drops its incomplete blocks", async ({ clip, straight }) => {
  const [small] = await Array.fromAsync(clip.pick([9]).mapPlans((plan) => reduced(plan, 4)));
  const [expected] = await Array.fromAsync((await open([straight[9]])).mapPlans((plan) => reduced(plan, 4)));
  assert(meanError(small, expected) < 5, String(meanError(small, expected)));
});

test("the shards of a video need no end, and are the pictures of one run", async ({ path }) => {
  const words = ["chrono", path, "--frames", "20/32/.", "-m", "lighter", "--video-in", "-2/1/.", "-o", "ppm:-"];
  const outputs = await Array.fromAsync(
    [[], ["--shard", "1/2"], ["--shard", "2/2"]],
    (more) => mareyOk([...words, ...more]),
  );
  const [whole, first, second] = outputs.map(({ stdout }) => stdout);
  assert(first.length > 0 && second.length > 0);
  assert.deepEqual(new Uint8Array([...first, ...second]), whole);
});
