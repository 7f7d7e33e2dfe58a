// Small valid files of every kind that the codecs read, for the tests that damage them.
import { concatBytes, latin1Bytes } from "../../lib/core/bytes.ts";
import { aviFile, runLengthBmp, tiffFile } from "./built_files.ts";
import { encodeAll } from "./codecs.ts";
import { drawFrame, movingSquare } from "./frames.ts";

/** Lists of a codec's name and a file's bytes. */
export async function specimens(): Promise<[string, Uint8Array][]> {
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
