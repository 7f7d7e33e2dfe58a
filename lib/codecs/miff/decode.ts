import { buffered, cutOff, memorySource } from "../../core/bytes.ts";
import type { ByteSource, Picture, ReadContext, RowReader } from "../../core/codec.ts";
import { colourChannels, createSamples, SAMPLE_RANGE, type Samples } from "../../core/frame.ts";
import { checkFrameCount, checkPlausible } from "../../core/limits.ts";
import { toSample } from "../../core/pixel_format.ts";
import { Arena } from "../../kernels/arena.ts";
import { DEFLATE_RATIO, Inflater } from "../common/inflate.ts";
import { readNumbers } from "../common/numbers.ts";
import { checkRaster, rasterRows, type RowConverter } from "../common/raster.ts";
import { readRuns, type RunParser } from "../common/runs.ts";
import { fill, streamOfPieces } from "../common/stream.ts";
import { beginsPicture, type Layout, layoutAt, lengthAt } from "./layout.ts";

function strideOf({ header, samples, format }: Layout): number {
  return header.width * samples * format.bits / 8;
}

/** A run is a pixel and then its count less one. */
function unpackRuns(source: ByteSource, layout: Layout, into?: Uint8Array): number {
  const { width, height } = layout.header, size = strideOf(layout) / width;
  const parse: RunParser = (window, at, run) => {
    run.at = at;
    run.count = window[at + size] + 1;
    run.repeats = true;
    return at + size + 1;
  };
  return readRuns(source, layout.data, { pixels: width * height, size }, parse, into);
}

/** A zlib stream is stored in pieces, up to the file's end or the next picture. */
function pieceLength(source: ByteSource, offset: number): number | undefined {
  return offset < source.size && !beginsPicture(source, offset) ? lengthAt(source, offset) : undefined;
}

function endOfPixels(source: ByteSource, layout: Layout): number {
  const { method, data, header: { height } } = layout, stride = strideOf(layout);
  if (method === "rle") return unpackRuns(source, layout);
  if (method === "none") {
    checkRaster(source, { offset: data, stride }, height);
    return data + stride * height;
  }
  let end = data;
  for (let length; (length = pieceLength(source, end)) !== undefined;) end += 4 + length;
  if (end > source.size) throw cutOff();
  checkPlausible(stride * height, end - data, DEFLATE_RATIO);
  return end;
}

function converterOf(layout: Layout): RowConverter {
  const { header, samples, palette, inks, transparency } = layout, { channels, type } = header;
  const format = layout.method === "rle" ? { ...layout.format, endian: "big" as const } : layout.format;
  if (!palette && !inks && !transparency) return (stored, row) => readNumbers(stored, format, row);
  const values = createSamples(type, header.width * samples),
    range = SAMPLE_RANGE[type],
    colours = colourChannels(header);
  return (stored, row) => {
    readNumbers(stored, format, values);
    for (let from = 0, to = 0; to < row.length; from += samples, to += channels) {
      for (let c = 0; c < colours; c++) {
        if (palette) row[to + c] = palette[3 * values[from] + c] ?? 0;
        else if (inks) row[to + c] = toSample((range - values[from + c]) * (range - values[from + 3]) / range, type);
        else row[to + c] = values[from + c];
      }
      const last = values[from + samples - 1];
      if (channels > colours) row[to + colours] = transparency ? range - last : last;
    }
  };
}

/** Lists the pictures, which follow each other. The locator is a picture's offset. */
export function probe(file: ByteSource, { limits }: ReadContext): Picture[] {
  const source = buffered(file), pictures: Picture[] = [];
  for (let offset = 0; offset === 0 || beginsPicture(source, offset);) {
    const layout = layoutAt(source, offset, limits);
    checkFrameCount(
      pictures.push({ header: layout.header, streams: layout.method !== "rle", locator: offset }),
      limits,
    );
    offset = endOfPixels(source, layout);
  }
  return pictures;
}

function inflatedRows(source: ByteSource, layout: Layout): RowReader {
  const { header } = layout,
    length = header.width * header.channels,
    convert = converterOf(layout),
    arena = new Arena();
  const inflater = new Inflater(arena).start(streamOfPieces(source, layout.data, 4, (at) => pieceLength(source, at)));
  const stored = new Uint8Array(strideOf(layout));
  return {
    header,
    read(into: Samples, rows: number): void {
      for (let y = 0; y < rows; y++) {
        fill(inflater, stored);
        convert(stored, into.subarray(y * length, (y + 1) * length));
      }
    },
    close: () => arena[Symbol.dispose](),
  };
}

/** Starts on the picture at an offset. */
export function open(source: ByteSource, locator: unknown, { limits }: ReadContext): RowReader {
  const layout = layoutAt(source, (locator ?? 0) as number, limits),
    { header, method } = layout,
    stride = strideOf(layout);
  if (method === "zip") return inflatedRows(buffered(source), layout);
  if (method === "none") return rasterRows(source, { offset: layout.data, stride }, header, converterOf(layout));
  const bytes = new Uint8Array(stride * header.height);
  unpackRuns(source, layout, bytes);
  return rasterRows(memorySource(bytes), { offset: 0, stride }, header, converterOf(layout));
}
