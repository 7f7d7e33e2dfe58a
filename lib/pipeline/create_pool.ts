import { readParameter } from "../core/parameters.ts";
import { affordableThreads } from "../engine/budget.ts";
import { type Pool, RUN_PARAMETERS, type RunOptions } from "../engine/run_options.ts";
import { WorkerPool } from "../engine/worker_pool.ts";
import { obstacleToWorkers, startWorker } from "./worker.ts";

/**
 * Makes workers that calls share through their option `pool`, one after another or at once. Without a pool, each call
 * starts its own, which takes longer than a small job does.
 *
 * ```ts
 * import { chrono, createPool, open } from "../../mod.ts";
 *
 * using pool = createPool({ threads: 2 });
 * const clip = await open("demo:", { pool });
 * for (const mode of ["lighter", "darker"]) console.log((await chrono(clip, { mode, frames: "././6" })).width);
 * ```
 */
export function createPool(
  { threads, onWarning = console.warn }: Pick<RunOptions, "threads" | "onWarning"> = {},
): Pool {
  const asked = readParameter("threads", RUN_PARAMETERS.threads, threads), obstacle = obstacleToWorkers();
  const wanted = asked ?? navigator.hardwareConcurrency;
  const { threads: count, shortage = obstacle } = affordableThreads(obstacle ? 1 : wanted, Infinity);
  if (asked && count < asked) onWarning(`working on ${count} of the ${asked} threads asked for: ${shortage}`);
  return new WorkerPool(count, startWorker);
}
