// What is known about a frame before it is made.
import type { Size } from "../core/geometry.ts";
import type { Metadata } from "../core/metadata.ts";
import type { FramePlan, FrameSource } from "../engine/plan.ts";

/** What a program has said of a frame that it is yet to decode. */
export interface Foreseen extends Size {
  /** Equal for frames whose channels and depth will be equal. */
  readonly kind: string;
}

/**
 * What is known of sources whose plans go without a header on purpose: the engine then keeps what they give,
 * so that a slow program decodes each only once.
 */
export const foreseen: WeakMap<FrameSource, Foreseen> = new WeakMap();

/** The size that a plan will give, where that is known. */
export function sizeOfPlan({ header, source, steps }: FramePlan): Size | undefined {
  return header ?? (steps.length === 0 ? foreseen.get(source) : undefined);
}

/** The metadata that a plan will give, as far as it is known. */
export function metaOfPlan({ header, labels }: FramePlan): Metadata {
  return header?.meta ?? labels ?? {};
}

/** A plan whose frame has these entries in its metadata. */
export function withLabels(plan: FramePlan, labels: Metadata): FramePlan {
  const header = plan.header && { ...plan.header, meta: { ...plan.header.meta, ...labels } };
  return { ...plan, labels: { ...plan.labels, ...labels }, header };
}

/** How bright the frames of a video are, from 0 to 1. */
export const videoBrightness: WeakMap<FrameSource, number> = new WeakMap();

/** Where the frames of a video file can be found again. */
export const videoPlaces: WeakMap<FrameSource, { readonly path: string; readonly time: number }> = new WeakMap();
