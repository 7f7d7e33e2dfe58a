// The header of a SER capture, and the times after its frames.
import { latin1Bytes, viewOf } from "../../core/bytes.ts";
import { FormatError } from "../../core/errors.ts";
import type { BayerPattern } from "../../core/metadata.ts";
import { textOf } from "../common/samples.ts";

/** The bytes before the first frame. */
export const HEADER_BYTES = 178;

/** The colour codes that are not mosaics. */
export const MONO = 0, RGB = 100, BGR = 101;

/** The colour codes of mosaics, from 8. */
export const PATTERNS: readonly BayerPattern[] = ["RGGB", "GRBG", "GBRG", "BGGR"];

/** What a header says. */
export interface SerHeader {
  readonly colour: number;
  readonly width: number;
  readonly height: number;
  readonly bits: number;
  readonly count: number;
  /** When the capture began, in milliseconds since 1970. */
  readonly taken?: number;
  readonly properties?: Readonly<Record<string, string>>;
}

const TEXTS = { observer: 42, instrument: 82, telescope: 122 } as const, TEXT_BYTES = 40;
const TICKS_AT_1970 = 621355968000000000n, YEAR_2200 = 7258118400000;

/** The time at an offset, which counts 100 ns from the year 1; undefined where it is unset or nonsense. */
export function timeAt(view: DataView, offset: number): number | undefined {
  // .NET programs leave the kind of time in the two highest bits.
  const time = Number(BigInt.asUintN(62, view.getBigUint64(offset, true)) - TICKS_AT_1970) / 1e4;
  return time > 0 && time < YEAR_2200 ? time : undefined;
}

/** Times as the file stores them. An unknown one is 0. */
export function timeBytes(times: readonly (number | undefined)[]): Uint8Array {
  const ticks = (time: number): bigint =>
    BigInt(Math.floor(time)) * 10000n + BigInt(Math.round((time - Math.floor(time)) * 1e4));
  return new Uint8Array(
    BigInt64Array.from(times, (time) => time === undefined ? 0n : ticks(time) + TICKS_AT_1970).buffer,
  );
}

/** Parses and checks a header. Its id is ignored, since capture programs write their own. */
export function parseHeader(bytes: Uint8Array): SerHeader {
  const view = viewOf(bytes),
    [colour, , width, height, bits, count] = [18, 22, 26, 30, 34, 38].map((at) => view.getInt32(at, true));
  if (![MONO, RGB, BGR].includes(colour) && !(colour >= 8 && colour <= 11) && !(colour >= 16 && colour <= 19)) {
    throw new FormatError(`expected a SER colour code of 0, 8 to 11, 16 to 19, 100 or 101, got ${colour}`);
  }
  if (bits < 1 || bits > 16) throw new FormatError(`expected a SER of 1 to 16 bits a sample, got ${bits}`);
  const texts = Object.entries(TEXTS).map(([name, at]) => [name, textOf(bytes.subarray(at, at + TEXT_BYTES)).trim()])
    .filter(([, text]) => text);
  const properties = texts.length > 0 ? Object.fromEntries(texts) : undefined;
  return { colour, width, height, bits, count, taken: timeAt(view, 170) ?? timeAt(view, 162), properties };
}

/** The bytes of a header, for little-endian samples. */
export function headerBytes({ colour, width, height, bits, count, taken, properties }: SerHeader): Uint8Array {
  const bytes = new Uint8Array(HEADER_BYTES);
  bytes.set(latin1Bytes("LUCAM-RECORDER"));
  [colour, 0, width, height, bits, count].forEach((value, i) => viewOf(bytes).setInt32(18 + 4 * i, value, true));
  for (const [name, at] of Object.entries(TEXTS)) {
    new TextEncoder().encodeInto(properties?.[name] ?? "", bytes.subarray(at, at + TEXT_BYTES));
  }
  bytes.set(timeBytes([taken, taken]), 162);
  return bytes;
}
