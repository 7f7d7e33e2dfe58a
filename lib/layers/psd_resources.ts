// The EXIF block, the XMP packet and the IPTC records among a PSD's resources.
import { metadataOfIptc } from "../codecs/annotations/iptc.ts";
import { RESOURCE, type Resource, resourceBytes, resourcesIn } from "../codecs/annotations/resources.ts";
import { xmpForWriting } from "../codecs/annotations/xmp.ts";
import { metadataOfExif } from "../codecs/exif/read.ts";
import { exifForWriting } from "../codecs/exif/write.ts";
import { concatBytes, viewOf } from "../core/bytes.ts";
import type { Header } from "../core/frame.ts";
import type { Metadata } from "../core/metadata.ts";

const HEADER_BYTES = 26;

/** Where the list of resources lies: after the header, the palette and its own length. */
function listSpan(file: Uint8Array): [start: number, end: number] {
  const view = viewOf(file), start = HEADER_BYTES + 4 + view.getUint32(HEADER_BYTES) + 4;
  return [start, start + view.getUint32(start - 4)];
}

/** The resources of a sound file. */
export function resourcesOfPsd(file: Uint8Array): Resource[] {
  return resourcesIn(file.subarray(...listSpan(file)));
}

/** A file with more resources. */
export function withResources(file: Uint8Array, added: readonly Uint8Array[]): Uint8Array {
  if (added.length === 0) return file;
  const [start, end] = listSpan(file), longer = concatBytes([file.subarray(0, end), ...added, file.subarray(end)]);
  viewOf(longer).setUint32(start - 4, end - start + longer.length - file.length);
  return longer;
}

/** What a file's resources say of the photograph. Photoshop stores pixels upright, whatever the EXIF block says. */
export function annotationsOfPsd(file: Uint8Array): Metadata {
  const bodies = new Map(resourcesOfPsd(file).map(({ id, body }) => [id, body]));
  const xmp = bodies.get(RESOURCE.xmp)?.slice(), block = bodies.get(RESOURCE.exif)?.slice();
  const { exif, taken } = block ? metadataOfExif(block) : {} as Metadata;
  return {
    ...exif && { exif },
    ...taken && { taken },
    ...xmp && { xmp },
    ...metadataOfIptc(bodies.get(RESOURCE.iptc)),
  };
}

/** A file with a picture's EXIF block, XMP packet and IPTC records. */
export function withAnnotations(file: Uint8Array, picture: Header): Uint8Array {
  const { meta } = picture;
  const bodies = [
    [RESOURCE.iptc, meta.iptc],
    [RESOURCE.exif, meta.exif && exifForWriting(picture)],
    [RESOURCE.xmp, xmpForWriting(meta)],
  ] as const;
  return withResources(file, bodies.flatMap(([id, body]) => body ? [resourceBytes(id, body)] : []));
}
