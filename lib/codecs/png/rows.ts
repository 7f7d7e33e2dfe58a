// From a PNG's compressed data to rows of pixels.
import { viewOf } from "../../core/bytes.ts";
import type { RowReader } from "../../core/codec.ts";
import {
  bytesOf,
  createFrame,
  createSamples,
  type Frame,
  type Header,
  SAMPLE_RANGE,
  type Samples,
} from "../../core/frame.ts";
import type { Metadata } from "../../core/metadata.ts";
import { Arena } from "../../kernels/arena.ts";
import { rowKernels } from "../../kernels/row_filters/mod.ts";
import { Inflater } from "../common/inflate.ts";
import { expandIndices, stretchSamples, swapWords, unpackBits } from "../common/samples.ts";
import { type ByteStream, fill } from "../common/stream.ts";
import { damaged } from "./chunks.ts";
import { bytesFor, COLOUR_TYPES, formatOf, type Layout, passesOf } from "./layout.ts";

type Expander = (stored: Uint8Array, into: Samples) => void;

/** Turns an unfiltered row into samples. */
function expanderOf(layout: Layout): Expander {
  const { depth, colourType, palette, transparency } = layout, { channels, type } = formatOf(layout);
  const unpack: Expander = (stored, into) => {
    if (depth < 16) return unpackBits(stored, depth, into);
    bytesOf(into).set(stored.subarray(0, into.byteLength));
    swapWords(bytesOf(into), 2);
  };
  if (colourType !== 3 && !transparency) {
    return (stored, into) => {
      unpack(stored, into);
      stretchSamples(into, depth);
    };
  }
  const colours = COLOUR_TYPES[colourType].channels, scratch = createSamples(type, layout.width * colours);
  const table = palette && Uint8Array.from({ length: 256 * channels }, (_, i) => {
    const index = Math.floor(i / channels), c = i % channels;
    return c < 3 ? palette[index * 3 + c] ?? 0 : transparency![index] ?? 255;
  });
  const key = table ? [] : Array.from({ length: colours }, (_, c) => viewOf(transparency!).getUint16(2 * c));
  const opaque = SAMPLE_RANGE[type], scale = opaque / (2 ** depth - 1);
  return (stored, into) => {
    const values = scratch.subarray(0, into.length / channels * colours);
    unpack(stored, values);
    if (table) return expandIndices(values, table, channels, into);
    for (let i = 0, to = 0; i < values.length;) {
      let differs = 0;
      for (let c = 0; c < colours; c++, i++) {
        differs |= values[i] ^ key[c];
        into[to++] = values[i] * scale;
      }
      into[to++] = differs ? opaque : 0;
    }
  };
}

/** Reads the rows of a picture that is not interlaced, as they are asked for. */
export class PngReader implements RowReader {
  readonly header: Header;
  readonly #arena = new Arena();
  readonly #layout: Layout;
  readonly #inflater: Inflater;
  readonly #expand: Expander;
  readonly #filtered: Uint8Array;
  #above: Uint8Array;
  #current: Uint8Array;
  #rowsLeft: number;

  constructor(data: ByteStream, layout: Layout, meta: Metadata) {
    const { width, height } = this.#layout = layout, size = bytesFor(layout, width) + 16;
    this.header = { width, height, ...formatOf(layout), meta };
    this.#rowsLeft = height;
    this.#expand = expanderOf(layout);
    this.#inflater = new Inflater(this.#arena).start(data);
    this.#filtered = this.#arena.take(Uint8Array, size);
    this.#above = this.#arena.take(Uint8Array, size).fill(0);
    this.#current = this.#arena.take(Uint8Array, size);
  }

  #readRow(width: number, into: Samples): void {
    const length = bytesFor(this.#layout, width), filtered = this.#filtered, row = this.#current;
    fill(this.#inflater, filtered.subarray(0, length + 1));
    if (filtered[0] > 4) throw damaged(`there is no filter ${filtered[0]}`);
    rowKernels.unfilterRow(filtered[0], filtered.subarray(1), this.#above, length, bytesFor(this.#layout, 1), row);
    this.#current = this.#above;
    this.#expand(this.#above = row, into);
  }

  read(into: Samples, rows: number): void {
    const { width, channels } = this.header, length = width * channels;
    for (let y = 0; y < rows; y++) this.#readRow(width, into.subarray(y * length, (y + 1) * length));
    if ((this.#rowsLeft -= rows) === 0) this.#inflater.verify();
  }

  #readPasses({ data, width, channels, type }: Frame): void {
    for (const pass of passesOf(this.#layout)) {
      const row = createSamples(type, pass.width * channels), gap = (pass.across - 1) * channels;
      this.#above.fill(0);
      for (let y = 0; y < pass.height; y++) {
        this.#readRow(pass.width, row);
        for (let i = 0, to = ((pass.y + y * pass.down) * width + pass.x) * channels; i < row.length; to += gap) {
          for (let c = 0; c < channels; c++) data[to++] = row[i++];
        }
      }
    }
    this.#inflater.verify();
  }

  /** Reads the whole picture, interlaced or not, and closes the reader. */
  readWhole(): Frame {
    using _ = this.#arena;
    const frame = createFrame(this.header, this.header.meta);
    if (this.#layout.interlaced) this.#readPasses(frame);
    else this.read(frame.data, frame.height);
    return frame;
  }

  close(): void {
    this.#arena[Symbol.dispose]();
  }
}
