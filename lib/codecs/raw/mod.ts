import { cutOff } from "../../core/bytes.ts";
import type { ByteSource, CodecFunctions, Picture, ReadContext, RowReader, WriteSettings } from "../../core/codec.ts";
import { UsageError } from "../../core/errors.ts";
import type { Frame, Header } from "../../core/frame.ts";
import { checkFrameCount } from "../../core/limits.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import {
  asksForFloats,
  isKnownFormat,
  type NumberFormat,
  numberFormatFor,
  readNumbers,
  sampleTypeOf,
  writeNumbers,
} from "../common/numbers.ts";
import { rasterRows } from "../common/raster.ts";
import { swapRedAndBlue } from "../common/samples.ts";
import { RAW_CHANNELS, rawFrameLength, type RawLayout } from "./layouts.ts";

interface Samples {
  readonly header: Header;
  readonly format: NumberFormat;
  readonly length: number;
}

/** With no depth given, samples have 16 bits as in ImageMagick, unless only 8 fit the file's size. */
function describe(layout: RawLayout, source: ByteSource, context: ReadContext): Samples {
  const { size, endian = "little" } = context;
  if (!size) throw new UsageError(`${layout} samples have no header; give their size with -size, as in -size 640x480`);
  const lengthAt = (depth: number): number => rawFrameLength(layout, { ...context, depth, offset: 0 }) as number;
  const bits = context.depth ??
    (asksForFloats(context) ? 32 : (source.size - (context.offset ?? 0)) % lengthAt(16) === 0 ? 16 : 8);
  const signed = context.defines?.["quantum:format"]?.toLowerCase() === "signed";
  const format = { bits, kind: asksForFloats(context) ? "float" : signed ? "signed" : "unsigned", endian } as const;
  if (!isKnownFormat(format)) throw new UsageError(`there are no ${format.kind} samples of ${bits} bits`);
  const { width, height } = size, meta = bits === 8 || bits === 16 ? {} : { depth: bits };
  const header = { width, height, channels: RAW_CHANNELS[layout], type: sampleTypeOf(format), meta };
  return { header, format, length: lengthAt(bits) };
}

function probe(layout: RawLayout, source: ByteSource, context: ReadContext): Picture[] {
  const { header, length } = describe(layout, source, context), { offset = 0 } = context;
  const count = Math.floor((source.size - offset) / length), spare = (source.size - offset) % length;
  if (count <= 0) throw cutOff();
  checkFrameCount(count, context.limits);
  if (spare) context.warn(`${spare} bytes are left over; are the size and depth right?`);
  return Array.from({ length: count }, (_, i) => ({ header, streams: true, locator: offset + i * length }));
}

function open(layout: RawLayout, source: ByteSource, offset: number, context: ReadContext): RowReader {
  const { header, format, length } = describe(layout, source, context);
  return rasterRows(source, { offset, stride: length / header.height }, header, (stored, row) => {
    readNumbers(stored, format, row);
    if (layout.startsWith("bgr")) swapRedAndBlue(row, header.channels);
  });
}

function encode(layout: RawLayout, given: Frame, settings: WriteSettings): Uint8Array {
  let frame = convertFrame(given, { channels: RAW_CHANNELS[layout] });
  if (layout.startsWith("bgr")) swapRedAndBlue((frame = { ...frame, data: frame.data.slice() }).data, frame.channels);
  // Nothing tells a reader that samples are floats, so they are only when that is asked for.
  const depth = settings.depth ?? (asksForFloats(settings) ? 32 : frame.type === "u8" ? 8 : 16);
  const format = numberFormatFor(frame, { ...settings, depth }, settings.endian ?? "little");
  const whole = format.kind === "float" && !asksForFloats(settings);
  return writeNumbers(frame, whole ? { ...format, kind: "unsigned", bits: 32 } : format).slice();
}

/** Reads and writes one layout. The locator is a frame's offset. */
export function functionsOf(layout: RawLayout): CodecFunctions {
  return {
    probe: (source, context) => probe(layout, source, context),
    open: (source, locator, context) => open(layout, source, (locator ?? 0) as number, context),
    encode: (frame, settings) => encode(layout, frame, settings),
  };
}
