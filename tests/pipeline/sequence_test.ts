import assert from "node:assert/strict";
import {
  chrono,
  Clip,
  collect,
  crop,
  encode,
  map,
  open,
  range,
  skip,
  sliceOfFrame,
  slices,
  step,
  take,
  UsageError,
  window,
} from "../../mod.ts";
import { grey } from "../../testing.ts";
import { movingSquare, noiseFrame } from "../support/frames.ts";

const numbered = (count) => Array.from({ length: count }, (_, i) => grey([[i], [10 + i], [20 + i]]));
const numbers = (frames) => Array.fromAsync(frames, (frame) => frame.data[0]);
const strict = { sanitizeOps: true, sanitizeResources: true };

Deno.test("trimming composes, on clips and on streams", async () => {
  for (const frames of [numbered(10), numbered(10).values()]) {
    assert.deepEqual(await numbers(take(step(skip(frames, 1), 3), 2)), [1, 4]);
  }
  assert.deepEqual(await numbers(range(numbered(10), "5/./2")), [5, 7, 9]);
  assert.deepEqual(await numbers(take(numbered(3), 0)), []);
  assert.throws(() => step(numbered(3), 0), UsageError);
});

Deno.test("map on a clip gives a clip, and touches only the frames that are read", async () => {
  const touched = [];
  const doubled = map(numbered(5), (frame, index) => {
    touched.push(index);
    return Promise.resolve({ ...frame, data: frame.data.map((value) => 2 * value) });
  });
  assert(doubled instanceof Clip);
  assert.equal((await doubled.at(-1)).data[0], 8);
  assert.deepEqual(touched, [4]);
  assert.deepEqual(await numbers(map(numbered(3).values(), (_, index) => grey([[7 * index]]))), [0, 7, 14]);
});

Deno.test("a second pass over a stream throws, unless it was collected", async () => {
  const stream = take(numbered(4).values(), 3), clip = await collect(stream);
  await assert.rejects(numbers(stream), /read already/);
  assert.deepEqual([await numbers(clip), await numbers(clip)], [[0, 1, 2], [0, 1, 2]]);
});

Deno.test("windows overlap or leave gaps, by their step", async () => {
  const windows = (size, by) =>
    Array.fromAsync(window(numbered(6), size, by), (frames) => frames.map(({ data }) => data[0]).join(""));
  assert.deepEqual(await windows(4), ["0123", "1234", "2345"]);
  assert.deepEqual(await windows(2, 3), ["01", "34"]);
});

Deno.test("slices hold the same rows of every frame", async () => {
  const bands = await Array.fromAsync(slices(numbered(2), { rows: 2 }));
  assert.deepEqual(bands.map((band) => [band.top, [...sliceOfFrame(band, 0)], [...sliceOfFrame(band, 1)]]), [
    [0, [0, 10], [1, 11]],
    [2, [20], [21]],
  ]);
});

Deno.test("leaving a loop early ends the workers and cancels the source", strict, async () => {
  const bytes = await encode(grey([[1]]), "pgm");
  let cancelled = false;
  const endless = new ReadableStream({ pull: (queue) => queue.enqueue(bytes), cancel: () => void (cancelled = true) });
  for await (const frame of await open(endless, { threads: 2 })) if (frame.data[0] === 1) break;
  for await (const band of slices(await open([bytes, bytes], { threads: 2 }))) if (band.top === 0) break;
  await new Promise((resolve) => setTimeout(resolve, 20));
  assert(cancelled);
});

Deno.test("aborting fails the work with the signal's reason, on workers and without", strict, async () => {
  for (const threads of [1, 2]) {
    const controller = new AbortController(), reason = new Error("enough"), seen = [];
    const onProgress = (progress) => {
      seen.push(progress);
      controller.abort(reason);
    };
    const work = chrono(movingSquare({ width: 20, height: 30 }, 5), {
      threads,
      slice: "rows/2",
      signal: controller.signal,
      onProgress,
    });
    await assert.rejects(work, (error) => error === reason);
    assert.equal(seen.length, 1);
  }
});

Deno.test("an operator refuses a geometry in place of its options", () => {
  assert.throws(() => crop([], "5x5"), /crop: expected its options as an object, got "5x5"/);
});

Deno.test("a frame that a program's own function was given keeps its pixels", async () => {
  const given = [], file = await encode(noiseFrame({ width: 300, height: 300 }), "ppm");
  const replaced = map(await open(file), (frame) => given.push(frame) && noiseFrame({ width: 2, height: 2 }));
  await Array.fromAsync(replaced);
  assert.equal(given[0].data.length, 300 * 300 * 3);
});
