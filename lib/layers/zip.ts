// ZIP archives. fflate writes them; it cannot read one entry without holding the whole file, so that is done here.
import type * as Fflate from "npm:fflate@0.8.2";
import { cutOff, memorySource, partOf, readExactly, viewOf } from "../core/bytes.ts";
import type { ByteSource } from "../core/codec.ts";
import { FormatError, LimitError, messageOf } from "../core/errors.ts";
import { importPackage } from "../host/runtime.ts";
import { zlib } from "../host/zlib.ts";

/** Where a file lies in an archive. */
export interface ZipEntry {
  readonly offset: number;
  readonly packedSize: number;
  readonly size: number;
  readonly method: number;
}

const STORED = 0, DEFLATED = 8, END_RECORD = 0x06054b50, ENTRY_RECORD = 0x02014b50, WIDE = 0xffffffff;

/** An archive of files that are compressed already, in the given order. */
export async function zip(files: ReadonlyMap<string, Uint8Array>): Promise<Uint8Array> {
  if (files.values().reduce((sum, { length }) => sum + length + 1024, 0) > WIDE) {
    throw new LimitError("the layers take more than the 4 GB that a ZIP holds; write a .psb or a folder");
  }
  const { zipSync }: typeof Fflate = await importPackage("npm:fflate@0.8.2");
  // A fixed date keeps the bytes the same from run to run.
  return zipSync(Object.fromEntries(files), { level: 0, mtime: new Date(2000, 0, 1) });
}

function directoryOf(source: ByteSource): Uint8Array {
  const start = Math.max(0, source.size - 65557 - 76), tail = viewOf(readExactly(source, start, source.size - start));
  let at = tail.byteLength - 22;
  while (at >= 0 && tail.getUint32(at, true) !== END_RECORD) at--;
  if (at < 0) throw cutOff();
  // The 64-bit end record and its locator, where there are any, come just before.
  const isWide = at >= 76 && tail.getUint32(at - 76, true) === 0x06064b50;
  const field = (narrow: number, wide: number): number =>
    isWide ? Number(tail.getBigUint64(at - 76 + wide, true)) : tail.getUint32(at + narrow, true);
  return readExactly(source, field(16, 48), field(12, 40));
}

/** The fields of an entry that are all ones stand in its extra field 1, in this order. */
function widened(fields: number[], extras: DataView): number[] {
  let at = 0;
  while (at + 4 <= extras.byteLength && extras.getUint16(at, true) !== 1) at += 4 + extras.getUint16(at + 2, true);
  at -= 4;
  return fields.map((field) =>
    field === WIDE && (at += 8) + 8 <= extras.byteLength ? Number(extras.getBigUint64(at, true)) : field
  );
}

/** The entries of an archive by name. */
export function zipEntries(source: ByteSource): Map<string, ZipEntry> {
  const bytes = directoryOf(source), view = viewOf(bytes), entries = new Map<string, ZipEntry>();
  for (let at = 0; at + 46 <= bytes.length && view.getUint32(at, true) === ENTRY_RECORD;) {
    const nameEnd = at + 46 + view.getUint16(at + 28, true), extrasEnd = nameEnd + view.getUint16(at + 30, true);
    const narrow = [24, 20, 42].map((field) => view.getUint32(at + field, true));
    const [size, packedSize, offset] = widened(narrow, viewOf(bytes.subarray(nameEnd, extrasEnd)));
    const name = new TextDecoder().decode(bytes.subarray(at + 46, nameEnd));
    entries.set(name, { offset, packedSize, size, method: view.getUint16(at + 10, true) });
    at = extrasEnd + view.getUint16(at + 32, true);
  }
  return entries;
}

/** The bytes of an entry. `most` bounds what is unpacked into memory. */
export function zipSource(
  source: ByteSource,
  { offset, packedSize, size, method }: ZipEntry,
  most: number,
): ByteSource {
  const local = viewOf(readExactly(source, offset, 30));
  const start = offset + 30 + local.getUint16(26, true) + local.getUint16(28, true);
  if (method === STORED) return partOf(source, start, packedSize);
  if (method !== DEFLATED) throw new FormatError(`the archive uses compression method ${method}, not deflate`);
  if (size > most) throw new LimitError(`a file in the archive unpacks to ${size} bytes; expected at most ${most}`);
  const packed = readExactly(source, start, packedSize);
  try {
    return memorySource(zlib.inflateRawSync(packed, { maxOutputLength: Math.max(1, size) }));
  } catch (error) {
    throw new FormatError(`the archive is damaged: ${messageOf(error)}`);
  }
}
