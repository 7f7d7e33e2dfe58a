import type { Frame } from "../../core/frame.ts";
import { inksOf } from "../../core/inks.ts";

/** The four inks of an RGB frame: by its `inkProfile` if it has one, else by plain arithmetic. */
export async function separate(frame: Frame): Promise<Frame> {
  if (!frame.meta.inkProfile) return inksOf(frame);
  await (await import("../../colour/little_cms.ts")).loadLittleCms();
  return (await import("../../colour/press.ts")).separated(frame);
}
