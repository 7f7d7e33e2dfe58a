// The files of a burst as cameras and phones leave them.
import assert from "node:assert/strict";
import { concatBytes, latin1Bytes } from "../../lib/core/bytes.ts";
import { shellCommand } from "../../lib/host/process.ts";
import { orderWarning } from "../../lib/pipeline/open/order.ts";
import { secondHalves } from "../../lib/pipeline/open/sift.ts";
import { longs } from "../../lib/codecs/png/chunks.ts";
import { encode, open } from "../../mod.ts";
import { assertNear, flat, pixel, put, QUIET } from "../support/inputs.ts";
import { testWith } from "../support/needs.ts";
import { scratch, succeed } from "../support/programs.ts";

testWith(["exiftool"], "a counter that rolls over gets a warning, which --sort time ends", async () => {
  using folder = scratch();
  for (const [second, name] of ["DSC_9999.JPG", "DSC_0001.JPG"].entries()) {
    await put(folder.file(name), flat([99 * second]));
    await succeed("exiftool", [
      "-overwrite_original",
      `-DateTimeOriginal=2024:05:01 22:00:0${second}`,
      folder.file(name),
    ]);
  }
  await assert.rejects(open(folder.path, QUIET), /DSC_9999.JPG is older than DSC_0001.JPG; --sort time/);
  assert.deepEqual(pixel(await (await open(folder.path, { ...QUIET, sort: "time" })).at(0)), [0]);
});

Deno.test("equal times, missing times and missing fractions are no disorder", () => {
  const warning = (...times) => orderWarning(times.map((taken, i) => ({ path: `${i}.jpg`, taken })));
  assert.equal(warning(5000, 5000, undefined, 5400, 5000, 6000), undefined);
  assert.match(warning(5400, undefined, 5200), /2.jpg is older than 0.jpg/);
});

Deno.test("a shot that is there as raw, HEIC and JPEG is used once", () => {
  const files = ["a.DNG", "a.HEIC", "a.JPG", "b.HEIC", "b.jpeg", "c.DNG", "c.HEIC", "d.HEIC"].map((path) => ({ path })),
    warnings = [];
  const leftOut = secondHalves(files, (text) => warnings.push(text));
  assert.deepEqual(files.filter((file) => !leftOut.has(file)).map(({ path }) => path), [
    "a.JPG",
    "b.jpeg",
    "c.HEIC",
    "d.HEIC",
  ]);
  assert.match(warnings.join(), /of 2 HEIC \+ JPEG pairs the JPEG is used/);
});

/** A JPEG whose multi-picture index lists a second one behind it. */
function withGainMap(main, map) {
  const INDEX = 66, length = main.length + INDEX, entries = longs(0x30000, length, 0, 0, 0, map.length, length - 28, 0);
  const index = [latin1Bytes("MPF\0MM\0*"), longs(8), [0, 1, 0xb0, 2, 0, 7], longs(32, 26, 0), entries];
  return concatBytes([main.subarray(0, 20), [0xff, 0xe2, 0, INDEX - 2], ...index, main.subarray(20), map]);
}

Deno.test("on a stream, gain maps and the videos of motion photos are passed over, and no photo is", async () => {
  const [map, ...photos] = await Promise.all(
    [5, 40, 120, 200].map((level) => encode(flat([level], { width: level }), "jpeg", QUIET)),
  );
  const kinds = [
    (photo) => withGainMap(photo, map),
    (photo) => concatBytes([withGainMap(photo, map), latin1Bytes("\0\0\0\x18ftypmp42"), new Uint8Array(20000)]),
    (photo, at) => withGainMap(photo, map).subarray(0, at < 2 ? -map.length : undefined),
  ];
  for (const kind of kinds) {
    const frames = await Array.fromAsync(await open(new Blob(photos.map(kind)).stream(), QUIET));
    assertNear(frames.map((frame) => pixel(frame)[0]), [40, 120, 200], 1);
  }
});

Deno.test("Windows' shell gets a command line as it was typed", () => {
  assert.deepEqual(shellCommand('type "a b.png"', "windows"), {
    program: "cmd",
    args: ["/d", "/s", "/c", '"type "a b.png""'],
    windowsRawArguments: true,
  });
});
