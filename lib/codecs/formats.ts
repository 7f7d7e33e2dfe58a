// The declarations of the formats that the main job does not need. They share a file because each import slows start-up.
import { hasSignature } from "../core/bytes.ts";
import type { Codec, CodecFunctions } from "../core/codec.ts";
import { lazyCodec, type Loader, reading, writingParts } from "./lazy.ts";

function begins(...signatures: string[]): (head: Uint8Array) => boolean {
  return (head) => signatures.some((signature) => hasSignature(head, signature));
}

const readTiff = reading(() => import("./tiff/decode.ts"));
const writeTiff = (big: boolean): Loader => async (): Promise<CodecFunctions> =>
  (await import("./tiff/encode.ts")).encoderOf(big);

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
];
