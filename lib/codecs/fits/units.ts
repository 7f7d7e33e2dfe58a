// The units of a FITS file that hold pictures.
import { cutOff, hasSignature, readUpTo } from "../../core/bytes.ts";
import type { ByteSource } from "../../core/codec.ts";
import { FormatError } from "../../core/errors.ts";
import { checkSize, type Limits } from "../../core/limits.ts";
import { type Cards, numberIn, padded, readCards } from "./cards.ts";

/** A header with its data. */
export interface Unit {
  readonly cards: Cards;
  /** Where the header begins, where the data begins, and where the next unit does. */
  readonly offset: number;
  readonly data: number;
  readonly next: number;
  /** Bits a number; negative for floats. */
  readonly bitpix: number;
  readonly width: number;
  readonly height: number;
  /** 0 for a unit that is empty or a table. */
  readonly planes: number;
}

function countIn(cards: Cards, keyword: string, fallback?: number): number {
  const value = numberIn(cards, keyword) ?? fallback ?? -1;
  if (Number.isSafeInteger(value) && value >= 0) return value;
  throw new FormatError(`expected a whole number for ${keyword} in the FITS header, got "${cards.get(keyword) ?? ""}"`);
}

/** The unit at an offset. */
export function unitAt(source: ByteSource, offset: number, limits: Limits): Unit {
  const { cards, end: data } = readCards(source, offset), bitpix = numberIn(cards, "BITPIX") ?? 0;
  if (![8, 16, 32, 64, -32, -64].includes(bitpix)) {
    throw new FormatError(`expected 8, 16, 32, 64, -32 or -64 for BITPIX, got "${cards.get("BITPIX") ?? ""}"`);
  }
  const axes = Array.from(
    { length: Math.min(999, countIn(cards, "NAXIS")) },
    (_, i) => countIn(cards, `NAXIS${i + 1}`),
  );
  const numbers = axes.length === 0 || axes.includes(0) ? 0 : axes.reduce((product, axis) => product * axis);
  const size = Math.abs(bitpix) / 8 * (numbers + countIn(cards, "PCOUNT", 0)), [width = 0, height = 1] = axes;
  const isPicture = numbers > 0 && (offset === 0 || cards.get("XTENSION") === "IMAGE");
  if (isPicture) checkSize(width, height, limits);
  if (isPicture && !(data + size <= source.size)) throw cutOff();
  const planes = isPicture ? numbers / (width * height) : 0;
  return { cards, offset, data, next: data + padded(size), bitpix, width, height, planes };
}

/** The first unit with a picture, and later ones of its kind; not the maps of errors or quality that may follow it. */
export function* pictureUnits(source: ByteSource, limits: Limits): Generator<Unit> {
  if (!hasSignature(readUpTo(source, 0, 6), "SIMPLE")) throw new FormatError("it does not begin as a FITS file does");
  const kindOf = ({ width, height, planes, cards }: Unit): string =>
    `${width} ${height} ${planes} ${cards.get("EXTNAME")?.replace(/^PRIMARY$|[\W_]*\d*$/g, "") ?? ""}`;
  let kind: string | undefined, compressed = false, offset = 0;
  do {
    const unit = unitAt(source, offset, limits);
    compressed ||= unit.cards.get("ZIMAGE") === "T";
    if (unit.planes > 0 && kindOf(unit) === (kind ??= kindOf(unit))) yield unit;
    offset = unit.next;
  } while (offset < source.size && hasSignature(readUpTo(source, offset, 8), "XTENSION"));
  if (kind) return;
  throw new FormatError(
    compressed ? "its picture is compressed in tiles; unpack it with funpack" : "it holds no picture",
  );
}
