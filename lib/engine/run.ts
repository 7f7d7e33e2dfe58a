import { MareyError, PermissionError, UsageError } from "../core/errors.ts";
import type { CanvasLayout } from "../core/canvas_layout.ts";
import type { Limits } from "../core/limits.ts";
import { resolveParameters, type Values } from "../core/parameters.ts";
import type { Thread } from "../host/threads.ts";
import { affordableThreads } from "./budget.ts";
import type { Memo } from "./memo.ts";
import { Overall } from "./overall.ts";
import { callingThread, startWorkers, type Team } from "./pool.ts";
import { type Pool, RUN_PARAMETERS, type RunOptions } from "./run_options.ts";
import { defineTask, type Task, type TaskContext } from "./task.ts";
import { isPortable } from "./wire.ts";
import { WorkerPool } from "./worker_pool.ts";

/** Run options, with the way to start a worker. Without that, everything runs on the calling thread. */
export interface HostedOptions extends RunOptions {
  /** Starts a worker that serves tasks. */
  readonly startWorker?: () => Thread;
  /** Tells the user what the work is waiting for them to do. */
  readonly onPrompt?: (message: string) => void;
}

/** Several sets of options as one. The later ones win, but none lifts `untrusted`, under which the last names no folder. */
export function mergeOptions<Options extends RunOptions>(...sets: readonly Options[]): Options {
  const given = sets.flatMap((set) => Object.entries(set)).filter(([, value]) => value !== undefined);
  const merged = Object.fromEntries(given) as Options;
  if (!sets.some(({ untrusted }) => untrusted)) return merged;
  if (sets.at(-1)!.tempDir !== undefined) {
    throw new PermissionError("tempDir: with untrusted, text may not name a folder");
  }
  return { ...merged, untrusted: true };
}

/** Only receiving it does anything: a worker imports the definitions in its input. */
export const doNothing: Task<unknown, void> = defineTask({ name: "nothing", home: "marey:engine", run(): void {} });

function checkedPool(pool: Pool | undefined): WorkerPool | undefined {
  if (pool === undefined) return undefined;
  if (!(pool instanceof WorkerPool)) throw new UsageError("pool: expected what createPool returns");
  return pool;
}

/**
 * What alignment has made of a run's frames.
 * @internal
 */
export interface Arrangement {
  /** Where they lie. */
  readonly layout: CanvasLayout;
  /** The aligned clip. */
  readonly clip: object;
  /** The position of its first frame in the whole one. */
  readonly first: number;
  /** The warning about frames that did not align. A mode that places the frames anew has its own. */
  doubt?: string;
}

/** One piece of work from start to end: its threads, its memory, and what it has to report. */
export class Run implements TaskContext, Disposable {
  /**
   * The options as given.
   * @internal
   */
  readonly options: HostedOptions;
  /**
   * The options as checked, with their defaults.
   * @internal
   */
  readonly settings: Values<typeof RUN_PARAMETERS>;
  /** How many threads do the work. */
  readonly threads: number;
  /** Bounds to check before allocating. */
  readonly limits: Limits;
  /** Entries for the report; any stage may add its own. */
  readonly report: Record<string, unknown> = {};
  /** Seconds spent in each stage. */
  readonly seconds: Record<string, number> = {};
  /** Every warning so far, once each. */
  readonly warnings: Set<string> = new Set();
  /**
   * How much of all the work is done.
   * @internal
   */
  readonly overall: Overall = new Overall();
  /**
   * Set once the frames are aligned.
   * @internal
   */
  arrangement?: Arrangement;
  /**
   * Set on a run that makes one picture after another of the same frames.
   * @internal
   */
  memo?: Memo;
  readonly #ending = new AbortController();
  /** Fires when the run is aborted or ends. */
  readonly signal: AbortSignal = this.#ending.signal;
  readonly #owned = new DisposableStack();
  readonly #local: Team;
  readonly #pool?: WorkerPool;
  #workers?: Team;

  /**
   * Checks the options. No thread starts before one is needed.
   * @internal
   */
  constructor(options: HostedOptions = {}) {
    const typed = Object.entries(options).filter(([name]) => name in RUN_PARAMETERS);
    const settings = this.settings = resolveParameters("the run", RUN_PARAMETERS, Object.fromEntries(typed));
    this.options = options;
    const pool = this.#pool = checkedPool(options.pool);
    const wanted = options.startWorker ? settings.threads ?? pool?.threads ?? navigator.hardwareConcurrency : 1;
    const { threads, shortage } = pool
      ? { threads: Math.min(wanted, pool.threads), shortage: undefined }
      : affordableThreads(wanted, settings.memory);
    this.threads = threads;
    if (shortage && settings.threads) {
      this.warn(`working on ${threads} of the ${wanted} threads asked for: ${shortage}`);
    }
    this.limits = { pixels: settings.maxPixels, frames: settings.maxFrames, nesting: settings.maxNesting };
    this.#local = callingThread(settings.kernels, this);
    const abort = (): void => {
      this.#workers?.stop(options.signal?.reason, true);
      this.#ending.abort(options.signal?.reason);
    };
    if (options.signal?.aborted) abort();
    options.signal?.addEventListener("abort", abort);
    this.#owned.defer(() => options.signal?.removeEventListener("abort", abort));
  }

  /** Tells the user of something odd that does not stop the work. A repeated message is dropped. */
  readonly warn = (message: string): void => {
    if (this.warnings.has(message)) return;
    this.warnings.add(message);
    (this.options.onWarning ?? console.warn)(message);
  };

  /** Says how far a stage has come, and throws if the run has been aborted. */
  progress(stage: string, done: number, total?: number): void {
    this.options.signal?.throwIfAborted();
    this.options.onProgress?.({ stage, done, total, overall: this.overall.advance({ stage, done, total }) });
  }

  /**
   * Says that all is done, unless the last report of progress has.
   * @internal
   */
  complete(stage: string): void {
    if (this.overall.share === 1) return;
    this.options.onProgress?.({ stage, done: 1, total: 1, overall: this.overall.share = 1 });
  }

  /** Adds the time that some work takes to a stage of the report. */
  async timed<Result>(stage: string, work: () => Result | Promise<Result>): Promise<Result> {
    const start = performance.now();
    try {
      return await work();
    } finally {
      this.seconds[stage] = (this.seconds[stage] ?? 0) + (performance.now() - start) / 1000;
    }
  }

  /**
   * The threads that can be given this value: the workers, started now if need be, or else the calling thread.
   * @internal
   */
  teamFor(value?: unknown): Team {
    this.options.signal?.throwIfAborted();
    if (this.#owned.disposed) throw new MareyError("the run has ended");
    if (this.threads === 1 || !isPortable(value)) return this.#local;
    const { kernels } = this.settings;
    return this.#workers ??= this.#pool?.lend(this.threads, kernels, this) ??
      startWorkers(this.threads, this.options.startWorker!, kernels, this);
  }

  /**
   * Has the workers start and import the definitions in a value, while this thread does other things.
   * @internal
   */
  warmUp(value: unknown): void {
    if (this.threads === 1 || !isPortable(value)) return;
    // A failure shows again when the definition is used.
    for (const executor of this.teamFor().executors) executor.call(doNothing, value).catch(() => {});
  }

  /** Runs a task on the thread with the least to do. */
  async call<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output> {
    const { executors } = this.teamFor([task, input]);
    return await executors.reduce((best, next) => next.load < best.load ? next : best).call(task, input);
  }

  /** Runs a task on the calling thread, which for a single small job is quicker than starting workers. */
  callHere<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output> {
    return this.#local.executors[0].call(task, input);
  }

  /** Has something disposed of when the run ends. */
  own<Owned extends Disposable>(owned: Owned): Owned {
    return this.#owned.use(owned);
  }

  /** Ends the workers or gives them back, and frees all that the run owns. */
  [Symbol.dispose](): void {
    const ended = new MareyError("the run has ended");
    this.#workers?.stop(ended);
    this.#ending.abort(ended);
    this.#owned.dispose();
  }
}
