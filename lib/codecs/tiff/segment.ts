// From the bytes of one strip or tile to rows of samples.
import { memorySource, partOf, readUpTo } from "../../core/bytes.ts";
import type { ByteSource, ReadContext, RowReader } from "../../core/codec.ts";
import { bytesOf, type Samples } from "../../core/frame.ts";
import type { Arena } from "../../kernels/arena.ts";
import { reverseByte } from "../common/deflate_tables.ts";
import { Inflater } from "../common/inflate.ts";
import { LzwDecoder } from "../common/lzw.ts";
import { bytesOfNumbers, readIntegers, readNumbers } from "../common/numbers.ts";
import { type ByteStream, fill, streamOf, type WindowedDecoder } from "../common/stream.ts";
import { damaged, type Directory, TAG } from "./directory.ts";
import type { Layout } from "./layout.ts";
import { PackBitsDecoder } from "./packbits.ts";
import { predictorUndoer } from "./predictor.ts";

/** Reads one segment after another. Rows have the segment's width, and the samples of one plane. */
export interface SegmentReader {
  /** Begins on a segment's bytes, of which `rows` rows will be read. */
  start(bytes: ByteSource, rows: number): void;
  read(into: Samples, rows: number): void;
  close?(): void;
}

function withReversedBits(stream: ByteStream): ByteStream {
  return {
    read(into: Uint8Array): number {
      const count = stream.read(into);
      for (let i = 0; i < count; i++) into[i] = reverseByte(into[i]);
      return count;
    },
  };
}

function decompressor({ method, lowBitFirst }: Layout, arena: Arena): (bytes: ByteSource) => ByteStream {
  let decoder: WindowedDecoder | undefined;
  return (bytes) => {
    const stream = lowBitFirst ? withReversedBits(streamOf(bytes)) : streamOf(bytes);
    if (method === "none") return stream;
    if (method === "lzw" && !decoder) {
      // Before version 5 of the format, codes were stored as in GIF. The clear code at the start tells.
      const [first, second] = readUpTo(bytes, 0, 2), old = !lowBitFirst && first === 0 && (second & 1) === 1;
      decoder = new LzwDecoder(arena, { rootBits: 8, tiffOrder: !old });
    }
    return (decoder ??= method === "zip" ? new Inflater(arena) : new PackBitsDecoder(arena)).start(stream);
  };
}

function plainReader(layout: Layout, arena: Arena): SegmentReader {
  const { predictor } = layout, step = layout.samples / layout.planes, count = layout.segmentWidth * step;
  const length = bytesOfNumbers(layout.format, count), decompress = decompressor(layout, arena);
  const undo = predictor > 1 ? predictorUndoer(predictor, layout.format, { length, step }, arena) : undefined;
  const format = undo ? { ...layout.format, endian: "little" as const } : layout.format;
  const inPlace = format.bits === 8 || format.bits === (format.kind === "float" ? 32 : 16);
  const scratch = arena.take(Uint8Array, inPlace ? 0 : length);
  const convert = layout.colours === "palette" ? readIntegers : readNumbers;
  let stream: ByteStream;
  return {
    start: (bytes) => void (stream = decompress(bytes)),
    read(into: Samples, rows: number): void {
      const atOnce = inPlace && !undo ? rows : 1;
      for (let y = 0; y < rows; y += atOnce) {
        const samples = into.subarray(y * count, (y + atOnce) * count), stored = inPlace ? bytesOf(samples) : scratch;
        fill(stream, stored);
        undo?.(stored);
        convert(stored, format, samples);
      }
    },
  };
}

/** Subsampled YCbCr is stored in units: a block of luma, then the two samples of chroma that it shares. */
function unitReader(layout: Layout, arena: Arena): SegmentReader {
  const { segmentWidth, subsampling: [across, down] } = layout, unit = across * down + 2;
  const units = arena.take(Uint8Array, Math.ceil(segmentWidth / across) * unit),
    decompress = decompressor(layout, arena);
  let stream: ByteStream, y = 0;
  return {
    start(bytes: ByteSource): void {
      stream = decompress(bytes);
      y = 0;
    },
    read(into: Samples, rows: number): void {
      for (let to = 0, end = y + rows; y < end; y++) {
        if (y % down === 0) fill(stream, units);
        for (let x = 0; x < segmentWidth; x++) {
          const start = Math.floor(x / across) * unit;
          into[to++] = units[start + y % down * across + x % across];
          into[to++] = units[start + unit - 2];
          into[to++] = units[start + unit - 1];
        }
      }
    },
  };
}

/** A segment's JPEG with the tables that all segments share put in front of it. */
function withTables(tables: Uint8Array, bytes: ByteSource): ByteSource {
  const front = memorySource(tables.subarray(0, -2)), rest = partOf(bytes, 2, bytes.size);
  return {
    size: front.size + rest.size,
    read(offset: number, into: Uint8Array): number {
      const count = offset < front.size ? front.read(offset, into) : 0;
      return count === into.length ? count : count + rest.read(offset + count - front.size, into.subarray(count));
    },
  };
}

async function jpegReaders(layout: Layout, tags: Directory, context: ReadContext): Promise<() => SegmentReader> {
  const { JpegReader } = await import("../jpeg/decode.ts"), { limits, warn } = context;
  const tables = tags.count(TAG.jpegTables) > 4 ? tags.bytes(TAG.jpegTables) : undefined;
  return () => {
    let jpeg: RowReader | undefined;
    return {
      start(bytes: ByteSource, rows: number): void {
        jpeg?.close?.();
        const colours = layout.colours === "ycc" ? "ycc" : "as stored";
        jpeg = new JpegReader(tables ? withTables(tables, bytes) : bytes, { limits, warn }, colours);
        const { width, height, channels } = jpeg.header;
        if (width !== layout.segmentWidth || height < rows || channels !== layout.samples / layout.planes) {
          throw damaged("a JPEG does not fit its strip or tile");
        }
      },
      read: (into, rows) => void jpeg!.read(into, rows),
      close: () => jpeg?.close?.(),
    };
  };
}

/** A function that makes readers of a page's segments. */
export async function segmentReaders(
  layout: Layout,
  tags: Directory,
  context: ReadContext,
): Promise<(arena: Arena) => SegmentReader> {
  if (layout.method === "jpeg") return await jpegReaders(layout, tags, context);
  const [across, down] = layout.subsampling;
  return (arena) => across * down > 1 ? unitReader(layout, arena) : plainReader(layout, arena);
}
