import type { Codec, CodecFunctions, ReadContext } from "../../core/codec.ts";
import { checkSize } from "../../core/limits.ts";
import { lazyCodec } from "../lazy.ts";
import { isSpace, parseHeader, rowBytes, startsPnm } from "./header.ts";
import type { Flavour } from "./encode.ts";

function frameLength(head: Uint8Array, { limits }: ReadContext): number | "more" | "unknown" {
  const start = head.findIndex((byte) => !isSpace(byte)),
    header = start < 0 ? undefined : parseHeader(head.subarray(start));
  if (!header) return "more";
  checkSize(header.width, header.height, limits);
  return header.variant <= 3 ? "unknown" : start + header.length + rowBytes(header) * header.height;
}

const decode = (): Promise<CodecFunctions> => import("./decode.ts");

function flavour(name: Flavour, summary: string, variants: string): Codec {
  const matches = (head: Uint8Array): boolean => startsPnm(head) && variants.includes(String.fromCharCode(head[1]));
  const encode = async (): Promise<CodecFunctions> => (await import("./encode.ts")).encoderOf(name);
  return lazyCodec({ name, summary, suffixes: [name], concatenates: true, matches, frameLength }, {
    probe: decode,
    open: decode,
    encode,
  });
}

/** Netpbm's formats. Each reads all of them, and a file may hold any number of frames. */
export const pnmCodecs: readonly Codec[] = [
  flavour("ppm", "Portable pixmap: RGB", "36"),
  flavour("pgm", "Portable greymap", "25"),
  flavour("pbm", "Portable bitmap: black and white", "14"),
  flavour("pam", "Portable arbitrary map: grey or RGB, with alpha", "7"),
  flavour("pnm", "PGM or PPM, whichever fits the frame", ""),
];
