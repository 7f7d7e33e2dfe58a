import { API_VERSION, type Definition, type Spec } from "../core/definition.ts";
import type { Frame } from "../core/frame.ts";
import type { Limits } from "../core/limits.ts";

/** What a task is given besides its input. */
export interface TaskContext {
  /** Bounds to check before allocating. */
  readonly limits: Limits;
  /** Fires when the run is aborted or ends. A worker has none, since it is simply stopped. */
  readonly signal?: AbortSignal;
  /** Tells the user of something odd that does not stop the work. */
  warn(message: string): void;
}

/**
 * A function that a worker can run. Input and output are plain data, and the input may also hold definitions.
 * Arrays are copied on the way in unless they are in shared memory; large ones are moved on the way out.
 */
export interface Task<Input = unknown, Output = unknown> extends Definition {
  /** Which definition this is. */
  readonly kind: "task";
  /** Does the work. */
  run(input: Input, context: TaskContext): Output | Promise<Output>;
}

/** The input of a task that is run on each frame of a sequence. */
export interface FrameJob<Options> {
  /** The frame, decoded and put through its operators on the task's own thread. */
  readonly frame: Frame;
  /** Its position in the sequence. */
  readonly index: number;
  /** What the caller passed. */
  readonly options: Options;
}

/** Defines a task. Its `home` module must export it. */
export function defineTask<Input, Output>(spec: Spec<Task<Input, Output>>): Task<Input, Output> {
  return { ...spec, apiVersion: API_VERSION, kind: "task" };
}
