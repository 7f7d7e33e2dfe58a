// Workers start from this very module: a separate entry file would be lost by `deno bundle` and `deno pack`.
import { serve } from "../engine/serve.ts";
import { importHome } from "./homes.ts";

const NAME = "marey-worker";

/** Whether this thread is one of marey's workers. In a bundle, the program's own entry runs there too. */
export const IN_WORKER: boolean = "WorkerGlobalScope" in globalThis && self.name === NAME;

/** Starts a worker that serves tasks. */
export function startWorker(): Worker {
  return new Worker(import.meta.url, { type: "module", name: NAME });
}

if (IN_WORKER) serve(importHome);
