// Rows that lie uncompressed in a file, at even distances.
import { cutOff } from "../../core/bytes.ts";
import type { ByteSource, RowReader } from "../../core/codec.ts";
import type { Header, Samples } from "../../core/frame.ts";
import { Arena } from "../../kernels/arena.ts";
import { fillFrom } from "./stream.ts";

/** Where the rows are. */
export interface Raster {
  readonly offset: number;
  /** The bytes from one row to the next. */
  readonly stride: number;
  readonly bottomUp?: boolean;
}

/** Turns one stored row into samples. */
export type RowConverter = (stored: Uint8Array, row: Samples) => void;

/** Bytes that are read at once: few enough to stay in cache. */
const BATCH = 256 << 10;

/** Refuses a file that ends before the last of so many rows. */
export function checkRaster(source: ByteSource, { offset, stride }: Raster, height: number): void {
  if (!(offset + stride * height <= source.size)) throw cutOff();
}

/** Calls `visit` with each of some stored rows, counted from the picture's top. */
export function eachStoredRow(
  source: ByteSource,
  { offset, stride, bottomUp }: Raster,
  { top, rows, height }: { top: number; rows: number; height: number },
  visit: (stored: Uint8Array, y: number) => void,
): void {
  using arena = new Arena();
  const most = Math.min(rows, Math.ceil(BATCH / stride)), scratch = arena.take(Uint8Array, most * stride);
  for (let done = 0; done < rows; done += most) {
    const count = Math.min(most, rows - done), first = bottomUp ? height - top - done - count : top + done;
    fillFrom(source, offset + first * stride, scratch.subarray(0, count * stride));
    for (let y = 0; y < count; y++) {
      const start = (bottomUp ? count - 1 - y : y) * stride;
      visit(scratch.subarray(start, start + stride), done + y);
    }
  }
}

/** Hands out the rows of a raster. */
export function rasterRows(source: ByteSource, raster: Raster, header: Header, convert: RowConverter): RowReader {
  const { height } = header, length = header.width * header.channels;
  let top = 0;
  checkRaster(source, raster, height);
  return {
    header,
    read(into: Samples, rows: number): void {
      eachStoredRow(source, raster, { top, rows, height }, (stored, y) => {
        convert(stored, into.subarray(y * length, (y + 1) * length));
      });
      top += rows;
    },
  };
}
