// Decodes frames straight into the kernels' memory, which spares each an allocation and a copy.
import { type Frame, headerOf } from "../core/frame.ts";
import { evaluate, openRows } from "../engine/evaluate.ts";
import type { Frames } from "../engine/frames.ts";
import { mapPlans } from "../engine/map.ts";
import { forWorker, type FramePlan } from "../engine/plan.ts";
import type { Run } from "../engine/run.ts";
import { defineTask, type FrameJob, type Task, type TaskContext } from "../engine/task.ts";
import { Arena } from "../kernels/arena.ts";

/** Makes a frame that lasts as long as the arena. */
export async function borrowFrame(arena: Arena, plan: FramePlan, context: TaskContext): Promise<Frame> {
  if (!plan.streams || plan.source.kind === "pixels") return await evaluate(plan, context);
  const reader = await openRows(plan, context), { width, height, channels, type } = reader.header;
  try {
    const data = arena.samples(type, width * height * channels);
    await reader.read(data, height);
    return { ...headerOf(reader.header), data };
  } finally {
    reader.close?.();
  }
}

interface Loan extends Omit<FrameJob<unknown>, "frame"> {
  readonly plan: FramePlan;
  readonly task: Task<FrameJob<unknown>>;
}

/** Lends a frame to another task on the same thread. */
export const lendFrame: Task<Loan> = defineTask({
  name: "lend-frame",
  home: "marey:planet",
  async run({ plan, task, index, options }, context): Promise<unknown> {
    using arena = new Arena();
    return await task.run({ frame: await borrowFrame(arena, plan, context), index, options }, context);
  },
});

/** Like `mapFrames`, for a task whose output holds none of the frame's own samples. */
export function mapBorrowed<Options, Output>(
  run: Run,
  frames: Frames,
  task: Task<FrameJob<Options>, Output>,
  optionsAt: (index: number) => Options,
): AsyncGenerator<Output, void> {
  return mapPlans(run, frames, task.name, (plan, index) => {
    const loan = { plan: forWorker(plan), task: task as Loan["task"], index, options: optionsAt(index) };
    return run.call(lendFrame, loan) as Promise<Output>;
  });
}
