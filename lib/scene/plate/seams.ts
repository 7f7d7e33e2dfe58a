// What it costs to go from one frame to another within a montage.
import type { Size } from "../../core/geometry.ts";
import { CELL, cellMeans, colourGap, distances, rampTable, type Sketch } from "../sketch.ts";

/** How much frames differ in each cell: from 0 where they agree, to 1 where their colours are wholly different. */
export class Seams {
  readonly #sketches: readonly Sketch[];
  readonly #grid: Size;
  readonly #table: Float32Array;
  /** What the chosen frames show, a pixel in each number. */
  readonly #mosaic: Uint32Array;

  /** At the start, the frame `first` is chosen everywhere. */
  constructor(sketches: readonly Sketch[], grid: Size, noise: number, first: number) {
    this.#sketches = sketches;
    this.#grid = grid;
    this.#table = rampTable(2 * noise + 1, 2 * noise + 100);
    this.#mosaic = new Uint32Array(sketches[first].slice().buffer);
  }

  /** What the chosen frames show. */
  get mosaic(): Sketch {
    return new Uint8Array(this.#mosaic.buffer);
  }

  /** How much two frames differ in a cell. */
  between(first: number, second: number, cell: number): number {
    const a = this.#sketches[first], b = this.#sketches[second], { width, height } = this.#grid;
    const columns = Math.ceil(width / CELL), left = cell % columns * CELL, top = (cell / columns | 0) * CELL;
    let sum = 0;
    for (let y = top; y < top + CELL && y < height; y++) {
      for (let x = left, p = y * width + x; x < left + CELL && x < width; x++, p++) {
        if (a[p * 4 + 3] & b[p * 4 + 3]) sum += this.#table[colourGap(a, p, b, p)];
      }
    }
    return sum / (CELL * CELL);
  }

  /** How much a frame differs in each cell from the frame that is chosen there. */
  fromChosen(label: number): Float32Array {
    return cellMeans(distances(this.#sketches[label], this.mosaic), this.#grid, this.#table);
  }

  /** Chooses a frame for some cells. */
  choose(cells: readonly number[], label: number): void {
    const pixels = new Uint32Array(this.#sketches[label].buffer), { width, height } = this.#grid;
    const columns = Math.ceil(width / CELL);
    for (const cell of cells) {
      const left = cell % columns * CELL, top = (cell / columns | 0) * CELL;
      for (let y = top; y < top + CELL && y < height; y++) {
        for (let x = left, p = y * width + x; x < left + CELL && x < width; x++, p++) this.#mosaic[p] = pixels[p];
      }
    }
  }
}
