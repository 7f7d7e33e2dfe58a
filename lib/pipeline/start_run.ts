import { Run } from "../engine/run.ts";
import { Guard, type GuardedOptions } from "./guard/guard.ts";
import { mayStartWorkers, startWorker } from "./worker.ts";

/** Starts a run that can use workers. Of several sets of options, the later ones win. */
export function startRun(...options: readonly GuardedOptions[]): Run {
  const given = options.flatMap((set) => Object.entries(set)).filter(([, value]) => value !== undefined);
  const hosted: GuardedOptions = {
    guard: new Guard(),
    ...Object.fromEntries(given),
    startWorker: mayStartWorkers() ? startWorker : undefined,
  };
  const run = new Run(hosted);
  if ((run.settings.threads ?? 1) > 1 && !run.options.startWorker) {
    run.warn("working on one thread: Deno starts workers only if --allow-read covers marey's own folder");
  }
  return run;
}
