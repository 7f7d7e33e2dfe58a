import { mergeOptions, Run } from "../engine/run.ts";
import { WorkerPool } from "../engine/worker_pool.ts";
import { Guard, type GuardedOptions } from "./guard/guard.ts";
import { obstacleToWorkers, startWorker } from "./worker.ts";

/** Starts a run that can use workers. Of several sets of options, the later ones win, but none lifts `untrusted`. */
export function startRun(...options: readonly GuardedOptions[]): Run {
  const obstacle = obstacleToWorkers();
  const hosted: GuardedOptions = {
    guard: new Guard(),
    ...mergeOptions(...options),
    startWorker: obstacle ? undefined : startWorker,
  };
  if (hosted.pool instanceof WorkerPool) hosted.pool.checkOpen();
  const run = new Run(hosted);
  if (obstacle && (run.settings.threads ?? 1) > 1) run.warn(`working on one thread: ${obstacle}`);
  return run;
}
