// SER, FITS and AVI as capture programs really write them.
import assert from "node:assert/strict";
import { memorySource } from "../../lib/core/bytes.ts";
import { UnsupportedError } from "../../lib/core/errors.ts";
import { DEFAULT_LIMITS } from "../../lib/core/limits.ts";
import { readAllRows } from "../../lib/core/rows.ts";
import { aviFile, fitsUnit, joined, serHeader } from "../support/built_files.ts";
import { codec, decodeAll, encodeAll } from "../support/codecs.ts";
import { noiseFrame } from "../support/frames.ts";

const samplesOf = (frames) => frames.map(({ data }) => [...data]);
const bigWords = (values) => values.flatMap((value) => [value >> 8 & 255, value & 255]);
const RAMP = Array.from({ length: 64 }, (_, i) => 1000 + 37 * i);

Deno.test("a SER's byte order is the one that gives the smoother picture, unless it is given", async () => {
  const head = serHeader({ width: 8, height: 8, bits: 16, count: 1 });
  for (const stored of [bigWords(RAMP), new Uint8Array(Uint16Array.from(RAMP).buffer)]) {
    assert.deepEqual(samplesOf(await decodeAll("ser", joined(head, stored))), [RAMP]);
  }
  const [forced] = await decodeAll("ser", joined(head, bigWords(RAMP)), { endian: "little" });
  assert.equal(forced.data[0], 0xe803);
});

Deno.test("a SER's 12 bits are stretched, unless its samples show that the depth is misstated", async () => {
  const last = async (values) =>
    (await decodeAll("ser", joined(serHeader({ width: 8, height: 8, bits: 12, count: 1 }), bigWords(values))))[0]
      .data[63];
  assert.equal(await last(RAMP.with(63, 4095)), 65535);
  assert.equal(await last(RAMP.with(63, 4200)), 4200);
});

Deno.test("an interrupted SER gives its whole frames, with a warning", async () => {
  for (const count of [0, 9]) {
    const warnings = [], bytes = joined(serHeader({ width: 1, height: 1, count, colour: 101 }), [1, 2, 3, 4, 5, 6, 7]);
    assert.deepEqual(samplesOf(await decodeAll("ser", bytes, { warnings })), [[3, 2, 1], [6, 5, 4]]);
    assert.match(warnings.join(), /holds 2 whole ones/);
  }
});

Deno.test("a SER is read by index past 4 GB", async () => {
  const side = 1000, count = 6000, head = serHeader({ width: side, height: side, count });
  let fetched = 0;
  const source = {
    size: head.length + count * side * side,
    read(offset, into) {
      fetched += into.length;
      if (offset < head.length) return memorySource(head).read(offset, into);
      return into.fill(Math.floor((offset - head.length) / side ** 2) % 251).length;
    },
  };
  const context = { limits: DEFAULT_LIMITS, warn: assert.fail }, pictures = await codec("ser").probe(source, context);
  const { data } = await readAllRows(await codec("ser").open(source, pictures[5999].locator, context));
  assert.deepEqual([pictures.length, data[0], fetched], [count, 5999 % 251, head.length + side * side]);
});

Deno.test("SER and FITS keep the mosaic and the time", async () => {
  const meta = { bayer: "GRBG", taken: Date.UTC(2024, 3, 8, 18, 17, 16, 123) };
  for (const format of ["ser", "fits"]) {
    const [read] = await decodeAll(
      format,
      await encodeAll(format, { ...noiseFrame({ width: 4, height: 4, channels: 1 }), meta }),
    );
    assert.deepEqual({ bayer: read.meta.bayer, taken: read.meta.taken }, meta);
  }
});

Deno.test("FITS rows run upwards, and a mosaic is named from the picture's top left", async () => {
  const read = async (cards) => {
    const [{ data, meta }] = await decodeAll(
      "fits",
      fitsUnit({ BITPIX: 8, BAYERPAT: "'RGGB'", ...cards }, [2, 2], [1, 2, 3, 4]),
    );
    return [[...data], meta.bayer];
  };
  assert.deepEqual(await read({}), [[3, 4, 1, 2], "GBRG"]);
  assert.deepEqual(await read({ ROWORDER: "'BOTTOM-UP'" }), [[3, 4, 1, 2], "RGGB"]);
  assert.deepEqual(await read({ ROWORDER: "'BOTTOM-UP'", YBAYROFF: 1 }), [[3, 4, 1, 2], "GBRG"]);
  assert.deepEqual(await read({ ROWORDER: "'TOP-DOWN'" }), [[1, 2, 3, 4], "RGGB"]);
  assert.deepEqual(await read({ ROWORDER: "'TOP-DOWN'", XBAYROFF: 1 }), [[1, 2, 3, 4], "GRBG"]);
});

Deno.test("a FITS picture may lie in an extension, with its zero written as a float", async () => {
  const picture = fitsUnit(
    { XTENSION: "'IMAGE'", BITPIX: 16, BZERO: "3.2768D4", BSCALE: "1.0" },
    [2, 1],
    bigWords([-32768, 32767]),
  );
  assert.deepEqual(samplesOf(await decodeAll("fits", joined(fitsUnit({ BITPIX: 8 }, []), picture))), [[0, 65535]]);
});

Deno.test("an AVI's rows run upwards, with or without padding, and dropped frames only move the time on", async () => {
  const [padded, bare] = [[1, 2, 3, 0, 4, 5, 6, 0], [1, 2, 3, 4, 5, 6]];
  const frames = await decodeAll("avi", aviFile({ width: 1, height: 2 }, [padded, [], bare]));
  assert.deepEqual(samplesOf(frames), [[6, 5, 4, 3, 2, 1], [6, 5, 4, 3, 2, 1]]);
  assert.deepEqual(frames.map(({ meta }) => meta.time), [0, 0.08]);
});

Deno.test("an AVI goes on past its first RIFF list, and one that is cut off gives its whole frames", async () => {
  const first = aviFile({ width: 4, height: 1, bits: 8, tag: "Y800" }, [[1, 2, 3, 4]]), warnings = [];
  const bytes = joined(first, "RIFF\0\0\0\0AVIXLIST\0\0\0\0movi01db\x04\0\0\0", [5, 6, 7, 8], "01db\x04\0\0\0", [9]);
  assert.deepEqual(samplesOf(await decodeAll("avi", bytes, { warnings })), [[1, 2, 3, 4], [5, 6, 7, 8]]);
  assert.match(warnings.join(), /cut off; its first 2 frames/);
});

Deno.test("an AVI of another codec is left to ffmpeg", async () => {
  const bytes = aviFile({ width: 4, height: 1, tag: "H264" }, [[0]]);
  assert(!codec("avi").matches(bytes));
  await assert.rejects(decodeAll("avi", bytes), UnsupportedError);
});
