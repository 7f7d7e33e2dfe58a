import type { FramePlan } from "../engine/plan.ts";
import type { Task } from "../engine/task.ts";
import type { Frame } from "../core/frame.ts";
import { DEMO_FRAMES, DEMO_SHAPE, demoFrame } from "./frame.ts";

/** The frames of the built-in input `demo:`. */
export function demoPlans(): FramePlan[] {
  return Array.from({ length: DEMO_FRAMES }, (_, index) => {
    const labels = { name: "demo:", index };
    const source = { kind: "made", task: demoFrame as Task<unknown, Frame>, input: index } as const;
    return { source, labels, steps: [], streams: false, header: { ...DEMO_SHAPE, meta: labels } };
  });
}
