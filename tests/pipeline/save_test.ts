import assert from "node:assert/strict";
import { encode, encodeStream, FileError, InputError, open, save, UsageError } from "../../mod.ts";
import { assertPixels, grey } from "../../testing.ts";
import { noiseFrame } from "../support/frames.ts";
import { testWith, UNIX } from "../support/needs.ts";
import { scratch } from "../support/programs.ts";

const ONE = { threads: 1 };
const levels = (...values) => values.map((value) => grey([[value]]));

async function levelsIn(input) {
  return (await Array.fromAsync(await open(input, ONE))).map(({ data }) => data[0]);
}

function* failing(after) {
  yield* levels(1, 2, 3).slice(0, after);
  throw new Error("the source has failed");
}

Deno.test("a failure or an abort leaves the old file, and no other", async () => {
  using folder = scratch();
  for (const name of ["a.pam", "a.gif", "a.tif", "a.psd", "a.pgm.gz"]) {
    const path = folder.file(name);
    Deno.writeTextFileSync(path, "old");
    await assert.rejects(save(failing(2), path, ONE), /the source has failed/);
    await assert.rejects(save(levels(1), path, { signal: AbortSignal.abort(new Error("stop")) }), /stop/);
    await assert.rejects(save([], path), /at least one frame/);
    assert.deepEqual([folder.names(), Deno.readTextFileSync(path)], [[name], "old"]);
    Deno.removeSync(path);
  }
});

Deno.test("a file can be replaced by what is read from it", async () => {
  using folder = scratch();
  const path = folder.file("a.tif");
  await save(levels(1, 2, 3), path, ONE);
  await save((await open(path, ONE)).pick([2, 1, 0]), path);
  assert.deepEqual(await levelsIn(path), [3, 2, 1]);
});

Deno.test("numbered files can be replaced by what is read from them, in any order", async () => {
  using folder = scratch();
  const path = folder.file("%d.png"), values = [0, 1, 2, 3, 4, 5, 6, 7];
  await save(levels(...values), path, ONE);
  await save((await open(path, ONE)).pick(values.toReversed()), path);
  assert.deepEqual(await levelsIn(path), values.toReversed());
});

testWith([UNIX], "a replaced file keeps its permissions, and a link stays a link", async () => {
  using folder = scratch();
  Deno.writeTextFileSync(folder.file("real.png"), "old", { mode: 0o600 });
  Deno.symlinkSync("real.png", folder.file("link.png"));
  await save(grey([[5]]), folder.file("link.png"));
  assert(Deno.lstatSync(folder.file("link.png")).isSymlink);
  assert.deepEqual([Deno.statSync(folder.file("real.png")).mode & 0o777, await levelsIn(folder.file("real.png"))], [
    0o600,
    [5],
  ]);
});

Deno.test("a sequence is numbered, and one picture keeps its name", async () => {
  using folder = scratch();
  await save(levels(1, 2), folder.file("a-%03d.png"), { firstNumber: 9 });
  await save(levels(3, 4), folder.file("100%%-%x.pgm.gz"), { firstNumber: 15 });
  await save(grey([[5]]), folder.file("50%d.png"), { numbered: undefined });
  await save({ picture: grey([[6]]) }, `png:${folder.file("b%d")}`, { numbered: true });
  assert.deepEqual(folder.names(), ["100%-10.pgm.gz", "100%-f.pgm.gz", "50%d.png", "a-009.png", "a-010.png", "b0"]);
  assert.deepEqual(await levelsIn(folder.names().map(folder.file)), [4, 3, 5, 1, 2, 6]);
});

Deno.test("a wrong name, option or frame is an error that says so, and writes nothing", async () => {
  using folder = scratch();
  const [dot] = levels(1), { file } = folder;
  const cases = [
    [dot, file("a.pgn"), {}, UsageError, /a\.pgn: expected a format.*did you mean/],
    [dot, file("a"), {}, UsageError, /expected a format/],
    [dot, "", {}, UsageError, /expected the name of an output/],
    [dot, undefined, {}, UsageError, /expected the name of an output/],
    [dot, file("no/a.png"), {}, FileError, /the folder .*no\/ does not exist/],
    [dot, folder.path, { format: "png" }, FileError, /it is a folder/],
    [dot, file("a.jpg"), { quality: 500 }, UsageError, /quality.*from 0 to 100/],
    [dot, file("a.jpg"), { qualty: 50 }, UsageError, /no option.*qualty.*did you mean.*quality/],
    [[dot], file("%d.png"), { firstNumber: -1 }, UsageError, /firstNumber/],
    [[dot, dot], file("a.jpg"), {}, UsageError, /holds one frame; put a number/],
    [{ ...dot, width: 2 }, file("a.png"), {}, InputError, /as many samples in data/],
    [Promise.resolve(dot), file("a.png"), {}, UsageError, /got a promise/],
  ];
  for (const [frames, name, options, kind, message] of cases) {
    await assert.rejects(
      save(frames, name, options),
      (error) => assert.match(error.message, message) ?? error instanceof kind,
    );
  }
  assert.deepEqual(folder.names(), []);
});

Deno.test("encode, encodeStream and save give the same bytes, from a one-shot source too", async () => {
  using folder = scratch();
  const frames = [0, 1, 2].map((seed) => noiseFrame({ width: 16, height: 8 }, seed));
  for (const format of ["ppm", "gif", "psd", "ora"]) {
    await save(frames.values(), folder.file(`a.${format}`), ONE);
    const saved = Deno.readFileSync(folder.file(`a.${format}`));
    assert.deepEqual(await encode(frames.values(), format, ONE), saved, format);
    assert.deepEqual(await new Response(encodeStream(frames.values(), format, ONE)).bytes(), saved, format);
  }
  assertPixels(await (await open(await encode(frames[0], ".PNG"))).at(0), frames[0]);
});

Deno.test("a stream makes frames only as it is read, ends its source when cancelled, and passes errors on", async () => {
  let made = 0, closed = false;
  function* endless() {
    try {
      while (true) yield grey([[made++ % 256]]);
    } finally {
      closed = true;
    }
  }
  const reader = encodeStream(endless(), "pgm", ONE).getReader();
  assert.equal(made, 0);
  await reader.read();
  await reader.cancel();
  assert(closed && made < 10, `made ${made}`);
  await assert.rejects(Array.fromAsync(encodeStream(failing(1), "pgm", ONE)), /the source has failed/);
  await assert.rejects(Array.fromAsync(encodeStream(levels(1), "nothing")), UsageError);
});
