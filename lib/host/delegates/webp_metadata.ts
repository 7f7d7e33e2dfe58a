import { metadataOfIptc } from "../../codecs/annotations/iptc.ts";
import { xmpForWriting } from "../../codecs/annotations/xmp.ts";
import { metadataOfExif } from "../../codecs/exif/read.ts";
import { exifForWriting, exifWithIptc, splitOffIptc } from "../../codecs/exif/write.ts";
import { concatBytes, hasSignature, latin1Bytes, viewOf } from "../../core/bytes.ts";
import { hasAlpha, type Header } from "../../core/frame.ts";
import type { Metadata } from "../../core/metadata.ts";

/** The flags of an extended file. */
export const HAS_PROFILE = 0x20, HAS_ALPHA = 0x10, HAS_EXIF = 0x08, HAS_XMP = 0x04, IS_ANIMATED = 0x02;
/** The bytes of the file's own header, and of the chunk that announces an extended file. */
export const RIFF_BYTES = 12, VP8X_BYTES = 18;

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

/** A WebP file with a frame's metadata, which the encoder does not take. It has no chunk for IPTC, which goes into EXIF. */
export function withWebpMetadata(file: Uint8Array, header: Header): Uint8Array {
  const { icc, iptc } = header.meta, own = exifForWriting(header), xmp = xmpForWriting(header.meta);
  const exif = iptc ? exifWithIptc(own, iptc) : own;
  if (!icc && !exif && !xmp) return file;
  const extended = hasSignature(file, "VP8X", RIFF_BYTES), features = new Uint8Array(10);
  const alpha = extended
    ? file[RIFF_BYTES + 8] & HAS_ALPHA
    : hasSignature(file, "VP8L", RIFF_BYTES) && hasAlpha(header);
  features[0] = (icc ? HAS_PROFILE : 0) | (alpha ? HAS_ALPHA : 0) | (exif ? HAS_EXIF : 0) | (xmp ? HAS_XMP : 0);
  [header.width - 1, header.height - 1].forEach((side, i) => viewOf(features).setUint16(4 + 3 * i, side, true));
  const picture = file.subarray(RIFF_BYTES + (extended ? VP8X_BYTES : 0));
  const chunks = [chunk("VP8X", features), icc ? chunk("ICCP", icc) : [], picture, exif ? chunk("EXIF", exif) : []];
  return chunk("RIFF", concatBytes([latin1Bytes("WEBP"), ...chunks, xmp ? chunk("XMP ", xmp) : []]));
}

/** What a WebP file holds besides its pixels, which ImageMagick and ffmpeg do not always pass on. */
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
