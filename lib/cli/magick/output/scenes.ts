// The numbers that the images of a list get in the names of their files, and in `info:`.
import { Clip, type Frames } from "../../../engine/frames.ts";
import type { FramePlan } from "../../../engine/plan.ts";
import { metaOfPlan } from "../../../pipeline/labels.ts";

/**
 * A function that is given the plans of a list in order, and returns their numbers. As in ImageMagick, frames keep
 * the numbers that they had in their file while those rise; otherwise they count on from the first.
 */
export function sceneCounter(frames: Frames, first?: number): (plan: FramePlan) => number {
  const own = (plan: FramePlan): number => metaOfPlan(plan).index ?? 0;
  const rising = !(frames instanceof Clip) ||
    frames.items.every((plan, at, all) => at === 0 || own(plan) > own(all[at - 1]));
  let last: number | undefined;
  return (plan) => {
    if (last === undefined) return last = first ?? own(plan);
    return last = rising && first === undefined ? Math.max(last + 1, own(plan)) : last + 1;
  };
}
