import { Clip } from "../../../engine/frames.ts";
import type { FramePlan } from "../../../engine/plan.ts";
import type { Run } from "../../../engine/run.ts";
import { inOneColourSpace } from "../../../pipeline/colours.ts";
import { codecNamed, codecsWith } from "../../../pipeline/formats.ts";

/** Whether an image is a file's picture in colour. Masks, labels and canvases are numbers in no space of their own. */
export function isPhoto({ header }: FramePlan): boolean {
  return header!.channels > 2 && codecNamed(codecsWith(), header!.meta.format ?? "") !== undefined;
}

/** A list whose photos have one colour space. */
export async function withOneSpace(run: Run, clip: Clip): Promise<Clip> {
  const photos = clip.items.filter(isPhoto);
  const { items } = await inOneColourSpace(run, new Clip(photos)) as Clip;
  const converted = new Map(photos.map((plan, at) => [plan, items[at]]));
  return clip.mapPlans((plan) => converted.get(plan) ?? plan);
}
