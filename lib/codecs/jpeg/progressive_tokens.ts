import { valueToken } from "../../kernels/jpeg_encode/plain.ts";
import type { ScanOrder } from "./geometry.ts";
import type { Scan } from "./segments.ts";
import { ENCODER_ORDER } from "./transform.ts";

/** What a scan carries. */
export type ScanPlan = Pick<Scan, "firstCoefficient" | "lastCoefficient" | "refines" | "lowBit"> & {
  readonly components: readonly number[];
};

/** The table of tokens that are bare bits, with no code before them. */
export const NO_CODE = 4;

/** A coarse picture first, then detail, then the last bit of everything. */
export function progressiveScript(components: readonly number[]): ScanPlan[] {
  const scan = (of: readonly number[], first: number, last: number, lowBit: number, refines = false): ScanPlan => (
    { components: of, firstCoefficient: first, lastCoefficient: last, lowBit, refines }
  );
  const chroma = components.slice(1);
  return [
    scan(components, 0, 0, 0),
    scan([0], 1, 5, 2),
    ...chroma.map((c) => scan([c], 1, 63, 1)),
    scan([0], 6, 63, 2),
    scan([0], 1, 63, 1, true),
    ...[...chroma, 0].map((c) => scan([c], 1, 63, 0, true)),
  ];
}

class Tokeniser {
  tokens: number[] = [];
  readonly #scan: ScanPlan;
  readonly #coefficients: Int16Array;
  readonly #table: number;
  #emptyBlocks = 0;
  /** Refining bits of the empty blocks, which follow the token that counts those. */
  #heldBits: number[] = [];

  constructor(scan: ScanPlan, coefficients: Int16Array) {
    this.#scan = scan;
    this.#coefficients = coefficients;
    this.#table = scan.components[0] === 0 ? 1 : 3;
  }

  #addBits(bits: number[]): void {
    for (const bit of bits) this.tokens.push(1 << 27 | NO_CODE << 24 | bit);
    bits.length = 0;
  }

  endEmptyBlocks(): void {
    if (this.#emptyBlocks === 0) return;
    const size = 31 - Math.clz32(this.#emptyBlocks);
    this.tokens.push(size << 27 | this.#table << 24 | size << 20 | this.#emptyBlocks - (1 << size));
    this.#addBits(this.#heldBits);
    this.#emptyBlocks = 0;
  }

  addAc(block: number): void {
    const { firstCoefficient, lastCoefficient, lowBit, refines } = this.#scan, bits: number[] = [];
    const sizeAt = (k: number): number => Math.abs(this.#coefficients[block + ENCODER_ORDER[k]]) >> lowBit;
    let lastNew = lastCoefficient, run = 0;
    while (lastNew >= firstCoefficient && (refines ? sizeAt(lastNew) !== 1 : sizeAt(lastNew) === 0)) lastNew--;
    if (lastNew >= firstCoefficient) this.endEmptyBlocks();
    for (let k = firstCoefficient; k <= (refines ? lastCoefficient : lastNew); k++) {
      const size = sizeAt(k);
      if (size === 0) {
        run++;
        continue;
      }
      for (; run > 15 && k <= lastNew; run -= 16) {
        this.tokens.push(valueToken(this.#table, 15, 0));
        this.#addBits(bits);
      }
      if (refines && size > 1) bits.push(size & 1);
      else {
        this.tokens.push(valueToken(this.#table, run, this.#coefficients[block + ENCODER_ORDER[k]] < 0 ? -size : size));
        this.#addBits(bits);
        run = 0;
      }
    }
    if (lastNew === lastCoefficient) return;
    this.#heldBits.push(...bits);
    if (++this.#emptyBlocks === 0x7fff) this.endEmptyBlocks();
  }
}

/** The tokens of one progressive scan, a row of units at a time. */
export function* progressiveTokens(scan: ScanPlan, order: ScanOrder, coefficients: Int16Array): Generator<number[]> {
  const tokeniser = new Tokeniser(scan, coefficients), predictors = [0, 0, 0];
  for (let row = 0; row < order.rows; row++) {
    for (let unit = 0; unit < order.units; unit++) {
      for (const { part, start, step } of order.blocks) {
        const block = order.rowStart(row) + start + unit * step;
        if (scan.firstCoefficient > 0) tokeniser.addAc(block);
        else {
          tokeniser.tokens.push(valueToken(part === 0 ? 0 : 2, 0, coefficients[block] - predictors[part]));
          predictors[part] = coefficients[block];
        }
      }
    }
    if (row === order.rows - 1) tokeniser.endEmptyBlocks();
    yield tokeniser.tokens.splice(0);
  }
}
