// A JPEG that is shrunk straight away is decoded at a half, a quarter or an eighth of its size.
import type { Clip } from "../../../engine/frames.ts";
import type { FramePlan } from "../../../engine/plan.ts";
import type { Settings } from "../settings.ts";

/** How much larger than its target the decoded picture stays, so that the filter still has detail to work with. */
const MARGIN = 1.5;

/** The steps that do the same to a picture of any size. */
const ANY_SIZE = new Set(["relabel", "orient", "auto-orient", "flip", "flop", "widen"]);

function reduced(plan: FramePlan): FramePlan {
  const { source, steps, header } = plan, at = steps.findIndex(({ operator }) => !ANY_SIZE.has(operator.name));
  if (!("codec" in source) || source.codec.name !== "jpeg" || source.settings?.atLeast) return plan;
  if (!header || header.meta.page || steps[at]?.operator.name !== "resize") return plan;
  const { width, height } = steps[at].options as { width?: number; height?: number };
  if (!width || !height) return plan;
  // A quarter turn on the way may swap the sides.
  const turned = steps.slice(0, at).some(({ operator }) => operator.name.endsWith("orient"))
    ? Math.max(width, height)
    : 0;
  const atLeast = { width: (turned || width) * MARGIN, height: (turned || height) * MARGIN };
  return { ...plan, source: { ...source, settings: { ...source.settings, atLeast } } };
}

/** The same images, with permission to decode less of them where that cannot be seen. */
export function decodeSmaller(clip: Clip, { filter }: Settings): Clip {
  return filter === "point" || filter === "box" ? clip : clip.mapPlans(reduced);
}
