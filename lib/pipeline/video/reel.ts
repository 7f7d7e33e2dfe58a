import type { Shape } from "../../core/frame.ts";
import { Clip, type Frames } from "../../engine/frames.ts";
import type { FramePlan } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import { checkedSize } from "../../engine/run_mode.ts";
import { isKept } from "../../engine/spool.ts";
import { type Kept, spoolOf } from "../../engine/spool_store.ts";

/** A frame that is being computed and kept. It is wrapped so that asking for it does not wait for it. */
export interface Coming {
  readonly plan: Promise<FramePlan>;
}

/** The frames around a video's current time. Each is decoded once, when first asked for, and kept until released. */
export class Reel implements AsyncDisposable {
  /** A stream's frames before this position are passed over without being decoded. */
  firstWanted = 0;
  /** About how many frames are kept at once, if that is known. */
  span?: number;
  /** The longest stretch of frames that will be kept, until the user has been told what that takes. */
  mostKept?: number;
  readonly #run: Run;
  readonly #frames: Frames;
  readonly #mayUse: (position: number) => boolean;
  readonly #kept = new Map<number, Promise<Kept>>();
  readonly #underWay: Promise<unknown>[] = [];
  #stream?: AsyncIterator<FramePlan> | Iterator<FramePlan>;
  #firstHeader?: Promise<Shape>;
  #passed = 0;
  #state: "idle" | "waiting" | "ended" = "idle";

  constructor(run: Run, frames: Frames, mayUse: (position: number) => boolean) {
    this.#run = run;
    this.#frames = frames;
    this.#mayUse = mayUse;
  }

  async #announce(position: number, plan: FramePlan, most: number): Promise<void> {
    const { streamLength } = plan, isAll = streamLength !== undefined && most >= streamLength.likely;
    this.mostKept = undefined;
    const end = Math.min(position + most, this.#frames.length ?? (isAll ? await streamLength.count() : Infinity));
    if (end === Infinity) return;
    let count = 0;
    for (let at = position; at < end; at++) count += Number(this.#mayUse(at));
    await spoolOf(this.#run).announce(plan, { count });
  }

  async #keep(position: number, plan: FramePlan): Promise<void> {
    if (this.mostKept && !isKept(plan)) await this.#announce(position, plan, this.mostKept);
    const kept = plan.header && isKept(plan)
      ? Promise.resolve({ plan, [Symbol.dispose](): void {} })
      : spoolOf(this.#run).keep(plan, { count: this.span });
    this.#kept.set(position, kept);
    // A failure is thrown where the frame is used.
    if (this.#underWay.push(kept.catch(() => {})) > this.#run.threads + 1) await this.#underWay.shift();
  }

  async #pull(): Promise<void> {
    if (!this.#stream) {
      const plans = this.#frames.plans(this.#run);
      this.#stream = Symbol.asyncIterator in plans ? plans[Symbol.asyncIterator]() : plans[Symbol.iterator]();
    }
    this.#state = "waiting";
    const next = await this.#stream.next();
    if (this.#state !== "waiting") return;
    this.#state = next.done ? "ended" : "idle";
    if (next.done) return;
    const position = this.#passed++;
    if (position >= this.firstWanted && this.#mayUse(position)) await this.#keep(position, next.value);
  }

  /** Reads a stream up to `end`. Returns how many frames are known to exist, which is less only if that is all. */
  async reach(end: number): Promise<number> {
    if (this.#frames instanceof Clip) return this.#frames.length;
    while (this.#passed < end && this.#state !== "ended") await this.#pull();
    return this.#passed;
  }

  /** Asks for a frame that has been reached. It waits while the threads have enough to do. */
  async request(position: number): Promise<Coming> {
    if (!this.#kept.has(position)) await this.#keep(position, (this.#frames as Clip).items[position]);
    const kept = this.#kept.get(position)!.then(({ plan }) => plan);
    const first = this.#firstHeader ??= kept.then(({ header }) => header!);
    const plan = Promise.all([kept, first]).then(([plan, header]) => checkedSize(plan, header, position));
    plan.catch(() => {});
    return { plan };
  }

  /** Frees the memory or the files of the frames before a position. */
  async releaseBefore(end: number): Promise<void> {
    for (const [position, kept] of this.#kept) {
      if (position >= end) continue;
      this.#kept.delete(position);
      await kept.then((frame) => frame[Symbol.dispose](), () => {});
    }
  }

  async [Symbol.asyncDispose](): Promise<void> {
    const wasWaiting = this.#state === "waiting", closing = Promise.resolve(this.#stream?.return?.());
    this.#state = "ended";
    // A stream that is waiting for input ends only once that comes, which may be never.
    if (wasWaiting) closing.catch(() => {});
    else await closing;
    await this.releaseBefore(Infinity);
  }
}
