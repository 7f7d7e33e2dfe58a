import { viewOf } from "../../core/bytes.ts";
import type { Metadata, Orientation } from "../../core/metadata.ts";

/** The block itself, and what marey uses of it. A damaged block gives what could be read. */
export function metadataOfExif(exif: Uint8Array): Metadata {
  if (exif.length < 8) return {};
  const view = viewOf(exif), little = exif[0] === 0x49, start = view.getUint32(4, little);
  const count = start + 2 <= exif.length ? view.getUint16(start, little) : 0;
  for (let at = start + 2; at < start + 2 + count * 12 && at + 12 <= exif.length; at += 12) {
    const orientation = view.getUint16(at, little) === 0x112 ? view.getUint16(at + 8, little) : 0;
    if (orientation >= 1 && orientation <= 8) return { exif, orientation: orientation as Orientation };
  }
  return { exif };
}
