/** A pivot below this share of its diagonal is rounding error: the equations leave that unknown open. */
const LEAST_PIVOT = 1e-13;

/** The normal equations of a weighted linear fit, solved by Cholesky's method. */
export class LeastSquares {
  readonly #size: number;
  readonly #products: Float64Array;
  readonly #right: Float64Array;
  /** The weighted sum of squares that is left when every unknown is 0. */
  squares = 0;

  constructor(size: number) {
    this.#size = size;
    this.#products = new Float64Array(size * size);
    this.#right = new Float64Array(size);
  }

  /** Asks that the unknowns from `first` on, times these factors, add up to `value`. */
  add(factors: readonly number[], value: number, weight: number, first = 0): void {
    for (let i = 0; i < factors.length; i++) {
      const scaled = factors[i] * weight, row = (first + i) * this.#size + first;
      for (let j = 0; j <= i; j++) this.#products[row + j] += scaled * factors[j];
      this.#right[first + i] += scaled * value;
    }
    this.squares += weight * value * value;
  }

  /** The best values of the first `count` unknowns while the others are 0, and the squares that they leave. */
  solve(count = this.#size): { values: number[]; squares: number; determined: boolean } {
    const size = this.#size, lower = this.#products.slice(), values = Array.from(this.#right).fill(0, count);
    let squares = this.squares, determined = true;
    for (let i = 0; i < count; i++) {
      for (let j = 0; j <= i; j++) {
        let sum = lower[i * size + j];
        for (let k = 0; k < j; k++) sum -= lower[i * size + k] * lower[j * size + k];
        if (j === i && !(sum > this.#products[i * size + i] * LEAST_PIVOT)) determined = false;
        lower[i * size + j] = j < i ? sum / lower[j * size + j] : Math.sqrt(Math.max(sum, 1e-18));
        values[i] = j < i ? values[i] - lower[i * size + j] * values[j] : values[i] / lower[i * size + i];
      }
      squares -= values[i] * values[i];
    }
    for (let i = count - 1; i >= 0; i--) {
      for (let k = i + 1; k < count; k++) values[i] -= lower[k * size + i] * values[k];
      values[i] /= lower[i * size + i];
    }
    return { values, squares: Math.max(0, squares), determined };
  }
}
