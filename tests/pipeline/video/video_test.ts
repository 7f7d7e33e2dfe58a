import assert from "node:assert/strict";
import {
  chrono,
  chronoVideo,
  chronoVideoPictures,
  defineClipMode,
  defineFoldMode,
  defineOperator,
  hold,
  InputError,
  take,
  UsageError,
} from "../../../mod.ts";
import { grey } from "../../../testing.ts";
import { fc, forAll, movingSquare } from "../../support/frames.ts";
import { scratch } from "../../support/programs.ts";

const quiet = { threads: 1, onWarning() {} };
const dots = (...values) => values.map((value) => grey([[value]]));

async function* streamOf(frames) {
  yield* frames;
}

async function shown(frames, options) {
  const pictures = await Array.fromAsync(chronoVideoPictures(frames, { ...quiet, ...options }));
  return pictures.map(({ number, picture }) => [number, picture.data[0]]);
}

/** Shows its window: the offset, then each frame's value. */
const listing = defineClipMode({
  name: "listing",
  async run(clip, { offset }) {
    return { picture: grey([[offset, ...(await Array.fromAsync(clip)).map((frame) => frame.data[0])]]) };
  },
});

/** The rule, written out by trying every frame for every time. */
function expectedWindows(count, { start: s, end: e, step = 1 }, out) {
  const first = out.start ?? (s !== undefined && e !== undefined ? s - e + 1 : 0), windows = [];
  for (let t = first; t < (out.end ?? count); t += out.step ?? 1) {
    const from = s === undefined ? 0 : t + s, to = e === undefined ? count : t + e;
    const used = [...Array(count).keys()].filter((i) => i >= from && i < to && (i - from) % step === 0);
    if (used.length > 0) windows.push([t - first, used]);
  }
  return windows;
}

const open = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 3 });
const ranges = fc.record({
  start: open(fc.integer({ min: -7, max: 7 })),
  end: open(fc.integer({ min: -5, max: 14 })),
  step: open(fc.integer({ min: 1, max: 4 })),
}).filter(({ start = -Infinity, end = Infinity }) => start < end);

Deno.test("every window holds the frames that the rule gives, from a clip and from a stream", () =>
  forAll([fc.integer({ min: 1, max: 9 }), ranges, ranges, fc.boolean()], async (count, videoIn, videoOut, streams) => {
    const values = Array.from({ length: count }, (_, i) => (i * 7 + 3) % 11), frames = dots(...values);
    const input = () => streams ? streamOf(frames) : frames, expected = expectedWindows(count, videoIn, videoOut);
    const listed = Array.fromAsync(chronoVideoPictures(input(), { ...quiet, mode: listing, videoIn, videoOut }));
    if (expected.length === 0) return await assert.rejects(listed, InputError);
    assert.deepEqual(
      (await listed).map(({ number, picture }) => [number, [...picture.data]]),
      expected.map(([number, used]) => [number, [used[0], ...used.map((i) => values[i])]]),
    );
    assert.deepEqual(
      await shown(input(), { mode: "lighter", videoIn, videoOut }),
      expected.map(([number, used]) => [number, Math.max(...used.map((i) => values[i]))]),
    );
  }, 300));

Deno.test("windows reach the clip's last frame", async () => {
  const frames = dots(10, 20, 30, 40);
  assert.deepEqual(await shown(frames, { mode: "lighter", videoIn: "0/2/." }), [
    [0, 10],
    [1, 20],
    [2, 30],
    [3, 40],
    [4, 40],
  ]);
  assert.deepEqual((await shown(frames, { mode: "lighter", videoIn: "./1/." })).at(-1), [3, 40]);
});

Deno.test("a last partial step of videoOut is kept", async () => {
  const options = { mode: "darker", videoIn: "0/1/.", videoOut: "1/6/2" };
  assert.deepEqual(await shown(dots(10, 20, 30, 40, 50, 60, 70), options), [[0, 20], [2, 40], [4, 60]]);
});

Deno.test("abs fades count from the clip's start, rel fades from the window's end", async () => {
  const frames = dots(200, 200, 200), options = { mode: "lighter", videoIn: "0/1/." };
  assert.deepEqual(await shown(frames, { ...options, fade: "clamp/abs/0,0/2,1" }), [[0, 0], [1, 100], [2, 200]]);
  const growing = { mode: "lighter", videoIn: "./1/.", fade: "clamp/rel/0,1/2,0" };
  assert.deepEqual(await shown(frames, growing), [[0, 200], [1, 100], [2, 0]]);
});

Deno.test("a picture is the still of its window, whatever the threads and the memory", async () => {
  using folder = scratch();
  const frames = movingSquare({ width: 40, height: 24 }, 9);
  const stills = await Promise.all([0, 1, 2, 3].map((t) => chrono(frames.slice(t, t + 5), quiet)));
  for (const run of [{}, { threads: 2, videoThreads: 3 }, { threads: 2, memory: 1, tempCompression: "zlib/1" }]) {
    const options = { ...quiet, ...run, tempDir: folder.path, videoIn: "0/5/.", videoOut: "0/4/." };
    const pictures = await Array.fromAsync(chronoVideo(streamOf(frames), options));
    assert.deepEqual(pictures.map(({ data }) => data), stills.map(({ data }) => data));
  }
  assert.deepEqual(folder.names(), []);
});

function counted(frames) {
  const made = [];
  const note = defineOperator({
    name: "note",
    header: (header) => header,
    apply: (frame) => (made.push(frame.data[0]), frame),
  });
  return { clip: note(frames), made };
}

Deno.test("each frame is computed once, and a shard computes only its own", async () => {
  const frames = dots(0, 1, 2, 3, 4, 5, 6, 7, 8);
  for (const options of [{ videoIn: "-3/1/." }, { videoIn: "./1/." }, { videoIn: "./1/.", mode: "darker" }]) {
    const { clip, made } = counted(frames);
    await shown(clip, options);
    assert.deepEqual(made, [0, 1, 2, 3, 4, 5, 6, 7, 8]);
  }
  const { clip, made } = counted(frames);
  assert.deepEqual(await shown(clip, { mode: "lighter", videoIn: "-1/1/.", shard: "2/3" }), [[4, 3], [5, 4], [6, 5]]);
  assert.deepEqual(made, [2, 3, 4, 5]);
});

Deno.test("shards are contiguous, and together the whole video", () =>
  forAll([ranges, fc.integer({ min: 1, max: 12 })], async (videoIn, of) => {
    const frames = dots(3, 9, 1, 12, 7, 30, 2), options = { mode: "lighter", videoIn }, parts = [];
    if (expectedWindows(frames.length, videoIn, {}).length === 0) return;
    for (let part = 1; part <= of; part++) parts.push(await shown(frames, { ...options, shard: { part, of } }));
    assert.deepEqual(parts.flat(), await shown(frames, options));
    assert(Math.max(...parts.map((part) => part.length)) - Math.min(...parts.map((part) => part.length)) <= 1);
  }));

Deno.test("a stream can be sharded only up to a given end", async () => {
  const options = { mode: "lighter", videoIn: "0/1/.", shard: "2/2" };
  await assert.rejects(shown(streamOf(dots(1, 2, 3, 4)), options), UsageError);
  assert.deepEqual(await shown(streamOf(dots(1, 2, 3, 4)), { ...options, videoOut: "./4/." }), [[2, 3], [3, 4]]);
});

Deno.test("a growing fold adds each frame once", async () => {
  let added = 0;
  const sum = defineFoldMode({
    name: "sum",
    start: () => ({
      add({ data, stride, count }, { picture }) {
        for (let f = 0; f < count; f++, added++) picture[0] += data[f * stride];
      },
    }),
  });
  const pictures = await shown(dots(1, 2, 3, 4, 5), { mode: sum, videoIn: "./1/." });
  assert.deepEqual(pictures.map(([, value]) => value), [1, 3, 6, 10, 15]);
  assert.equal(added, 5);
});

Deno.test("an endless stream keeps only its window, also when the mode holds frames", async () => {
  using folder = scratch();
  let ended = false, mostFiles = 0;
  function* endless() {
    try {
      for (let i = 0;; i++) yield grey([[i % 251]]);
    } finally {
      ended = true;
    }
  }
  const copy = defineOperator({ name: "copy", apply: (frame) => frame });
  const newest = defineClipMode({
    name: "newest",
    run: async (clip, _job, run) => ({ picture: await (await hold(run, copy(clip))).at(-1) }),
  });
  const options = { ...quiet, mode: newest, videoIn: "-3/1/.", memory: 1, tempDir: folder.path }, values = [];
  for await (const frame of take(chronoVideo(endless(), options), 40)) {
    values.push(frame.data[0]);
    mostFiles = Math.max(mostFiles, [...Deno.readDirSync(folder.file(folder.names()[0]))].length);
  }
  assert.deepEqual(values, [...Array(40).keys()]);
  assert(mostFiles > 0 && mostFiles <= 16, `${mostFiles} files`);
  assert(ended);
  assert.deepEqual(folder.names(), []);
});

Deno.test("a picture comes as soon as its frames have, and keeps its pixels afterwards", async () => {
  for (const options of [{ mode: "lighter", videoIn: "./1/." }, { mode: listing, videoIn: "0/1/." }]) {
    let seen = Promise.withResolvers();
    const live = async function* () {
      for (const frame of dots(1, 2, 3, 4)) {
        yield frame;
        await seen.promise;
        seen = Promise.withResolvers();
      }
    };
    const pictures = [];
    for await (const frame of chronoVideo(live(), { ...quiet, ...options })) {
      pictures.push(frame);
      seen.resolve();
    }
    assert.deepEqual(pictures.map(({ data }) => data.at(-1)), [1, 2, 3, 4]);
  }
});

Deno.test("warnings about pixels are added up over the video", async () => {
  const warnings = [];
  const options = { videoIn: "0/2/.", videoOut: "0/3/.", onWarning: (text) => warnings.push(text) };
  await shown(dots(0, 200, 0, 200), options);
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /^at 3 pixels, every frame is an outlier/);
});

Deno.test("a stream's frame of another size is named", async () => {
  for (const videoIn of ["./1/.", "0/2/.", "0/1/."]) {
    const frames = streamOf([grey([[1]]), grey([[2]]), grey([[3, 4]])]);
    await assert.rejects(shown(frames, { mode: "lighter", videoIn }), /1x1, but frame 2 is 2x1/);
  }
});
