// What a codec writes, it reads back.
import assert from "node:assert/strict";
import { hasAlpha } from "../../lib/core/frame.ts";
import { convertFrame } from "../../lib/core/pixel_format.ts";
import { decodeAll, encodeAll } from "../support/codecs.ts";
import { drawFrame, fc, forAll, noiseFrame, shapes, withBothKernels } from "../support/frames.ts";

const WHOLE = ["u8", "u16"], ALL = ["u8", "u16", "f32"], OPAQUE = [1, 3], ANY = [1, 2, 3, 4];
const compressed = (...methods) => methods.map((compression) => ({ compression }));

/** What each format holds without loss, the settings that it is tried with, and whether a file holds several frames. */
const FORMATS = {
  png: { types: WHOLE, settings: [{}, { interlace: true }, { quality: 0 }, { compression: "none" }] },
  apng: { types: WHOLE, settings: [{}, { interlace: true }], several: true },
  tiff: { types: ALL, settings: [{ endian: "big" }, ...compressed("none", "lzw", "zip", "rle")], several: true },
  tiff64: { types: ALL, settings: [{}, { endian: "big", compression: "zip" }], several: true },
  pam: { types: WHOLE, several: true },
  pnm: { types: WHOLE, channels: OPAQUE, settings: compressed(undefined, "none"), several: true },
  bmp: { types: ["u8"] },
  tga: { types: ["u8"], settings: compressed(undefined, "rle") },
  pfm: { types: ["f32"], channels: OPAQUE, settings: [{}, { endian: "big" }], several: true },
  miff: { types: ALL, several: true },
  fits: { types: ALL, channels: OPAQUE, several: true },
  ser: { types: WHOLE, channels: OPAQUE, several: true },
};

/** Noise, or patches of a few levels, which give runs, matches and palettes. */
function content(shape, seed) {
  if (seed % 2) return noiseFrame(shape, seed);
  return drawFrame(shape, (x, y, c) => (Math.floor(x / (1 + seed % 7)) * (c + 1) + Math.floor(y / 3) + seed) % 4 / 3);
}

function assertSamePixels(read, written) {
  assert.deepEqual([read.width, read.height, read.type], [written.width, written.height, written.type]);
  assert(read.channels >= written.channels && hasAlpha(read) === hasAlpha(written));
  assert.deepEqual(read.data, convertFrame(written, read).data);
}

for (const [format, { types, channels = ANY, settings = [{}], several }] of Object.entries(FORMATS)) {
  Deno.test(`${format} gives back the samples that it was given`, () =>
    forAll(
      [
        shapes({ types, channels }),
        fc.constantFrom(...settings),
        fc.nat(99),
        fc.integer({ min: 1, max: several ? 3 : 1 }),
      ],
      async (shape, settings, seed, count) => {
        const frames = Array.from({ length: count }, (_, i) => content(shape, seed + i));
        const read = await decodeAll(format, await encodeAll(format, frames, settings), {
          band: 1 + seed % 9,
          endian: "little",
        });
        assert.equal(read.length, count);
        read.forEach((frame, i) => assertSamePixels(frame, frames[i]));
      },
    ));
}

Deno.test("raw samples come back at each depth and byte order", () =>
  forAll(
    [shapes({ types: WHOLE }), fc.constantFrom("little", "big"), fc.boolean()],
    async (shape, endian, reversed) => {
      const format = ["gray", "graya", reversed ? "bgr" : "rgb", reversed ? "bgra" : "rgba"][shape.channels - 1];
      const frames = [noiseFrame(shape, 1), noiseFrame(shape, 2)], depth = shape.type === "u8" ? 8 : 16;
      const read = await decodeAll(format, await encodeAll(format, frames, { endian }), { size: shape, depth, endian });
      assert.deepEqual(read.map(({ data }) => data), frames.map(({ data }) => data));
    },
  ));

Deno.test("raw samples need a size, and find their depth", async () => {
  const bytes = Uint8Array.of(1, 2, 3, 4, 5, 6);
  await assert.rejects(decodeAll("gray", bytes), /give their size with -size/);
  assert.equal((await decodeAll("gray", bytes, { size: { width: 3, height: 1 } }))[0].type, "u16");
  assert.equal((await decodeAll("gray", bytes, { size: { width: 3, height: 2 } }))[0].type, "u8");
});

Deno.test("gif gives back frames of few colours, and nothing of one frame shows through the next", () =>
  forAll([shapes({ types: ["u8"] }), fc.nat(49), fc.boolean()], async (shape, seed, interlace) => {
    const frames = [0, 2, 4].map((step) => convertFrame(content(shape, 2 * seed + step), { channels: 4 }));
    for (const { data } of frames) {
      for (let at = 0; at < data.length; at += 4) data[at + 3] < 128 ? data.fill(0, at, at + 4) : data[at + 3] = 255;
    }
    const read = await decodeAll("gif", await encodeAll("gif", frames, { interlace }));
    assert.deepEqual(read.map((frame) => convertFrame(frame, { channels: 4 }).data), frames.map(({ data }) => data));
  }));

Deno.test("the compressed formats give the same bytes and pixels on the plain kernels", async () => {
  const frame = drawFrame(
    { width: 331, height: 150 },
    (x, y, c, i) => y % 16 < 8 ? (x + c * y) % 200 / 200 : i * i % 251 / 251,
  );
  const cases = [["png", {}], ["gif", {}], ...compressed("lzw", "zip", "rle").map((settings) => ["tiff", settings])];
  for (const [format, settings] of cases) {
    const small = format === "gif" ? { ...frame, height: 16, data: frame.data.subarray(0, 331 * 48) } : frame;
    const [simd, plain] = await withBothKernels(async () => {
      const bytes = await encodeAll(format, small, settings);
      return [bytes, await decodeAll(format, bytes)];
    });
    assert.deepEqual(simd, plain, format);
  }
});

const ICC = Uint8Array.from({ length: 300 }, (_, i) => i);
const RESOLUTION = { x: 120, y: 60, unit: "centimetre" }, PROPERTIES = { comment: "két {sor}\nszöveg" };
const ANIMATION = { delay: 0.07, loop: 3, dispose: "previous", page: { x: 2, y: 1, width: 20, height: 10 } };

for (
  const [format, meta] of Object.entries({
    jpeg: { icc: ICC, resolution: RESOLUTION, properties: PROPERTIES, orientation: 6 },
    png: { icc: ICC, resolution: RESOLUTION, properties: PROPERTIES, orientation: 6, page: ANIMATION.page },
    tiff: { icc: ICC, resolution: RESOLUTION, properties: PROPERTIES, orientation: 6 },
    miff: { icc: ICC, resolution: RESOLUTION, properties: PROPERTIES, orientation: 6, ...ANIMATION },
    gif: { icc: ICC, properties: PROPERTIES, ...ANIMATION },
    bmp: { icc: ICC, resolution: RESOLUTION },
    tga: { properties: PROPERTIES },
  })
) {
  Deno.test(`${format} keeps ${Object.keys(meta).join(", ")}`, async () => {
    const frame = { ...noiseFrame({ width: 8, height: 8 }), meta };
    const [read] = await decodeAll(format, await encodeAll(format, meta.loop ? [frame, frame] : frame), {
      asStored: true,
    });
    assert.deepEqual(Object.fromEntries(Object.keys(meta).map((key) => [key, read.meta[key]])), meta);
  });
}

Deno.test("a gif keeps the pace of a rate that hundredths of a second cannot state", async () => {
  const frames = Array.from({ length: 30 }, (_, i) => noiseFrame({ width: 2, height: 2 }, i));
  const delays = async (fps) =>
    (await decodeAll("gif", await encodeAll("gif", frames, { fps }))).map(({ meta }) => meta.delay);
  assert.equal(Math.round((await delays(30)).reduce((sum, delay) => sum + delay) * 100), 100);
  assert.equal(Math.min(...await delays(60)), 0.02);
});
