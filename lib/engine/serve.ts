// The worker's side of the pool.
import { type Definition, definitionsIn, guarded } from "../core/definition.ts";
import { PluginError } from "../core/errors.ts";
import { useKernels } from "../kernels/dispatch.ts";
import { adoptMemory } from "../kernels/heap.ts";
import type { Task, TaskContext } from "./task.ts";
import { type Call, isReference, movableBuffers, packError, type Reply, rewrite, type Setup } from "./wire.ts";

interface WorkerScope {
  onmessage: ((event: MessageEvent<Setup | Call>) => void) | null;
  postMessage(reply: Reply, transfer?: ArrayBuffer[]): void;
}

/** Runs the tasks that the pool sends. `importHome` finds the module of a definition. */
export function serve(importHome: (home: string) => Promise<object>): void {
  const scope = self as unknown as WorkerScope, homes = new Map<string, Definition[]>();
  let context: TaskContext;

  async function revive(packed: unknown): Promise<unknown> {
    const missing = new Set<string>();
    const revived = rewrite(packed, (part) => {
      if (!isReference(part)) return undefined;
      const known = homes.get(part.$home);
      if (!known) return missing.add(part.$home);
      const found = known.find(({ kind, name }) => kind === part.kind && name === part.name);
      if (!found) throw new PluginError(`${part.$home} does not export the ${part.kind} "${part.name}"`);
      found.home ??= part.$home;
      return found;
    });
    if (missing.size === 0) return revived;
    await Promise.all([...missing].map(async (home) => homes.set(home, definitionsIn(await importHome(home)))));
    return revive(packed);
  }

  async function answer({ id, packed }: Call): Promise<void> {
    try {
      const { task, input } = await revive(packed) as { task: Task; input: unknown };
      const output = await guarded(task, () => task.run(input, context));
      scope.postMessage({ id, output }, [...movableBuffers(output)]);
    } catch (error) {
      scope.postMessage({ id, error: packError(error) });
    }
  }

  scope.onmessage = ({ data }) => {
    if ("id" in data) return void answer(data);
    adoptMemory(data.memory);
    useKernels(data.kernels);
    context = { limits: data.limits, warn: (warning) => scope.postMessage({ warning }) };
  };
}
