import assert from "node:assert/strict";
import { chrono, chronoResult, encode, open, resize } from "../../mod.ts";
import { toFrames } from "../../lib/engine/frames.ts";
import { Run } from "../../lib/engine/run.ts";
import { hold, toRowClip } from "../../lib/engine/spool.ts";
import { fc, forAll, movingSquare, noiseFrame, shapes } from "../support/frames.ts";
import { scratch } from "../support/programs.ts";

const frames = movingSquare({ width: 96, height: 64 }, 9);
const quiet = { threads: 1, onWarning() {} };

Deno.test("nothing goes to disk while the memory lasts", async () => {
  using folder = scratch();
  const { report } = await chronoResult(frames.values(), { ...quiet, tempDir: folder.file("unused") });
  assert.deepEqual(report.spool, { inMemory: 9, onDisk: 0, mostBytesOnDisk: 0 });
  assert.deepEqual(folder.names(), []);
});

Deno.test("the spool is bare unless told, and neither it nor the slice changes the picture", async () => {
  using folder = scratch();
  const expected = await chrono(frames, quiet), bare = 9 * 96 * 64 * 3;
  for (const tempCompression of [undefined, "deflate/0", "gzip", "zlib/1", "deflate/9"]) {
    const options = { ...quiet, memory: 1, tempDir: folder.path, tempCompression, slice: "rows/5" };
    const { picture, report } = await chronoResult(frames.values(), options), bytes = report.spool.mostBytesOnDisk;
    assert.deepEqual(picture.data, expected.data);
    assert(!tempCompression || tempCompression.endsWith("/0") ? bytes === bare : bytes < bare, tempCompression);
  }
  const { picture, report } = await chronoResult(frames.values(), { ...quiet, memory: "1M", tempDir: folder.path });
  assert(report.spool.inMemory > 0 && report.spool.onDisk > 0);
  assert.deepEqual(picture.data, expected.data);
  assert.deepEqual(folder.names(), []);
});

Deno.test("frames of every format come back as they went in", () =>
  forAll([shapes({ most: 120 }), fc.constantFrom(undefined, "gzip/1")], async (shape, tempCompression) => {
    using run = new Run({ memory: 1, tempCompression });
    const frame = noiseFrame(shape), [back] = await Array.fromAsync(await hold(run, toFrames([frame])));
    assert.deepEqual(back.data, frame.data);
  }, 20));

Deno.test("spool files are private, and two runs share a folder, which is made if its parent exists", async () => {
  using folder = scratch();
  const tempDir = folder.file("spool"),
    inside = (path) => [...Deno.readDirSync(path)].map(({ name }) => `${path}/${name}`);
  {
    using one = new Run({ memory: 1, tempDir }), other = new Run({ memory: 1, tempDir });
    const clips = await Promise.all([one, other].map((run, at) => hold(run, toFrames([frames[at]]))));
    assert.deepEqual((await clips[1].at(0)).data, frames[1].data);
    assert.deepEqual((await clips[0].at(0)).data, frames[0].data);
    const paths = [...inside(tempDir), ...inside(tempDir).flatMap(inside)];
    assert.equal(paths.length, 4);
    if (Deno.build.os !== "windows") {
      for (const path of paths) {
        assert.equal(Deno.statSync(path).mode & 0o077, 0, path);
      }
    }
  }
  assert.deepEqual(inside(tempDir), []);
  const orphan = { ...quiet, memory: 1, tempDir: folder.file("no/parent") };
  await assert.rejects(chrono(frames.values(), orphan), /no\/parent: .* its parent does not exist/);
});

Deno.test("a failure leaves no spool file", async () => {
  using folder = scratch();
  function* failing() {
    yield* frames;
    throw new Error("the camera fell over");
  }
  await assert.rejects(chrono(failing(), { ...quiet, threads: 2, memory: 1, tempDir: folder.path }), /camera/);
  assert.deepEqual(folder.names(), []);
});

Deno.test("files are read in rows, until their decoders alone would outgrow the memory", async () => {
  using folder = scratch();
  Deno.writeFileSync(folder.file("a.jpg"), await encode(movingSquare({ width: 200, height: 150 }, 2)[0], "jpg", quiet));
  const clip = (await open(folder.file("a.jpg"), quiet)).pick(Array(800).fill(0));
  using roomy = new Run(), tight = new Run({ memory: "16M" });
  assert.equal(await toRowClip(roomy, clip), clip);
  const rows = await toRowClip(tight, clip), { onDisk } = tight.report.spool;
  assert(onDisk > 0 && onDisk < 100, `${onDisk} frames on disk`);
  assert.deepEqual((await rows.at(-1)).data, (await clip.at(0)).data);
});

Deno.test("files that are smaller than a decoder are decoded at once, and thousands need no spool", async () => {
  using folder = scratch();
  for (const [i, frame] of movingSquare({ width: 32, height: 24 }, 3).entries()) {
    Deno.writeFileSync(folder.file(`${i}.jpg`), await encode(frame, "jpg", quiet));
  }
  const clip = await open(folder.path, quiet), many = clip.pick(Array.from({ length: 1200 }, (_, i) => i % 3));
  const { picture, report } = await chronoResult(many, { ...quiet, mode: "median", memory: "64M" });
  assert.equal(report.spool, undefined);
  assert.deepEqual(picture.data, (await chrono(await Array.fromAsync(clip), { ...quiet, mode: "median" })).data);
});

Deno.test("frames that cannot fit on the disk are refused at once, and compressed ones announced", async () => {
  using folder = scratch();
  // 2.7 terabytes, of which none is ever computed.
  const huge = resize(toFrames([frames[0]]), { width: 9500, height: 9500 }).pick(Array(10_000).fill(0));
  using run = new Run({ tempDir: folder.path });
  await assert.rejects(
    hold(run, huge),
    /10000 frames of 9500x9500 need [\d.]+ TiB in .*which has .* free.*--from, --to or --frames/,
  );
  assert.equal(run.report.spool, undefined);
  const stop = (message) => assert.fail(message);
  using packing = new Run({ tempDir: folder.path, tempCompression: "zlib", onWarning: stop });
  await assert.rejects(hold(packing, huge), /need up to [\d.]+ TiB in the temporary folder [^,]*; use fewer/);
});
