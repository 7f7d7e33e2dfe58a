import { pairKernels } from "../dispatch.ts";
import { BUILT } from "./built.ts";
import * as plain from "./plain.ts";

/** Deflate, LZW and PackBits decoding; `plain.ts` defines each. */
export const compressionKernels: typeof plain = pairKernels(plain, BUILT, {
  inflateSymbols: [2, 5],
  adler32: [],
  decodeLzw: [2, 3, 6],
  decodePackBits: [2, 3],
});
