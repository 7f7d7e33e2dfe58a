// From the stored rows of a bitmap to samples.
import { viewOf } from "../../core/bytes.ts";
import type { Channels, PixelFormat } from "../../core/frame.ts";
import type { RowConverter } from "../common/raster.ts";
import { expandIndices, unpackBits } from "../common/samples.ts";
import type { Bitmap } from "./header.ts";

/** The pixels that a bitmap gives, and how to make them. */
export interface BitmapPixels extends PixelFormat {
  readonly convert: RowConverter;
}

/** A number of `from` bits as one of `to` bits. Its bits are repeated, so that the greatest stays the greatest. */
function widened(value: number, from: number, to: number): number {
  let wide = from > to ? value >>> (from - to) : value << (to - from);
  for (let filled = from; filled < to; filled *= 2) wide |= wide >> filled;
  return wide;
}

/** Reads pixels of 2 to 4 little-endian bytes whose channels lie under masks. An alpha mask of 0 is no alpha. */
export function maskedPixels(size: number, allMasks: readonly number[]): BitmapPixels {
  const masks = allMasks.filter((mask, c) => c < 3 || mask), channels = masks.length as Channels;
  const shifts = masks.map((mask) => mask ? 31 - Math.clz32(mask & -mask) : 0);
  const widths = masks.map((mask, c) => Math.max(1, 32 - Math.clz32(mask) - shifts[c]));
  const type = Math.max(...widths) > 8 ? "u16" : "u8", bits = type === "u8" ? 8 : 16;
  const wholeBytes = masks.every((mask, c) =>
    mask >>> shifts[c] === 255 && shifts[c] % 8 === 0 && shifts[c] < 8 * size
  );
  const [red, green, blue, alpha] = shifts.map((shift) => shift >> 3);
  const copyBytes: RowConverter = (stored, row) => {
    for (let from = 0, to = 0; to < row.length; from += size) {
      row[to++] = stored[from + red];
      row[to++] = stored[from + green];
      row[to++] = stored[from + blue];
      if (channels === 4) row[to++] = stored[from + alpha];
    }
  };
  const extractBits: RowConverter = (stored, row) => {
    const view = viewOf(stored);
    for (let from = 0, to = 0; to < row.length; from += size) {
      const pixel = size === 4
        ? view.getUint32(from, true)
        : view.getUint16(from, true) | (size - 2) * stored[from + 2] << 16;
      for (let c = 0; c < channels; c++) row[to++] = widened((pixel & masks[c]) >>> shifts[c], widths[c], bits);
    }
  };
  return { channels, type, convert: wholeBytes ? copyBytes : extractBits };
}

/** Reads indices of some bits into a palette. A palette of greys, or none, gives grey. */
export function indexedPixels(width: number, bits: number, palette: Uint8Array): BitmapPixels {
  const channels = palette.every((sample, i) => sample === palette[i - i % 3]) ? 1 : 3, indices = new Uint8Array(width);
  const colours = palette.length === 0
    ? Uint8Array.from({ length: 1 << bits }, (_, index) => widened(index, bits, 8))
    : palette.filter((_, i) => i % 3 < channels);
  const isRamp = bits === 8 && channels === 1 && colours.length === 256 && colours.every((grey, i) => grey === i);
  const convert: RowConverter = (stored, row) => {
    unpackBits(stored, bits, isRamp ? row : indices);
    if (!isRamp) expandIndices(indices, colours, channels, row);
  };
  return { channels, type: "u8", convert };
}

/** Reads the rows of an uncompressed bitmap. */
export function bitmapPixels({ width, bits, masks, palette }: Bitmap): BitmapPixels {
  return bits > 8 ? maskedPixels(bits / 8, masks) : indexedPixels(width, bits, palette);
}
