import type { Size } from "../../core/geometry.ts";
import type { Star } from "./detect.ts";

const CELL = 16;

/** The stars of a frame, filed by place. */
export class StarMap {
  readonly stars: readonly Star[];
  readonly #columns: number;
  readonly #rows: number;
  /** The brightest star of each cell, and after each star the next one of its cell; -1 for none. */
  readonly #first: Int16Array;
  readonly #next: Int16Array;

  constructor(stars: readonly Star[], { width, height }: Size) {
    this.stars = stars;
    this.#columns = Math.ceil(width / CELL);
    this.#rows = Math.ceil(height / CELL);
    this.#first = new Int16Array(this.#columns * this.#rows).fill(-1);
    this.#next = new Int16Array(stars.length);
    for (let i = stars.length - 1; i >= 0; i--) {
      const cell = Math.floor(stars[i].y / CELL) * this.#columns + Math.floor(stars[i].x / CELL);
      this.#next[i] = this.#first[cell] ?? -1;
      this.#first[cell] = i;
    }
  }

  /** The star that is nearest to a place, among the first `among` and within `reach` pixels. */
  nearest(x: number, y: number, reach: number, among: number = Infinity): Star | undefined {
    const left = Math.max(0, Math.floor((x - reach) / CELL)), right = Math.min(this.#columns - 1, (x + reach) / CELL);
    const top = Math.max(0, Math.floor((y - reach) / CELL)), bottom = Math.min(this.#rows - 1, (y + reach) / CELL);
    let best: Star | undefined, least = reach * reach;
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        for (let i = this.#first[row * this.#columns + column]; i >= 0 && i < among; i = this.#next[i]) {
          const star = this.stars[i], square = (star.x - x) ** 2 + (star.y - y) ** 2;
          if (square >= least) continue;
          best = star;
          least = square;
        }
      }
    }
    return best;
  }
}
