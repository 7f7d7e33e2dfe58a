import { concatBytes } from "../../core/bytes.ts";
import type { CodecFunctions, WriteSettings } from "../../core/codec.ts";
import { colourChannels, type Frame, type Samples } from "../../core/frame.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { packBits, samplesOfDepth } from "../common/samples.ts";

/** Which of Netpbm's formats to write. */
export type Flavour = "pbm" | "pgm" | "ppm" | "pnm" | "pam";

const TUPLE_TYPES = ["GRAYSCALE", "GRAYSCALE_ALPHA", "RGB", "RGB_ALPHA"];

/** Decimal numbers, in lines that stay under the format's 70 characters. */
function plainText(samples: Samples): string {
  let text = "";
  for (let i = 0; i < samples.length; i += 11) text += samples.subarray(i, i + 11).join(" ") + "\n";
  return text;
}

function encode(flavour: Flavour, original: Frame, { depth, compression }: WriteSettings): Uint8Array {
  const channels = { pbm: 1, pgm: 1, ppm: 3, pnm: colourChannels(original), pam: original.channels } as const;
  const frame = convertFrame(original, { channels: channels[flavour] }), { width, height } = frame;
  const bits = flavour === "pbm" ? 1 : Math.min(16, depth ?? (frame.type === "u8" ? 8 : 16)), maxValue = 2 ** bits - 1;
  const levels = samplesOfDepth(frame, bits), samples = flavour === "pbm" ? levels.map((white) => 1 - white) : levels;
  const plain = compression === "none" && flavour !== "pam";
  const comment = frame.meta.properties?.comment?.split(/\r\n?|\n/).map((line) => `#${line}\n`).join("") ?? "";
  const variant = (flavour === "pbm" ? 1 : frame.channels === 1 ? 2 : 3) + (plain ? 0 : 3);
  const header = flavour === "pam"
    ? `P7\n${comment}WIDTH ${width}\nHEIGHT ${height}\nDEPTH ${frame.channels}\nMAXVAL ${maxValue}\n` +
      `TUPLTYPE ${TUPLE_TYPES[frame.channels - 1]}\nENDHDR\n`
    : `P${variant}\n${comment}${width} ${height}\n${flavour === "pbm" ? "" : `${maxValue}\n`}`;
  if (plain) return new TextEncoder().encode(header + plainText(samples));
  const stored = packBits(samples, width * frame.channels, flavour === "pbm" ? 1 : bits > 8 ? 16 : 8);
  return concatBytes([new TextEncoder().encode(header), stored]);
}

/** The encoder of one flavour. A `compression` of `none` gives the plain, textual variant. */
export function encoderOf(flavour: Flavour): CodecFunctions {
  return { encode: (frame, settings) => encode(flavour, frame, settings) };
}
