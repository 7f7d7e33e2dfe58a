// A FITS file keeps its cards as they were written, its other units, and the type and scale of its numbers.
import { BLOCK, CARD, cardOf, numberIn, padded } from "../../codecs/fits/cards.ts";
import { channelsOf } from "../../codecs/fits/decode.ts";
import { isTopDown, readMetadata } from "../../codecs/fits/metadata.ts";
import { pictureUnits, type Unit } from "../../codecs/fits/units.ts";
import { type Levels, levelsOf, typeOf, valueReader } from "../../codecs/fits/values.ts";
import { concatBytes, latin1Bytes, memorySource, readExactly, readUpTo, viewOf } from "../../core/bytes.ts";
import type { ByteSource } from "../../core/codec.ts";
import { SAMPLE_RANGE } from "../../core/frame.ts";
import { isMark } from "../guard/mark.ts";
import { amending, type Edit, type Keeping, keeps, loss } from "./keeper.ts";

/** A unit with a picture, and the levels by which each of its frames is read. */
interface Studied {
  readonly unit: Unit;
  readonly channels: number;
  readonly levels: readonly Levels[];
}

/** Cards that would be false of new numbers. */
const STALE = /^(CHECKSUM|DATASUM|DATAMIN|DATAMAX)$/;
const MOSAIC = /^(ROWORDER|BAYERPAT|COLORTYP|[XY]BAYROFF|BAYOFF[XY])$/;
const SCALE = /^(BITPIX|BZERO|BSCALE|BLANK|WHITELVL|BUNIT)$/;
/** The cards without which no reader finds the numbers, and which must come first. */
const MANDATORY = /^(SIMPLE|XTENSION|BITPIX|NAXIS\d*|[PG]COUNT|EXTEND|EXTNAME|BZERO|BSCALE|WHITELVL|ROWORDER)$/;

/** The values of a stored row, counted through all planes. The array is used again. */
function rowReader(file: ByteSource, unit: Unit): (row: number) => Float64Array {
  const stride = unit.width * Math.abs(unit.bitpix) / 8,
    read = valueReader(unit),
    values = new Float64Array(unit.width);
  return (row) => (read(readExactly(file, unit.data + row * stride, stride), values), values);
}

/** Refuses numbers that a frame's samples cannot hold. */
function studied(unit: Unit, { original, context, settings }: Edit): Studied {
  const channels = channelsOf(original, unit), rows = channels * unit.height, rowAt = rowReader(original, unit);
  const bytes = rows * unit.width * Math.abs(unit.bitpix) / 8, step = numberIn(unit.cards, "BSCALE") || 1;
  const reading = { ...context, defines: settings.defines, warn(): void {} }, isFloat = typeOf(unit) === "f32";
  if (unit.planes % channels) throw loss("planes that make no whole picture");
  const levels = Array.from({ length: unit.planes / channels }, (_, frame) => {
    const { black, white } = levelsOf(original, unit, unit.data + frame * bytes, rows, reading);
    for (let row = frame * rows; row < (frame + 1) * rows && settings.depth === undefined; row++) {
      for (const value of rowAt(row)) {
        if (Number.isNaN(value)) throw loss("its blank pixels", "-depth");
        if (!isFloat && value < black) throw loss("its negative values", "-depth 16");
        const isExact = unit.bitpix > 0
          ? Math.abs(Math.fround((value - black) / white) * white + black - value) < step / 2
          : unit.bitpix === -32 || Math.fround(value) === value;
        if (!isExact) throw loss(`the precision of its ${Math.abs(unit.bitpix)}-bit numbers`, "-depth 32");
      }
    }
    return { black, white };
  });
  return { unit, channels, levels };
}

function numberWriter({ bitpix, cards }: Unit, view: DataView): (index: number, value: number) => void {
  const zero = numberIn(cards, "BZERO") ?? 0, scale = numberIn(cards, "BSCALE") || 1;
  const least = bitpix === 8 ? 0 : -(2 ** (bitpix - 1)), most = least + 2 ** Math.min(bitpix, 63) - 1;
  return (index, value) => {
    const number = (value - zero) / scale, whole = Math.max(least, Math.min(most, Math.round(number)));
    if (bitpix === -32) view.setFloat32(4 * index, number);
    else if (bitpix === -64) view.setFloat64(8 * index, number);
    else if (bitpix === 8) view.setUint8(index, whole);
    else if (bitpix === 16) view.setInt16(2 * index, whole);
    else if (bitpix === 32) view.setInt32(4 * index, whole);
    else view.setBigInt64(8 * index, BigInt(whole));
  };
}

/** The edited frames as numbers of the type and scale of `like`. */
function dataOf(
  edited: ByteSource,
  frames: readonly Unit[],
  like: Unit,
  levels: readonly Levels[],
  topDown: boolean,
): Uint8Array {
  const { width, height, planes } = frames[0];
  const data = new Uint8Array(padded(frames.length * planes * width * height * Math.abs(like.bitpix) / 8));
  const put = numberWriter(like, viewOf(data));
  let index = 0;
  for (const [at, frame] of frames.entries()) {
    const { black, white } = levels[at], rowAt = rowReader(edited, frame), flips = isTopDown(frame.cards) !== topDown;
    const gain = white * SAMPLE_RANGE[typeOf(like)] / SAMPLE_RANGE[typeOf(frame)];
    for (let row = 0; row < planes * height; row++) {
      const y = row % height;
      for (const value of rowAt(flips ? row - y + height - 1 - y : row)) put(index++, black + value * gain);
    }
  }
  return data;
}

/** The unit's own cards, with new values for some keywords. An undefined one removes its card. */
function headerOf(
  file: ByteSource,
  unit: Unit,
  changes: Map<string, string | undefined>,
  keepsAll: boolean,
): Uint8Array {
  const text = Array.from(readExactly(file, unit.offset, unit.data - unit.offset), (byte) => String.fromCharCode(byte));
  const cards: string[] = [];
  const add = (keyword: string): void => {
    if (changes.get(keyword) !== undefined) cards.push(cardOf(keyword, changes.get(keyword)!));
    changes.delete(keyword);
  };
  for (let at = 0; at < text.length; at += CARD) {
    const card = text.slice(at, at + CARD).join(""), keyword = card.slice(0, 8).trim();
    if (keyword === "END") break;
    if (changes.has(keyword) && changes.get(keyword) !== unit.cards.get(keyword)) add(keyword);
    else if (changes.delete(keyword) || (keepsAll ? !STALE.test(keyword) && !isMark(card) : MANDATORY.test(keyword))) {
      cards.push(card);
    }
    if (keyword === "NAXIS2" && !unit.cards.has("NAXIS3")) add("NAXIS3");
  }
  for (const keyword of [...changes.keys()]) add(keyword);
  const header = `${cards.join("")}END`;
  return latin1Bytes(header.padEnd(Math.ceil(header.length / BLOCK) * BLOCK));
}

/** What the edit has changed of a unit's cards. */
function changesOf(
  { unit, channels }: Studied,
  frames: readonly Unit[],
  takesScale: boolean,
): Map<string, string | undefined> {
  const [frame] = frames,
    changes = new Map([["NAXIS1", `${frame.width}`], ["NAXIS2", `${frame.height}`]] as [string, string | undefined][]);
  if (frame.planes !== channels) {
    if (frames.length > 1 || unit.cards.has("NAXIS4")) throw loss("the axes of its cube");
    changes.set("NAXIS", frame.cards.get("NAXIS")).set("NAXIS3", frame.cards.get("NAXIS3"));
  }
  const [before, after] = [
    readMetadata(unit.cards, { ...unit, channels }),
    readMetadata(frame.cards, { ...frame, channels: frame.planes }),
  ];
  const movesMosaic = readMetadata(unit.cards, { ...frame, channels: frame.planes }).bayer !== after.bayer ||
    (before.bayer && !after.bayer);
  for (const keyword of new Set([...unit.cards.keys(), ...frame.cards.keys()])) {
    const [old, fresh] = [before, after].map(({ properties }) => properties?.[`fits:${keyword}`]);
    const isSet = !MANDATORY.test(keyword) && old?.toUpperCase() !== fresh?.toUpperCase();
    if (isSet || (movesMosaic && MOSAIC.test(keyword)) || (takesScale && SCALE.test(keyword))) {
      changes.set(keyword, frame.cards.get(keyword));
    }
  }
  return changes;
}

/** Keeps a FITS file's. */
export function keepFits(edit: Edit): Keeping {
  const { original, told, context, settings } = edit, takesScale = settings.depth !== undefined;
  const units = Array.from(pictureUnits(original, context.limits), (unit) => studied(unit, edit));
  const count = units.reduce((sum, { levels }) => sum + levels.length, 0);
  return {
    write: amending((bytes) => {
      const edited = memorySource(bytes), all = [...pictureUnits(edited, context.limits)], pieces: Uint8Array[] = [];
      if (all.length !== count) throw loss("its layout, which needs as many frames as before, all of one size");
      let at = 0;
      for (const one of units) {
        const { unit, levels } = one, frames = all.splice(0, levels.length), [frame] = frames;
        const isMoved = told.moves || frame.width !== unit.width || frame.height !== unit.height;
        if (isMoved && keeps(told, "other") && unit.cards.has("CRVAL1")) {
          throw loss("the fit of its sky coordinates", "-strip");
        }
        const changes = changesOf(one, frames, takesScale), plain = levels.map(() => ({ black: 0, white: 1 }));
        const topDown = isTopDown(changes.has("ROWORDER") ? frame.cards : unit.cards);
        pieces.push(
          readExactly(original, at, unit.offset - at),
          headerOf(original, unit, changes, keeps(told, "other")),
          takesScale ? dataOf(edited, frames, frame, plain, topDown) : dataOf(edited, frames, unit, levels, topDown),
        );
        at = Math.min(unit.next, original.size);
      }
      return concatBytes([...pieces, readUpTo(original, at, original.size - at)]);
    }),
  };
}
