// Workers, from both ends. Deno and browsers have the web's; Node has its own.
import { builtIn, RUNTIME } from "./runtime.ts";
import { system } from "./system.ts";

/** One end of the line between two threads. */
export interface Port {
  post(message: unknown, transfer?: ArrayBuffer[]): void;
  /** Sets who gets the messages from the other end. */
  listen(listener: (message: never) => void): void;
}

/** A worker, as the thread that has started it sees it. */
export interface Thread extends Port {
  /** Sets who is told of an error that nothing there has caught. */
  onFailure(listener: (message: string) => void): void;
  terminate(): void;
}

/** What a worker and the global scope inside it have in common. */
interface WebPort {
  onmessage: ((event: MessageEvent) => void) | null;
  postMessage(message: unknown, transfer: ArrayBuffer[]): void;
}

const NAME = "marey-worker";

function webPort(port: WebPort): Port {
  return {
    post: (message, transfer = []) => port.postMessage(message, transfer),
    listen: (listener) => void (port.onmessage = ({ data }) => listener(data as never)),
  };
}

function nodePort(port: Pick<WebPort, "postMessage"> & { on(event: "message", listener: never): unknown }): Port {
  return {
    post: (message, transfer = []) => port.postMessage(message, transfer),
    listen: (listener) => void port.on("message", listener as never),
  };
}

function startWebThread(url: string): Thread {
  // A page may start workers only from its own origin, which a blob has.
  const isForeign = RUNTIME === "browser" && new URL(url).origin !== location.origin;
  const entry = isForeign
    ? URL.createObjectURL(new Blob([`import ${JSON.stringify(url)};`], { type: "text/javascript" }))
    : url;
  const worker = new Worker(entry, { type: "module", name: NAME });
  if (isForeign) URL.revokeObjectURL(entry);
  return {
    ...webPort(worker),
    onFailure(listener): void {
      worker.onerror = (event) => {
        event.preventDefault();
        listener(event.message ?? `${url} cannot be loaded`);
      };
    },
    terminate: () => worker.terminate(),
  };
}

function startNodeThread(url: string): Thread {
  // Started from a line of code, a worker takes every flag of the process, also `--input-type`.
  const code = `import(${JSON.stringify(url)})`;
  const worker = new (builtIn("node:worker_threads").Worker)(code, { eval: true, workerData: NAME });
  return {
    ...nodePort(worker),
    onFailure(listener): void {
      worker.on("error", (error: Error) => listener(error.message));
      worker.on("exit", (code) => listener(`it has ended with code ${code}`));
    },
    terminate: () => void worker.terminate(),
  };
}

/** Starts a worker that imports a module. */
export function startThread(url: string): Thread {
  return RUNTIME === "Node" ? startNodeThread(url) : startWebThread(url);
}

/** Why no worker that shares memory can be started from a module, if that is so. */
export function obstacleToThreads(url: string | undefined): string | undefined {
  if (!url) return "workers need marey to be loaded or bundled as an ES module";
  if (RUNTIME === "browser") {
    return Reflect.get(globalThis, "crossOriginIsolated")
      ? undefined
      : "workers can share memory only on a page with cross-origin isolation";
  }
  const path = new URL(url);
  return path.protocol !== "file:" || system.permissions.querySync({ name: "read", path }).state === "granted"
    ? undefined
    : "Deno starts workers only if --allow-read covers marey's own folder";
}

/** Whether this is any worker, marey's or a program's own. */
export function isInWorker(): boolean {
  return RUNTIME === "Node" ? !builtIn("node:worker_threads").isMainThread : "WorkerGlobalScope" in globalThis;
}

/** In a worker from {@linkcode startThread}, the way back; `undefined` if a copy of marey listens there already. */
export function unclaimedPort(): Port | undefined {
  if (!isInWorker()) return undefined;
  if (RUNTIME !== "Node") {
    const scope = self as unknown as WebPort;
    return self.name === NAME && !scope.onmessage ? webPort(scope) : undefined;
  }
  const { parentPort, workerData } = builtIn("node:worker_threads");
  return workerData === NAME && parentPort!.listenerCount("message") === 0 ? nodePort(parentPort!) : undefined;
}
