import { metadataOfIptc } from "../../../codecs/annotations/iptc.ts";
import { xmpForWriting } from "../../../codecs/annotations/xmp.ts";
import { metadataOfExif } from "../../../codecs/exif/read.ts";
import { exifForWriting, exifWithIptc, splitOffIptc } from "../../../codecs/exif/write.ts";
import { concatBytes, hasSignature, latin1Bytes, viewOf } from "../../../core/bytes.ts";
import { FormatError } from "../../../core/errors.ts";
import type { Header } from "../../../core/frame.ts";
import type { Size } from "../../../core/geometry.ts";
import type { Metadata } from "../../../core/metadata.ts";

/** The flags of an extended file, by the chunk that each announces. */
const FEATURES: Readonly<Record<string, number>> = { "ICCP": 0x20, "EXIF": 0x08, "XMP ": 0x04, "ANIM": 0x02 };
const HAS_ALPHA = 0x10;
/** The bytes of the file's own header, and of a frame's place, size, duration and flags. */
export const RIFF_BYTES = 12, FRAME_HEAD = 16;
/** The flags of a frame. */
export const CLEARS_AREA = 1, REPLACES_AREA = 2;

/** A chunk that has been read. */
export interface WebpChunk {
  readonly name: string;
  readonly body: Uint8Array;
}

/** The chunks from an offset on. */
export function chunksOf(bytes: Uint8Array, offset: number): WebpChunk[] {
  const chunks: WebpChunk[] = [];
  for (let at = offset, length; at + 8 <= bytes.length; at += 8 + length + length % 2) {
    length = viewOf(bytes).getUint32(at + 4, true);
    chunks.push({
      name: String.fromCharCode(...bytes.subarray(at, at + 4)),
      body: bytes.subarray(at + 8, at + 8 + length),
    });
  }
  return chunks;
}

/** A chunk as it is stored. */
export function chunk(name: string, body: Uint8Array): Uint8Array {
  const bytes = concatBytes([latin1Bytes(name), [0, 0, 0, 0], body, new Uint8Array(body.length % 2)]);
  viewOf(bytes).setUint32(4, body.length, true);
  return bytes;
}

/** The number in three bytes. */
export function tripleAt(bytes: Uint8Array, at: number): number {
  return bytes[at] | bytes[at + 1] << 8 | bytes[at + 2] << 16;
}

/** A number as three bytes. */
export function triple(value: number): number[] {
  return [value & 255, value >> 8 & 255, value >> 16];
}

/** One compressed picture. */
export interface StoredPicture extends Size {
  readonly hasAlpha: boolean;
  readonly chunks: readonly WebpChunk[];
}

/** The picture among the chunks of a still, or of an animation's frame. */
export function pictureIn(all: readonly WebpChunk[]): StoredPicture {
  const main = all.find(({ name }) => /^VP8[ L]$/.test(name)), alpha = all.find(({ name }) => name === "ALPH");
  if (!main || main.body.length < (main.name === "VP8L" ? 5 : 10)) {
    throw new FormatError("the WebP file holds no picture");
  }
  const view = viewOf(main.body);
  if (main.name === "VP8L") {
    const bits = view.getUint32(1, true), [width, height] = [bits, bits >> 14].map((side) => (side & 0x3fff) + 1);
    return { width, height, hasAlpha: (bits & 1 << 28) !== 0, chunks: [main] };
  }
  const [width, height] = [6, 8].map((at) => view.getUint16(at, true) & 0x3fff);
  return { width, height, hasAlpha: alpha !== undefined, chunks: alpha ? [alpha, main] : [main] };
}

/** A file of some chunks. More than one make it an extended file, whose profile comes first. */
export function webpFile(
  { width, height, hasAlpha }: Omit<StoredPicture, "chunks">,
  chunks: readonly WebpChunk[],
): Uint8Array {
  const flags = chunks.reduce((flags, { name }) => flags | (FEATURES[name] ?? 0), hasAlpha ? HAS_ALPHA : 0);
  const features = chunk("VP8X", new Uint8Array([flags, 0, 0, 0, ...triple(width - 1), ...triple(height - 1)]));
  const ordered = chunks.toSorted((a, b) => Number(b.name === "ICCP") - Number(a.name === "ICCP"));
  const pieces = [...chunks.length > 1 ? [features] : [], ...ordered.map(({ name, body }) => chunk(name, body))];
  return chunk("RIFF", concatBytes([latin1Bytes("WEBP"), ...pieces]));
}

/** The chunks of a frame's metadata. There is none for IPTC, which goes into EXIF. */
export function metadataChunks(header: Header): WebpChunk[] {
  const { icc, iptc } = header.meta, exif = exifForWriting(header);
  const bodies = { "ICCP": icc, "EXIF": iptc ? exifWithIptc(exif, iptc) : exif, "XMP ": xmpForWriting(header.meta) };
  return Object.entries(bodies).flatMap(([name, body]) => body ? { name, body } : []);
}

/** What a WebP file holds besides its pixels. */
export function metadataOfWebp(file: Uint8Array): Metadata {
  let meta: Metadata = {};
  for (const { name, body } of chunksOf(file, RIFF_BYTES)) {
    if (name === "ICCP") meta = { ...meta, icc: body.slice() };
    if (name === "XMP ") meta = { ...meta, xmp: body.slice() };
    if (name !== "EXIF") continue;
    const [exif, iptc] = splitOffIptc(body.slice(hasSignature(body, "Exif\0\0") ? 6 : 0));
    meta = { ...meta, ...metadataOfExif(exif), ...metadataOfIptc(iptc) };
  }
  return meta;
}
