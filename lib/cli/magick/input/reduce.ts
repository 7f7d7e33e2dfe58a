// A JPEG that is shrunk straight away is decoded at a half, a quarter or an eighth of its size.
import type { Clip } from "../../../engine/frames.ts";
import type { FramePlan } from "../../../engine/plan.ts";
import { decodingSmaller } from "../../../engine/reduced_decoding.ts";
import type { Settings } from "../settings.ts";

/** How much larger than its target the decoded picture stays, so that the filter still has detail to work with. */
const MARGIN = 1.5;

function reduced(plan: FramePlan): FramePlan {
  const { source, steps, header } = plan, at = steps.findIndex(({ operator }) => !operator.anySize);
  if (!("codec" in source) || source.codec.name !== "jpeg") return plan;
  if (!header || header.meta.page || steps[at]?.operator.name !== "resize") return plan;
  const { width, height } = steps[at].options as { width?: number; height?: number };
  if (!width || !height) return plan;
  const beforeResize = { ...plan, steps: steps.slice(0, at), header: undefined };
  return { ...plan, source: decodingSmaller(beforeResize, { width: width * MARGIN, height: height * MARGIN }).source };
}

/** The same images, with permission to decode less of them where that cannot be seen. */
export function decodeSmaller(clip: Clip, { filter }: Settings): Clip {
  return filter === "point" || filter === "box" ? clip : clip.mapPlans(reduced);
}
