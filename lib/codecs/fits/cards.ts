// A FITS header: cards of 80 characters, in blocks of 2,880 bytes.
import { latin1Bytes, readExactly } from "../../core/bytes.ts";
import type { ByteSource } from "../../core/codec.ts";
import { FormatError } from "../../core/errors.ts";

/** Headers and data are padded to this many bytes. */
export const BLOCK = 2880;

/** The characters of a card. */
export const CARD = 80;

const MOST_BLOCKS = 1000;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)([ED][-+]?\d+)?$/i;

/** A header's values by keyword, as text. */
export type Cards = ReadonlyMap<string, string>;

/** A length, rounded up to whole blocks. */
export function padded(length: number): number {
  return Math.ceil(length / BLOCK) * BLOCK;
}

/** The header at an offset, and where its data begins. */
export function readCards(source: ByteSource, offset: number): { cards: Cards; end: number } {
  const cards = new Map<string, string>();
  for (let end = offset + BLOCK; end <= offset + MOST_BLOCKS * BLOCK; end += BLOCK) {
    const block = String.fromCharCode(...readExactly(source, end - BLOCK, BLOCK));
    for (let at = 0; at < BLOCK; at += CARD) {
      const keyword = block.slice(at, at + 8).trim(), rest = block.slice(at + 9, at + CARD).trim();
      if (keyword === "END") return { cards, end };
      if (block[at + 8] !== "=" || cards.has(keyword)) continue;
      const quoted = /^'((?:[^']|'')*)/.exec(rest);
      cards.set(keyword, (quoted ? quoted[1].replaceAll("''", "'") : rest.split("/")[0]).trim());
    }
  }
  throw new FormatError("the FITS header does not end");
}

/** A card's number. Fortran's `D` may stand for the exponent's `E`. */
export function numberIn(cards: Cards, keyword: string): number | undefined {
  const text = cards.get(keyword) ?? "", value = NUMBER.test(text) ? Number(text.replace(/d/i, "e")) : NaN;
  return Number.isFinite(value) ? value : undefined;
}

/** One card. */
export function cardOf(keyword: string, value: string): string {
  const bare = value === "T" || value === "F" || (NUMBER.test(value) && value.length <= 30 && !/^0\d/.test(value));
  const quoted = value.replace(/[^ -~]/g, "?").replaceAll("'", "''").slice(0, 68).replace(
    /(?<!')('')*'$/,
    (ends) => ends.slice(1),
  );
  return `${keyword.padEnd(8)}= ${bare ? value.toUpperCase().padStart(20) : `'${quoted.padEnd(8)}'`}`.padEnd(CARD);
}

/** A whole header. A value that reads as a number, `T` or `F` is written as one. */
export function headerBytes(cards: Iterable<readonly [string, string | number]>): Uint8Array {
  const text = `${Array.from(cards, ([keyword, value]) => cardOf(keyword, `${value}`)).join("")}END`;
  return latin1Bytes(text.padEnd(padded(text.length)));
}
