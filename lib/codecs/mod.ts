// The built-in formats. Each folder's `codec.ts` is small; the code that does the work is imported on first use.
import type { Codec } from "../core/codec.ts";
import { otherCodecs } from "./formats.ts";
import { jpegCodec } from "./jpeg/codec.ts";
import { pngCodecs } from "./png/codec.ts";
import { pnmCodecs } from "./pnm/codec.ts";

/** Every built-in codec. Where two match a file, the earlier one reads it. */
export const BUILT_IN_CODECS: readonly Codec[] = [
  jpegCodec,
  ...pngCodecs,
  ...pnmCodecs,
  ...otherCodecs,
];
