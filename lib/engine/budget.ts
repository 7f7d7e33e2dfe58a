// How a run's memory is shared out, so that the whole process stays within it.
import { frameBytes, type Shape } from "../core/frame.ts";
import { spareFiles } from "../host/open_files.ts";
import type { FramePlan } from "./plan.ts";

const MB = 1 << 20;
/** What the runtime and marey's code take on the calling thread, and on each worker. */
const PROCESS_BYTES = 80 * MB, THREAD_BYTES = 30 * MB;
/** Whole frames that a thread has in hand or has not yet collected, and that results on their way out take. */
const FRAMES_A_THREAD = 3, RESULT_FRAMES = 8;

/** However small the memory, this many threads stay: the runtime alone outweighs the second, which halves the time. */
const FEWEST_THREADS = 2;
/** A worker of Deno 2.9 holds 6 or 7 files open. The rest is for the file it reads and an outside program's pipes. */
const FILES_A_THREAD = 14;
/** Files that the calling thread opens: outputs, the spool, and the pipes of ffmpeg. */
const FILES_OF_PROCESS = 12;

/** What a run has to work with. */
interface Means {
  readonly threads: number;
  readonly settings: { readonly memory: number };
}

function bandBytes(memory: number): number {
  return Math.min(memory / 8, 1 << 30);
}

/** How many of the wanted threads there is room for and, if that is fewer, why. Deno crashes when out of files. */
export function affordableThreads(wanted: number, memory: number): { threads: number; shortage?: string } {
  if (wanted === 1) return { threads: 1 };
  const room = memory - PROCESS_BYTES - 2 * bandBytes(memory);
  const byMemory = Math.min(wanted, Math.max(FEWEST_THREADS, Math.floor(room / THREAD_BYTES)));
  const spare = spareFiles(FILES_OF_PROCESS + byMemory * FILES_A_THREAD) - FILES_OF_PROCESS;
  const threads = Math.max(1, Math.floor(spare / FILES_A_THREAD));
  if (threads < byMemory) {
    return { threads, shortage: "the limit of open files allows no more; raise it with ulimit -n" };
  }
  if (threads < wanted) return { threads, shortage: "the memory allows no more; raise it with --memory" };
  return { threads };
}

/** The most that one band may take. A pass has two, or three small ones. */
export function bandBudget(run: Means): number {
  return bandBytes(run.settings.memory);
}

/** What is left for kept frames and open decoders when frames take `size` bytes each. */
export function keptBudget(run: Means, size: number): number {
  const { memory } = run.settings;
  const working = PROCESS_BYTES + run.threads * (THREAD_BYTES + FRAMES_A_THREAD * size) + RESULT_FRAMES * size;
  return Math.max(memory / 16, memory - working - 2 * bandBudget(run));
}

/** A decoder's window on its file, and its tables. */
const DECODER_BYTES = 80 << 10;

/** Whether a frame takes less memory than its open decoder would, so that it is better decoded at once. */
export function isSmallerThanDecoder({ source }: FramePlan, shape: Shape): boolean {
  // The spool needs no decoder, and holds what the memory has no room for.
  if (source.kind !== "file" || source.codec.name === "spool") return false;
  return Math.max(source.size, frameBytes(shape)) <= DECODER_BYTES;
}

/** About what a frame holds while its rows are read: a decoder and a strip of rows, unless it is not compressed. */
export function decoderBytes(plan: FramePlan, shape: Shape): number {
  if (isSmallerThanDecoder(plan, shape)) return frameBytes(shape);
  if (plan.source.kind !== "file" || plan.source.size >= frameBytes(shape)) return 0;
  return DECODER_BYTES + frameBytes({ ...shape, height: 18 });
}
