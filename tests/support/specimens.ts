// Small valid files of every kind that the codecs read, for the tests that damage them.
import { concatBytes, latin1Bytes } from "../../lib/core/bytes.ts";
import { encodeAll } from "./codecs.ts";
import { drawFrame, movingSquare } from "./frames.ts";

export function littleLongs(...values) {
  return new Uint8Array(Int32Array.from(values).buffer);
}

function riffChunk(name, ...pieces) {
  const body = concatBytes(pieces.map((piece) => typeof piece === "string" ? latin1Bytes(piece) : piece));
  return concatBytes([latin1Bytes(name), littleLongs(body.length), body, new Uint8Array(body.length % 2)]);
}

/** An AVI at 25 frames a second, with a stream of sound before its video. */
export function aviFile({ width, height, bits = 24, tag = "\0\0\0\0" }, frames) {
  const stream = (kind, ...format) =>
    riffChunk(
      "LIST",
      "strl",
      riffChunk("strh", kind, littleLongs(0, 0, 0, 0, 1, 25, 0, 0)),
      riffChunk("strf", ...format),
    );
  const video = stream("vids", littleLongs(40, width, height, bits << 16 | 1), tag, littleLongs(0, 0, 0, 0, 0));
  const data = frames.flatMap((bytes) => [riffChunk("00wb", "odd"), riffChunk("01dc", bytes)]);
  return riffChunk(
    "RIFF",
    "AVI ",
    riffChunk("LIST", "hdrl", stream("auds", "sound"), video),
    riffChunk("LIST", "movi", ...data),
  );
}

/** A BMP of run lengths with a palette of black, red and blue. */
export function runLengthBmp({ width, height, bits }, runs) {
  const info = littleLongs(40, width, height, bits << 16 | 1, bits === 8 ? 1 : 2, 0, 0, 0, 3, 0, 0, 0xff0000, 0xff);
  return concatBytes([latin1Bytes("BM"), littleLongs(0, 0, 14 + info.length), info, runs]);
}

/** A little-endian TIFF whose data begins at offset 8. Each tag has one value; `next` links the page to itself. */
export function tiffFile(tags, data, { loops = false } = {}) {
  const start = 8 + data.length,
    entries = Object.entries(tags).map(([tag, value]) => littleLongs(4 << 16 | tag, 1, value));
  return concatBytes([
    latin1Bytes("II*\0"),
    littleLongs(start),
    data,
    [entries.length, 0],
    ...entries,
    littleLongs(loops ? start : 0),
  ]);
}

/** Lists of a codec's name and a file's bytes. */
export async function specimens() {
  const meta = {
    icc: new Uint8Array(40),
    resolution: { x: 72, y: 72, unit: "inch" },
    orientation: 3,
    properties: { comment: "a" },
  };
  const clip = (shape) => movingSquare({ width: 19, height: 13, ...shape }, 2).map((frame) => ({ ...frame, meta }));
  const [rgb, rgba, deep, floats] = [{}, { channels: 4 }, { type: "u16", channels: 1 }, { type: "f32" }].map(clip);
  const few = drawFrame({ width: 19, height: 13, channels: 4 }, (x, y, c) => (x >> 2 ^ y >> 1 ^ c) % 2);
  const written = [
    ["jpeg", rgb[0]],
    ["jpeg", rgb[0], { interlace: true }],
    ["png", rgba[0]],
    ["png", few, { interlace: true }],
    ["apng", deep],
    ...["none", "lzw", "zip", "rle", "jpeg"].map((compression) => ["tiff", rgb, { compression }]),
    ["tiff64", floats, { compression: "zip", endian: "big" }],
    ["gif", [rgb[0], few, rgba[1]], { interlace: true }],
    ["bmp", rgba[0]],
    ["bmp", deep[0], { depth: 1 }],
    ["tga", few, { compression: "rle" }],
    ["tga", rgb[0]],
    ["pam", rgba],
    ["pgm", deep, { compression: "none" }],
    ["pbm", deep],
    ["pfm", floats],
    ["miff", deep],
    ["fits", deep],
    ["fits", floats[0]],
    ["ser", deep],
  ];
  const miff = (fields, ...data) =>
    concatBytes([latin1Bytes(`id=ImageMagick columns=3 rows=2 ${fields}\n:\x1a`), ...data]);
  const tiled = { 256: 20, 257: 20, 258: 8, 259: 32773, 262: 1, 322: 32, 323: 32, 324: 8, 325: 16 };
  return [
    ...await Promise.all(written.map(async ([format, ...rest]) => [format, await encodeAll(format, ...rest)])),
    ["tiff", tiffFile(tiled, Array(8).fill([129, 7]).flat())],
    ["bmp", runLengthBmp({ width: 5, height: 3, bits: 4 }, [5, 0x12, 0, 0, 0, 2, 1, 1, 0, 3, 0x12, 0x10, 0, 1])],
    ["miff", miff("class=PseudoClass colors=2 matte=True compression=RLE", [0, 0, 0, 9, 9, 9, 1, 0, 3, 0, 255, 1])],
    ["miff", miff("colorspace=Gray compression=Zip", [0, 0, 0, 13, 120, 1, 1, 6, 0, 249, 255, 1, 2, 3, 4, 5, 6])],
    ["avi", aviFile({ width: 4, height: 2 }, [new Uint8Array(24), new Uint8Array(24)])],
    ["avi", aviFile({ width: 4, height: 2, tag: "I420" }, [new Uint8Array(12)])],
    ["avi", aviFile({ width: 4, height: 2, tag: "YUY2" }, [new Uint8Array(16)])],
    ["avi", aviFile({ width: 19, height: 13, tag: "MJPG" }, [await encodeAll("jpeg", rgb[0])])],
  ];
}
