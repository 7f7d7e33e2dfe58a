import type { Frame } from "../../core/frame.ts";
import type { FramePlan } from "../../engine/plan.ts";
import { sizeOfPlan } from "../../pipeline/labels.ts";
import { resize } from "../../operators/geometry/resize.ts";
import { smallCopy } from "../../operators/small_copies.ts";
import type { Size } from "../shared/protocol.ts";

/** A size, so many times smaller. */
export function shrunkSize({ width, height }: Size, factor: number): Size {
  return { width: Math.ceil(width / factor), height: Math.ceil(height / factor) };
}

/** The least whole factor that leaves no more than so many pixels. */
export function factorWithin({ width, height }: Size, pixels: number): number {
  return Math.max(1, Math.ceil(Math.sqrt(width * height / pixels)));
}

/** A frame so many times smaller. */
export function shrunkFrame(frame: Frame, factor: number): Frame {
  return factor === 1 ? frame : resize(frame, { ...shrunkSize(frame, factor), filter: "box" });
}

/** The plan of a frame so many times smaller. */
export function shrunk(plan: FramePlan, factor: number): FramePlan {
  const full = sizeOfPlan(plan);
  return factor === 1 || !full ? plan : smallCopy(plan, shrunkSize(full, factor));
}
