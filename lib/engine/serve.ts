// The worker's side of the pool.
import { type Definition, definitionsIn, guarded } from "../core/definition.ts";
import { PluginError } from "../core/errors.ts";
import type { Port } from "../host/threads.ts";
import { useKernels } from "../kernels/dispatch.ts";
import { adoptMemory } from "../kernels/heap.ts";
import type { Task } from "./task.ts";
import { type Call, movableBuffers, packError, type Reference, type Reply, rewrite, type Setup } from "./wire.ts";

/** Runs the tasks that come through a port. `importHome` finds the module of a definition. */
export function serve(port: Port, importHome: (home: string) => Promise<object>): void {
  const homes = new Map<string, Definition[]>();
  const reply = (message: Reply, transfer?: ArrayBuffer[]): void => port.post(message, transfer);

  function definitionOf({ home, kind, name }: Reference): Definition {
    const found = homes.get(home)!.find((known) => known.kind === kind && known.name === name);
    if (!found) throw new PluginError(`${home} does not export the ${kind} "${name}"`);
    found.home ??= home;
    return found;
  }

  async function revive({ packed, references }: Call): Promise<unknown> {
    const missing = new Set(references.map(({ home }) => home).filter((home) => !homes.has(home)));
    await Promise.all([...missing].map(async (home) => homes.set(home, definitionsIn(await importHome(home)))));
    const definitions = new Map<unknown, Definition>(references.map((known) => [known, definitionOf(known)]));
    return rewrite(packed, (part) => definitions.get(part));
  }

  async function answer(call: Call): Promise<void> {
    const { id, job } = call;
    try {
      const { task, input } = await revive(call) as { task: Task; input: unknown };
      const context = { limits: job.limits, warn: (warning: string) => reply({ job: job.id, warning }) };
      useKernels(job.kernels);
      const output = await guarded(task, () => task.run(input, context));
      reply({ id, output }, [...movableBuffers(output)]);
    } catch (error) {
      reply({ id, error: packError(error) });
    }
  }

  port.listen((message: Setup | Call) => "id" in message ? void answer(message) : adoptMemory(message.memory));
}
