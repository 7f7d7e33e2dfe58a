// Threads that run tasks: the calling one, or workers that one run has to itself or several share.
import { guarded } from "../core/definition.ts";
import { MareyError } from "../core/errors.ts";
import type { Thread } from "../host/threads.ts";
import { type KernelChoice, useKernels } from "../kernels/dispatch.ts";
import { createKernelMemory, Heap, threadHeap } from "../kernels/heap.ts";
import type { Task, TaskContext } from "./task.ts";
import { type Call, type Job, pack, type Reply, type Setup, unpackError } from "./wire.ts";

/** A thread that runs tasks. */
export interface Executor {
  /** Calls that have not been answered yet. */
  readonly load: number;
  /** Runs a task there. */
  call<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output>;
}

/** The threads of one run, which share one kernel memory. */
export interface Team {
  /** The threads. */
  readonly executors: readonly Executor[];
  /** The calling thread's allocator in that memory. */
  readonly heap: Heap;
  /** Gives the threads up. If that ends them, the open calls fail with this reason. */
  stop(reason: unknown, isAborted?: boolean): void;
}

class TaskWorker {
  readonly #thread: Thread;
  readonly #open = new Map<number, PromiseWithResolvers<unknown>>();
  #nextId = 0;
  stopped?: { reason: unknown };

  constructor(thread: Thread, setup: Setup, warn: (job: number, message: string) => void) {
    this.#thread = thread;
    thread.listen((reply: Reply) => {
      if ("warning" in reply) return warn(reply.job, reply.warning);
      const call = this.#open.get(reply.id);
      this.#open.delete(reply.id);
      if ("error" in reply) call?.reject(unpackError(reply.error));
      else call?.resolve(reply.output);
    });
    thread.onFailure((message) => this.stop(new MareyError(`a worker has failed: ${message}`)));
    thread.post(setup);
  }

  get load(): number {
    return this.#open.size;
  }

  async call<Input, Output>(job: Job, task: Task<Input, Output>, input: Input): Promise<Output> {
    if (this.stopped) throw this.stopped.reason;
    const id = this.#nextId++, call = Promise.withResolvers<unknown>(), { transfer, ...packed } = pack({ task, input });
    this.#thread.post({ id, job, ...packed } satisfies Call, transfer);
    this.#open.set(id, call);
    return await call.promise as Output;
  }

  stop(reason: unknown): void {
    if (this.stopped) return;
    this.stopped = { reason };
    this.#thread.terminate();
    for (const call of this.#open.values()) call.reject(reason);
    this.#open.clear();
  }
}

/** Workers on a kernel memory of their own, which is freed when they end. Runs borrow them, also at the same time. */
export class Crew {
  readonly #workers: readonly TaskWorker[];
  readonly #heap: Heap;
  readonly #borrowers = new Map<number, TaskContext>();
  #nextJob = 0;
  #isRetired = false;

  constructor(count: number, start: () => Thread) {
    const setup = { memory: createKernelMemory() };
    const warn = (job: number, message: string): void => this.#borrowers.get(job)?.warn(message);
    this.#workers = Array.from({ length: count }, () => new TaskWorker(start(), setup, warn));
    this.#heap = new Heap(setup.memory);
  }

  /** Whether a further run may borrow them. */
  get isFit(): boolean {
    return !this.#isRetired && this.#workers.every((worker) => !worker.stopped);
  }

  /** Lends a run the workers with the least to do. */
  lend(count: number, kernels: KernelChoice, context: TaskContext): Team {
    const job = { id: this.#nextJob++, kernels, limits: context.limits };
    const workers = this.#workers.toSorted((a, b) => a.load - b.load).slice(0, count);
    this.#borrowers.set(job.id, context);
    return {
      heap: this.#heap,
      executors: workers.map((worker) => ({
        get load(): number {
          return worker.load;
        },
        call: (task, input) => worker.call(job, task, input),
      })),
      // Open calls are never failed while the workers live on: the run would free memory that they still write to.
      stop: (reason, isAborted) => {
        if (!this.#borrowers.delete(job.id)) return;
        // What was aborted may never end, so later runs must not queue behind it.
        if (this.#isRetired || (isAborted && workers.some((worker) => worker.load > 0))) this.retire(reason);
      },
    };
  }

  /** Has the workers end as soon as no run has them. */
  retire(reason?: unknown): void {
    this.#isRetired = true;
    if (this.#borrowers.size > 0) return;
    for (const worker of this.#workers) worker.stop(reason ?? new MareyError("the workers have ended"));
  }
}

/** Starts workers that end with the one run that they are for. */
export function startWorkers(count: number, start: () => Thread, kernels: KernelChoice, context: TaskContext): Team {
  const crew = new Crew(count, start), team = crew.lend(count, kernels, context);
  crew.retire();
  return team;
}

/** How long the calling thread may work before timers and signals get a turn, in milliseconds. */
const TURN = 50;

/** The calling thread as a team of one. It runs one task at a time. */
export function callingThread(kernels: KernelChoice, context: TaskContext): Team {
  let queue: Promise<unknown> = Promise.resolve(), lastTurn = performance.now();
  const run = async <Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output> => {
    if (performance.now() - lastTurn > TURN) {
      await new Promise((resolve) => setTimeout(resolve));
      lastTurn = performance.now();
    }
    const earlier = useKernels(kernels);
    try {
      return await guarded(task, () => task.run(input, context));
    } finally {
      useKernels(earlier);
    }
  };
  const call = <Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output> => {
    const output = queue.then(() => run(task, input));
    queue = output.catch(() => {});
    return output;
  };
  return {
    executors: [{ load: 0, call }],
    get heap(): Heap {
      return threadHeap();
    },
    // Tasks still run after a stop, since they are what frees this thread's heap.
    stop(): void {},
  };
}
