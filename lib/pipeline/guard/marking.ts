// Puts the mark into a file as it is written, at a place that the format's readers pass over.
import { makeChunk } from "../../codecs/png/chunks.ts";
import { concatBytes, hasSignature, latin1Bytes, viewOf } from "../../core/bytes.ts";
import type { Output } from "../../host/output.ts";
import { markText } from "./mark.ts";

/** Bytes that take the place of `length` others. */
interface Splice {
  readonly at: number;
  readonly length?: number;
  readonly bytes: Uint8Array;
}

/** A finished file, of which only the first bytes are still at hand. */
interface Finished {
  readonly head: Uint8Array;
  readonly size: number;
}

/** How a format takes the mark: by a splice in the first piece that is written, or by writing over the finished file. */
interface Marker {
  inHeader?(first: Uint8Array, text: string): Splice | undefined;
  afterwards?(file: Finished, text: string): readonly Splice[];
}

const KEPT_HEAD = 256, FITS_CARD = 80, FITS_BLOCK = 2880;
const SER_TEXTS: readonly number[] = [42, 82, 122];

function bytes(...pieces: readonly (string | ArrayLike<number>)[]): Uint8Array {
  return concatBytes(pieces.map((piece) => typeof piece === "string" ? latin1Bytes(piece) : piece));
}

function long(value: number, littleEndian = false): Uint8Array {
  const four = new Uint8Array(4);
  viewOf(four).setUint32(0, value, littleEndian);
  return four;
}

function riffChunk(name: string, text: string): Uint8Array {
  return bytes(name, long(text.length, true), text, text.length % 2 ? [0] : []);
}

/** A comment after the line that names the format. */
const secondLine: Marker = { inHeader: (first, text) => ({ at: first.indexOf(10) + 1, bytes: bytes(`#${text}\n`) }) };

/** For formats whose readers go by offsets and counts, and never reach the end. */
const trailer: Marker = { afterwards: ({ size }, text) => [{ at: size, bytes: bytes(text) }] };

/** A `free` box of the ISO base media format. A bare JPEG XL code stream has no boxes. */
const freeBox: Marker = {
  afterwards: ({ head, size }, text) =>
    head[0] === 0xff ? [] : [{ at: size, bytes: bytes(long(8 + text.length), "free", text) }],
};

/** A Void element at the end of Matroska's Segment, whose size ffmpeg writes in eight bytes. */
const voidElement: Marker = {
  afterwards({ head, size }, text): Splice[] {
    const segment = head.findIndex((_, at) => hasSignature(head, "\x18\x53\x80\x67\x01", at));
    if (segment < 0) return [];
    const element = bytes([0xec, 0x80 | text.length], text), length = head.slice(segment + 4, segment + 12);
    viewOf(length).setBigUint64(0, 1n << 56n | BigInt(size + element.length - segment - 12));
    return [{ at: size, bytes: element }, { at: segment + 4, bytes: length }];
  },
};

const fitsComment: Marker = {
  inHeader(first, text): Splice | undefined {
    const cards: string[] = [], decoder = new TextDecoder("latin1");
    for (let at = 0; !cards.at(-1)?.startsWith("END "); at += FITS_CARD) {
      if (at >= first.length) return undefined;
      cards.push(decoder.decode(first.subarray(at, at + FITS_CARD)));
    }
    const padded = (count: number): number => Math.ceil(count * FITS_CARD / FITS_BLOCK) * FITS_BLOCK;
    const length = padded(cards.length), place = cards.findIndex((card) => !/^(SIMPLE|BITPIX|NAXIS|EXTEND)/.test(card));
    cards.splice(place, 0, `COMMENT ${text}`.padEnd(FITS_CARD));
    return { at: 0, length, bytes: bytes(cards.join("").padEnd(padded(cards.length))) };
  },
};

/** By the names of the codecs. */
const MARKERS: readonly (readonly [RegExp, Marker])[] = [
  // An APP15 segment after the JFIF one.
  [/^jpeg$/, {
    inHeader: (first, text) => ({
      at: first[3] === 0xe0 ? 4 + viewOf(first).getUint16(4) : 2,
      bytes: bytes([0xff, 0xef, 0, text.length + 3], text, [0]),
    }),
  }],
  // A private chunk, safe to copy, before IEND.
  [/^a?png\d*$/, {
    afterwards: (
      { size },
      text,
    ) => [{ at: size - 12, bytes: bytes(makeChunk("maRy", bytes(text)), makeChunk("IEND")) }],
  }],
  // An application extension before the trailer.
  [/^gif$/, {
    afterwards: ({ size }, text) => [
      { at: size - 1, bytes: bytes([0x21, 0xff, 11], "MAREYMRK1.0", [text.length], text, [0, 0x3b]) },
    ],
  }],
  // The header's length covers the mark.
  [/^bmp3?$/, {
    afterwards: (
      { size },
      text,
    ) => [{ at: size, bytes: bytes(text) }, { at: 2, bytes: long(size + text.length, true) }],
  }],
  [/^webp$/, {
    afterwards({ size }, text): Splice[] {
      const chunk = riffChunk("MARY", text);
      return [{ at: size, bytes: chunk }, { at: 4, bytes: long(size + chunk.length - 8, true) }];
    },
  }],
  [/^avi$/, { afterwards: ({ size }, text) => [{ at: size, bytes: riffChunk("JUNK", text) }] }],
  // The comment of the ZIP archive.
  [/^ora$/, { afterwards: ({ size }, text) => [{ at: size - 2, bytes: bytes([text.length, 0], text) }] }],
  // A padding packet.
  [/^mpeg$/, { afterwards: ({ size }, text) => [{ at: size, bytes: bytes([0, 0, 1, 0xbe, 0, text.length], text) }] }],
  // The last of the header's three texts that is empty.
  [/^ser$/, {
    afterwards: ({ head }, text) =>
      SER_TEXTS.filter((at) => head[at] === 0).slice(-1).map((at) => ({ at, bytes: bytes(text) })),
  }],
  [/^miff$/, { inHeader: (first, text) => ({ at: first.indexOf(10) + 1, bytes: bytes(`{${text}}\n`) }) }],
  [/^gzip$/, {
    inHeader: (first, text) =>
      first.length >= 10 && hasSignature(first, "\x1f\x8b\x08\0")
        ? { at: 3, length: 7, bytes: bytes([0x10], first.subarray(4, 10), text, [0]) }
        : undefined,
  }],
  [/^(pdf|eps|ps)$/, { afterwards: ({ size }, text) => [{ at: size, bytes: bytes(`\n%${text}\n`) }] }],
  [/^fits$/, fitsComment],
  [/^(mkv|webm)$/, voidElement],
  [/^(p[bgpna]m|hdr)$/, secondLine],
  [/^(mp4|mov|avif|heic|jp2|jxl)$/, freeBox],
  [/^(tiff|tiff64|tga|psd|psb|exr|dpx|ico|dds|sgi)$/, trailer],
];

/**
 * An output that has the mark once it is closed. Pipes get none, and neither do formats with no room for it.
 * `format` is the name of a codec, or `gzip`.
 */
export function withMark(output: Output, format: string, generation: number): Output {
  const marker = MARKERS.find(([formats]) => formats.test(format))?.[1], { patch } = output;
  if (!marker || !patch || generation === 0) return output;
  const text = markText(generation), head = new Uint8Array(KEPT_HEAD);
  let size = 0, finished = false, splice: Splice | undefined;
  // A file that is edited in place may have brought it along as a comment.
  const hasMark = (start: Uint8Array): boolean => new TextDecoder("latin1").decode(start).includes(text);
  function finish(): void {
    if (finished) return;
    finished = true;
    if (!hasMark(head)) {
      for (const { at, bytes } of marker!.afterwards?.({ head, size }, text) ?? []) patch!(at, bytes);
    }
  }
  return {
    write(piece): void {
      const isFirst = size === 0 && piece.length > 0;
      if (size < KEPT_HEAD) head.set(piece.subarray(0, KEPT_HEAD - size), size);
      size += piece.length;
      if (isFirst && !hasMark(head)) splice = marker.inHeader?.(piece, text);
      const pieces = isFirst && splice
        ? [piece.subarray(0, splice.at), splice.bytes, piece.subarray(splice.at + (splice.length ?? 0))]
        : [piece];
      for (const one of pieces) output.write(one);
    },
    patch(offset, piece): void {
      if (offset < KEPT_HEAD) head.set(piece.subarray(0, KEPT_HEAD - offset), offset);
      patch(splice && offset >= splice.at ? offset + splice.bytes.length - (splice.length ?? 0) : offset, piece);
    },
    close(): void {
      finish();
      output.close();
    },
    commit(): void {
      finish();
      output.commit();
    },
    [Symbol.dispose]: () => output[Symbol.dispose](),
  };
}
