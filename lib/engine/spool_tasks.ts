// A thread's part in keeping a frame, and in reading it back.
import { cutOff, readExactly, release, viewOf } from "../core/bytes.ts";
import { type ByteSource, type Codec, defineCodec, type RowReader } from "../core/codec.ts";
import {
  bytesOf,
  createSamples,
  type Frame,
  frameBytes,
  type Header,
  headerOf,
  SAMPLE_BYTES,
  viewSamples,
} from "../core/frame.ts";
import { SharedBuffer } from "../core/shared_memory.ts";
import { fileError, writeAllSync } from "../host/files.ts";
import { system } from "../host/system.ts";
import { openRows } from "./evaluate.ts";
import type { FramePlan } from "./plan.ts";
import type { Compression } from "./run_options.ts";
import { defineTask, type Task, type TaskContext } from "./task.ts";

/** What it takes to read a spool file. */
export interface SpoolLocator {
  readonly header: Header;
  readonly compression?: Compression;
}

/** Rows are compressed in blocks of about this size, since every frame's reader holds one. */
const PACKED_BLOCK = 16 << 10;
/** Bare rows are written in blocks of about this size. */
const BARE_BLOCK = 1 << 20;

type Packing = Record<"pack" | "unpack", (bytes: Uint8Array) => Uint8Array>;

async function packingOf({ method, level }: Compression): Promise<Packing> {
  const { zlib } = await import("../host/zlib.ts");
  const pack = { gzip: zlib.gzipSync, zlib: zlib.deflateSync, deflate: zlib.deflateRawSync }[method];
  const unpack = { gzip: zlib.gunzipSync, zlib: zlib.inflateSync, deflate: zlib.inflateRawSync }[method];
  return { pack: (bytes) => pack(bytes, { level }), unpack: (bytes) => unpack(bytes) };
}

function bareRows(source: ByteSource, header: Header): RowReader {
  let offset = 0;
  return {
    header,
    read(into): void {
      if (source.read(offset, bytesOf(into)) < into.byteLength) throw cutOff();
      offset += into.byteLength;
    },
  };
}

function packedRows(source: ByteSource, header: Header, { unpack }: Packing): RowReader {
  let offset = 0, rest: Uint8Array = new Uint8Array(0);
  return {
    header,
    read(into): void {
      for (let wanted = bytesOf(into); wanted.length > 0;) {
        if (rest.length === 0) {
          const length = viewOf(readExactly(source, offset, 4)).getUint32(0);
          rest = unpack(readExactly(source, offset + 4, length));
          offset += 4 + length;
        }
        const part = rest.subarray(0, wanted.length);
        wanted.set(part);
        [wanted, rest] = [wanted.subarray(part.length), rest.subarray(part.length)];
      }
    },
  };
}

/** Samples in the machine's byte order: bare, or in compressed blocks that each follow their length. */
export const spoolCodec: Codec = defineCodec({
  name: "spool",
  home: "marey:engine",
  suffixes: [],
  async open(source, locator) {
    const { header, compression } = locator as SpoolLocator;
    return compression ? packedRows(source, header, await packingOf(compression)) : bareRows(source, header);
  },
});

/** Reads a plan's rows, and then frees its source at once if that is used only once: the collector is too slow. */
async function consume<Result>(
  plan: FramePlan,
  context: TaskContext,
  read: (reader: RowReader) => Promise<Result>,
): Promise<Result> {
  const reader = await openRows(plan, context), { source } = plan;
  try {
    return await read(reader);
  } finally {
    reader.close?.();
    const used = source.kind === "bytes" ? source.bytes : source.kind === "pixels" ? source.frame.data : undefined;
    if (used && "disposable" in source && source.disposable) release(used);
  }
}

/** Makes a frame in shared memory: in `spare`, if that has the right size. */
export const keepInMemory: Task<{ plan: FramePlan; spare?: SharedArrayBuffer }, Frame> = defineTask({
  name: "keep-in-memory",
  home: "marey:engine",
  run: ({ plan, spare }, context): Promise<Frame> =>
    consume(plan, context, async (reader) => {
      const { header } = reader, size = frameBytes(header);
      const buffer = spare?.byteLength === size ? spare : new SharedBuffer(size);
      const data = viewSamples(header.type, buffer, 0, size / SAMPLE_BYTES[header.type]);
      await reader.read(data, header.height);
      return { ...headerOf(header), data };
    }),
});

async function* blocksOf(reader: RowReader, compression?: Compression): AsyncGenerator<Uint8Array> {
  const { width, height, channels, type } = reader.header, packing = compression && await packingOf(compression);
  const rows = Math.ceil((packing ? PACKED_BLOCK : BARE_BLOCK) / frameBytes({ ...reader.header, height: 1 }));
  const buffer = createSamples(type, Math.min(rows, height) * width * channels);
  for (let top = 0; top < height; top += rows) {
    const count = Math.min(rows, height - top), block = buffer.subarray(0, count * width * channels);
    await reader.read(block, count);
    const bytes = packing ? packing.pack(bytesOf(block)) : bytesOf(block);
    if (packing) yield Uint8Array.of(bytes.length >>> 24, bytes.length >>> 16, bytes.length >>> 8, bytes.length);
    yield bytes;
  }
  release(buffer);
}

/** Whether the system has refused a write for want of room: on the disk, in a quota, or in one file. */
function isDiskFull(error: unknown): boolean {
  return error instanceof Error &&
    /no space left|not enough space|quota exceeded|file too large/i.test(error.message);
}

/** What became of a frame that was to be written. */
export interface Spooled {
  readonly header: Header;
  /** The bytes of its file; absent if the disk is full. */
  readonly size?: number;
}

/** Makes a frame in a private file. */
export const keepInFile: Task<{ plan: FramePlan; path: string; compression?: Compression }, Spooled> = defineTask({
  name: "keep-in-file",
  home: "marey:engine",
  run: ({ plan, path, compression }, context): Promise<Spooled> =>
    consume(plan, context, async (reader) => {
      const header = headerOf(reader.header);
      try {
        using file = system.openSync(path, { write: true, createNew: true, mode: 0o600 });
        for await (const block of blocksOf(reader, compression)) writeAllSync(file, block);
        return { header, size: file.statSync().size };
      } catch (error) {
        if (isDiskFull(error)) return { header };
        throw error instanceof Error && "code" in error ? fileError(error, "write", path) : error;
      }
    }),
});
