import { concatBytes, swapBytes } from "../../core/bytes.ts";
import type { CodecFunctions, WriteSettings } from "../../core/codec.ts";
import { bytesOf, colourChannels, createSamples, type Frame, SAMPLE_RANGE, type Samples } from "../../core/frame.ts";
import { convertFrame } from "../../core/pixel_format.ts";

/** Which of Netpbm's formats to write. */
export type Flavour = "pbm" | "pgm" | "ppm" | "pnm" | "pam";

const TUPLE_TYPES = ["GRAYSCALE", "GRAYSCALE_ALPHA", "RGB", "RGB_ALPHA"];

/** The frame's samples from 0 to `maxValue`. */
function scaledSamples(frame: Frame, maxValue: number): Samples {
  const type = maxValue > 255 ? "u16" : "u8";
  if (maxValue === SAMPLE_RANGE[type]) return convertFrame(frame, { type }).data;
  const scaled = createSamples(type, frame.data.length), scale = maxValue / SAMPLE_RANGE[frame.type];
  for (let i = 0; i < scaled.length; i++) scaled[i] = Math.min(maxValue, Math.max(0, frame.data[i] * scale + 0.5));
  return scaled;
}

/** Eight pixels a byte, with 1 for black. */
function packBits(samples: Samples, { width, height }: Frame): Uint8Array {
  const stride = Math.ceil(width / 8), packed = new Uint8Array(stride * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) if (!samples[y * width + x]) packed[y * stride + (x >> 3)] |= 128 >> (x & 7);
  }
  return packed;
}

/** Decimal numbers, in lines that stay under the format's 70 characters. */
function plainText(samples: Samples): string {
  let text = "";
  for (let i = 0; i < samples.length; i += 11) text += samples.subarray(i, i + 11).join(" ") + "\n";
  return text;
}

function encode(flavour: Flavour, original: Frame, { depth, compression }: WriteSettings): Uint8Array {
  const channels = { pbm: 1, pgm: 1, ppm: 3, pnm: colourChannels(original), pam: original.channels } as const;
  const frame = convertFrame(original, { channels: channels[flavour] }), { width, height } = frame;
  const maxValue = flavour === "pbm" ? 1 : 2 ** Math.min(16, depth ?? (frame.type === "u8" ? 8 : 16)) - 1;
  const samples = scaledSamples(frame, maxValue), plain = compression === "none" && flavour !== "pam";
  const comment = frame.meta.properties?.comment?.split(/\r\n?|\n/).map((line) => `#${line}\n`).join("") ?? "";
  const variant = (flavour === "pbm" ? 1 : frame.channels === 1 ? 2 : 3) + (plain ? 0 : 3);
  const header = flavour === "pam"
    ? `P7\n${comment}WIDTH ${width}\nHEIGHT ${height}\nDEPTH ${frame.channels}\nMAXVAL ${maxValue}\n` +
      `TUPLTYPE ${TUPLE_TYPES[frame.channels - 1]}\nENDHDR\n`
    : `P${variant}\n${comment}${width} ${height}\n${flavour === "pbm" ? "" : `${maxValue}\n`}`;
  const encoder = new TextEncoder(), head = encoder.encode(header);
  if (plain) return encoder.encode(header + plainText(flavour === "pbm" ? samples.map((white) => 1 - white) : samples));
  const file = concatBytes([head, flavour === "pbm" ? packBits(samples, frame) : bytesOf(samples)]);
  if (maxValue > 255) swapBytes(file.subarray(head.length), 2);
  return file;
}

/** The encoder of one flavour. A `compression` of `none` gives the plain, textual variant. */
export function encoderOf(flavour: Flavour): CodecFunctions {
  return { encode: (frame, settings) => encode(flavour, frame, settings) };
}
