import assert from "node:assert/strict";
import { jpegCodec } from "../../lib/codecs/jpeg/codec.ts";
import { optimalTable } from "../../lib/codecs/jpeg/huffman_codes.ts";
import { standardHuffman } from "../../lib/codecs/jpeg/standard_tables.ts";
import { readHeaders } from "../../lib/codecs/jpeg/segments.ts";
import { pnmCodecs } from "../../lib/codecs/pnm/codec.ts";
import { memorySource } from "../../lib/core/bytes.ts";
import { FormatError } from "../../lib/core/errors.ts";
import { createFrame } from "../../lib/core/frame.ts";
import { DEFAULT_LIMITS } from "../../lib/core/limits.ts";
import { randomAt } from "../../lib/core/random.ts";
import { readAllRows } from "../../lib/core/rows.ts";
import { assertPixels } from "../../testing.ts";
import { drawFrame, fc, forAll, noiseFrame, psnr, shapes, withBothKernels } from "../support/frames.ts";
import { testWith } from "../support/needs.ts";
import { succeed } from "../support/programs.ts";

const context = { limits: DEFAULT_LIMITS, warn() {} }, pnm = pnmCodecs.at(-1);
const decode = async (bytes, codec = jpegCodec, more = {}) =>
  readAllRows(await codec.open(memorySource(bytes), undefined, { ...context, ...more }));
const waves = (shape) =>
  drawFrame(shape, (x, y, c, i) => 0.5 + 0.4 * Math.sin(x / 9 + c) * Math.cos(y / 7 - c) + 0.03 * randomAt(3, i));
const small = shapes({ most: 70, types: ["u8"], channels: [1, 3] });
const settings = fc.record({
  quality: fc.integer({ min: 1, max: 100 }),
  interlace: fc.boolean(),
  sampling: fc.constantFrom([1, 1], [2, 1], [1, 2], [2, 2], [4, 1], [4, 2]),
});

Deno.test("both kernels write the same JPEG, and read it the same at every reduction", () =>
  forAll([small, settings, fc.constantFrom(1, 2, 4, 8)], async (shape, how, reduction) => {
    const [file, plainFile] = await withBothKernels(() => jpegCodec.encode(noiseFrame(shape), how));
    assert.deepEqual(file, plainFile);
    const atLeast = { width: shape.width / reduction, height: shape.height / reduction };
    const [simd, plain] = await withBothKernels(() => decode(file, jpegCodec, { atLeast }));
    assert.equal(simd.width, Math.ceil(atLeast.width));
    assertPixels(simd, plain);
  }, 60));

Deno.test("a progressive JPEG holds the same picture as a baseline one", () =>
  forAll([small, settings], async (shape, how) => {
    const [baseline, progressive] = [false, true].map((interlace) =>
      jpegCodec.encode(waves(shape), { ...how, interlace })
    );
    assertPixels(await decode(await progressive), await decode(await baseline));
  }));

Deno.test("rows are the same however many are asked for at a time", () =>
  forAll([small, settings, fc.integer({ min: 1, max: 20 })], async (shape, how, rows) => {
    const file = await jpegCodec.encode(noiseFrame(shape), how), frame = createFrame(shape);
    const reader = await jpegCodec.open(memorySource(file), undefined, context), length = shape.width * shape.channels;
    for (let y = 0; y < shape.height; y += rows) {
      await reader.read(frame.data.subarray(y * length, (y + rows) * length), Math.min(rows, shape.height - y));
    }
    reader.close();
    assertPixels(frame, await decode(file));
  }));

Deno.test("a reduced JPEG is the mean of its pixels", async () => {
  const file = await jpegCodec.encode(waves({ width: 96, height: 64 }), { quality: 95 });
  const full = await decode(file), half = await decode(file, jpegCodec, { atLeast: { width: 40, height: 30 } });
  const at = (x, y, c) => full.data[(y * 96 + x) * 3 + c];
  const means = drawFrame(
    half,
    (x, y, c) =>
      (at(2 * x, 2 * y, c) + at(2 * x + 1, 2 * y, c) + at(2 * x, 2 * y + 1, c) + at(2 * x + 1, 2 * y + 1, c)) / 1020,
  );
  assertPixels(half, means, 2);
});

Deno.test("a JPEG that is cut off anywhere is an error, also past the first window", async () => {
  for (const interlace of [false, true]) {
    const file = await jpegCodec.encode(noiseFrame({ width: 300, height: 200 }), { quality: 98, interlace });
    for (const length of [3, 100, 700, 70000, file.length - 40]) {
      await assert.rejects(decode(file.subarray(0, length)), FormatError);
    }
  }
});

Deno.test("the profile, the resolution and the comment survive", async () => {
  const meta = {
    icc: noiseFrame({ width: 500, height: 100 }).data,
    resolution: { x: 300, y: 150, unit: "inch" },
    properties: { comment: "ű" },
  };
  const bytes = await jpegCodec.encode({ ...waves({ width: 8, height: 8 }), meta }, { quality: 63, sampling: [2, 1] });
  const storage = { compression: "jpeg", interlaced: false, quality: 63, sampling: [2, 1] };
  assert.deepEqual((await decode(bytes)).meta, { ...meta, storage });
});

Deno.test("no Huffman code is longer than 16 bits or made of ones alone", () => {
  const counts = Int32Array.from({ length: 256 }, (_, i) => i < 40 ? 1.65 ** i : 0), table = optimalTable(counts);
  assert.equal(table.counts.reduce((sum, count) => sum + count), 40);
  assert(table.counts.reduce((sum, count, i) => sum + count / 2 ** (i + 1), 0) < 1);
});

testWith(
  ["djpeg"],
  "libjpeg reads our files as we do, and they are close to the original",
  () =>
    forAll([small, settings], async (shape, how) => {
      const file = await jpegCodec.encode(waves(shape), how), ours = await decode(file);
      assertPixels(await decode((await succeed("djpeg", ["-strict"], { input: file })).stdout, pnm), ours);
      if (how.quality > 80) assert(psnr(ours.data, waves(shape).data) > 27);
    }),
);

testWith(["cjpeg", "djpeg"], "libjpeg's files decode to libjpeg's pixels", async () => {
  const input = await pnm.encode(waves({ width: 211, height: 93 }), {});
  const variants = [
    "-restart 1B",
    "-progressive -restart 1",
    "-rgb",
    "-grayscale",
    "-quality 3",
    "-sample 3x1",
    "-sample 1x4",
    "-sample 2x2,2x1,1x2",
  ];
  for (const flags of variants) {
    const file = (await succeed("cjpeg", flags.split(" "), { input })).stdout;
    const expected = await decode((await succeed("djpeg", [], { input: file })).stdout, pnm);
    for (const ours of await withBothKernels(() => decode(file))) assertPixels(ours, expected);
  }
  const { huffman } = readHeaders(memorySource((await succeed("cjpeg", [], { input })).stdout)).segments;
  for (const number of [0, 1, 16, 17]) {
    assert.deepEqual(standardHuffman(number), {
      counts: [...huffman[number].counts],
      symbols: [...huffman[number].symbols],
    });
  }
});

Deno.test("a quarter of the size is the mean of 4 by 4 pixels, also of noise", async () => {
  const grey = drawFrame(
    { width: 96, height: 64, channels: 1 },
    (x, y) => 0.2 + (x * x * 7 + y * 13 + x * y) % 97 / 160,
  );
  const file = await jpegCodec.encode(grey, { quality: 95 }), { data } = await decode(file);
  const quarters = await withBothKernels(() => decode(file, jpegCodec, { atLeast: { width: 24, height: 16 } }));
  const sixteen = (x, y) => Array.from({ length: 16 }, (_, i) => data[(4 * y + (i >> 2)) * 96 + 4 * x + i % 4]);
  const means = drawFrame(
    { width: 24, height: 16, channels: 1 },
    (x, y) => sixteen(x, y).reduce((a, b) => a + b) / 4080,
  );
  for (const quarter of quarters) assertPixels(quarter, means, 1);
});
