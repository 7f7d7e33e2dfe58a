import { FormatError } from "../../core/errors.ts";
import type { Channels } from "../../core/frame.ts";

/** What stands before the samples of a PBM, PGM, PPM or PAM picture. */
export interface PnmHeader {
  /** The digit after the P. */
  readonly variant: number;
  readonly width: number;
  readonly height: number;
  readonly channels: Channels;
  readonly maxValue: number;
  readonly comment?: string;
  /** The bytes that the header takes. */
  readonly length: number;
}

/** Headers longer than this are refused, so that a pipe of comments cannot fill the memory. */
export const LONGEST_HEADER = 1 << 20;

/** Whether a byte is white space. */
export function isSpace(byte: number): boolean {
  return byte === 32 || (byte >= 9 && byte <= 13);
}

/** Whether bytes begin like a picture of this family. */
export function startsPnm(head: Uint8Array): boolean {
  return head[0] === 0x50 && head[1] >= 0x31 && head[1] <= 0x37 && (isSpace(head[2]) || head[2] === 0x23);
}

/** Splits a header into words, up to the one for which `isLast` holds. Undefined if the bytes end before. */
function readWords(
  bytes: Uint8Array,
  isLast: (words: string[]) => boolean,
): { words: string[]; comments: string[]; length: number } | undefined {
  const words: string[] = [], comments: string[] = [], decoder = new TextDecoder();
  for (let at = 2, start = 2; at < bytes.length; at++) {
    if (!isSpace(bytes[at]) && bytes[at] !== 0x23) continue;
    const ended = at > start && words.push(decoder.decode(bytes.slice(start, at))) > 0;
    if (bytes[at] === 0x23) {
      for (start = at + 1; at < bytes.length && bytes[at] !== 10 && bytes[at] !== 13;) at++;
      if (at === bytes.length) return undefined;
      comments.push(decoder.decode(bytes.slice(start, at)));
    }
    start = at + 1;
    if (ended && isLast(words)) return { words, comments, length: start };
  }
}

function wholeNumber(word: string | undefined, what: string, most: number): number {
  const value = /^\d+$/.test(word ?? "") ? Number(word) : 0;
  if (value >= 1 && value <= most) return value;
  throw new FormatError(`expected a ${what} from 1 to ${most} in the PNM header, got "${word?.slice(0, 20) ?? ""}"`);
}

/** Parses the header at the start of some bytes. Undefined if it goes on past them. */
export function parseHeader(bytes: Uint8Array): PnmHeader | undefined {
  if (bytes.length < 3) return undefined;
  if (!startsPnm(bytes)) throw new FormatError("expected a PNM header, which begins with P1 to P7");
  const variant = bytes[1] - 0x30, bilevel = variant === 1 || variant === 4;
  const read = readWords(
    bytes,
    (words) => variant === 7 ? words.at(-1) === "ENDHDR" : words.length === (bilevel ? 2 : 3),
  );
  if (!read && bytes.length >= LONGEST_HEADER) throw new FormatError("the PNM header does not end");
  if (!read) return undefined;
  const { words, comments, length } = read;
  const field = (name: string, position: number): string | undefined =>
    variant !== 7 ? words[position] : words.includes(name) ? words[words.indexOf(name) + 1] : undefined;
  return {
    variant,
    width: wholeNumber(field("WIDTH", 0), "width", 2 ** 31),
    height: wholeNumber(field("HEIGHT", 1), "height", 2 ** 31),
    channels: (variant === 7 ? wholeNumber(field("DEPTH", 0), "depth", 4) : variant % 3 === 0 ? 3 : 1) as Channels,
    maxValue: bilevel ? 1 : wholeNumber(field("MAXVAL", 2), "greatest value", 65535),
    comment: comments.length > 0 ? comments.join("\n") : undefined,
    length,
  };
}

/** The bytes of one row of a binary picture. */
export function rowBytes({ variant, width, channels, maxValue }: PnmHeader): number {
  return variant === 4 ? Math.ceil(width / 8) : width * channels * (maxValue > 255 ? 2 : 1);
}
