// Shared memory is freed only once every thread that saw it has collected its garbage, and V8 does not count it when
// it decides to. So what one chapter of a trail video had shared would stay through the next ones.
import { release } from "../../core/bytes.ts";
import type { Run } from "../../engine/run.ts";
import { defineTask, type Task } from "../../engine/task.ts";

/** V8 starts a full collection when so much more is held in buffers. Pages that are never touched cost nothing. */
const BALLAST_BYTES = 256 << 20;
/** The collection ends in tasks of its own: two rounds of 30 ms freed all of 180 MB, and one round a third. */
const ROUNDS = 2, ROUND_MILLISECONDS = 30;

/** Makes its thread collect its garbage. */
export const collecting: Task<undefined, void> = defineTask({
  name: "collecting",
  home: "marey:video",
  async run(): Promise<void> {
    for (let round = 0; round < ROUNDS; round++) {
      const ballast = new Uint8Array(BALLAST_BYTES);
      await new Promise((resolve) => setTimeout(resolve, ROUND_MILLISECONDS));
      release(ballast);
    }
  },
});

/** Has all threads of a run collect their garbage. */
export async function collectGarbage(run: Run): Promise<void> {
  const calls = run.threads > 1 ? run.teamFor().executors.map((worker) => worker.call(collecting, undefined)) : [];
  await Promise.all([run.callHere(collecting, undefined), ...calls]);
}
