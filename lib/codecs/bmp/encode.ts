import { latin1Bytes, viewOf } from "../../core/bytes.ts";
import type { CodecFunctions, WriteSettings } from "../../core/codec.ts";
import { UsageError } from "../../core/errors.ts";
import { type Frame, hasAlpha } from "../../core/frame.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { packBits, PIXELS_PER_METRE, samplesOfDepth, swapRedAndBlue } from "../common/samples.ts";
import { BIT_FIELDS, EMBEDDED, FILE_HEADER, INFO_HEADER, PLAIN, strideOf, V5_HEADER } from "./header.ts";

const MASKS = [0xff0000, 0xff00, 0xff, 0xff000000], PERCEPTUAL = 4;

function encode(given: Frame, { depth }: WriteSettings, modern: boolean): Uint8Array {
  const channels = modern && hasAlpha(given) ? 4 : given.channels < 3 ? 1 : 3,
    frame = convertFrame(given, { channels });
  const { width, height, meta: { resolution } } = frame, icc = modern ? frame.meta.icc : undefined;
  const sampleBits = channels === 1 && depth === 1 ? 1 : 8, bits = channels * sampleBits;
  const info = icc || channels === 4 ? V5_HEADER : INFO_HEADER, greys = channels === 1 ? 1 << bits : 0;
  const start = FILE_HEADER + info + 4 * greys, stride = strideOf({ width, bits }), end = start + stride * height;
  if (end >= 2 ** 32) throw new UsageError(`${width}x${height} is too large for BMP; write TIFF or PNG`);
  const file = new Uint8Array(end + (icc?.length ?? 0));
  const put = (at: number, ...longs: number[]): void =>
    longs.forEach((long, i) => viewOf(file).setUint32(at + 4 * i, Math.round(long), true));

  const scale = resolution && resolution.unit !== "none" ? PIXELS_PER_METRE[resolution.unit] : 0;
  file.set(latin1Bytes("BM"));
  put(2, file.length, 0, start);
  put(FILE_HEADER, info, width, height, bits << 16 | 1, channels === 4 ? BIT_FIELDS : PLAIN, stride * height);
  put(FILE_HEADER + 24, (resolution?.x ?? 0) * scale, (resolution?.y ?? 0) * scale, greys);
  if (info === V5_HEADER) {
    if (channels === 4) put(FILE_HEADER + INFO_HEADER, ...MASKS);
    file.set(latin1Bytes(icc ? EMBEDDED : "BGRs"), FILE_HEADER + 56);
    put(FILE_HEADER + 108, PERCEPTUAL, icc ? end - FILE_HEADER : 0, icc?.length ?? 0);
  }
  put(FILE_HEADER + info, ...Array.from({ length: greys }, (_, i) => i * 255 / (greys - 1) * 0x010101));

  const packed = packBits(samplesOfDepth(frame, sampleBits), width * channels, sampleBits),
    length = packed.length / height;
  for (let y = 0, to = end - stride; y < height; y++, to -= stride) {
    file.set(packed.subarray(y * length, (y + 1) * length), to);
    if (channels > 1) swapRedAndBlue(file.subarray(to, to + length), channels);
  }
  file.set(icc ?? [], end);
  return file;
}

/** Writes BMP. Only a `modern` file may have the long header, which alpha and a profile need. */
export function encoderOf(modern: boolean): CodecFunctions {
  return { encode: (frame, settings) => encode(frame, settings, modern) };
}
