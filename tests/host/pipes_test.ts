// Files that follow each other on a pipe, as ffmpeg's image2pipe sends them.
import assert from "node:assert/strict";
import { joined } from "../support/built_files.ts";
import { decodeAll, encodeAll } from "../support/codecs.ts";
import { noiseFrame } from "../support/frames.ts";
import { framesOf } from "../support/inputs.ts";

function streamOf(bytes, size) {
  const count = Math.ceil(bytes.length / size);
  return ReadableStream.from(Array.from({ length: count }, (_, i) => bytes.subarray(i * size, (i + 1) * size)));
}

const samplesOf = (frames) => frames.map(({ data }) => data);

for (const [format, settings] of [["png"], ["jpeg"], ["jpeg", { interlace: true }], ["ppm"], ["miff"]]) {
  Deno.test(`every ${format} on a stream is a frame, however the bytes arrive ${JSON.stringify(settings ?? "")}`, async () => {
    // The profile holds what looks like the end of a JPEG, as a thumbnail would.
    const meta = { icc: Uint8Array.of(0xff, 0xd9, 0xff, 0xd8, 0xff) };
    const files = await Promise.all(
      [1, 2, 3].map((seed) => encodeAll(format, { ...noiseFrame({ width: 9, height: 7 }, seed), meta }, settings)),
    );
    const expected = (await Promise.all(files.map((file) => decodeAll(format, file)))).flat();
    for (const size of [1, 100, 1e5]) {
      assert.deepEqual(samplesOf(await framesOf(streamOf(joined(...files), size))), samplesOf(expected));
    }
  });
}

Deno.test("large frames on a stream are all read, also the last", async () => {
  const frames = [1, 2].map((seed) => noiseFrame({ width: 800, height: 500 }, seed)).concat(
    noiseFrame({ width: 2, height: 2 }),
  );
  const read = await framesOf(streamOf(await encodeAll("png", frames, { compression: "none" }), 65536));
  assert.deepEqual(samplesOf(read), samplesOf(frames));
});

Deno.test("what trails a JPEG on a stream is no frame, nor is an MPO's second view; one cut off is an error", async () => {
  const jpeg = await encodeAll("jpeg", noiseFrame({ width: 9, height: 7 }));
  const mpo = joined(jpeg.subarray(0, 2), [0xff, 0xe2, 0, 6], "MPF\0", jpeg.subarray(2), jpeg);
  for (const bytes of [joined(jpeg, "\0\0\0\x18ftypmp42"), mpo]) {
    assert.equal((await framesOf(streamOf(bytes, 50))).length, 1);
  }
  await assert.rejects(framesOf(streamOf(joined(jpeg, jpeg.subarray(0, -40)), 50)), /cut off/);
});
