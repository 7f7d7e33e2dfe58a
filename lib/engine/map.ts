import { guarded } from "../core/definition.ts";
import type { Frame } from "../core/frame.ts";
import { evaluate } from "./evaluate.ts";
import type { Frames } from "./frames.ts";
import { inOrder } from "./in_order.ts";
import { forWorker, type FramePlan } from "./plan.ts";
import { mapPlans, readPlans } from "./read_plans.ts";
import type { Run } from "./run.ts";
import { defineTask, type FrameJob, type Task } from "./task.ts";

export { makeFrame, mapPlans, visitPlans } from "./read_plans.ts";

interface PlanJob {
  readonly plan: FramePlan;
  readonly task: Task<FrameJob<unknown>>;
  readonly index: number;
  readonly options: unknown;
}

/** Makes a frame, and hands it to another task on the same thread. */
export const withFrame: Task<PlanJob> = defineTask({
  name: "with-frame",
  home: "marey:engine",
  async run({ plan, task, index, options }, context): Promise<unknown> {
    const frame = await evaluate(plan, context);
    return guarded(task, () => task.run({ frame, index, options }, context));
  },
});

/** Yields the frames in order, made on all threads. */
export function readFrames(run: Run, frames: Frames): AsyncGenerator<Frame, void> {
  return readPlans(run, frames);
}

/** Runs a task on each frame, on all threads, and yields the outputs in order. `options` may depend on the position. */
export function mapFrames<Options, Output>(
  run: Run,
  frames: Frames,
  task: Task<FrameJob<Options>, Output>,
  options: Options | ((index: number) => Options),
): AsyncGenerator<Output, void> {
  return mapPlans(run, frames, task.name, (plan, index) => {
    const own = typeof options === "function" ? (options as (index: number) => Options)(index) : options;
    const job = { plan: forWorker(plan), task: task as PlanJob["task"], index, options: own };
    return (frames.length === 1 ? run.callHere(withFrame, job) : run.call(withFrame, job)) as Promise<Output>;
  });
}

/** Runs a task on each input, on all threads, and yields the outputs in order. */
export function mapTasks<Input, Output>(
  run: Run,
  task: Task<Input, Output>,
  inputs: Iterable<Input> | AsyncIterable<Input>,
): AsyncGenerator<Output, void> {
  return inOrder(inputs, run.threads + 2, (input) => run.call(task, input));
}
