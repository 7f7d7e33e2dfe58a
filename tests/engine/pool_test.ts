import assert from "node:assert/strict";
import { chrono, chronoResult, chronoVideo, createPool, encode, LimitError, open, resize } from "../../mod.ts";
import { assertPixels } from "../../testing.ts";
import { movingSquare } from "../support/frames.ts";
import { scratch } from "../support/programs.ts";

const frames = movingSquare({ width: 64, height: 48 }, 7);
const files = await Promise.all(frames.map((frame) => encode(frame, "png")));
const expected = await chrono(frames, { threads: 1 });

/** Counts the workers that start and end within a `using` block. */
function countWorkers() {
  const Real = Worker, count = { started: 0, ended: 0, [Symbol.dispose]: () => globalThis.Worker = Real };
  globalThis.Worker = class extends Real {
    constructor(...args) {
      super(...args);
      count.started++;
    }
    terminate() {
      count.ended++;
      super.terminate();
    }
  };
  return count;
}

/** A selector's module whose `pixel` runs the given code. */
function selector(folder, code) {
  const text = `export default (marey) => [marey.defineOutlierSelector({ name: "mine", pixel(pixel) { ${code} } })];`;
  Deno.writeTextFileSync(folder.file("mine.js"), text);
  return folder.file("mine.js");
}

Deno.test("calls share a pool's workers, in turn and at once, and each keeps its own settings", async () => {
  using workers = countWorkers();
  const pool = createPool({ threads: 2 }), clip = await open(files, { pool });
  const { picture, report } = await chronoResult(clip);
  assertPixels(picture, expected);
  assert.equal(report.threads, 2);
  const recipes = [{}, { mode: "lighter" }, { mode: "median", kernels: "plain" }, {
    outlier: "first",
    slice: "rows/3",
  }];
  const pictures = await Promise.all([...recipes, ...recipes].map((options) => chrono(clip, options)));
  for (const [i, made] of pictures.entries()) {
    assertPixels(made, await chrono(frames, { ...recipes[i % 4], threads: 1 }));
  }
  const larger = resize(clip, { width: 128, height: 96 });
  const [tight, loose] = await Promise.allSettled([4000, 1e6].map((maxPixels) => chrono(larger, { maxPixels })));
  assert(tight.reason instanceof LimitError);
  assert.equal(loose.value.width, 128);
  await encode(chronoVideo(clip, { videoIn: "0/3/.", mode: "lighter" }), "gif");
  assert.deepEqual([workers.started, workers.ended], [2, 0]);
  pool.close();
  assert.equal(workers.ended, 2);
  await assert.rejects(chrono(clip), /pool: it has been closed/);
  await assert.rejects(chrono(frames, { pool: { threads: 2 } }), /expected what createPool returns/);
});

Deno.test("a warning from a worker goes to the call that it is about", async () => {
  using folder = scratch();
  using pool = createPool({ threads: 2 });
  Deno.writeTextFileSync(
    folder.file("mode.js"),
    `export default ({ defineClipMode, defineTask, parameter }) => {
      const task = defineTask({ name: "warn", run: (word, context) => context.warn(word) });
      const run = async (clip, { options }, run) => {
        await run.call(task, options.word);
        return { picture: await clip.at(0) };
      };
      return [task, defineClipMode({ name: "mine", parameters: { word: parameter.text({ help: "" }) }, run })];
    };`,
  );
  const heard = await Promise.all(["a", "b", "c"].map(async (word) => {
    return (await chronoResult(frames, { pool, mode: folder.file("mode.js"), word, onWarning() {} })).report.warnings;
  }));
  assert.deepEqual(heard, [["a"], ["b"], ["c"]]);
});

Deno.test("a call that fails or is aborted spoils no other, and closing waits for those under way", async () => {
  using folder = scratch();
  using workers = countWorkers();
  const pool = createPool({ threads: 2 }), clip = await open(files, { pool }), stop = new AbortController();
  const [failed, aborted, ...others] = await Promise.allSettled([
    chrono(clip, { outlier: selector(folder, 'throw new Error("no");') }),
    chrono(clip, { slice: "rows/1", signal: stop.signal, onProgress: () => stop.abort(new Error("enough")) }),
    ...[1, 2, 3].map((rows) => chrono(clip, { slice: `rows/${rows}` })),
  ]);
  assert.match(failed.reason.message, /"mine".* failed: no/);
  assert.equal(aborted.reason.message, "enough");
  for (const { value } of others) assertPixels(value, expected);
  assertPixels(await chrono(clip, { slice: "rows/4", onProgress: () => pool.close() }), expected);
  assert.equal(workers.ended, workers.started);
});

Deno.test("a pool replaces workers that have died, or that hang in an aborted call", async () => {
  using dying = scratch();
  using hanging = scratch();
  using pool = createPool({ threads: 2 });
  const clip = await open(files, { pool });
  const outlier = selector(dying, 'queueMicrotask(() => { throw new Error("stray"); }); return 0;');
  await assert.rejects(chrono(clip, { outlier }), /a worker has failed: .*stray/);
  assertPixels(await chrono(clip), expected);
  const stuck = selector(hanging, "Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100); return 0;");
  await assert.rejects(chrono(clip, { outlier: stuck, signal: AbortSignal.timeout(400) }), { name: "TimeoutError" });
  assertPixels(await chrono(clip), expected);
});

Deno.test("no metadata can pass for a definition on its way to a worker", async () => {
  const home = "data:text/javascript,throw new Error('loaded')";
  for (const properties of [{ $home: home }, { home, apiVersion: "1", kind: "task", name: "x" }]) {
    const labelled = frames.map((frame) => ({ ...frame, meta: { properties } }));
    assertPixels(await chrono(labelled, { threads: 2 }), expected);
  }
});
