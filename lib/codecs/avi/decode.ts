import { partOf, readUpTo } from "../../core/bytes.ts";
import type { ByteSource, Picture, ReadContext, RowReader } from "../../core/codec.ts";
import { FormatError, UnsupportedError } from "../../core/errors.ts";
import { type Header, type Shape, shapeOf } from "../../core/frame.ts";
import { checkSize } from "../../core/limits.ts";
import { PLAIN, strideOf } from "../bmp/header.ts";
import { bitmapPixels } from "../bmp/pixels.ts";
import { readIntegers } from "../common/numbers.ts";
import { rasterRows } from "../common/raster.ts";
import { BT601, BT709, isHighDefinition, pairedRows, planarBytes, planarRows } from "../common/yuv.ts";
import { type FrameChunk, readFrames, readStream, type VideoStream } from "./chunks.ts";
import { storageOf } from "./tags.ts";

interface Locator {
  readonly header: Header;
  readonly stream: VideoStream;
  readonly chunk: FrameChunk;
}

function unsupported({ tag }: VideoStream): UnsupportedError {
  return new UnsupportedError(`AVI of ${tag ? `the codec ${tag}` : "such bitmaps"} is not supported`);
}

/** Rows are padded to four bytes by the rules, but not by every program. */
function rasterStride({ width, height }: Shape, bits: number, length: number): number {
  const padded = strideOf({ width, bits });
  return padded * height <= length ? padded : Math.ceil(width * bits / 8);
}

function uncompressedRows(bytes: ByteSource, stream: VideoStream): RowReader {
  const { tag, bitmap } = stream, { width, height, bits, bottomUp } = bitmap, storage = storageOf(tag);
  if (width * height > 8 * bytes.size) throw new FormatError("a frame is cut off");
  const video = { width, height, shares: isHighDefinition({ width, height }) ? BT709 : BT601, fullRange: false };
  if (storage === "pairs") return pairedRows(bytes, video, tag === "UYVY" ? "chroma" : "luma");
  if (storage === "planes") {
    if (bytes.size < planarBytes(video)) throw new FormatError("a frame is cut off");
    return planarRows(bytes, { ...video, redFirst: tag === "YV12" });
  }
  if (storage === "grey") {
    const format = { bits: tag === "Y16 " ? 16 : 8, kind: "unsigned", endian: "little" } as const;
    const header = { width, height, channels: 1, type: format.bits > 8 ? "u16" : "u8", meta: {} } as const;
    const raster = { offset: 0, stride: rasterStride(header, format.bits, bytes.size) };
    return rasterRows(bytes, raster, header, (stored, row) => readIntegers(stored, format, row));
  }
  if ((!tag && bitmap.method !== PLAIN) || ![1, 4, 8, 16, 24, 32].includes(bits)) throw unsupported(stream);
  const { channels, type, convert } = bitmapPixels(bitmap), header = { width, height, channels, type, meta: {} };
  return rasterRows(bytes, { offset: 0, stride: rasterStride(header, bits, bytes.size), bottomUp }, header, convert);
}

async function shapeOfStream(first: ByteSource, stream: VideoStream, context: ReadContext): Promise<Shape> {
  if (storageOf(stream.tag) !== "jpeg") return shapeOf(uncompressedRows(first, stream).header);
  const [{ header }] = (await import("../jpeg/probe.ts")).probe(first, { ...context, atLeast: undefined });
  // Capture cards store two fields in a frame, and ffmpeg marks JPEGs that have video's narrow range of levels.
  const isPlain = header.height === stream.bitmap.height &&
    !String.fromCharCode(...readUpTo(first, 0, 256)).includes("CS=ITU601");
  if (!isPlain) throw new UnsupportedError("interlaced or narrow-range Motion JPEG is not supported");
  return shapeOf(header);
}

/** Lists the frames of the first video stream. */
export async function probe(source: ByteSource, context: ReadContext): Promise<Picture[]> {
  const stream = readStream(source), { delay } = stream;
  if (!storageOf(stream.tag)) throw unsupported(stream);
  checkSize(stream.bitmap.width, stream.bitmap.height, context.limits);
  const chunks = readFrames(source, stream, context);
  const shape = await shapeOfStream(partOf(source, chunks[0].offset, chunks[0].length), stream, context);
  return chunks.map((chunk) => {
    const header = { ...shape, meta: delay ? { delay, time: chunk.tick * delay } : {} };
    return { header, streams: true, locator: { header, stream, chunk } satisfies Locator };
  });
}

/** Starts on the frame that a locator names; by default the first. */
export async function open(source: ByteSource, locator: unknown, context: ReadContext): Promise<RowReader> {
  const { header, stream, chunk } = (locator ?? (await probe(source, context))[0].locator) as Locator;
  const bytes = partOf(source, chunk.offset, chunk.length);
  const reader = storageOf(stream.tag) === "jpeg"
    ? await (await import("../jpeg/decode.ts")).open(bytes, undefined, { ...context, atLeast: undefined })
    : uncompressedRows(bytes, stream);
  const { width, height, channels } = reader.header;
  if (width === header.width && height === header.height && channels === header.channels) {
    return { header, read: (into, rows) => reader.read(into, rows), close: () => reader.close?.() };
  }
  reader.close?.();
  throw new FormatError(`expected a frame of ${header.width}x${header.height} like the first, got ${width}x${height}`);
}
