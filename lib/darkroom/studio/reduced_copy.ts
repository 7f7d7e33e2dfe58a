// The small frames that previews are made of.
import { frameBytes } from "../../core/frame.ts";
import { inOrder } from "../../engine/in_order.ts";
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
/** What a video's length is taken to be until it turns out longer. */
const GUESSED_COUNT = 100;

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

interface Item extends Kept {
  readonly factor: number;
  readonly full?: Size;
}

export class ReducedCopy implements Disposable {
  /** How many times smaller its frames are. */
  factor: number;
  readonly #run: Run;
  readonly #count?: number;
  readonly #grows: boolean;
  readonly #items = new Map<number, Item>();
  #catchingUp: Promise<void> = Promise.resolve();
  #disposed = false;

  /** With no `factor` it is a draft. If that has no `count`, its frames shrink again whenever they become too many. */
  constructor(run: Run, { factor = 0, count }: { readonly factor?: number; readonly count?: number }) {
    this.factor = factor;
    this.#run = run;
    this.#count = count;
    this.#grows = factor === 0 && count === undefined;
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

  /** Makes the small frame of a plan. */
  readonly take = async (plan: FramePlan, position: number): Promise<void> => {
    const full = sizeOfPlan(plan),
      needed = factorFor(this.#run, plan, this.#count ?? Math.max(GUESSED_COUNT, position + 1), MEMORY_SHARES.draft);
    const outgrown = this.factor > 0 && this.#grows && needed > this.factor;
    if (outgrown) this.factor = full && canShrink(full, 2 * this.factor) ? 2 * this.factor : needed;
    const factor = this.factor ||= needed;
    await this.#keep(position, shrunk(plan, factor), factor, full);
    if (outgrown) await this.catchUp();
  };

  /** Brings all frames to the present size. */
  catchUp(): Promise<void> {
    const redo = async ([position, item]: [number, Item]): Promise<void> => {
      const { factor } = this;
      if (!item.full || item.factor === factor) return;
      await this.#keep(position, shrunk(item.plan, factor, item.full), factor, item.full);
      item[Symbol.dispose]();
    };
    const redoAll = async (): Promise<void> =>
      void await Array.fromAsync(inOrder([...this.#items], this.#run.threads + 2, redo));
    return this.#catchingUp = this.#catchingUp.then(redoAll);
  }

  async #keep(position: number, plan: FramePlan, factor: number, full: Size | undefined): Promise<void> {
    const kept = await spoolOf(this.#run).keep(plan).catch((error): Kept => {
      // A damaged file stays as it is, so that a preview fails or skips it just as the export will.
      if (isFaultOfFile(error) && ["file", "made"].includes(plan.source.kind)) {
        return { plan, [Symbol.dispose](): void {} };
      }
      throw error;
    });
    // Work that was cancelled may have made the same frame meanwhile.
    if (this.#disposed || this.#items.get(position)?.factor === factor) kept[Symbol.dispose]();
    else this.#items.set(position, { ...kept, factor, full });
  }

  [Symbol.dispose](): void {
    this.#disposed = true;
    this.keepOnly([]);
  }
}
