import type { Codec, CodecFunctions } from "../../core/codec.ts";
import { lazyCodec } from "../lazy.ts";

/** JPEG, with the MPO files of stereo cameras. */
export const jpegCodec: Codec = lazyCodec({
  name: "jpeg",
  summary: "JPEG and MPO: baseline and progressive; grey, YCbCr, RGB, CMYK and YCCK",
  suffixes: ["jpg", "jpeg", "jpe", "jfif", "mpo"],
  matches: (head) => head[0] === 0xff && head[1] === 0xd8 && head[2] === 0xff,
}, {
  probe: (): Promise<CodecFunctions> => import("./probe.ts"),
  open: (): Promise<CodecFunctions> => import("./decode.ts"),
  encode: (): Promise<CodecFunctions> => import("./encode.ts"),
});
