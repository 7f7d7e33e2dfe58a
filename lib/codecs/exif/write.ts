// A block is edited where it lies, never rebuilt: makers' notes hold offsets that only their makers understand.
import { concatBytes, latin1Bytes, memorySource, viewOf } from "../../core/bytes.ts";
import type { Header } from "../../core/frame.ts";
import { IPTC_TAG, iptcWords } from "../annotations/iptc.ts";
import { type Directory, hasByteOrder, LONG, RATIONAL, SHORT, TAG, TagReader } from "./directory.ts";
import { adobeRgbMark, EXIF_SRGB } from "./read.ts";

const EMPTY_BLOCK: readonly number[] = [0x4d, 0x4d, 0, 42, 0, 0, 0, 8, 0, 0, 0, 0, 0, 0];
const UNIT_CODES = { none: 1, inch: 2, centimetre: 3 } as const;

/** The twelve bytes of an entry whose value, or the offset of its value, is one number. */
export function entryBytes(tag: number, type: number, count: number, value: number, little: boolean): Uint8Array {
  const bytes = new Uint8Array(12), view = viewOf(bytes);
  view.setUint16(0, tag, little);
  view.setUint16(2, type, little);
  view.setUint32(4, count, little);
  if (type === SHORT && count === 1) view.setUint16(8, value, little);
  else view.setUint32(8, value, little);
  return bytes;
}

/** A directory of these entries, with none after it. */
export function directoryBytes(entries: readonly Uint8Array[], little: boolean): Uint8Array {
  const sorted = entries.toSorted((a, b) => viewOf(a).getUint16(0, little) - viewOf(b).getUint16(0, little));
  const bytes = concatBytes([[0, 0], ...sorted, [0, 0, 0, 0]]);
  viewOf(bytes).setUint16(0, entries.length, little);
  return bytes;
}

function entriesWithout(block: Uint8Array, { entries }: Directory, dropped: readonly number[]): Uint8Array[] {
  return [...entries].filter(([tag]) => !dropped.includes(tag)).map(([, { at }]) => block.slice(at, at + 12));
}

function dropTags(block: Uint8Array, directory: Directory, dropped: readonly number[], little: boolean): void {
  const bytes = directoryBytes(entriesWithout(block, directory, dropped), little);
  if (directory.entries.size > 0) block.set(bytes.subarray(0, block.length - directory.offset), directory.offset);
}

/** A block without what described the pixels that it came with: the thumbnail and the orientation. */
export function withoutStaleTags(exif: Uint8Array): Uint8Array {
  const block = new Uint8Array(exif), tags = new TagReader(memorySource(exif)), first = tags.directory();
  const second = tags.directory(first.next), start = tags.number(second, TAG.thumbnail) ?? 0;
  const end = start + (tags.number(second, TAG.thumbnailLength) ?? 0);
  dropTags(block, first, [TAG.orientation, TAG.width, TAG.height], tags.little);
  if (exif[start] !== 0xff || exif[start + 1] !== 0xd8) return block;
  return exif.subarray(end).every((byte) => byte === 0) ? block.slice(0, start) : block.fill(0, start, end);
}

function setNumber(block: Uint8Array, tags: TagReader, directory: Directory, tag: number, value: number): void {
  const entry = directory.entries.get(tag);
  if (!entry || tags.number(directory, tag) === value) return;
  if (entry.type !== RATIONAL) {
    block.set(entryBytes(tag, value > 0xffff || entry.type === LONG ? LONG : SHORT, 1, value, tags.little), entry.at);
    return;
  }
  const denominator = Number.isInteger(value) ? 1 : 1000;
  viewOf(block).setUint32(entry.start, Math.round(value * denominator), tags.little);
  viewOf(block).setUint32(entry.start + 4, denominator, tags.little);
}

/** A longer first directory does not fit the old one's place, so it goes to the end. */
function withEntry(block: Uint8Array, first: Directory, entry: Uint8Array, little: boolean): Uint8Array {
  const entries = [...entriesWithout(block, first, [viewOf(entry).getUint16(0, little)]), entry];
  const padding = new Uint8Array(block.length % 2);
  const longer = concatBytes([block, padding, directoryBytes(entries, little)]);
  viewOf(longer).setUint32(4, block.length + padding.length, little);
  return longer;
}

/** A block that holds IPTC records, for a format with no other place for them. */
export function exifWithIptc(exif: Uint8Array | undefined, iptc: Uint8Array): Uint8Array {
  const block = exif ?? new Uint8Array(EMPTY_BLOCK), tags = new TagReader(memorySource(block));
  const words = iptcWords(iptc), start = block.length + block.length % 2;
  const longer = concatBytes([block, new Uint8Array(start - block.length), words]);
  const entry = entryBytes(IPTC_TAG, LONG, words.length / 4, start, tags.little);
  return withEntry(longer, tags.directory(), entry, tags.little);
}

/** A block without its IPTC records, and the bytes of those. */
export function splitOffIptc(exif: Uint8Array): [exif: Uint8Array, iptc?: Uint8Array] {
  const tags = new TagReader(memorySource(exif)), first = tags.directory(), entry = first.entries.get(IPTC_TAG);
  if (!entry) return [exif];
  const block = new Uint8Array(exif).fill(0, entry.start, entry.start + entry.length);
  dropTags(block, first, [IPTC_TAG], tags.little);
  return [block, tags.bytes(entry)];
}

/** The block that an encoder stores with a frame: the frame's own, agreeing with its orientation, size, colours and resolution. */
export function exifForWriting({ width, height, meta }: Header): Uint8Array | undefined {
  const { exif, orientation = 1, resolution } = meta, own = exif && hasByteOrder(exif) ? exif : undefined;
  if (!own && orientation === 1) return undefined;
  const block = new Uint8Array(own ?? EMPTY_BLOCK), tags = new TagReader(memorySource(block));
  const first = tags.directory(), inner = tags.inner(first, TAG.exif);
  setNumber(block, tags, first, TAG.width, width);
  setNumber(block, tags, first, TAG.height, height);
  setNumber(block, tags, inner, TAG.pixelWidth, width);
  setNumber(block, tags, inner, TAG.pixelHeight, height);
  const mark = adobeRgbMark(tags, first);
  if (mark && !meta.icc && meta.colours?.primaries !== "adobe-rgb") {
    block.set(latin1Bytes("R98"), mark.start);
    setNumber(block, tags, inner, TAG.colourSpace, EXIF_SRGB);
  }
  if (resolution) {
    setNumber(block, tags, first, TAG.xResolution, resolution.x);
    setNumber(block, tags, first, TAG.yResolution, resolution.y);
    setNumber(block, tags, first, TAG.resolutionUnit, UNIT_CODES[resolution.unit]);
  }
  if (orientation === 1 && !((tags.number(first, TAG.orientation) ?? 0) > 1)) return block;
  if (!first.entries.has(TAG.orientation)) {
    return withEntry(block, first, entryBytes(TAG.orientation, SHORT, 1, orientation, tags.little), tags.little);
  }
  setNumber(block, tags, first, TAG.orientation, orientation);
  return block;
}
