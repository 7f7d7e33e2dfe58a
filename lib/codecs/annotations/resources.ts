// Photoshop's image resources: the list that PSD holds, and in which JPEG keeps its IPTC records.
import { concatBytes, hasSignature, latin1Bytes, viewOf } from "../../core/bytes.ts";

/** The ids that marey reads or writes. */
export const RESOURCE = { resolution: 1005, iptc: 1028, icc: 1039, exif: 1058, xmp: 1060 } as const;

/** One resource. */
export interface Resource {
  readonly id: number;
  readonly body: Uint8Array;
  /** All of it as it is stored. */
  readonly bytes: Uint8Array;
}

/** The resources of a list, up to any damage. */
export function resourcesIn(list: Uint8Array): Resource[] {
  const view = viewOf(list), resources: Resource[] = [];
  for (let at = 0; at + 12 <= list.length && hasSignature(list, "8BIM", at);) {
    const start = at + 6 + (list[at + 6] + 2 & ~1) + 4;
    if (start > list.length) break;
    const length = view.getUint32(start - 4), end = start + length + length % 2;
    if (start + length > list.length) break;
    resources.push({
      id: view.getUint16(at + 4),
      body: list.subarray(start, start + length),
      bytes: list.subarray(at, end),
    });
    at = end;
  }
  return resources;
}

/** A nameless resource as it is stored. */
export function resourceBytes(id: number, body: Uint8Array): Uint8Array {
  const bytes = concatBytes([latin1Bytes("8BIM"), new Uint8Array(8), body, new Uint8Array(body.length % 2)]);
  viewOf(bytes).setUint16(4, id);
  viewOf(bytes).setUint32(8, body.length);
  return bytes;
}
