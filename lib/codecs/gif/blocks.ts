// What a GIF holds, from a walk over its blocks.
import { concatBytes, cutOff, hasSignature, readExactly, readUpTo, viewOf } from "../../core/bytes.ts";
import type { ByteSource } from "../../core/codec.ts";
import { FormatError } from "../../core/errors.ts";
import type { Metadata } from "../../core/metadata.ts";
import type { StoredFrame } from "../common/animation.ts";
import { textOf } from "../common/samples.ts";
import { type ByteStream, fillFrom, streamOfPieces } from "../common/stream.ts";

/** The bytes that begin a block, and the labels of extensions. */
export const EXTENSION = 0x21, IMAGE = 0x2c, TRAILER = 0x3b, CONTROL = 0xf9, COMMENT = 0xfe, APPLICATION = 0xff;

/** The names of the application extensions that are used. */
export const LOOPING = "NETSCAPE2.0", PROFILE = "ICCRGBG1012";

/** The disposal methods, by their numbers. Some old programs wrote 4 for 3. */
export const DISPOSALS: readonly StoredFrame["dispose"][] = ["none", "none", "background", "previous", "previous"];

/** What stands before the first frame. */
export interface Screen {
  readonly width: number;
  readonly height: number;
  readonly palette?: Uint8Array;
  /** Red, green, blue and alpha of what no frame covers. */
  readonly background: readonly number[];
  /** The background's place in the palette. */
  readonly backgroundIndex: number;
  readonly next: number;
}

/** One image, with the extensions before it. */
export interface GifFrame extends StoredFrame {
  readonly palette?: Uint8Array;
  /** The index that is transparent. */
  readonly clear?: number;
  readonly interlaced: boolean;
  readonly meta: Metadata;
  /** The offset of its code size, which its compressed data follows. */
  readonly data: number;
  readonly next: number;
}

/** The error for a GIF that breaks the format's rules. */
export function damaged(what: string): FormatError {
  return new FormatError(`the GIF is damaged: ${what}`);
}

function paletteAt(source: ByteSource, offset: number, flags: number): Uint8Array | undefined {
  return flags & 0x80 ? readExactly(source, offset, 6 << (flags & 7)) : undefined;
}

/** Reads the start of the file. */
export function readScreen(source: ByteSource): Screen {
  if (!hasSignature(readUpTo(source, 0, 4), "GIF8")) throw new FormatError("it does not begin as a GIF does");
  const head = readExactly(source, 0, 13), view = viewOf(head), palette = paletteAt(source, 13, head[10]);
  return {
    width: view.getUint16(6, true),
    height: view.getUint16(8, true),
    palette,
    background: [0, 1, 2].map((c) => palette?.[3 * head[11] + c] ?? 255).concat(255),
    backgroundIndex: head[11],
    next: 13 + (palette?.length ?? 0),
  };
}

/** Where a chain of sub-blocks ends. `visit` is shown each one. */
export function endOfChain(source: ByteSource, offset: number, visit?: (piece: Uint8Array) => void): number {
  for (const length = new Uint8Array(1);; offset += length[0]) {
    fillFrom(source, offset++, length);
    if (length[0] === 0) return offset;
    visit?.(readExactly(source, offset, length[0]));
  }
}

/** The bytes of a chain of sub-blocks, without their lengths. */
export function chainStream(source: ByteSource, offset: number): ByteStream {
  return streamOfPieces(source, offset, 1, (at) => readExactly(source, at, 1)[0] || undefined);
}

function metadataOf(label: number, pieces: readonly Uint8Array[]): Metadata {
  if (label === COMMENT) return { properties: { comment: textOf(concatBytes(pieces)) } };
  if (label !== APPLICATION || pieces.length < 2) return {};
  if (hasSignature(pieces[0], PROFILE)) return { icc: concatBytes(pieces.slice(1)) };
  if (!hasSignature(pieces[0], LOOPING) || pieces[1][0] !== 1) return {};
  const repeats = pieces[1][1] | pieces[1][2] << 8;
  return { loop: repeats && repeats + 1 };
}

/** The first frame from an offset on. Undefined at the file's end, which may lack its trailer. */
export function frameAt(source: ByteSource, offset: number): GifFrame | undefined {
  let control: Uint8Array | undefined, meta: Metadata = {};
  for (let at = offset;;) {
    const [kind, label] = readUpTo(source, at, 2);
    if (kind === undefined || kind === TRAILER) return undefined;
    if (kind === IMAGE) return imageAt(source, at, control, { offset, meta });
    if (kind !== EXTENSION && kind !== 0) throw damaged(`there is no block of kind ${kind}`);
    const pieces: Uint8Array[] = [];
    // A stray zero between blocks is a common slip of encoders.
    at = kind === 0 ? at + 1 : endOfChain(source, at + 2, (piece) => pieces.push(piece));
    if (label === CONTROL && pieces[0]?.length >= 4) control = pieces[0];
    else if (pieces.length > 0) meta = { ...meta, ...metadataOf(label, pieces) };
  }
}

function imageAt(
  source: ByteSource,
  at: number,
  control: Uint8Array | undefined,
  { offset, meta }: Pick<GifFrame, "offset" | "meta">,
): GifFrame {
  const head = readExactly(source, at, 10), palette = paletteAt(source, at + 10, head[9]);
  const [x, y, width, height] = [1, 3, 5, 7].map((place) => viewOf(head).getUint16(place, true));
  const data = at + 10 + (palette?.length ?? 0), [flags = 0, low = 0, high = 0, index] = control ?? [];
  if (data >= source.size) throw cutOff();
  return {
    ...{ offset, data, palette, area: { x, y, width, height }, next: endOfChain(source, data + 1) },
    dispose: DISPOSALS[flags >> 2 & 7] ?? "none",
    blends: (flags & 1) === 1,
    clear: flags & 1 ? index : undefined,
    interlaced: (head[9] & 0x40) !== 0,
    meta: { ...meta, ...control && { delay: (low | high << 8) / 100 } },
  };
}

/** The rows of a picture in the order in which they are stored. */
export function rowOrder(height: number, interlaced: boolean): number[] {
  return (interlaced ? [[0, 8], [4, 8], [2, 4], [1, 2]] : [[0, 1]])
    .flatMap(([first, step]) => Array.from({ length: Math.ceil((height - first) / step) }, (_, i) => first + i * step));
}
