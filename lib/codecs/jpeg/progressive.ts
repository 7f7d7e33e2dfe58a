import { ZIGZAG } from "../../kernels/dct_tables.ts";
import { extend, lookUp, TABLE_LENGTH } from "../../kernels/jpeg_decode/entropy.ts";
import type { ScanOrder } from "./geometry.ts";
import { buildLookup } from "./huffman_lookup.ts";
import { BLOCK_BYTES, type ScanData } from "./scan_data.ts";
import { damaged, type Scan, type Segments } from "./segments.ts";

/** Adds one progressive scan to the coefficients of the whole picture. */
class ProgressiveScan {
  readonly #scan: Scan;
  readonly #data: ScanData;
  readonly #coefficients: Int16Array;
  readonly #tables: Int32Array;
  readonly #predictors = new Int32Array(4);
  /** Blocks still to come that have no new coefficient in this scan. */
  #emptyBlocks = 0;

  constructor(segments: Segments, scan: Scan, data: ScanData, coefficients: Int16Array) {
    this.#scan = scan;
    this.#data = data;
    this.#coefficients = coefficients;
    this.#tables = new Int32Array(scan.parts.length * TABLE_LENGTH);
    if (scan.firstCoefficient === 0 && scan.refines) return;
    scan.parts.forEach(({ dc, ac }, part) => {
      const table = this.#tables.subarray(part * TABLE_LENGTH, (part + 1) * TABLE_LENGTH);
      buildLookup(segments, scan.firstCoefficient === 0 ? dc : ac, "symbols", table);
    });
  }

  restart(number: number): void {
    this.#data.restart(number);
    this.#predictors.fill(0);
    this.#emptyBlocks = 0;
  }

  #symbol(part: number): number {
    const entry = lookUp(this.#tables, part * TABLE_LENGTH, this.#data.peek());
    if (entry === 0) throw this.#data.badCode();
    this.#data.position += entry & 63;
    return entry >> 16;
  }

  decodeBlock(block: number, part: number): void {
    const { firstCoefficient, refines, lowBit } = this.#scan;
    if (firstCoefficient > 0) return refines ? this.#refineAc(block) : this.#firstAc(block);
    if (refines) this.#coefficients[block] |= this.#data.take(1) << lowBit;
    else {
      const size = this.#symbol(part) & 15;
      if (size > 0) this.#predictors[part] += extend(this.#data.take(size), size);
      this.#coefficients[block] = this.#predictors[part] << lowBit;
    }
  }

  #firstAc(block: number): void {
    const { firstCoefficient, lastCoefficient, lowBit } = this.#scan, data = this.#data;
    for (let k = firstCoefficient; k <= lastCoefficient && this.#emptyBlocks === 0; k++) {
      const symbol = this.#symbol(0), run = symbol >> 4, size = symbol & 15;
      if (size === 0 && run < 15) this.#emptyBlocks = (1 << run) + data.take(run);
      else if ((k += run) > 63 && size > 0) throw data.badCode();
      else if (size > 0) this.#coefficients[block + ZIGZAG[k]] = extend(data.take(size), size) << lowBit;
    }
    if (this.#emptyBlocks > 0) this.#emptyBlocks--;
  }

  /** Passes `zeros` zero coefficients from `k`, refining the others on the way, and returns the place of the next zero. */
  #refineUpTo(block: number, k: number, zeros: number): number {
    const coefficients = this.#coefficients, { lastCoefficient, lowBit } = this.#scan;
    for (; k <= lastCoefficient; k++) {
      const at = block + ZIGZAG[k], value = coefficients[at];
      if (value !== 0) coefficients[at] += (this.#data.take(1) << lowBit) * (value >> 31 | 1);
      else if (zeros-- === 0) break;
    }
    return k;
  }

  #refineAc(block: number): void {
    const { firstCoefficient, lastCoefficient, lowBit } = this.#scan, data = this.#data;
    let k = firstCoefficient;
    while (k <= lastCoefficient && this.#emptyBlocks === 0) {
      const symbol = this.#symbol(0), run = symbol >> 4, isNew = (symbol & 15) !== 0;
      if (!isNew && run < 15) this.#emptyBlocks = (1 << run) + data.take(run);
      else {
        const value = isNew ? (data.take(1) * 2 - 1) << lowBit : 0;
        k = this.#refineUpTo(block, k, run);
        if (isNew && k > 63) throw data.badCode();
        if (isNew) this.#coefficients[block + ZIGZAG[k]] = value;
        k++;
      }
    }
    if (this.#emptyBlocks === 0) return;
    this.#refineUpTo(block, k, 64);
    this.#emptyBlocks--;
  }
}

/** Adds one progressive scan to the coefficients of the whole picture. */
export function decodeProgressiveScan(
  segments: Segments,
  scan: Scan,
  order: ScanOrder,
  data: ScanData,
  coefficients: Int16Array,
): void {
  const { firstCoefficient: first, lastCoefficient: last } = scan, interval = segments.restartInterval;
  const sound = first === 0 ? last === 0 : first <= last && last <= 63 && scan.parts.length === 1;
  if (!sound || scan.lowBit > 13) throw damaged("a progressive scan has a bad range");
  const decoder = new ProgressiveScan(segments, scan, data, coefficients);
  data.start(scan.offset);
  for (let row = 0, done = 0; row < order.rows; row++) {
    const rowStart = order.rowStart(row);
    for (let unit = 0; unit < order.units; unit++, done++) {
      if (interval > 0 && done > 0 && done % interval === 0) decoder.restart(done / interval - 1);
      for (const { part, start, step } of order.blocks) {
        data.ensure(BLOCK_BYTES + 8);
        decoder.decodeBlock(rowStart + start + unit * step, part);
        data.check();
      }
    }
  }
}
