import type { Progress } from "./run_options.ts";

/**
 * How many passes are taken to follow one that is not known to be the last. It grows with each pass that has been
 * seen, so that work of many passes does not seem finished early: 3 come to a half, and 27 to nine tenths.
 */
const PASSES_TO_COME = 3;

/** The stretch of the whole that a pass fills. */
interface Stretch {
  readonly from: number;
  readonly to: number;
  done: number;
}

/** Estimates the share of a whole call that is done, from the passes that it reports. The share never falls. */
export class Overall {
  /** From 0 to 1. */
  share = 0;
  /** The stage after which nothing of weight follows, where that is known. */
  lastStage?: string;
  readonly #stretches = new Map<string, Stretch>();
  #passes = 0;

  /** Takes a report into account. */
  advance({ stage, done, total }: Progress): number {
    const isLast = stage === this.lastStage;
    if (!total || (total === 1 && !isLast)) return this.share;
    let stretch = this.#stretches.get(stage);
    if (!stretch || done < stretch.done) {
      const from = this.share, to = isLast ? 1 : from + (1 - from) / (++this.#passes + PASSES_TO_COME);
      this.#stretches.set(stage, stretch = { from, to, done });
    }
    stretch.done = done;
    const left = (stretch.to - stretch.from) * Math.max(0, 1 - done / total);
    return this.share = Math.max(this.share, stretch.to - left);
  }
}
