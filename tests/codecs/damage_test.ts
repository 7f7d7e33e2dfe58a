// A damaged file gives a picture or an error of ours: never a hang, a trap or a RangeError.
import assert from "node:assert/strict";
import { crc32 } from "node:zlib";
import { viewOf } from "../../lib/core/bytes.ts";
import { MareyError } from "../../lib/core/errors.ts";
import { DEFAULT_LIMITS } from "../../lib/core/limits.ts";
import { decodeAll } from "../support/codecs.ts";
import { fc } from "../support/frames.ts";
import { specimens } from "../support/specimens.ts";

/** Set MAREY_DAMAGE_RUNS for a longer search. */
const RUNS = Number(Deno.env.get("MAREY_DAMAGE_RUNS") ?? 120);
const limits = { ...DEFAULT_LIMITS, pixels: 1e6 };

/** Without right checksums, no change would get past a PNG's chunk reader. */
function mendChecksums(bytes) {
  for (
    let at = 8, end;
    at + 12 <= bytes.length && (end = at + 8 + viewOf(bytes).getUint32(at)) + 4 <= bytes.length;
    at = end + 4
  ) {
    viewOf(bytes).setUint32(end, crc32(bytes.subarray(at + 4, end)));
  }
}

/** Headers lie at the start, or in a TIFF at the end, so most changes go there. */
function changes(length) {
  const near = Math.min(length - 1, 200),
    place = fc.oneof(fc.nat(near), fc.nat(near).map((at) => length - 1 - at), fc.nat(length - 1));
  const byte = fc.oneof(fc.constantFrom(0, 1, 2, 8, 0x2d, 0x39, 0x7f, 0x80, 0xff), fc.nat(255));
  return fc.array(fc.tuple(fc.noBias(place), byte), { minLength: 1, maxLength: 4 });
}

async function survives(format, bytes) {
  try {
    for (const { data, width, height, channels } of await decodeAll(format, bytes, { limits })) {
      assert.equal(data.length, width * height * channels);
    }
  } catch (error) {
    if (!(error instanceof MareyError)) throw error;
  }
}

for (const [format, list] of Object.entries(Object.groupBy(await specimens(), ([format]) => format))) {
  Deno.test(`${format}: a file with changed bytes gives a picture or a typed error`, async () => {
    for (const [, sound] of list) {
      assert((await decodeAll(format, sound)).length > 0);
      const property = fc.asyncProperty(changes(sound.length), (changed) => {
        const bytes = sound.slice();
        for (const [place, byte] of changed) bytes[place] = byte;
        if (format.endsWith("png")) mendChecksums(bytes);
        return survives(format, bytes);
      });
      await fc.assert(property, { seed: 1, numRuns: RUNS, includeErrorInReport: true });
    }
  });

  Deno.test(`${format}: a file that is cut off gives a typed error, or frames as they were`, async () => {
    for (const [, sound] of list) {
      const whole = await decodeAll(format, sound);
      for (let length = 0; length < sound.length; length += 1 + Math.floor(length * 12 / RUNS)) {
        const frames = await decodeAll(format, sound.subarray(0, length)).catch((error) => {
          assert(error instanceof MareyError, `${length} bytes: ${error.stack}`);
          return [];
        });
        frames.forEach(({ data }, i) => assert.deepEqual(data, whole[i].data, `${length} of ${sound.length} bytes`));
      }
    }
  });
}
