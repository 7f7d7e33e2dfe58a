import { hasSignature, viewOf } from "../../core/bytes.ts";
import type { Codec, CodecFunctions } from "../../core/codec.ts";
import { lazyCodec, reading, writingParts } from "../lazy.ts";
import { SIGNATURE } from "./signature.ts";

const decode = (): Promise<CodecFunctions> => import("./decode.ts");
const animate = async (): Promise<CodecFunctions> => (await import("./encode_animation.ts")).encoder;
const readPng = reading(decode);

/** A PNG ends with its IEND chunk. */
function frameLength(head: Uint8Array): number | "more" {
  for (let at = SIGNATURE.length; at + 12 <= head.length; at += 12 + viewOf(head).getUint32(at)) {
    if (hasSignature(head, "IEND", at + 4)) return at + 12;
  }
  return "more";
}

function fixedLayout(name: string, layout: string, colourType: number, depth: number): Codec {
  const defines = { "png:color-type": `${colourType}`, "png:bit-depth": `${depth}` };
  const encode = async (): Promise<CodecFunctions> => {
    const png = await import("./encode.ts");
    return { encode: (frame, given) => png.encode(frame, { ...given, defines: { ...given.defines, ...defines } }) };
  };
  return lazyCodec({ name, summary: `PNG, written as ${layout}`, suffixes: [name] }, { ...readPng, encode });
}

/** PNG, animated PNG, and ImageMagick's names for PNG of a fixed layout. */
export const pngCodecs: readonly Codec[] = [
  lazyCodec({
    name: "png",
    summary: "Portable Network Graphics: 1 to 16 bits, palettes, alpha",
    suffixes: ["png"],
    matches: (head) => hasSignature(head, SIGNATURE),
    frameLength,
  }, { ...readPng, encode: (): Promise<CodecFunctions> => import("./encode.ts") }),
  lazyCodec({ name: "apng", summary: "Animated PNG", suffixes: ["apng"] }, { ...readPng, ...writingParts(animate) }),
  fixedLayout("png8", "a palette", 3, 8),
  fixedLayout("png24", "8-bit RGB", 2, 8),
  fixedLayout("png32", "8-bit RGB and alpha", 6, 8),
  fixedLayout("png48", "16-bit RGB", 2, 16),
  fixedLayout("png64", "16-bit RGB and alpha", 6, 16),
];
