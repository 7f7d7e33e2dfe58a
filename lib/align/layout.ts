import { UsageError } from "../core/errors.ts";
import type { Rectangle } from "../core/metadata.ts";
import type { Clip } from "../engine/frames.ts";
import { InnerRun } from "../engine/inner_run.ts";
import type { ModeJob } from "../engine/mode.ts";
import type { Run } from "../engine/run.ts";
import type { CanvasLayout } from "./options.ts";

const layouts = new WeakMap<Run, CanvasLayout>();

export function recordLayout(run: Run, layout: CanvasLayout): void {
  layouts.set(run, layout);
}

/** Where a job's frames lie on their canvas. Frames that were not aligned each fill it. */
export function canvasLayout(run: Run, job: Pick<ModeJob<unknown>, "shape" | "count" | "offset">): CanvasLayout {
  const { shape: { width, height }, count, offset } = job, whole = { x: 0, y: 0, width, height };
  const known = layouts.get(run instanceof InnerRun ? run.outer : run),
    boxes = Array.from({ length: count }, (_, i) => known?.boxes[offset + i] ?? whole);
  if (!known) return { first: whole, common: whole, keep: whole, boxes, unaligned: [], moved: false };
  const unaligned = known.unaligned.map((frame) => frame - offset).filter((frame) => frame >= 0 && frame < count);
  return { ...known, boxes, unaligned };
}

/** What to make of each frame. */
export interface FrameView {
  /** The part to keep of each frame; all of it by default. */
  readonly areas?: readonly Rectangle[];
  /** How many pixels across and down become one; what is left over is dropped. Powers of 2 are quickest. */
  readonly reduction?: number;
}

/**
 * Parts of the frames that a mode was given, or small copies. JPEG is decoded at a reduced size, and only the part is
 * resampled, which makes this far cheaper than cropping or resizing frames of a large canvas.
 */
export async function viewFrames(clip: Clip, { areas, reduction = 1 }: FrameView): Promise<Clip> {
  if (!Number.isInteger(reduction) || reduction < 1) {
    throw new UsageError(`reduction: expected a whole number of at least 1, got ${reduction}`);
  }
  if (areas && areas.length !== clip.length) {
    throw new UsageError(`areas: expected one for each of the ${clip.length} frames, got ${areas.length}`);
  }
  const { viewOf } = await import("./place.ts");
  return clip.mapPlans((plan, i) => {
    if (!plan.header) throw new UsageError("viewFrames needs frames of known size, as a mode or hold() gives them");
    return viewOf(plan, areas?.[i] ?? { x: 0, y: 0, width: plan.header.width, height: plan.header.height }, reduction);
  });
}
