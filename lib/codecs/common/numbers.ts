// Between a frame's samples and the numbers that files hold: whole or floating, of any width and byte order.
import { viewOf } from "../../core/bytes.ts";
import type { ReadSettings, WriteSettings } from "../../core/codec.ts";
import { bytesOf, type Frame, SAMPLE_RANGE, type Samples, type SampleType } from "../../core/frame.ts";
import type { Metadata } from "../../core/metadata.ts";
import { packBits, samplesOfDepth, storedBytes, stretchSamples, swapWords, unpackBits } from "./samples.ts";

/** How a file stores a sample. Widths that are no whole bytes are packed high bit first. */
export interface NumberFormat {
  readonly bits: number;
  readonly kind: "unsigned" | "signed" | "float";
  readonly endian: "little" | "big";
}

/** Whether `readNumbers` knows a format. */
export function isKnownFormat({ bits, kind }: NumberFormat): boolean {
  if (kind === "float") return bits === 16 || bits === 32 || bits === 64;
  return Number.isInteger(bits) && bits >= 1 && (bits <= 32 || bits === 64);
}

/** The poorest sample type that holds a format. */
export function sampleTypeOf({ bits, kind }: NumberFormat): SampleType {
  return kind === "float" || bits > 16 ? "f32" : bits > 8 ? "u16" : "u8";
}

/** The numbers for black and white, unless the sample type and the depth tell them. */
export function levelsOfFormat({ bits, kind }: NumberFormat): Metadata["levels"] {
  if (kind === "signed") return { black: -(2 ** (bits - 1)), white: 2 ** (bits - 1) - 1 };
  return kind === "unsigned" && bits > 16 ? { black: 0, white: 2 ** bits - 1 } : undefined;
}

/** The bytes that so many numbers take. */
export function bytesOfNumbers({ bits }: NumberFormat, count: number): number {
  return Math.ceil(count * bits / 8);
}

/** Whether ImageMagick's setting for floating-point samples is given. */
export function asksForFloats({ defines }: ReadSettings | WriteSettings): boolean {
  return defines?.["quantum:format"]?.toLowerCase() === "floating-point";
}

function readFloats(view: DataView, bits: number, little: boolean, into: Samples): void {
  for (let i = 0; i < into.length; i++) {
    const value = bits === 32
      ? view.getFloat32(4 * i, little)
      : bits === 64
      ? view.getFloat64(8 * i, little)
      : view.getFloat16(2 * i, little);
    into[i] = value === value ? value : 0;
  }
}

function readWideIntegers(stored: Uint8Array, { bits, kind, endian }: NumberFormat, into: Samples): void {
  const view = viewOf(stored), little = endian === "little", words = new Uint32Array(into.length);
  if (bits % 8 !== 0 || (bits === 24 && !little)) unpackBits(stored, bits, words);
  else if (bits === 24) {
    for (let i = 0; i < words.length; i++) words[i] = view.getUint16(3 * i + 1, true) << 8 | stored[3 * i];
  } else {
    const size = bits / 8, high = little ? size - 4 : 0;
    for (let i = 0; i < words.length; i++) words[i] = view.getUint32(size * i + high, little);
  }
  const width = Math.min(32, bits), sign = kind === "signed" ? 1 << (width - 1) : 0, scale = 1 / (2 ** width - 1);
  for (let i = 0; i < words.length; i++) into[i] = ((words[i] ^ sign) >>> 0) * scale;
}

/** Fills `into` with unsigned numbers of up to 16 bits, as they are. `stored` may be the bytes of `into`. */
export function readIntegers(stored: Uint8Array, { bits, endian }: NumberFormat, into: Samples): void {
  if (bits % 8 !== 0) return unpackBits(stored, bits, into);
  const bytes = bytesOf(into);
  if (bytes.buffer !== stored.buffer || bytes.byteOffset !== stored.byteOffset) {
    bytes.set(stored.subarray(0, bytes.length));
  }
  if (bits === 16 && endian === "big") swapWords(bytes, 2);
}

/** Fills `into`, of the format's sample type. The lowest whole number is black and the highest white; NaN is black. */
export function readNumbers(stored: Uint8Array, format: NumberFormat, into: Samples): void {
  const { bits, kind } = format;
  if (kind === "float") return readFloats(viewOf(stored), bits, format.endian === "little", into);
  if (bits > 16) return readWideIntegers(stored, format, into);
  readIntegers(stored, format, into);
  if (kind === "signed") { for (let i = 0; i < into.length; i++) into[i] ^= 1 << (bits - 1); }
  stretchSamples(into, bits);
}

/** A frame's samples as floats, or as unsigned numbers of up to 16 or of 32 bits. Each row begins on a byte. */
export function writeNumbers(frame: Frame, { bits, kind, endian }: NumberFormat): Uint8Array {
  if (kind !== "float" && bits <= 16) {
    const samples = samplesOfDepth(frame, bits);
    return bits === 16 ? storedBytes(samples, endian) : packBits(samples, frame.width * frame.channels, bits);
  }
  const { data } = frame, range = SAMPLE_RANGE[frame.type], little = endian === "little";
  const bytes = new Uint8Array(data.length * bits / 8), view = viewOf(bytes);
  for (let i = 0; i < data.length; i++) {
    const value = data[i] / range;
    if (kind !== "float") view.setUint32(4 * i, Math.min(1, Math.max(0, value)) * 0xffffffff + 0.5, little);
    else if (bits === 32) view.setFloat32(4 * i, value, little);
    else if (bits === 64) view.setFloat64(8 * i, value, little);
    else view.setFloat16(2 * i, value, little);
  }
  return bytes;
}

/** What a frame is written as where there is every choice: its own samples, unless the settings give a depth. */
export function numberFormatFor({ type }: Frame, settings: WriteSettings, endian: "little" | "big"): NumberFormat {
  const bits = Math.max(1, Math.round(settings.depth ?? { u8: 8, u16: 16, f32: 32 }[type]));
  if (bits <= 16 && !asksForFloats(settings)) return { bits, kind: "unsigned", endian };
  return { bits: bits === 16 || bits === 64 ? bits : 32, kind: "float", endian };
}
