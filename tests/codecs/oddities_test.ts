// Parts of the formats that the programs in the other tests never write.
import assert from "node:assert/strict";
import { joined, littleLongs, runLengthBmp, tiffFile } from "../support/built_files.ts";
import { decodeAll, encodeAll } from "../support/codecs.ts";
import { drawFrame } from "../support/frames.ts";

async function samples(format, bytes) {
  return (await decodeAll(format, bytes)).map(({ data }) => [...data]);
}

Deno.test("a BMP's runs may jump, and what they skip has the first colour", async () => {
  const [black, red, blue] = [[0, 0, 0], [255, 0, 0], [0, 0, 255]];
  const bytes = runLengthBmp({ width: 3, height: 2, bits: 4 }, [2, 0x12, 0, 0, 0, 2, 2, 0, 1, 0x20, 0, 1]);
  assert.deepEqual(await samples("bmp", bytes), [[black, black, blue, red, blue, black].flat()]);
});

Deno.test("a BMP's bit fields are stretched to white, and ten of them give 16 bits", async () => {
  const bmp = (masks, pixel) =>
    joined("BM", littleLongs(0, 0, 66, 40, 1, 1, 32 << 16 | 1, 3, 0, 0, 0, 0, 0, ...masks, pixel));
  assert.deepEqual(await samples("bmp", bmp([0xf00, 0xf0, 0xf], 0xf80)), [[255, 0x88, 0]]);
  assert.deepEqual(await samples("bmp", bmp([0x3ff << 20, 0x3ff << 10, 0x3ff], 0x3ff << 20 | 512)), [[
    65535,
    0,
    0x8020,
  ]]);
});

Deno.test("a TGA may begin in any corner", async () => {
  const tga = (flags) => joined([0, 0, 3], new Uint8Array(9), [2, 0, 2, 0, 8, flags, 1, 2, 3, 4]);
  const read = await Promise.all([0x00, 0x10, 0x20, 0x30].map((flags) => samples("tga", tga(flags))));
  assert.deepEqual(read.flat(), [[3, 4, 1, 2], [4, 3, 2, 1], [1, 2, 3, 4], [2, 1, 4, 3]]);
});

Deno.test("24-bit TIFF samples follow the file's byte order", async () => {
  const bytes = tiffFile({ 256: 2, 257: 1, 258: 24, 262: 1, 273: 8, 279: 6 }, [255, 255, 255, 0, 0, 128]);
  assert.deepEqual((await samples("tiff", bytes))[0].map((sample) => sample.toFixed(5)), ["1.00000", "0.50000"]);
});

Deno.test("MIFF's run lengths of 16-bit grey, and its comments in braces", async () => {
  const head = "id=ImageMagick {a note} columns=3 rows=1 depth=16 colorspace=Gray compression=RLE\n:\x1a";
  const [{ data, meta }] = await decodeAll("miff", joined(head, [1, 2, 1, 3, 4, 0]));
  assert.deepEqual([[...data], meta.properties], [[0x102, 0x102, 0x304], { comment: "a note" }]);
});

Deno.test("a GIF may lack its trailer, and state a screen too small for its frame", async () => {
  const frame = drawFrame({ width: 5, height: 4 }, (x, y, c) => (x + y + c) % 2);
  const bytes = (await encodeAll("gif", frame)).slice(0, -1).fill(0, 6, 10);
  assert.deepEqual(await samples("gif", bytes), [[...frame.data]]);
});

Deno.test("a JPEG with no Huffman tables has the standard ones, as in Motion JPEG", async () => {
  const [steps, frame, scan] = [[0xff, 0xdb, 0, 67, 0], [0xff, 0xc0, 0, 11, 8, 0, 1, 0, 1, 1, 1, 0x11, 0], [
    0xff,
    0xda,
    0,
    8,
    1,
    1,
    0,
    0,
    63,
    0,
  ]];
  // A difference of 5 steps of 16 is the code 100 and the bits 101; 1010 ends the block.
  const bytes = joined([0xff, 0xd8], steps, new Uint8Array(64).fill(16), frame, scan, [
    0b10010110,
    0b10111111,
    0xff,
    0xd9,
  ]);
  assert.deepEqual(await samples("jpeg", bytes), [[138]]);
});
