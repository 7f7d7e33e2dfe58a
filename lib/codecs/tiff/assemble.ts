// From a page's strips or tiles to whole rows, with the samples of each pixel side by side.
import { partOf } from "../../core/bytes.ts";
import type { ByteSource } from "../../core/codec.ts";
import type { Samples } from "../../core/frame.ts";
import { Arena } from "../../kernels/arena.ts";
import { sampleTypeOf } from "../common/numbers.ts";
import type { Directory } from "./directory.ts";
import { type Layout, segmentTags } from "./layout.ts";
import type { SegmentReader } from "./segment.ts";

/** Fills an array with the next rows. */
export type ReadRows = (into: Samples, rows: number) => void;

const READ_AHEAD = 256 << 10;

/** The bytes of a page's segments. Small ones that follow each other are fetched in one read. */
export class SegmentBytes {
  readonly #file: ByteSource;
  readonly #offsets: Float64Array;
  readonly #lengths: Float64Array;
  #window?: Uint8Array;
  #start = 0;
  #end = 0;

  constructor(file: ByteSource, tags: Directory, { segmentsAcross, segmentsDown, planes }: Layout) {
    const { offsets, lengths } = segmentTags(tags), count = segmentsAcross * segmentsDown * planes;
    this.#file = file;
    this.#offsets = tags.numbers(offsets, count).map((offset) => offset < file.size ? Math.floor(offset) : file.size);
    this.#lengths = tags.numbers(lengths, count).map(Math.floor);
  }

  #endOf(index: number): number {
    return Math.min(this.#file.size, this.#offsets[index] + (this.#lengths[index] || Infinity));
  }

  /** Whether a segment was never written, which stands for zeros. */
  isAbsent(index: number): boolean {
    return this.#offsets[index] === 0 && this.#lengths[index] === 0;
  }

  /** Lends memory for reading ahead until the result is disposed of. */
  readingAhead(): Disposable {
    const arena = new Arena();
    this.#window = arena.take(Uint8Array, READ_AHEAD);
    return {
      [Symbol.dispose]: () => {
        this.#start = this.#end = 0;
        this.#window = undefined;
        arena[Symbol.dispose]();
      },
    };
  }

  /** One segment. Those before `limit` will be wanted next. */
  at(index: number, limit: number): ByteSource {
    const start = this.#offsets[index], file = this.#file;
    if (this.#window && (start < this.#start || this.#endOf(index) > this.#end)) {
      let last = index;
      while (last + 1 < limit && this.#offsets[last + 1] > start && this.#endOf(last + 1) <= start + READ_AHEAD) last++;
      if (last > index) {
        this.#start = start;
        this.#end = start + file.read(start, this.#window.subarray(0, this.#endOf(last) - start));
      }
    }
    const read = (offset: number, into: Uint8Array): number => {
      if (!this.#window || offset < this.#start || offset + into.length > this.#end) return file.read(offset, into);
      into.set(this.#window.subarray(offset - this.#start, offset - this.#start + into.length));
      return into.length;
    };
    return partOf({ size: file.size, read }, start, this.#endOf(index) - start);
  }
}

/** Copies the samples of one plane to their places among those of all. */
function scatter(from: Samples, into: Samples, start: number, planes: number): void {
  if (planes === 1) return into.set(from, start);
  for (let i = 0; i < from.length; i++, start += planes) into[start] = from[i];
}

function planeOfStrips(layout: Layout, plane: number, bytes: SegmentBytes, reader: SegmentReader): ReadRows {
  const { height, segmentHeight } = layout, length = layout.width * layout.samples / layout.planes;
  const stripAt = (y: number): number => plane * layout.segmentsDown + Math.floor(y / segmentHeight);
  let y = 0;
  return (into, rows) => {
    using _ = bytes.readingAhead();
    for (const top = y, end = y + rows; y < end;) {
      const strip = stripAt(y), count = Math.min(end - y, segmentHeight - y % segmentHeight);
      const part = into.subarray((y - top) * length, (y - top + count) * length);
      if (bytes.isAbsent(strip)) part.fill(0);
      else {
        if (y % segmentHeight === 0) {
          reader.start(bytes.at(strip, stripAt(end - 1) + 1), Math.min(segmentHeight, height - y));
        }
        reader.read(part, count);
      }
      y += count;
    }
  };
}

/** The rows of a page in strips. Only the rows that are asked for are decoded. */
export function rowsOfStrips(layout: Layout, bytes: SegmentBytes, newReader: () => SegmentReader): ReadRows {
  const planes = Array.from({ length: layout.planes }, (_, plane) => planeOfStrips(layout, plane, bytes, newReader()));
  if (planes.length === 1) return planes[0];
  return (into, rows) => {
    using arena = new Arena();
    const scratch = arena.samples(sampleTypeOf(layout.format), rows * layout.width);
    planes.forEach((read, plane) => {
      read(scratch, rows);
      scatter(scratch, into, plane, planes.length);
    });
  };
}

/** The rows of a page in tiles. It holds one row of tiles. */
export function rowsOfTiles(layout: Layout, bytes: SegmentBytes, reader: SegmentReader, arena: Arena): ReadRows {
  const { width, height, samples, planes, segmentWidth, segmentHeight, segmentsAcross, segmentsDown } = layout;
  const type = sampleTypeOf(layout.format), length = width * samples, step = samples / planes;
  const band = arena.samples(type, Math.min(height, segmentHeight) * length);

  function readTiles(down: number): void {
    using arena = new Arena(), _ = bytes.readingAhead();
    const rows = Math.min(segmentHeight, height - down * segmentHeight), tileLength = segmentWidth * step;
    const tile = arena.samples(type, rows * tileLength);
    for (let plane = 0; plane < planes; plane++) {
      const first = (plane * segmentsDown + down) * segmentsAcross;
      for (let index = first, left = 0; left < width; index++, left += segmentWidth) {
        if (bytes.isAbsent(index)) tile.fill(0);
        else {
          reader.start(bytes.at(index, first + segmentsAcross), rows);
          reader.read(tile, rows);
        }
        const used = Math.min(segmentWidth, width - left) * step;
        for (let y = 0; y < rows; y++) {
          scatter(
            tile.subarray(y * tileLength, y * tileLength + used),
            band,
            y * length + left * samples + plane,
            planes,
          );
        }
      }
    }
  }

  let y = 0;
  return (into, rows) => {
    for (const top = y, end = y + rows; y < end;) {
      const within = y % segmentHeight, count = Math.min(end - y, segmentHeight - within);
      if (within === 0) readTiles(y / segmentHeight);
      into.set(band.subarray(within * length, (within + count) * length), (y - top) * length);
      y += count;
    }
  };
}
