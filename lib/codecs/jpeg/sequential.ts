import type { Arena } from "../../kernels/arena.ts";
import { ZIGZAG } from "../../kernels/dct_tables.ts";
import { TABLE_LENGTH } from "../../kernels/jpeg_decode/entropy.ts";
import { jpegDecodeKernels } from "../../kernels/jpeg_decode/mod.ts";
import type { ScanOrder } from "./geometry.ts";
import { buildLookup } from "./huffman_lookup.ts";
import { BLOCK_BYTES, type ScanData } from "./scan_data.ts";
import type { Scan, Segments } from "./segments.ts";

/** Decodes a sequential scan, a row of units at a time. */
export class SequentialScan {
  readonly #data: ScanData;
  readonly #order: ScanOrder;
  readonly #interval: number;
  readonly #tables: Int32Array;
  readonly #zigzag: Uint8Array;
  readonly #layout: Int32Array;
  readonly #predictors: Int32Array;
  #done = 0;

  constructor(segments: Segments, scan: Scan, order: ScanOrder, data: ScanData, arena: Arena) {
    this.#data = data;
    this.#order = order;
    this.#interval = segments.restartInterval || Infinity;
    const numbers = [...new Set(scan.parts.flatMap(({ dc, ac }) => [dc, ac]))];
    const placeOf = (number: number): number => numbers.indexOf(number) * TABLE_LENGTH;
    this.#tables = arena.take(Int32Array, numbers.length * TABLE_LENGTH);
    for (const number of numbers) {
      const table = this.#tables.subarray(placeOf(number), placeOf(number) + TABLE_LENGTH);
      buildLookup(segments, number, number < 16 ? "dc" : "ac", table);
    }
    const layout = order.blocks.flatMap((
      { part, start, step },
    ) => [start, step, placeOf(scan.parts[part].dc), placeOf(scan.parts[part].ac), part]);
    this.#layout = arena.copy(Int32Array, layout);
    this.#zigzag = arena.copy(Uint8Array, ZIGZAG);
    this.#predictors = arena.take(Int32Array, 4).fill(0);
    data.start(scan.offset);
  }

  /** Decodes the next row into zeroed coefficients. */
  decodeRow(coefficients: Int16Array): void {
    const data = this.#data, { units, blocks } = this.#order, unitBytes = blocks.length * BLOCK_BYTES;
    for (let unit = 0; unit < units;) {
      const sinceRestart = this.#done % this.#interval;
      if (sinceRestart === 0 && this.#done > 0) {
        data.restart(this.#done / this.#interval - 1);
        this.#predictors.fill(0);
      }
      // Only as many units as are sure to lie in the window, however long their codes are.
      data.ensure(8 * unitBytes);
      const safe = data.complete ? units : Math.floor((data.limit - data.position) / 8 / unitBytes);
      const count = Math.min(units - unit, this.#interval - sinceRestart, safe);
      const position = jpegDecodeKernels.decodeUnits(
        data.bytes,
        data.end,
        data.position,
        data.limit,
        this.#tables,
        this.#zigzag,
        this.#layout,
        blocks.length,
        this.#predictors,
        unit,
        unit + count,
        coefficients,
      );
      if (position < 0) throw data.badCode();
      data.position = position;
      data.check();
      unit += count;
      this.#done += count;
    }
  }
}
