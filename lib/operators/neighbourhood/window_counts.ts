// A histogram that slides with a window, and finds a rank by walking from the last one that it found.

const BLOCK_BITS = 6, BLOCK = 1 << BLOCK_BITS;

/** How often each whole value is in the window. */
export class WindowCounts {
  readonly #counts: Int32Array;
  /** The sums of runs of counts, so that a walk passes empty stretches of 16-bit values quickly. */
  readonly #blocks: Int32Array;
  #value = 0;
  #below = 0;

  /** For values from 0 to `most`. */
  constructor(most: number) {
    this.#blocks = new Int32Array((most >> BLOCK_BITS) + 1);
    this.#counts = new Int32Array(this.#blocks.length * BLOCK);
  }

  /** Counts `length` values, `step` apart from `first`, once more if `change` is 1 and once less if it is -1. */
  count(values: ArrayLike<number>, first: number, step: number, length: number, change: number): void {
    const counts = this.#counts, blocks = this.#blocks, found = this.#value;
    let lower = 0;
    for (let at = first, end = first + step * length; at < end; at += step) {
      const value = values[at];
      counts[value] += change;
      blocks[value >> BLOCK_BITS] += change;
      lower += (value - found) >>> 31;
    }
    this.#below += lower * change;
  }

  /** The value that has `rank` others before it. */
  ranked(rank: number): number {
    const counts = this.#counts, blocks = this.#blocks;
    let value = this.#value, below = this.#below;
    while (below > rank) {
      if (value % BLOCK === 0 && below - blocks[(value >> BLOCK_BITS) - 1] > rank) {
        below -= blocks[(value -= BLOCK) >> BLOCK_BITS];
      } else below -= counts[--value];
    }
    while (below + counts[value] <= rank) {
      if (value % BLOCK === 0 && below + blocks[value >> BLOCK_BITS] <= rank) {
        below += blocks[value >> BLOCK_BITS];
        value += BLOCK;
      } else below += counts[value++];
    }
    this.#below = below;
    return this.#value = value;
  }

  /** How many values are less than the one last found. */
  get below(): number {
    return this.#below;
  }

  /** How many values are at most the one last found. */
  get upTo(): number {
    return this.#below + this.#counts[this.#value];
  }
}
