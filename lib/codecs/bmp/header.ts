// The headers of a BMP file. An AVI describes its frames with the second of them.
import { hasSignature, readExactly, readUpTo, viewOf } from "../../core/bytes.ts";
import type { ByteSource } from "../../core/codec.ts";
import { FormatError } from "../../core/errors.ts";
import type { Metadata } from "../../core/metadata.ts";

/** The bytes of the file's own header, and of the versions of the one after it. */
export const FILE_HEADER = 14, CORE_HEADER = 12, INFO_HEADER = 40, V5_HEADER = 124;

/** The methods of storing pixels. */
export const PLAIN = 0, RLE8 = 1, RLE4 = 2, BIT_FIELDS = 3, ALPHA_BIT_FIELDS = 6;

/** The colour space of a file that holds its profile. */
export const EMBEDDED = "DEBM";

/** How the pixels of a device-independent bitmap are stored. */
export interface Bitmap {
  readonly width: number;
  readonly height: number;
  readonly bottomUp: boolean;
  readonly bits: number;
  readonly method: number;
  /** The bits of red, green, blue and alpha within a pixel of 16 or more. */
  readonly masks: readonly number[];
  /** Red, green and blue of each entry. */
  readonly palette: Uint8Array;
  readonly meta: Metadata;
  /** The offset of what follows the palette. */
  readonly end: number;
}

/** The error for a BMP that breaks the format's rules. */
export function damaged(what: string): FormatError {
  return new FormatError(`the BMP is damaged: ${what}`);
}

function metadataOf(source: ByteSource, start: number, info: Uint8Array): Metadata {
  const view = viewOf(info), [x, y] = [24, 28].map((at) => view.getInt32(at, true) / 100);
  const [offset, length] = [112, 116].map((at) => view.getUint32(at, true));
  const hasProfile = hasSignature(info, EMBEDDED, 56) && length > 0 && start + offset + length <= source.size;
  return {
    ...x > 0 && y > 0 && { resolution: { x, y, unit: "centimetre" } },
    ...hasProfile && { icc: readExactly(source, start + offset, length) },
  };
}

/** Reads the bitmap header at an offset, and the palette that lies between it and `limit`. */
export function readBitmap(source: ByteSource, start: number, limit: number, ignoresSize = false): Bitmap {
  const size = ignoresSize ? INFO_HEADER : viewOf(readExactly(source, start, 4)).getUint32(0, true),
    isCore = size === CORE_HEADER;
  if (size < CORE_HEADER || size > 4096) throw damaged(`there is no header of ${size} bytes`);
  // Fields that an older header lacks count as zero.
  const info = new Uint8Array(V5_HEADER), view = viewOf(info);
  info.set(readExactly(source, start, Math.min(size, V5_HEADER)));
  const [width, height] = isCore
    ? [4, 6].map((at) => view.getUint16(at, true))
    : [4, 8].map((at) => view.getInt32(at, true));
  const bits = view.getUint16(isCore ? 10 : 14, true), method = view.getUint32(16, true);
  const fields = method === BIT_FIELDS ? 12 : method === ALPHA_BIT_FIELDS ? 16 : 0,
    extra = size === INFO_HEADER ? fields : 0;
  info.set(readExactly(source, start + size, extra), INFO_HEADER);
  const stated = [40, 44, 48, 52].map((at) => view.getUint32(at, true));
  const masks = fields ? stated : bits === 16 ? [0x7c00, 0x3e0, 0x1f, 0] : [0xff0000, 0xff00, 0xff, 0];
  const first = start + size + extra, step = isCore ? 3 : 4;
  const count = bits > 8 ? 0 : Math.min(view.getUint32(32, true) || 256, 1 << bits);
  const entries = readUpTo(source, first, Math.min(count * step, limit - first));
  const palette = Uint8Array.from(
    { length: Math.floor(entries.length / step) * 3 },
    (_, i) => entries[Math.floor(i / 3) * step + 2 - i % 3],
  );
  const meta = metadataOf(source, start, info), end = first + entries.length;
  return { width, height: Math.abs(height), bottomUp: height > 0, bits, method, masks, palette, meta, end };
}

/** The bytes from one row to the next, which are a multiple of four. */
export function strideOf({ width, bits }: { width: number; bits: number }): number {
  return Math.ceil(width * bits / 32) * 4;
}
