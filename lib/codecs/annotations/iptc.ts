// IPTC records, which files hold bare, padded, or inside a Photoshop resource.
import { concatBytes, hasSignature } from "../../core/bytes.ts";
import type { Metadata } from "../../core/metadata.ts";
import { RESOURCE, resourcesIn } from "./resources.ts";

/** The TIFF and EXIF tag that holds them. */
export const IPTC_TAG = 33723;

const RECORD_MARK = 0x1c, RECORD_HEAD = 5;

function withoutPadding(bytes: Uint8Array): Uint8Array {
  let end = 0;
  while (bytes[end] === RECORD_MARK && end + RECORD_HEAD <= bytes.length) {
    end += RECORD_HEAD + (bytes[end + 3] << 8 | bytes[end + 4]);
  }
  return bytes.slice(0, bytes.subarray(end).some(Boolean) ? undefined : end);
}

/** The records in any of their wrappings. */
export function metadataOfIptc(stored: Uint8Array | undefined): Metadata {
  const bare = stored && hasSignature(stored, "8BIM")
    ? resourcesIn(stored).find(({ id }) => id === RESOURCE.iptc)?.body
    : stored;
  const iptc = bare && withoutPadding(bare);
  return iptc?.length ? { iptc } : {};
}

/** The records as a tag holds them, which by custom counts in words of four bytes. */
export function iptcWords(iptc: Uint8Array): Uint8Array {
  return concatBytes([iptc, new Uint8Array(-iptc.length & 3)]);
}
