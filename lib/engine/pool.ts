import { guarded } from "../core/definition.ts";
import { MareyError } from "../core/errors.ts";
import { type KernelChoice, useKernels } from "../kernels/dispatch.ts";
import { createKernelMemory, Heap, threadHeap } from "../kernels/heap.ts";
import type { Task, TaskContext } from "./task.ts";
import { pack, type Reply, type Setup, unpackError } from "./wire.ts";

/** A thread that runs tasks. */
export interface Executor {
  /** Calls that have not been answered yet. */
  readonly load: number;
  /** Runs a task there. */
  call<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output>;
}

/** Threads that share one kernel memory. */
export interface Team {
  /** The threads. */
  readonly executors: readonly Executor[];
  /** The calling thread's allocator in that memory. */
  readonly heap: Heap;
  /** Ends the threads, and fails the open calls with this reason. */
  stop(reason: unknown): void;
}

class WorkerExecutor implements Executor {
  readonly #worker: Worker;
  readonly #open = new Map<number, PromiseWithResolvers<unknown>>();
  #nextId = 0;
  #stopped?: { reason: unknown };

  constructor(worker: Worker, setup: Setup, warn: (message: string) => void) {
    this.#worker = worker;
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ("warning" in data) return warn(data.warning);
      const call = this.#open.get(data.id);
      this.#open.delete(data.id);
      if ("error" in data) call?.reject(unpackError(data.error));
      else call?.resolve(data.output);
    };
    worker.onerror = (event) => {
      event.preventDefault();
      this.stop(new MareyError(`a worker has failed: ${event.message}`));
    };
    worker.postMessage(setup);
  }

  get load(): number {
    return this.#open.size;
  }

  async call<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output> {
    if (this.#stopped) throw this.#stopped.reason;
    const id = this.#nextId++, call = Promise.withResolvers<unknown>(), { packed, transfer } = pack({ task, input });
    this.#worker.postMessage({ id, packed }, transfer);
    this.#open.set(id, call);
    return await call.promise as Output;
  }

  stop(reason: unknown): void {
    this.#stopped ??= { reason };
    this.#worker.terminate();
    for (const call of this.#open.values()) call.reject(reason);
    this.#open.clear();
  }
}

/** Starts workers on a kernel memory of their own, which is freed when they end. */
export function startWorkers(count: number, start: () => Worker, kernels: KernelChoice, context: TaskContext): Team {
  const setup = { memory: createKernelMemory(), kernels, limits: context.limits };
  const executors = Array.from({ length: count }, () => new WorkerExecutor(start(), setup, context.warn));
  return {
    executors,
    heap: new Heap(setup.memory),
    stop: (reason) => executors.forEach((executor) => executor.stop(reason)),
  };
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
