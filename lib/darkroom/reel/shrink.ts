import { type FramePlan, withStep } from "../../engine/plan.ts";
import { sizeOfPlan } from "../../pipeline/labels.ts";
import { resize } from "../../operators/geometry/resize.ts";
import type { Size } from "../shared/protocol.ts";

/** The steps that do the same to a picture of any size. */
const ANY_SIZE: readonly string[] = ["orient", "relabel"];

/** A size, so many times smaller. */
export function shrunkSize({ width, height }: Size, factor: number): Size {
  return { width: Math.ceil(width / factor), height: Math.ceil(height / factor) };
}

/** The plan of a frame so many times smaller than `full`. A JPEG is decoded at that size where it can be. */
export function shrunk(plan: FramePlan, factor: number, full: Size | undefined = sizeOfPlan(plan)): FramePlan {
  if (factor === 1 || !full) return plan;
  const { source, steps } = plan;
  if (
    "codec" in source && !source.settings?.atLeast && steps.every(({ operator }) => ANY_SIZE.includes(operator.name))
  ) {
    // The shorter side is the same however the frame is turned.
    const side = Math.max(1, Math.floor(Math.min(full.width, full.height) / factor));
    plan = { ...plan, source: { ...source, settings: { ...source.settings, atLeast: { width: side, height: side } } } };
  }
  return withStep(plan, resize.definition, { ...shrunkSize(full, factor), filter: "area" });
}
