// How a run's memory is shared out, so that the whole process stays within it.
import { frameBytes, type Shape } from "../core/frame.ts";
import type { FramePlan } from "./plan.ts";
import type { Run } from "./run.ts";

const MB = 1 << 20;
/** What the runtime and marey's code take on the calling thread, and on each worker. */
const PROCESS_BYTES = 80 * MB, THREAD_BYTES = 30 * MB;
/** Whole frames that a thread has in hand or has not yet collected, and that results on their way out take. */
const FRAMES_A_THREAD = 3, RESULT_FRAMES = 8;

/** The most that one band may take. A pass has two, or three small ones. */
export function bandBudget(run: Run): number {
  return Math.min(run.settings.memory / 8, 1 << 30);
}

/** What is left for kept frames and open decoders when frames take `size` bytes each. */
export function keptBudget(run: Run, size: number): number {
  const { memory } = run.settings;
  const working = PROCESS_BYTES + run.threads * (THREAD_BYTES + FRAMES_A_THREAD * size) + RESULT_FRAMES * size;
  return Math.max(memory / 16, memory - working - 2 * bandBudget(run));
}

/** About what a frame's open decoder holds: a window on the file and a strip of rows, unless it is not compressed. */
export function decoderBytes({ source }: FramePlan, shape: Shape): number {
  if (source.kind !== "file" || source.size >= frameBytes(shape)) return 0;
  return (80 << 10) + frameBytes({ ...shape, height: 18 });
}
