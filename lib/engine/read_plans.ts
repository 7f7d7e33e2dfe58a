// Turns a sequence of plans into results, in order. `Frames` itself is built on this.
import type { Frame } from "../core/frame.ts";
import { checkFrameCount } from "../core/limits.ts";
import { evaluate } from "./evaluate.ts";
import { fetchPlans } from "./fetch.ts";
import { inOrder } from "./in_order.ts";
import { forWorker, type FramePlan } from "./plan.ts";
import type { Run } from "./run.ts";
import { defineTask, type Task } from "./task.ts";

/** The plans of a sequence, and how many there are where that is known. */
interface PlanSequence {
  plans(run: Run): AsyncIterable<FramePlan> | Iterable<FramePlan>;
  readonly length: number | undefined;
}

/** Makes a frame. */
export const makeFrame: Task<FramePlan, Frame> = defineTask({ name: "frame", home: "marey:engine", run: evaluate });

/** Runs `start` on each plan of a sequence, a few ahead, and yields the results in order. It reads no video for them. */
export async function* visitPlans<Output>(
  run: Run,
  frames: PlanSequence,
  stage: string,
  start: (plan: FramePlan, index: number) => Promise<Output>,
): AsyncGenerator<Output, void> {
  let done = 0;
  for await (const output of inOrder(frames.plans(run), run.threads === 1 ? 1 : run.threads + 2, start)) {
    checkFrameCount(++done, run.limits);
    run.progress(stage, done, frames.length);
    yield output;
  }
}

/** The same for plans that are to be carried out: those of a video come with their samples, for one use on any thread. */
export function mapPlans<Output>(
  run: Run,
  frames: PlanSequence,
  stage: string,
  start: (plan: FramePlan, index: number) => Promise<Output>,
): AsyncGenerator<Output, void> {
  return visitPlans(run, { plans: () => fetchPlans(run, frames.plans(run)), length: frames.length }, stage, start);
}

/** Yields the frames in order, made on all threads. */
export function readPlans(run: Run, frames: PlanSequence): AsyncGenerator<Frame, void> {
  return mapPlans(run, frames, "reading", (plan) => {
    const ready = plan.source.kind === "pixels" && plan.steps.length === 0;
    return ready || frames.length === 1 ? run.callHere(makeFrame, plan) : run.call(makeFrame, forWorker(plan));
  });
}
