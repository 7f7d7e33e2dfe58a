// The declarations of the formats that the main job does not need. They share a file because each import slows start-up.
import { hasSignature } from "../core/bytes.ts";
import type { Codec, CodecFunctions } from "../core/codec.ts";
import { beginsOwnAvi } from "./avi/tags.ts";
import { lazyCodec, type Loader, reading, writingParts } from "./lazy.ts";
import { RAW_CHANNELS, rawFrameLength, type RawLayout } from "./raw/layouts.ts";

function begins(...signatures: string[]): (head: Uint8Array) => boolean {
  return (head) => signatures.some((signature) => hasSignature(head, signature));
}

const readTiff = reading(() => import("./tiff/decode.ts"));
const writeTiff = (big: boolean): Loader => async (): Promise<CodecFunctions> =>
  (await import("./tiff/encode.ts")).encoderOf(big);

const readBmp = reading(() => import("./bmp/decode.ts"));
const writeBmp = (modern: boolean): Loader => async (): Promise<CodecFunctions> =>
  (await import("./bmp/encode.ts")).encoderOf(modern);
const pfm = (): Promise<CodecFunctions> => import("./pfm/mod.ts");

function rawCodec(name: RawLayout): Codec {
  const load = async (): Promise<CodecFunctions> => (await import("./raw/mod.ts")).functionsOf(name);
  return lazyCodec({
    name,
    summary: `Raw ${name} samples, whose size and depth must be given`,
    suffixes: [name],
    concatenates: true,
    frameLength: (_head, context) => rawFrameLength(name, context),
  }, { ...reading(load), encode: load });
}

/** In the order in which they are tried on a file. */
export const otherCodecs: readonly Codec[] = [
  lazyCodec({
    name: "tiff",
    summary: "TIFF and BigTIFF: 1 to 32 bits and float, strips, tiles, pages",
    suffixes: ["tif", "tiff"],
    matches: begins("II*\0", "MM\0*", "II+\0", "MM\0+"),
  }, { ...readTiff, ...writingParts(writeTiff(false)) }),
  lazyCodec(
    { name: "tiff64", summary: "TIFF, written as BigTIFF", suffixes: ["tiff64", "btf"] },
    { ...readTiff, ...writingParts(writeTiff(true)) },
  ),
  lazyCodec({
    name: "ser",
    summary: "SER capture: mono, mosaic or RGB, 8 to 16 bits",
    suffixes: ["ser"],
    matches: begins("LUCAM-RE"),
  }, {
    ...reading(() => import("./ser/decode.ts")),
    ...writingParts(async () => (await import("./ser/encode.ts")).encoder),
  }),
  lazyCodec({
    name: "fits",
    summary: "FITS: whole numbers and floats, colour, mosaics, cubes",
    suffixes: ["fits", "fit", "fts"],
    matches: begins("SIMPLE  "),
  }, {
    ...reading(() => import("./fits/decode.ts")),
    ...writingParts(async () => (await import("./fits/encode.ts")).encoder),
  }),
  lazyCodec({
    name: "gif",
    summary: "GIF: stills and animations",
    suffixes: ["gif"],
    matches: begins("GIF87a", "GIF89a"),
  }, {
    ...reading(() => import("./gif/decode.ts")),
    ...writingParts(async () => (await import("./gif/encode.ts")).encoder),
  }),
  lazyCodec({
    name: "bmp",
    summary: "Windows bitmap: palettes, run lengths, bit fields, alpha",
    suffixes: ["bmp"],
    matches: (head) => hasSignature(head, "BM") && hasSignature(head, "\0\0\0", 15),
  }, { ...readBmp, encode: writeBmp(true) }),
  lazyCodec(
    { name: "bmp3", summary: "Windows bitmap, written without alpha or profile", suffixes: ["bmp3"] },
    { ...readBmp, encode: writeBmp(false) },
  ),
  lazyCodec({ name: "tga", summary: "Truevision TGA", suffixes: ["tga", "icb", "vda", "vst"] }, {
    ...reading(() => import("./tga/decode.ts")),
    encode: (): Promise<CodecFunctions> => import("./tga/encode.ts"),
  }),
  lazyCodec({
    name: "pfm",
    summary: "Portable float map",
    suffixes: ["pfm"],
    concatenates: true,
    matches: begins("PF\n", "Pf\n", "PF\r", "Pf\r", "PF ", "Pf "),
  }, { ...reading(pfm), encode: pfm }),
  lazyCodec({
    name: "miff",
    summary: "ImageMagick's own format, which keeps metadata in a pipe",
    suffixes: ["miff"],
    concatenates: true,
    matches: begins("id=ImageMagick"),
  }, {
    ...reading(() => import("./miff/decode.ts")),
    encode: (): Promise<CodecFunctions> => import("./miff/encode.ts"),
  }),
  lazyCodec(
    {
      name: "avi",
      summary: "AVI video; built in if uncompressed or Motion JPEG",
      suffixes: ["avi"],
      matches: beginsOwnAvi,
    },
    reading(() => import("./avi/decode.ts")),
  ),
  ...(Object.keys(RAW_CHANNELS) as RawLayout[]).map(rawCodec),
];
