import { hasSignature, memorySource, readExactly, readUpTo, viewOf } from "../../core/bytes.ts";
import type { ByteSource, Picture, ReadContext, RowReader } from "../../core/codec.ts";
import { FormatError, UnsupportedError } from "../../core/errors.ts";
import type { Header } from "../../core/frame.ts";
import { checkSize } from "../../core/limits.ts";
import { checkCanvas } from "../common/animation.ts";
import { checkRaster, type Raster, rasterRows } from "../common/raster.ts";
import {
  ALPHA_BIT_FIELDS,
  BIT_FIELDS,
  type Bitmap,
  damaged,
  FILE_HEADER,
  PLAIN,
  readBitmap,
  RLE4,
  RLE8,
  strideOf,
} from "./header.ts";
import { bitmapPixels } from "./pixels.ts";
import { decodeRuns } from "./run_lengths.ts";

/** The bits a pixel that each method allows. */
const DEPTHS: Readonly<Record<number, readonly number[]>> = {
  [PLAIN]: [1, 2, 4, 8, 16, 24, 32],
  [RLE8]: [8],
  [RLE4]: [4],
  [BIT_FIELDS]: [16, 24, 32],
  [ALPHA_BIT_FIELDS]: [16, 24, 32],
};

const STRETCH = 64 << 10;

function isRunLength({ method }: Bitmap): boolean {
  return method === RLE8 || method === RLE4;
}

/** By the rules the fourth byte of a plain pixel is unused, but ffmpeg and others put alpha there. */
function usesFourthByte(source: ByteSource, { offset, stride }: Raster, height: number): boolean {
  for (let at = offset, end = offset + stride * height; at < end; at += STRETCH) {
    const bytes = readUpTo(source, at, Math.min(STRETCH, end - at));
    for (let i = 3; i < bytes.length; i += 4) if (bytes[i] !== 0) return true;
  }
  return false;
}

function readFile(source: ByteSource, { limits }: ReadContext): { bitmap: Bitmap; raster: Raster; header: Header } {
  if (!hasSignature(readUpTo(source, 0, 2), "BM")) throw new FormatError("it does not begin as a BMP does");
  const stated = viewOf(readExactly(source, 0, FILE_HEADER)).getUint32(10, true);
  let bitmap = readBitmap(source, FILE_HEADER, stated || source.size);
  const { width, height, bits, method, bottomUp, palette } = bitmap;
  checkSize(width, height, limits);
  if (!DEPTHS[method] || bits === 64) {
    throw new UnsupportedError(`BMP of ${bits} bits by method ${method} is not supported`);
  }
  if (!DEPTHS[method].includes(bits)) throw damaged(`its method ${method} has no pixels of ${bits} bits`);
  const raster = { offset: stated || bitmap.end, stride: strideOf(bitmap), bottomUp };
  if (isRunLength(bitmap)) checkCanvas(bitmap, source.size / 32);
  else checkRaster(source, raster, height);
  if (bits === 32 && method === PLAIN && usesFourthByte(source, raster, height)) {
    bitmap = { ...bitmap, masks: bitmap.masks.with(3, 0xff000000) };
  }
  const storage = {
    compression: isRunLength(bitmap) ? "rle" : "none",
    ...bits <= 8 && { colours: palette.length / 3 },
  };
  const { channels, type } = bitmapPixels(bitmap);
  return { bitmap, raster, header: { width, height, channels, type, meta: { ...bitmap.meta, storage } } };
}

/** The file's picture. */
export function probe(source: ByteSource, context: ReadContext): Picture[] {
  const { header, bitmap } = readFile(source, context);
  return [{ header, streams: !isRunLength(bitmap) }];
}

/** Starts on the picture. */
export function open(source: ByteSource, _locator: unknown, context: ReadContext): RowReader {
  const { bitmap, raster, header } = readFile(source, context);
  if (!isRunLength(bitmap)) return rasterRows(source, raster, header, bitmapPixels(bitmap).convert);
  const indices = memorySource(decodeRuns(readUpTo(source, raster.offset, source.size), bitmap));
  const { convert } = bitmapPixels({ ...bitmap, bits: 8 });
  return rasterRows(indices, { ...raster, offset: 0, stride: bitmap.width }, header, convert);
}
