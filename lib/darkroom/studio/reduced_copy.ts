// The small frames that previews are made of.
import { frameBytes } from "../../core/frame.ts";
import type { Clip } from "../../engine/frames.ts";
import { mapPlans } from "../../engine/map.ts";
import type { FramePlan } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import { type Kept, spoolOf } from "../../engine/spool_store.ts";
import { sizeOfPlan } from "../../pipeline/labels.ts";
import { isFaultOfFile } from "../../pipeline/open/offenders.ts";
import { shrunk, shrunkSize } from "../reel/shrink.ts";
import type { Size } from "../shared/protocol.ts";

/** More pixels than a screen has would not show. */
const MOST_PIXELS = 2.1e6;
/** However long the clip, the longer side keeps about this many pixels; the rest goes to disk. */
const LEAST_SIDE = 240;
/** The share of the run's memory that each kind of copy takes, which also bounds the time of a preview. */
export const MEMORY_SHARES = { draft: 1 / 24, detail: 1 / 4 } as const;

function canShrink({ width, height }: Size, factor: number): boolean {
  return Math.max(width, height) / factor >= LEAST_SIDE;
}

/** How many times smaller `count` frames like this one must be: 1, 1.5, 2, 3, 4, 6 and so on. */
export function factorFor(run: Run, plan: FramePlan, count: number, share: number): number {
  const size = sizeOfPlan(plan), { channels = 3, type = "u8" } = plan.header ?? {};
  for (let factor = 1, step = 0;; step++) {
    const next = factor * (step % 2 ? 4 / 3 : 3 / 2);
    if (!size || !canShrink(size, next)) return factor;
    const { width, height } = shrunkSize(size, factor), bytes = frameBytes({ width, height, channels, type }) * count;
    if (width * height <= MOST_PIXELS && bytes <= run.settings.memory * share) return factor;
    factor = next;
  }
}

export class ReducedCopy implements Disposable {
  /** How many times smaller its frames are. */
  readonly factor: number;
  readonly #run: Run;
  readonly #items = new Map<number, Kept>();
  #disposed = false;

  constructor(run: Run, factor: number) {
    this.factor = factor;
    this.#run = run;
  }

  planAt(position: number): FramePlan | undefined {
    return this.#items.get(position)?.plan;
  }

  /** Frees all frames but these. The others must no longer be in use. */
  keepOnly(positions: readonly number[]): void {
    const wanted = new Set(positions);
    for (const [position, item] of this.#items) {
      if (!wanted.has(position) && this.#items.delete(position)) item[Symbol.dispose]();
    }
  }

  /** Makes the small frames at some positions of a clip, and yields each position when its frame is there. */
  take(run: Run, clip: Clip, positions: readonly number[], stage: string): AsyncGenerator<number, void> {
    const small = clip.pick(positions).mapPlans((plan) => shrunk(plan, this.factor));
    return mapPlans(run, small, stage, (plan, at) => this.#keep(positions[at], plan).then(() => positions[at]));
  }

  async #keep(position: number, plan: FramePlan): Promise<void> {
    const kept = await spoolOf(this.#run).keep(plan).catch((error): Kept => {
      // A damaged file or frame stays as it is, so that a preview fails or skips it just as the export will.
      const canBeReadAgain = !("disposable" in plan.source && plan.source.disposable);
      if (isFaultOfFile(error) && canBeReadAgain) return { plan, [Symbol.dispose](): void {} };
      throw error;
    });
    // Work that was cancelled may have made the same frame meanwhile.
    if (this.#disposed || this.#items.has(position)) kept[Symbol.dispose]();
    else this.#items.set(position, kept);
  }

  [Symbol.dispose](): void {
    this.#disposed = true;
    this.keepOnly([]);
  }
}
