import { toHex } from "../../core/byte_text.ts";
import { concatBytes, hasSignature, latin1Bytes } from "../../core/bytes.ts";
import type { WriteSettings } from "../../core/codec.ts";
import type { Frame } from "../../core/frame.ts";
import type { Metadata } from "../../core/metadata.ts";
import { RESOURCE, resourceBytes } from "../annotations/resources.ts";
import { xmpForWriting } from "../annotations/xmp.ts";
import { deflate } from "../common/deflate.ts";
import { PIXELS_PER_METRE } from "../common/samples.ts";
import { exifForWriting } from "../exif/write.ts";
import { storagesOf } from "./choose_layout.ts";
import { longs, makeChunk } from "./chunks.ts";
import { compress, SMALL_PICTURE } from "./compress.ts";
import { formatOf, type Layout } from "./layout.ts";
import { XMP_KEYWORD } from "./metadata.ts";
import { SIGNATURE } from "./signature.ts";

const LONGEST_CHUNK = 1 << 20;

function textChunk(keyword: string, text: string): Uint8Array {
  const bytes = new TextEncoder().encode(text.replaceAll("\0", "")), isAscii = bytes.every((byte) => byte < 128);
  return makeChunk(isAscii ? "tEXt" : "iTXt", latin1Bytes(keyword), isAscii ? [0] : [0, 0, 0, 0, 0], bytes);
}

/** PNG has no chunk for IPTC records. This is the text that ImageMagick and exiftool read them from. */
function iptcChunk(iptc: Uint8Array): Uint8Array {
  const resource = resourceBytes(RESOURCE.iptc, iptc), lines = toHex(resource).replace(/.{1,72}/g, "$&\n");
  return textChunk("Raw profile type iptc", `\niptc\n${String(resource.length).padStart(8)}\n${lines}`);
}

function metadataChunks(meta: Metadata, layout: Layout): Uint8Array[] {
  const { icc, resolution, page, properties = {} } = meta,
    exif = exifForWriting({ ...layout, ...formatOf(layout), meta });
  const chunks: Uint8Array[] = [], scale = PIXELS_PER_METRE[resolution?.unit ?? "none"];
  // Readers refuse a profile whose colour space is not the picture's.
  if (icc && hasSignature(icc, "GRAY", 16) === !(layout.colourType & 2)) {
    chunks.push(makeChunk("iCCP", latin1Bytes("icc\0\0"), deflate(icc, 6)));
  }
  if (resolution) {
    const { x, y, unit } = resolution;
    chunks.push(makeChunk("pHYs", longs(Math.round(x * scale), Math.round(y * scale)), [unit === "none" ? 0 : 1]));
  }
  if (exif) chunks.push(makeChunk("eXIf", exif));
  const xmp = xmpForWriting(meta);
  if (xmp) chunks.push(makeChunk("iTXt", latin1Bytes(XMP_KEYWORD), [0, 0, 0, 0, 0], xmp));
  if (meta.iptc) chunks.push(iptcChunk(meta.iptc));
  if (page && (page.x || page.y || page.width !== layout.width || page.height !== layout.height)) {
    chunks.push(makeChunk("caNv", longs(page.width, page.height, page.x, page.y)));
  }
  const texts = Object.entries(properties).filter(([keyword]) => /^[!-~]([ -~]{0,77}[!-~])?$/.test(keyword));
  return [...chunks, ...texts.map(([keyword, text]) => textChunk(keyword, text))];
}

/** All that stands before the first pixel. */
export function openingOf(layout: Layout, meta: Metadata): Uint8Array {
  const { width, height, depth, colourType, interlaced, palette, transparency } = layout;
  return concatBytes([
    latin1Bytes(SIGNATURE),
    makeChunk("IHDR", longs(width, height), [depth, colourType, 0, 0, interlaced ? 1 : 0]),
    ...metadataChunks(meta, layout),
    palette ? makeChunk("PLTE", palette) : [],
    transparency ? makeChunk("tRNS", transparency) : [],
  ]);
}

/** Compressed data in pieces that every reader takes as one chunk. */
export function piecesOf(data: Uint8Array): Uint8Array[] {
  const length = Math.ceil(data.length / LONGEST_CHUNK);
  return Array.from({ length }, (_, i) => data.subarray(i * LONGEST_CHUNK, (i + 1) * LONGEST_CHUNK));
}

/** Makes a PNG. Unless settings say otherwise, reading it gives the same channels, type and samples. */
export async function encode(frame: Frame, settings: WriteSettings): Promise<Uint8Array> {
  const storages = (await storagesOf(frame, settings)).slice(0, frame.data.length > SMALL_PICTURE ? 1 : undefined);
  return storages.map((picture) => {
    const data = piecesOf(compress(picture, settings)).map((piece) => makeChunk("IDAT", piece));
    return concatBytes([openingOf(picture.layout, frame.meta), ...data, makeChunk("IEND")]);
  }).sort((a, b) => a.length - b.length)[0];
}
