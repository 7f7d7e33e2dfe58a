import type { FramePlan } from "../../engine/plan.ts";
import { sizeOfPlan } from "../../pipeline/labels.ts";
import { smallCopy } from "../../operators/small_copies.ts";
import type { Size } from "../shared/protocol.ts";

/** A size, so many times smaller. */
export function shrunkSize({ width, height }: Size, factor: number): Size {
  return { width: Math.ceil(width / factor), height: Math.ceil(height / factor) };
}

/** The plan of a frame so many times smaller. */
export function shrunk(plan: FramePlan, factor: number): FramePlan {
  const full = sizeOfPlan(plan);
  return factor === 1 || !full ? plan : smallCopy(plan, shrunkSize(full, factor));
}
