// The directories of a TIFF or BigTIFF file: one a page, each a list of tags with their values.
import { cutOff, readExactly, viewOf } from "../../core/bytes.ts";
import type { ByteSource } from "../../core/codec.ts";
import { FormatError } from "../../core/errors.ts";
import { textOf } from "../common/samples.ts";

/** The tags that describe a page. */
// deno-fmt-ignore
export const TAG = {
  subfileType: 254, width: 256, height: 257, bits: 258, compression: 259, photometric: 262, fillOrder: 266,
  description: 270, stripOffsets: 273, orientation: 274, samples: 277, rowsPerStrip: 278, stripBytes: 279,
  xResolution: 282, yResolution: 283, planar: 284, pageName: 285, resolutionUnit: 296, pageNumber: 297,
  predictor: 317, colourMap: 320, tileWidth: 322, tileHeight: 323, tileOffsets: 324, tileBytes: 325, inkSet: 332,
  extraSamples: 338, sampleFormat: 339, jpegTables: 347, lumaShares: 529, subsampling: 530, blackAndWhite: 532,
  xmp: 700, photoshop: 34377, icc: 34675,
} as const;

/** The types of values. */
export const BYTE = 1, ASCII = 2, SHORT = 3, LONG = 4, RATIONAL = 5, UNDEFINED = 7, LONG8 = 16;

/** The bytes of a value of each type. */
export const TYPE_BYTES: readonly number[] = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];

/** The error for a TIFF that breaks the format's rules. */
export function damaged(what: string): FormatError {
  return new FormatError(`the TIFF is damaged: ${what}`);
}

/** What the first bytes say: the byte order, and the bytes of an offset. */
export interface Flavour {
  readonly little: boolean;
  readonly offsetBytes: 4 | 8;
}

function unsignedAt(view: DataView, at: number, size: number, little: boolean): number {
  if (size === 8) return Number(view.getBigUint64(at, little));
  return size === 4 ? view.getUint32(at, little) : size === 2 ? view.getUint16(at, little) : view.getUint8(at);
}

/** The file's flavour, and the offset of its first directory. */
export function readFlavour(source: ByteSource): Flavour & { first: number } {
  const head = readExactly(source, 0, 8), little = head[0] === 0x49, version = viewOf(head).getUint16(2, little);
  if (head[0] !== head[1] || !(little || head[0] === 0x4d) || (version !== 42 && version !== 43)) {
    throw new FormatError("it does not begin as a TIFF does");
  }
  const offsetBytes = version === 42 ? 4 : 8;
  const first = unsignedAt(viewOf(readExactly(source, offsetBytes, offsetBytes)), 0, offsetBytes, little);
  return { little, offsetBytes, first };
}

/** One page's tags. Values are read only when asked for. */
export class Directory {
  readonly source: ByteSource;
  readonly little: boolean;
  /** The offset of the next directory, or 0. */
  readonly next: number;
  /** The bytes that its list of tags takes. */
  readonly size: number;
  readonly #entries = new Map<number, { type: number; count: number; start: number }>();

  constructor(source: ByteSource, { little, offsetBytes }: Flavour, offset: number) {
    const countBytes = offsetBytes === 8 ? 8 : 2, entryBytes = 4 + 2 * offsetBytes;
    const entries = unsignedAt(viewOf(readExactly(source, offset, countBytes)), 0, countBytes, little);
    if (entries > 0xffff) throw damaged("a directory is too long");
    const start = offset + countBytes, length = entries * entryBytes;
    const linked = start + length + offsetBytes <= source.size;
    const table = viewOf(readExactly(source, start, length + (linked ? offsetBytes : 0)));
    for (let at = 0; at < length; at += entryBytes) {
      const tag = table.getUint16(at, little), type = table.getUint16(at + 2, little), place = at + 4 + offsetBytes;
      const count = unsignedAt(table, at + 4, offsetBytes, little), bytes = count * TYPE_BYTES[type];
      if (!bytes || this.#entries.has(tag)) continue;
      const values = bytes > offsetBytes ? unsignedAt(table, place, offsetBytes, little) : start + place;
      this.#entries.set(tag, { type, count, start: values });
    }
    [this.source, this.little, this.size] = [source, little, countBytes + length];
    this.next = linked ? unsignedAt(table, length, offsetBytes, little) : 0;
  }

  /** The type of each tag's values. */
  types(): Map<number, number> {
    return new Map(Array.from(this.#entries, ([tag, { type }]) => [tag, type]));
  }

  /** How many values a tag has. */
  count(tag: number): number {
    return this.#entries.get(tag)?.count ?? 0;
  }

  /** Up to `most` of a tag's values, from the one numbered `first`. */
  numbers(tag: number, most: number, first = 0): Float64Array {
    const entry = this.#entries.get(tag), length = Math.min(most, (entry?.count ?? 0) - first);
    if (!entry || length <= 0) return new Float64Array(0);
    const { type, start } = entry, size = TYPE_BYTES[type], { little } = this;
    const view = viewOf(readExactly(this.source, start + first * size, length * size));
    const values = new Float64Array(length);
    for (let i = 0, at = 0; i < length; i++, at += size) {
      if (type === RATIONAL) values[i] = view.getUint32(at, little) / view.getUint32(at + 4, little);
      else values[i] = unsignedAt(view, at, size, little);
    }
    return values;
  }

  /** A tag's first value, as a whole number. */
  integer(tag: number): number | undefined {
    const [value] = this.numbers(tag, 1);
    if (value === undefined || Number.isSafeInteger(value)) return value;
    throw damaged(`its tag ${tag} is no whole number`);
  }

  /** Where a tag's bytes begin, if the file holds them all. */
  placeOf(tag: number): number | undefined {
    const entry = this.#entries.get(tag);
    return entry && entry.start + entry.count * TYPE_BYTES[entry.type] <= this.source.size ? entry.start : undefined;
  }

  /** A tag's bytes. */
  bytes(tag: number): Uint8Array {
    const entry = this.#entries.get(tag);
    if (!entry) throw cutOff();
    return readExactly(this.source, entry.start, entry.count * TYPE_BYTES[entry.type]);
  }

  /** A tag's text. */
  text(tag: number): string {
    return textOf(this.bytes(tag));
  }
}
