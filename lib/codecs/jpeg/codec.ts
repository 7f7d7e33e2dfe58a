import { hasSignature } from "../../core/bytes.ts";
import type { Codec, CodecFunctions } from "../../core/codec.ts";
import { lazyCodec } from "../lazy.ts";

/** A JPEG ends with the first end marker outside its segments. The further pictures of an MPO file are no frames. */
function frameLength(head: Uint8Array): number | "more" | "unknown" {
  for (let at = 2; (at = head.indexOf(0xff, at)) >= 0 && at + 1 < head.length;) {
    const marker = head[at + 1], isSegment = marker >= 0xc0 && marker < 0xff && (marker < 0xd0 || marker > 0xd9);
    if (marker === 0xd9) return at + 2;
    if (marker === 0xe2 && hasSignature(head, "MPF\0", at + 4)) return "unknown";
    at += isSegment ? 2 + (head[at + 2] << 8 | head[at + 3]) : 1;
  }
  return "more";
}

/** JPEG, with the MPO files of stereo cameras. */
export const jpegCodec: Codec = lazyCodec({
  name: "jpeg",
  summary: "JPEG and MPO: baseline and progressive; grey, YCbCr, RGB, CMYK and YCCK",
  suffixes: ["jpg", "jpeg", "jpe", "jfif", "mpo"],
  matches: (head) => head[0] === 0xff && head[1] === 0xd8 && head[2] === 0xff,
  frameLength,
}, {
  probe: (): Promise<CodecFunctions> => import("./probe.ts"),
  open: (): Promise<CodecFunctions> => import("./decode.ts"),
  encode: (): Promise<CodecFunctions> => import("./encode.ts"),
});
