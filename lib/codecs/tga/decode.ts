import { hasSignature, memorySource, readExactly, readUpTo, viewOf } from "../../core/bytes.ts";
import type { ByteSource, Picture, ReadContext, RowReader } from "../../core/codec.ts";
import { FormatError } from "../../core/errors.ts";
import type { Header } from "../../core/frame.ts";
import { checkPlausible, checkSize } from "../../core/limits.ts";
import { type BitmapPixels, maskedPixels } from "../bmp/pixels.ts";
import { checkRaster, type Raster, rasterRows, type RowConverter } from "../common/raster.ts";
import { readRuns, type RunParser } from "../common/runs.ts";
import { expandIndices, textOf } from "../common/samples.ts";
import { COLOUR, GREY, HEADER_BYTES, MAPPED, RIGHT_TO_LEFT, RUN_LENGTHS, TOP_DOWN } from "./header.ts";

/** The bits a pixel that each kind allows. */
const DEPTHS: Readonly<Record<number, readonly number[]>> = {
  [MAPPED]: [8],
  [COLOUR]: [15, 16, 24, 32],
  [GREY]: [8, 16],
};
const FOOTER_BYTES = 26, ALPHA_KIND = 494;

interface TgaFile {
  readonly header: Header;
  readonly raster: Raster;
  readonly packed: boolean;
  readonly convert: RowConverter;
}

/** Whether the extension area of a newer file says that its attribute bits are no alpha. */
function disownsAlpha(source: ByteSource): boolean {
  const footer = readUpTo(source, Math.max(0, source.size - FOOTER_BYTES), FOOTER_BYTES);
  const area = hasSignature(footer, "TRUEVISION-XFILE", 8) ? viewOf(footer).getUint32(0, true) : 0;
  return area > 0 && readUpTo(source, area + ALPHA_KIND, 1)[0] < 3;
}

/** The one attribute bit of 16-bit colour is set at random by many programs, so it is no alpha. */
function colourPixels(bits: number, withAlpha: boolean): BitmapPixels {
  if (bits <= 16) return maskedPixels(2, [0x7c00, 0x3e0, 0x1f, 0]);
  return maskedPixels(bits / 8, [0xff0000, 0xff00, 0xff, bits === 32 && withAlpha ? 0xff000000 : 0]);
}

function mappedPixels(map: Uint8Array, first: number, bits: number, withAlpha: boolean): BitmapPixels {
  const { channels, convert } = colourPixels(bits, withAlpha), count = map.length / Math.ceil(bits / 8);
  const colours = new Uint8Array((first + count) * channels);
  convert(map, colours.subarray(first * channels));
  return { channels, type: "u8", convert: (stored, row) => expandIndices(stored, colours, channels, row) };
}

function mirrored({ convert, channels }: BitmapPixels): RowConverter {
  return (stored, row) => {
    convert(stored, row);
    row.reverse();
    for (let at = 0; channels > 1 && at < row.length; at += channels) row.subarray(at, at + channels).reverse();
  };
}

function readFile(source: ByteSource, { limits }: ReadContext): TgaFile {
  const head = readExactly(source, 0, HEADER_BYTES), [idBytes, hasMap, code] = head, kind = code & ~RUN_LENGTHS;
  const [first, entries, width, height] = [3, 5, 12, 14].map((at) => viewOf(head).getUint16(at, true));
  const mapBits = head[7], bits = head[16], flags = head[17], packed = code !== kind;
  if (
    hasMap > 1 || !DEPTHS[kind]?.includes(bits) || (kind === MAPPED && !(hasMap && DEPTHS[COLOUR].includes(mapBits)))
  ) {
    throw new FormatError("it does not begin as a TGA does");
  }
  checkSize(width, height, limits);
  const map = readExactly(source, HEADER_BYTES + idBytes, hasMap * entries * Math.ceil(mapBits / 8));
  const offset = HEADER_BYTES + idBytes + map.length;
  const raster = { offset, stride: width * Math.ceil(bits / 8), bottomUp: !(flags & TOP_DOWN) };
  if (packed) checkPlausible(raster.stride * height, source.size - offset, 128);
  else checkRaster(source, raster, height);
  const pixels: BitmapPixels = kind === GREY
    ? { channels: bits === 8 ? 1 : 2, type: "u8", convert: (stored, row) => row.set(stored) }
    : kind === COLOUR
    ? colourPixels(bits, !disownsAlpha(source))
    : mappedPixels(map, first, mapBits, !disownsAlpha(source));
  const comment = textOf(readExactly(source, HEADER_BYTES, idBytes));
  const storage = { compression: packed ? "rle" : "none", ...kind === MAPPED && { colours: entries } };
  const meta = { storage, ...comment && { properties: { comment } } };
  const header = { width, height, channels: pixels.channels, type: pixels.type, meta };
  return { header, raster, packed, convert: flags & RIGHT_TO_LEFT ? mirrored(pixels) : pixels.convert };
}

/** The file's picture. */
export function probe(source: ByteSource, context: ReadContext): Picture[] {
  const { header, packed } = readFile(source, context);
  return [{ header, streams: !packed }];
}

/** Starts on the picture. */
export function open(source: ByteSource, _locator: unknown, context: ReadContext): RowReader {
  const { header, raster, packed, convert } = readFile(source, context);
  if (!packed) return rasterRows(source, raster, header, convert);
  const size = raster.stride / header.width, bytes = new Uint8Array(raster.stride * header.height);
  const parse: RunParser = (window, at, run) => {
    run.at = at + 1;
    run.count = (window[at] & 127) + 1;
    run.repeats = window[at] > 127;
    return run.at + (run.repeats ? 1 : run.count) * size;
  };
  readRuns(source, raster.offset, { pixels: header.width * header.height, size }, parse, bytes);
  return rasterRows(memorySource(bytes), { ...raster, offset: 0 }, header, convert);
}
