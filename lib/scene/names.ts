import type { Clip } from "../engine/frames.ts";
import { nameOfPlan } from "../engine/plan.ts";
import { layerName } from "../layers/codecs.ts";

/** What to call a pose: its layer's name, or else its file's, with its number if the file holds several. */
export function nameOfFrame(clip: Clip, position: number, offset: number): string {
  const plan = clip.items[position];
  return layerName(plan.header?.meta ?? {}) ?? nameOfPlan(plan, position + offset).replace(/^.*[/\\]/, "");
}
