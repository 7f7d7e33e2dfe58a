// From the numbers of a FITS unit to samples. The format has no white, so one is worked out.
import { viewOf } from "../../core/bytes.ts";
import type { ByteSource, ReadContext } from "../../core/codec.ts";
import { UsageError } from "../../core/errors.ts";
import type { SampleType } from "../../core/frame.ts";
import { eachStoredRow } from "../common/raster.ts";
import { numberIn } from "./cards.ts";
import type { Unit } from "./units.ts";

/** A sample is `(value - black) / white` as a float, or `value - black` in 8 or 16 bits. */
export interface Levels {
  readonly black: number;
  readonly white: number;
}

/** Floats up to here are taken to run from 0 to 1, with highlights above; any higher, to be a camera's counts. */
const BRIGHTEST_HIGHLIGHT = 10;

function scalingOf({ cards }: Unit): { zero: number; scale: number } {
  return { zero: numberIn(cards, "BZERO") ?? 0, scale: numberIn(cards, "BSCALE") || 1 };
}

/** The type of the samples that a unit gives. */
export function typeOf(unit: Unit): SampleType {
  const { zero, scale } = scalingOf(unit);
  if (scale === 1 && unit.bitpix === 8 && zero === 0) return "u8";
  return scale === 1 && unit.bitpix === 16 && (zero === 0 || zero === 32768 || zero === 32767) ? "u16" : "f32";
}

/** A function that fills an array with the values of a stored row. A blank or endless one is NaN. */
export function valueReader(unit: Unit): (stored: Uint8Array, into: Float64Array) => void {
  const { bitpix } = unit, { zero, scale } = scalingOf(unit);
  const blank = bitpix > 0 ? numberIn(unit.cards, "BLANK") ?? NaN : NaN;
  return (stored, into) => {
    const view = viewOf(stored);
    for (let i = 0; i < into.length; i++) {
      let number: number;
      if (bitpix === 16) number = view.getInt16(2 * i);
      else if (bitpix === -32) number = view.getFloat32(4 * i);
      else if (bitpix === 8) number = stored[i];
      else if (bitpix === 32) number = view.getInt32(4 * i);
      else number = bitpix === 64 ? Number(view.getBigInt64(8 * i)) : view.getFloat64(8 * i);
      into[i] = number === blank || number - number !== 0 ? NaN : zero + scale * number;
    }
  };
}

function extremesOf(source: ByteSource, unit: Unit, offset: number, height: number): { least: number; most: number } {
  const read = valueReader(unit), values = new Float64Array(unit.width), extremes = { least: 0, most: 0 };
  const raster = { offset, stride: unit.width * Math.abs(unit.bitpix) / 8 };
  eachStoredRow(source, raster, { top: 0, rows: height, height }, (stored) => {
    let { least, most } = extremes;
    read(stored, values);
    for (let i = 0; i < values.length; i++) {
      if (values[i] < least) least = values[i];
      if (values[i] > most) most = values[i];
    }
    Object.assign(extremes, { least, most });
  });
  return extremes;
}

function statedWhite({ cards }: Unit, { defines }: ReadContext): number | undefined {
  const text = defines?.["fits:white"], own = numberIn(cards, "WHITELVL") ?? 0;
  if (text === undefined) return own > 0 ? own : undefined;
  if (Number(text) > 0) return Number(text);
  throw new UsageError(`expected a positive number for fits:white, got "${text}"`);
}

/** The levels of the picture that has so many stored rows from an offset. */
export function levelsOf(source: ByteSource, unit: Unit, offset: number, rows: number, context: ReadContext): Levels {
  const type = typeOf(unit), { bitpix } = unit, { zero, scale } = scalingOf(unit);
  const white = type === "f32" ? statedWhite(unit, context) : 1;
  if (white && !(type === "u16" && zero === 0)) return { black: 0, white };
  const { least, most } = extremesOf(source, unit, offset, rows);
  // Noise may dip below zero. Whole numbers far below it use the whole signed range.
  const black = bitpix > 0 && least < -scale * 2 ** (bitpix - 2) ? zero - scale * 2 ** (bitpix - 1) : 0,
    top = most - black;
  if (type === "u16" && least < black) context.warn("its negative values are read as black");
  if (white || (top <= BRIGHTEST_HIGHLIGHT && (bitpix < 0 || scale < 1))) return { black, white: 1 };
  return { black, white: bitpix === 8 && top <= 255 ? 255 : 2 ** Math.max(16, Math.ceil(Math.log2(top + 1))) - 1 };
}
