import { Run } from "../engine/run.ts";
import type { RunOptions } from "../engine/run_options.ts";
import { startWorker } from "./worker.ts";

/** Starts a run that can use workers. Of several sets of options, the later ones win. */
export function startRun(...options: readonly RunOptions[]): Run {
  const given = options.flatMap((set) => Object.entries(set)).filter(([, value]) => value !== undefined);
  return new Run({ ...Object.fromEntries(given), startWorker });
}
