// Drives the built-in codecs directly, on this thread.
import assert from "node:assert/strict";
import { BUILT_IN_CODECS } from "../../lib/codecs/mod.ts";
import { concatBytes, memorySource } from "../../lib/core/bytes.ts";
import { createFrame } from "../../lib/core/frame.ts";
import { DEFAULT_LIMITS } from "../../lib/core/limits.ts";
import { convertFrame } from "../../lib/core/pixel_format.ts";
import { succeed } from "./programs.ts";

export function codec(name) {
  return BUILT_IN_CODECS.find((codec) => codec.name === name);
}

/** Every frame of a file, read `band` rows at a time. Each must have the header that probing promised. */
export async function decodeAll(format, bytes, { band = 7, warnings = [], ...settings } = {}) {
  const source = memorySource(bytes), frames = [];
  const context = { limits: DEFAULT_LIMITS, warn: (text) => warnings.push(text), ...settings };
  for (const { header, locator } of await codec(format).probe(source, context)) {
    const reader = await codec(format).open(source, structuredClone(locator), context);
    try {
      // FITS finds its levels in the samples, which probing does not read.
      const { levels } = reader.header.meta, found = format === "fits" && levels;
      assert.deepEqual(reader.header, found ? { ...header, meta: { ...header.meta, levels } } : header);
      const frame = createFrame(header, header.meta), row = frame.width * frame.channels;
      for (let y = 0; y < frame.height; y += band) {
        const rows = Math.min(band, frame.height - y);
        await reader.read(frame.data.subarray(y * row, (y + rows) * row), rows);
      }
      frames.push(frame);
    } finally {
      reader.close?.();
    }
  }
  return frames;
}

/** One file of one frame or a list of them, written as to a pipe. */
export async function encodeAll(format, frames, settings = {}) {
  const { encode, encodeSequence } = codec(format), list = [frames].flat(), pieces = [];
  if (encodeSequence && (list.length > 1 || !encode)) {
    await encodeSequence(ReadableStream.from(list), { write: (bytes) => void pieces.push(bytes) }, settings);
  } else for (const frame of list) pieces.push(await encode(frame, settings));
  return concatBytes(pieces);
}

/** The pixels of frames as 16-bit RGBA, one after the other. */
export function rgba16(frames) {
  const parts = [frames].flat().map((frame) => convertFrame(frame, { channels: 4, type: "u16" }).data);
  return new Uint16Array(
    concatBytes(parts.map((part) => new Uint8Array(part.buffer, part.byteOffset, part.byteLength))).buffer,
  );
}

/** What ImageMagick makes of some arguments, as 16-bit RGBA with no change of colour space. */
export async function magickRgba16(args, input) {
  const raw = ["-set", "colorspace", "sRGB", "-depth", "16", "-endian", "LSB", "rgba:-"];
  return new Uint16Array((await succeed("convert", ["-quiet", ...args, ...raw], { input })).stdout.slice().buffer);
}

/** The largest difference between two lists of RGBA samples. With `visible`, colours under no alpha do not count. */
export function largestDifference(a, b, visible = false) {
  assert.equal(a.length, b.length, "the numbers of samples differ");
  let largest = 0;
  for (let i = 0; i < a.length; i++) {
    if (!visible || i % 4 === 3 || a[i | 3] > 0) largest = Math.max(largest, Math.abs(a[i] - b[i]));
  }
  return largest;
}
