// The marker segments of a JPEG file, up to each scan.
import { buffered, cutOff, hasSignature, readExactly, readUpTo } from "../../core/bytes.ts";
import type { ByteSource } from "../../core/codec.ts";
import { FormatError, UnsupportedError } from "../../core/errors.ts";
import { ZIGZAG } from "../../kernels/dct_tables.ts";

/** A Huffman table as a file holds it: how many codes have 1 to 16 bits, then their symbols. */
export interface HuffmanSpec {
  readonly counts: ArrayLike<number>;
  readonly symbols: ArrayLike<number>;
}

/** One plane of the picture, with its blocks across and down in a unit. */
export interface Component {
  readonly id: number;
  readonly across: number;
  readonly down: number;
  readonly quantisation: number;
}

/** What a start-of-frame segment says. */
export interface JpegFrame {
  readonly width: number;
  readonly height: number;
  readonly progressive: boolean;
  readonly components: readonly Component[];
}

/** What a start-of-scan segment says, and where the scan's data begins. */
export interface Scan {
  readonly parts: readonly { readonly component: number; readonly dc: number; readonly ac: number }[];
  readonly firstCoefficient: number;
  readonly lastCoefficient: number;
  readonly refines: boolean;
  readonly lowBit: number;
  readonly offset: number;
}

/** An application or comment segment, left unread. */
export interface Extra {
  readonly marker: number;
  readonly offset: number;
  readonly length: number;
}

/** The error for a file whose structure makes no sense. */
export function damaged(what: string): FormatError {
  return new FormatError(`the JPEG data is damaged: ${what}`);
}

function parseFrame(marker: number, body: Uint8Array): JpegFrame {
  if (marker > 0xc2) {
    throw new UnsupportedError(`${marker >= 0xc9 ? "arithmetic" : "lossless or hierarchical"} JPEG is not supported`);
  }
  if (body.length < 6 + 3 * body[5] || body.length < 9) throw damaged("the frame header is too short");
  if (body[0] !== 8) throw new UnsupportedError(`${body[0]}-bit JPEG is not supported`);
  if (![1, 3, 4].includes(body[5])) throw new FormatError(`expected a JPEG of 1, 3 or 4 components, got ${body[5]}`);
  const components = Array.from({ length: body[5] }, (_, i) => {
    const [id, sampling, quantisation] = body.subarray(6 + 3 * i), across = sampling >> 4, down = sampling & 15;
    if (across < 1 || across > 4 || down < 1 || down > 4) throw damaged(`a sampling of ${across}x${down}`);
    // A lone component is never subsampled, whatever it declares.
    return body[5] === 1 ? { id, across: 1, down: 1, quantisation } : { id, across, down, quantisation };
  });
  if (body[5] > 1 && components.reduce((sum, c) => sum + c.across * c.down, 0) > 32) {
    throw damaged("a unit is too large");
  }
  return { height: body[1] << 8 | body[2], width: body[3] << 8 | body[4], progressive: marker === 0xc2, components };
}

/** Walks through the segments, and keeps the tables that are in force. */
export class Segments {
  frame?: JpegFrame;
  /** Steps row by row, by table number. */
  readonly quantisation: (Uint16Array | undefined)[] = [];
  /** By class (0 for DC, 16 for AC) plus table number. */
  readonly huffman: (HuffmanSpec | undefined)[] = [];
  readonly extras: Extra[] = [];
  restartInterval = 0;
  /** The colour transform of an Adobe segment. */
  adobeTransform?: number;
  jfif = false;
  readonly #source: ByteSource;

  constructor(source: ByteSource) {
    this.#source = buffered(source);
  }

  /** Reads on from an offset to the next scan; undefined at the end of the picture. */
  nextScan(offset: number): Scan | undefined {
    while (true) {
      const [lead, marker, high, low] = readUpTo(this.#source, offset, 4);
      if (marker === undefined) throw cutOff();
      // Stray and fill bytes between segments are common, and harmless.
      if (lead !== 0xff || marker === 0xff || marker <= 1 || (marker >= 0xd0 && marker <= 0xd8)) {
        offset++;
        continue;
      }
      if (marker === 0xd9) return undefined;
      if (low === undefined) throw cutOff();
      const start = offset + 4, length = Math.max(0, (high << 8 | low) - 2);
      offset = start + length;
      if (marker >= 0xe0) this.#noteExtra({ marker, offset: start, length });
      else if (marker === 0xda) return this.#parseScan(readExactly(this.#source, start, length), offset);
      else this.#parseTables(marker, readExactly(this.#source, start, length));
    }
  }

  #noteExtra(extra: Extra): void {
    this.extras.push(extra);
    if (extra.marker !== 0xe0 && extra.marker !== 0xee) return;
    const head = readUpTo(this.#source, extra.offset, Math.min(extra.length, 12));
    if (extra.marker === 0xe0 && hasSignature(head, "JFIF\0")) this.jfif = true;
    if (extra.marker === 0xee && hasSignature(head, "Adobe")) this.adobeTransform = head[11];
  }

  #parseTables(marker: number, body: Uint8Array): void {
    if (marker === 0xdd) this.restartInterval = body[0] << 8 | body[1];
    else if (marker === 0xdb) {
      for (let at = 0; at < body.length;) {
        const wide = body[at] >> 4, steps = this.quantisation[body[at++] & 15] = new Uint16Array(64);
        for (const position of ZIGZAG) steps[position] = wide ? body[at++] << 8 | body[at++] : body[at++];
        if (at > body.length) throw damaged("a quantisation table is too short");
      }
    } else if (marker === 0xc4) {
      for (let at = 0; at + 17 <= body.length;) {
        const counts = body.subarray(at + 1, at + 17), total = counts.reduce((sum, count) => sum + count, 0);
        if (total > 256 || at + 17 + total > body.length) throw damaged("a Huffman table is too short");
        this.huffman[body[at] & 31] = { counts, symbols: body.subarray(at + 17, at += 17 + total) };
      }
    } else if (marker >= 0xc0 && marker <= 0xcf && marker !== 0xc8 && marker !== 0xcc) {
      if (this.frame) throw damaged("a second frame header");
      this.frame = parseFrame(marker, body);
    }
  }

  #parseScan(body: Uint8Array, offset: number): Scan {
    const count = body[0], taken = new Set<number>();
    if (!this.frame) throw damaged("a scan comes before the frame header");
    if (!(count >= 1 && count <= 4) || body.length < 4 + 2 * count) throw damaged("a bad scan header");
    const parts = Array.from({ length: count }, (_, i) => {
      // Some encoders give every component the same id.
      const component = this.frame!.components.findIndex(({ id }, at) => id === body[1 + 2 * i] && !taken.has(at));
      if (component < 0) throw damaged("a scan names a component that the picture lacks");
      taken.add(component);
      return { component, dc: body[2 + 2 * i] >> 4, ac: 16 + (body[2 + 2 * i] & 15) };
    });
    const [firstCoefficient, lastCoefficient, bits] = body.subarray(1 + 2 * count);
    return { parts, firstCoefficient, lastCoefficient, refines: bits >> 4 !== 0, lowBit: bits & 15, offset };
  }

  /** Whether the first three components are luma and chroma, by the conventions that libjpeg follows. */
  get isYcc(): boolean {
    const { components } = this.frame!;
    if (components.length !== 3) return components.length === 4 && (this.adobeTransform ?? 0) !== 0;
    if (this.jfif) return true;
    if (this.adobeTransform !== undefined) return this.adobeTransform !== 0;
    return String.fromCharCode(...components.map(({ id }) => id)) !== "RGB";
  }
}

/** Reads a file up to its first scan. */
export function readHeaders(source: ByteSource): { segments: Segments; frame: JpegFrame; scan: Scan } {
  if (!hasSignature(readUpTo(source, 0, 2), "\xff\xd8")) throw new FormatError("expected a JPEG file");
  const segments = new Segments(source), scan = segments.nextScan(2);
  if (!scan) throw damaged("it holds no picture");
  return { segments, frame: segments.frame!, scan };
}

/** Whether one scan holds the whole picture, so that rows can be decoded as they are needed. */
export function isSingleScan(frame: JpegFrame, scan: Scan): boolean {
  return !frame.progressive && scan.parts.length === frame.components.length;
}
