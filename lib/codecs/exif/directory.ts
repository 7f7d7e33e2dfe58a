// The directories of an EXIF block, which is laid out like a TIFF file.
import { readUpTo, viewOf } from "../../core/bytes.ts";
import type { ByteSource } from "../../core/codec.ts";

/** The tags that marey reads or rewrites. */
export const TAG = {
  interoperabilityIndex: 1,
  subfileType: 0xfe,
  width: 0x100,
  height: 0x101,
  make: 0x10f,
  orientation: 0x112,
  xResolution: 0x11a,
  yResolution: 0x11b,
  resolutionUnit: 0x128,
  changed: 0x132,
  subImages: 0x14a,
  thumbnail: 0x201,
  thumbnailLength: 0x202,
  exif: 0x8769,
  gps: 0x8825,
  taken: 0x9003,
  takenZone: 0x9011,
  makerNote: 0x927c,
  takenFraction: 0x9291,
  colourSpace: 0xa001,
  pixelWidth: 0xa002,
  pixelHeight: 0xa003,
  interoperability: 0xa005,
  dngVersion: 0xc612,
} as const;

/** The types of values that marey writes. */
export const SHORT = 3, LONG = 4, RATIONAL = 5;

const TYPE_BYTES: readonly number[] = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4];

/** One tag of a directory. */
export interface Entry {
  readonly type: number;
  readonly count: number;
  /** Where its twelve bytes lie. */
  readonly at: number;
  /** Where its value lies, and how long that is. */
  readonly start: number;
  readonly length: number;
}

/** The sound entries of a directory by tag, and the offset of the next directory or 0. */
export interface Directory {
  readonly offset: number;
  readonly entries: ReadonlyMap<number, Entry>;
  readonly next: number;
}

/** Reads directories and values. Whatever lies outside the source is taken to be absent. */
export class TagReader {
  readonly little: boolean;
  readonly #source: ByteSource;

  constructor(source: ByteSource) {
    this.#source = source;
    this.little = readUpTo(source, 0, 1)[0] === 0x49;
  }

  #integer(offset: number, size: number): number {
    const bytes = readUpTo(this.#source, offset, size);
    if (bytes.length < size) return 0;
    return size === 2 ? viewOf(bytes).getUint16(0, this.little) : viewOf(bytes).getUint32(0, this.little);
  }

  /** The directory at an offset; by default the first. */
  directory(offset: number = this.#integer(4, 4)): Directory {
    const entries = new Map<number, Entry>(), count = offset >= 8 ? this.#integer(offset, 2) : 0;
    const table = viewOf(readUpTo(this.#source, offset + 2, count * 12));
    for (let i = 0; i + 12 <= table.byteLength; i += 12) {
      const type = table.getUint16(i + 2, this.little), count = table.getUint32(i + 4, this.little);
      const length = count * (TYPE_BYTES[type] ?? 0), at = offset + 2 + i;
      const start = length > 4 ? table.getUint32(i + 8, this.little) : at + 8;
      if (length === 0 || start + length > this.#source.size) continue;
      entries.set(table.getUint16(i, this.little), { type, count, at, start, length });
    }
    return { offset, entries, next: count > 0 ? this.#integer(offset + 2 + count * 12, 4) : 0 };
  }

  /** The directory that a tag points to; an empty one if there is none. */
  inner(directory: Directory, tag: number): Directory {
    return this.directory(this.number(directory, tag) ?? 0);
  }

  /** The bytes of an entry's value. */
  bytes({ start, length }: Entry): Uint8Array {
    return readUpTo(this.#source, start, length);
  }

  /** The first number of a tag. */
  number({ entries }: Directory, tag: number): number | undefined {
    const entry = entries.get(tag);
    if (entry?.type === RATIONAL) return this.#integer(entry.start, 4) / this.#integer(entry.start + 4, 4);
    const size = TYPE_BYTES[entry?.type ?? 0];
    return size === 2 || size === 4 ? this.#integer(entry!.start, size) : undefined;
  }

  /** The start of a tag's text. */
  text({ entries }: Directory, tag: number): string {
    const entry = entries.get(tag);
    if (!entry) return "";
    return String.fromCharCode(...readUpTo(this.#source, entry.start, Math.min(entry.length, 64))).split("\0")[0];
  }
}

/** Whether some bytes begin with one of TIFF's two marks of byte order. */
export function hasByteOrder(bytes: Uint8Array): boolean {
  return bytes.length >= 8 && bytes[0] === bytes[1] && (bytes[0] === 0x49 || bytes[0] === 0x4d);
}
