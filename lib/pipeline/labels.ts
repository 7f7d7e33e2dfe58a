// What is known about a frame before it is made.
import type { Size } from "../core/geometry.ts";
import type { Metadata } from "../core/metadata.ts";
import type { FramePlan } from "../engine/plan.ts";

/** The size that a plan will give, where that is known. */
export function sizeOfPlan({ header, foreseen, steps }: FramePlan): Size | undefined {
  return header ?? (steps.length === 0 ? foreseen : undefined);
}

/** The metadata that a plan will give, as far as it is known. */
export function metaOfPlan({ header, labels }: FramePlan): Metadata {
  return header?.meta ?? labels ?? {};
}

/** A plan whose frame has these entries in its metadata. */
export function withLabels(plan: FramePlan, labels: Metadata): FramePlan {
  const header = plan.header && { ...plan.header, meta: { ...plan.header.meta, ...labels } };
  return { ...plan, labels: { ...plan.labels, ...labels }, header, asStored: undefined };
}
