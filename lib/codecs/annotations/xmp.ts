// An XMP packet is carried as it is, but for its copy of the orientation.
import type { Metadata, Orientation } from "../../core/metadata.ts";

const ORIENTATION = /(?<=\btiff:Orientation\s*(?:=\s*["']|>\s*))[1-8]/g;

/** A packet whose orientation, if it states one, is this one. */
export function withXmpOrientation(xmp: Uint8Array, orientation: Orientation): Uint8Array {
  const changed = new Uint8Array(xmp);
  // One character for each byte, so that positions in the text are those in the packet.
  for (const { index } of new TextDecoder("latin1").decode(changed).matchAll(ORIENTATION)) {
    changed[index] = "0".charCodeAt(0) + orientation;
  }
  return changed;
}

/** The packet that an encoder stores with a frame: the frame's own, agreeing with its orientation. */
export function xmpForWriting({ xmp, orientation }: Metadata): Uint8Array | undefined {
  return xmp && orientation ? withXmpOrientation(xmp, orientation) : xmp;
}
