// The EXIF block of a file that is itself laid out like one: TIFF, and most camera raw formats.
import { buffered, concatBytes, readUpTo, viewOf } from "../../core/bytes.ts";
import type { ByteSource } from "../../core/codec.ts";
import { type Directory, hasByteOrder, LONG, TAG, TagReader } from "./directory.ts";
import { directoryBytes, entryBytes } from "./write.ts";

/** Description, make, model, orientation, software, time, artist and copyright; the rest describes the stored pixels. */
const DESCRIPTIVE: readonly number[] = [0x10e, 0x10f, 0x110, 0x112, 0x131, 0x132, 0x13b, 0x8298];
/** These hold offsets, which would point nowhere once moved. */
const IMMOVABLE: readonly number[] = [TAG.makerNote, TAG.interoperability];
/** The block must fit into one JPEG segment. */
const MOST_BYTES = 60000;

/** A block of the file's descriptive tags with its EXIF and GPS directories, if it has any of them. */
export function exifOfTiff(file: ByteSource): Uint8Array | undefined {
  const head = readUpTo(file, 0, 8);
  if (!hasByteOrder(head) || head[2] + head[3] === 43) return undefined;
  const source = buffered(file), tags = new TagReader(source), { little } = tags, first = tags.directory();
  const pieces: Uint8Array[] = [];
  let size = 8;

  function append(bytes: Uint8Array): number {
    const offset = size;
    pieces.push(bytes, new Uint8Array(bytes.length % 2));
    size += bytes.length + bytes.length % 2;
    return offset;
  }

  function copy({ entries }: Directory, wanted: (tag: number) => boolean): Uint8Array[] {
    return [...entries].slice(0, 200).flatMap(([tag, entry]) => {
      if (!wanted(tag) || size + entry.length > MOST_BYTES) return [];
      if (entry.length <= 4) return [readUpTo(source, entry.at, 12)];
      return [entryBytes(tag, entry.type, entry.count, append(tags.bytes(entry)), little)];
    });
  }

  const entries = copy(first, (tag) => DESCRIPTIVE.includes(tag));
  for (const pointer of [TAG.exif, TAG.gps]) {
    const inner = copy(tags.inner(first, pointer), (tag) => !IMMOVABLE.includes(tag));
    if (inner.length > 0) entries.push(entryBytes(pointer, LONG, 1, append(directoryBytes(inner, little)), little));
  }
  if (entries.length === 0) return undefined;
  const offset = append(directoryBytes(entries, little)), block = concatBytes([head, ...pieces]);
  viewOf(block).setUint16(2, 42, little);
  viewOf(block).setUint32(4, offset, little);
  return block;
}
