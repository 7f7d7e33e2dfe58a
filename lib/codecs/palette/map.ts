import type { Frame } from "../../core/frame.ts";
import { convertFrame, richestFormat } from "../../core/pixel_format.ts";
import { Arena } from "../../kernels/arena.ts";
import { paletteKernels } from "../../kernels/palette/mod.ts";
import { createIndices, type IndexedPicture, type Palette } from "./palette.ts";
import { premultiply, searchTable } from "./search.ts";

/** From this size on, dithered colours that differ only in their two lowest bits share one search. */
const LARGE_PICTURE = 5e5;

/**
 * Gives each pixel the nearest colour of a palette. With `dither` the errors are spread over the neighbours, so that
 * areas keep their mean colour. A palette without alpha ignores the frame's.
 */
export function mapToPalette(frame: Frame, palette: Palette, dither = true): IndexedPicture {
  using arena = new Arena();
  const { width, height } = frame, count = palette.colours.length / palette.channels;
  const withAlpha = palette.channels % 2 === 0;
  const { channels } = richestFormat([{ ...palette, type: "u8" }, {
    channels: frame.channels < 3 ? 1 : 3,
    type: "u8",
  }]);
  const strip: Frame = {
    width: count,
    height: 1,
    channels: palette.channels,
    type: "u8",
    data: palette.colours,
    meta: {},
  };
  const colours = premultiply(Uint8Array.from(convertFrame(strip, { channels }).data), channels);
  const { data } = convertFrame(frame, { channels, type: "u8" });

  // A leading transparent entry is kept from the search, or dithering would punch holes into dark areas.
  const skipped = withAlpha && count > 1 && colours[channels - 1] === 0 ? 1 : 0;
  const { table, blocks } = searchTable(arena, colours.subarray(skipped * channels), channels);
  const clear = skipped ? count - 1 : -1,
    keyMask = dither && channels > 2 && width * height > LARGE_PICTURE ? ~0x03030303 : ~0;
  const cache = arena.take(Int32Array, 2 << 16).fill(-1), errors = arena.take(Int16Array, 4 * (width + 2)).fill(0);
  const row = arena.take(Uint8Array, width * channels), found = arena.take(Uint16Array, width);
  const indices = createIndices(count, width * height);
  for (let y = 0; y < height; y++) {
    row.set(data.subarray(y * row.length, (y + 1) * row.length));
    premultiply(row, channels);
    const direction = !dither ? 0 : y % 2 ? -1 : 1;
    paletteKernels.mapRow(row, width, channels, table, blocks, clear, cache, keyMask, direction, errors, found);
    for (let x = 0; skipped && x < width; x++) found[x] = found[x] === clear ? 0 : found[x] + 1;
    indices.set(found, y * width);
  }
  return { palette, indices };
}
