import { UsageError } from "../core/errors.ts";
import type { Thread } from "../host/threads.ts";
import type { KernelChoice } from "../kernels/dispatch.ts";
import { Crew, type Team } from "./pool.ts";
import type { Pool } from "./run_options.ts";
import type { TaskContext } from "./task.ts";

/** Workers that outlive the runs which use them. They start when first needed, and anew after one has failed. */
export class WorkerPool implements Pool {
  readonly threads: number;
  readonly #start: () => Thread;
  #crew?: Crew;
  #isClosed = false;

  constructor(threads: number, start: () => Thread) {
    this.threads = threads;
    this.#start = start;
  }

  /** Refuses a run that begins after the end. */
  checkOpen(): void {
    if (this.#isClosed) throw new UsageError("pool: it has been closed");
  }

  /** So many of the workers, for one run. */
  lend(count: number, kernels: KernelChoice, context: TaskContext): Team {
    if (!this.#crew?.isFit) {
      this.#crew?.retire();
      this.#crew = new Crew(this.threads, this.#start);
    }
    const team = this.#crew.lend(count, kernels, context);
    if (this.#isClosed) this.#crew.retire();
    return team;
  }

  close(): void {
    this.#isClosed = true;
    this.#crew?.retire();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}
