// The header of a MIFF picture: pairs of a key and a value, as text.
import { cutOff, readUpTo } from "../../core/bytes.ts";
import type { ByteSource } from "../../core/codec.ts";
import { FormatError } from "../../core/errors.ts";

/** A header's pairs in their order. A key may come more than once. */
export type Pairs = readonly (readonly [key: string, value: string])[];

const LONGEST_HEADER = 4 << 20;

/** The error for a MIFF that breaks the format's rules. */
export function damaged(what: string): FormatError {
  return new FormatError(`the MIFF is damaged: ${what}`);
}

/** Undefined if the header goes on past the bytes. Braces hold a value with spaces, or a comment. */
function parse(bytes: Uint8Array): { pairs: Pairs; length: number } | undefined {
  const pairs: [string, string][] = [], decoder = new TextDecoder();
  let at = 0;
  const until = (isEnd: (character: string) => boolean): string => {
    const start = at;
    while (at < bytes.length && !isEnd(String.fromCharCode(bytes[at]))) at++;
    return decoder.decode(bytes.subarray(start, at));
  };
  const braced = (): string => {
    at++;
    const text = until((character) => character === "}" && bytes[at - 1] !== 0x5c);
    at++;
    return text.replaceAll("\\}", "}");
  };
  while (until((character) => character > " "), at + 1 < bytes.length) {
    if (bytes[at] === 0x3a) return { pairs, length: at + 2 };
    if (bytes[at] === 0x7b) {
      pairs.push(["comment", braced()]);
      continue;
    }
    const key = until((character) => character === "=");
    pairs.push([key, bytes[++at] === 0x7b ? braced() : until((character) => character <= " ")]);
  }
}

/** The header at an offset, and where it ends. */
export function headerAt(source: ByteSource, offset: number): { pairs: Pairs; end: number } {
  for (let length = 2048; length <= LONGEST_HEADER; length *= 2) {
    const bytes = readUpTo(source, offset, length), header = parse(bytes);
    if (header) return { pairs: header.pairs, end: offset + header.length };
    if (bytes.length < length) throw cutOff();
  }
  throw damaged("its header does not end");
}

/** A header of these pairs. */
export function headerBytes(pairs: Pairs): Uint8Array {
  // A backslash at the end would hide the closing brace, and has no escape.
  const quoted = (value: string): string =>
    /^[^\0- {}]+$/.test(value) ? value : `{${value.replaceAll("}", "\\}").replace(/\\$/, "\\ ")}}`;
  return new TextEncoder().encode(`${pairs.map(([key, value]) => `${key}=${quoted(value)}\n`).join("")}\f\n:\x1a`);
}
