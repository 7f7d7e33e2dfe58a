// Frames at a smaller size, for analysis and previews.
import type { Size } from "../core/geometry.ts";
import type { Clip } from "../engine/frames.ts";
import { type FramePlan, withStep } from "../engine/plan.ts";
import { decodingSmaller, sharedSize } from "../engine/reduced_decoding.ts";
import type { Run } from "../engine/run.ts";
import { resize } from "./geometry/resize.ts";

/** The plan of a frame, after its steps, averaged down to exactly this size. Its source does as much of that as it can. */
export function smallCopy(plan: FramePlan, { width, height }: Size): FramePlan {
  if (plan.header?.width === width && plan.header.height === height) return plan;
  const smaller = decodingSmaller(plan, sharedSize(plan, { width, height }));
  return withStep(smaller, resize.definition, { width, height, filter: "area" });
}

/** {@linkcode smallCopy} of every frame. Nothing is decoded yet; frames that are then read together share one pass. */
export function smallCopies(run: Run, clip: Clip, size: Size): Clip {
  run.warmUp(resize.definition);
  return clip.mapPlans((plan) => smallCopy(plan, size));
}
