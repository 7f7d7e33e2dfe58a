// Workers start from this very module: a separate entry file would be lost by `deno bundle` and `deno pack`.
import { serve } from "../engine/serve.ts";
import { importHome } from "./homes.ts";

const NAME = "marey-worker";

/** Whether this code has been bundled into somebody's program. `deno task bundle` sets it to false. */
const IN_FOREIGN_BUNDLE: boolean = !/\/pipeline\/worker\.[jt]s\b/.test(import.meta.url);

/** Deno starts a worker from a local file only if the program may read that file. */
export function mayStartWorkers(): boolean {
  const path = new URL(import.meta.url);
  return path.protocol !== "file:" || Deno.permissions.querySync({ name: "read", path }).state === "granted";
}

/** Starts a worker that serves tasks. */
export function startWorker(): Worker {
  return new Worker(import.meta.url, { type: "module", name: NAME });
}

// A plug-in may bring a second copy of marey into a worker that is served already.
if ("WorkerGlobalScope" in globalThis && self.name === NAME && !Reflect.get(self, "onmessage")) {
  serve(importHome);
  // That program's own top-level code comes after this module, and must not run again.
  if (IN_FOREIGN_BUNDLE) await new Promise(() => {});
}
