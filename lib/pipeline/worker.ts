// Workers start from this very module: a separate entry file would be lost when a program is bundled.
import { serve } from "../engine/serve.ts";
import { obstacleToThreads, startThread, type Thread, unclaimedPort } from "../host/threads.ts";
import { importHome } from "./homes.ts";

/** Whether this code has been bundled into somebody's program. `deno task bundle` sets it for its own file. */
const IN_FOREIGN_BUNDLE: boolean = !/\/pipeline\/worker\.[jt]s\b/.test(import.meta.url);

/** The module that workers start from. `deno task pack` sets it for bundlers that split a program into chunks. */
const ENTRY: string = import.meta.url;

/** Why there can be no workers here, if that is so. */
export function obstacleToWorkers(): string | undefined {
  return obstacleToThreads(ENTRY);
}

/** Starts a worker that serves tasks. */
export function startWorker(): Thread {
  return startThread(ENTRY);
}

const port = unclaimedPort();
if (port) {
  serve(port, importHome);
  // That program's own top-level code comes after this module, and must not run again.
  if (IN_FOREIGN_BUNDLE) await new Promise(() => {});
}
