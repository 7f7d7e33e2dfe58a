// Metadata in a JPEG's application segments.
import { buffered, concatBytes, hasSignature, latin1Bytes, readExactly, readUpTo, viewOf } from "../../core/bytes.ts";
import type { ByteSource } from "../../core/codec.ts";
import { inkTags } from "../../core/colour_space.ts";
import type { Header } from "../../core/frame.ts";
import type { Metadata, Resolution, Storage } from "../../core/metadata.ts";
import { metadataOfIptc } from "../annotations/iptc.ts";
import { RESOURCE, resourceBytes } from "../annotations/resources.ts";
import { xmpForWriting } from "../annotations/xmp.ts";
import { metadataOfExif } from "../exif/read.ts";
import { exifForWriting } from "../exif/write.ts";
import type { Segments } from "./segments.ts";
import { qualityOfSteps } from "./standard_tables.ts";

/** How the application segments begin. */
export const EXIF = "Exif\0\0",
  ICC = "ICC_PROFILE\0",
  JFIF = "JFIF\0",
  XMP = "http://ns.adobe.com/xap/1.0/\0",
  PHOTOSHOP = "Photoshop 3.0\0";
const UNITS: readonly Resolution["unit"][] = ["none", "inch", "centimetre"];

function jfifResolution(body: Uint8Array | undefined): Resolution | undefined {
  if (!body || body.length < 7) return undefined;
  const x = viewOf(body).getUint16(3), y = viewOf(body).getUint16(5), unit = UNITS[body[2]] ?? "none";
  return x > 0 && y > 0 && (unit !== "none" || x * y > 1) ? { x, y, unit } : undefined;
}

function storageOf({ frame, quantisation }: Segments): Storage {
  const [luma, chroma = luma] = frame!.components, steps = quantisation[luma.quantisation];
  const sampling = [Math.max(1, luma.across / chroma.across | 0), Math.max(1, luma.down / chroma.down | 0)] as const;
  return {
    compression: "jpeg",
    ...frame!.components.length === 4 && { inks: true },
    interlaced: frame!.progressive,
    sampling,
    ...steps && { quality: qualityOfSteps(steps) },
  };
}

/** Gathers the profile, EXIF, XMP, IPTC, the resolution and the comment. */
export function readMetadata(file: ByteSource, segments: Segments): Metadata {
  const source = buffered(file), { extras, frame } = segments;
  const bodies = (marker: number, signature: string): Uint8Array[] =>
    extras
      .filter((extra) => extra.marker === marker && extra.length >= signature.length)
      .filter(({ offset }) => hasSignature(readUpTo(source, offset, signature.length), signature))
      .map(({ offset, length }) => readExactly(source, offset + signature.length, length - signature.length));
  const [exif] = bodies(0xe1, EXIF), [comment] = bodies(0xfe, ""), resolution = jfifResolution(bodies(0xe0, JFIF)[0]);
  const [xmp] = bodies(0xe1, XMP);
  const profile = concatBytes(bodies(0xe2, ICC).sort((a, b) => a[0] - b[0]).map((chunk) => chunk.subarray(2)));
  return {
    storage: storageOf(segments),
    ...resolution && { resolution },
    ...exif && metadataOfExif(exif),
    ...xmp && { xmp },
    ...metadataOfIptc(concatBytes(bodies(0xed, PHOTOSHOP))),
    ...frame!.components.length === 4 ? inkTags(profile) : profile.length > 0 && { icc: profile },
    ...comment && { properties: { comment: new TextDecoder().decode(comment).replace(/\0+$/, "") } },
  };
}

/** The most bytes that a segment holds. */
const SEGMENT_ROOM = 65533;

/** A marker segment around some pieces. */
export function segment(marker: number, ...pieces: ArrayLike<number>[]): Uint8Array {
  const length = pieces.reduce((sum, piece) => sum + piece.length, 2);
  return concatBytes([[0xff, marker, length >> 8, length & 255], ...pieces]);
}

/** The segments that hold a list of Photoshop's resources. */
export function photoshopSegments(resources: Uint8Array): Uint8Array[] {
  const room = SEGMENT_ROOM - PHOTOSHOP.length, length = Math.ceil(resources.length / room);
  return Array.from(
    { length },
    (_, i) => segment(0xed, latin1Bytes(PHOTOSHOP), resources.subarray(i * room, (i + 1) * room)),
  );
}

/** The segments that carry a frame's metadata. EXIF, XMP or a profile that is too long for them is left out. */
export function metadataSegments(frame: Header): Uint8Array[] {
  const { resolution, icc, iptc, properties } = frame.meta,
    exif = exifForWriting(frame),
    xmp = xmpForWriting(frame.meta);
  const density = [resolution?.x ?? 1, resolution?.y ?? 1].map((value) =>
    Math.min(65535, Math.max(1, Math.round(value)))
  );
  const jfif = [
    1,
    1,
    UNITS.indexOf(resolution?.unit ?? "none"),
    ...density.flatMap((value) => [value >> 8, value & 255]),
    0,
    0,
  ];
  const segments = [segment(0xe0, latin1Bytes(JFIF), jfif)];
  if (exif && exif.length + EXIF.length <= SEGMENT_ROOM) segments.push(segment(0xe1, latin1Bytes(EXIF), exif));
  if (xmp && xmp.length + XMP.length <= SEGMENT_ROOM) segments.push(segment(0xe1, latin1Bytes(XMP), xmp));
  const room = SEGMENT_ROOM - ICC.length - 2, chunks = Math.ceil((icc?.length ?? 0) / room);
  for (let i = 0; i < chunks && chunks <= 255; i++) {
    segments.push(segment(0xe2, latin1Bytes(ICC), [i + 1, chunks], icc!.subarray(i * room, (i + 1) * room)));
  }
  if (iptc) segments.push(...photoshopSegments(resourceBytes(RESOURCE.iptc, iptc)));
  if (properties?.comment) {
    segments.push(segment(0xfe, new TextEncoder().encode(properties.comment).subarray(0, SEGMENT_ROOM)));
  }
  return segments;
}
