import { UsageError } from "../core/errors.ts";
import type { Rectangle } from "../core/metadata.ts";
import { Clip } from "../engine/frames.ts";
import { InnerRun } from "../engine/inner_run.ts";
import type { ModeJob } from "../engine/mode.ts";
import type { Run } from "../engine/run.ts";
import type { CanvasLayout } from "./options.ts";

function outermost(run: Run): Run {
  return run instanceof InnerRun ? run.outer : run;
}

/** Where a job's frames lie on their canvas. Frames that were not aligned each fill it. */
export function canvasLayout(
  run: Run,
  job: Pick<ModeJob<unknown>, "shape" | "count" | "offset" | "step">,
): CanvasLayout {
  const { shape: { width, height }, count, step = 1 } = job, whole = { x: 0, y: 0, width, height };
  const { layout: known, first = 0 } = outermost(run).arrangement ?? {}, offset = job.offset - first;
  const boxes = Array.from({ length: count }, (_, i) => known?.boxes[offset + i * step] ?? whole);
  if (!known) return { first: whole, common: whole, keep: whole, boxes, unaligned: [], moved: false };
  const unaligned = known.unaligned.map((frame) => (frame - offset) / step).filter((position) => position in boxes);
  return { ...known, boxes, unaligned };
}

/** The arguments of a mode's `run`. */
export interface ClipJob<Options> {
  /** The frames. */
  readonly clip: Clip;
  /** What to make of them. */
  readonly job: ModeJob<Options>;
  /** The run to work in. */
  readonly run: Run;
}

/**
 * For one window of a video, what a still of the whole clip would be given. Its `clip` is the same object for every
 * window, so what is learnt from it can be kept. Frames that were aligned, or that go to a mode with `widensCanvas`,
 * have a whole clip; otherwise the arguments come back as they are.
 */
export function wholeClip<Options>(clip: Clip, job: ModeJob<Options>, run: Run): ClipJob<Options> {
  const outer = outermost(run), whole = job.windowed ? outer.arrangement?.clip : undefined;
  if (!(whole instanceof Clip)) return { clip, job, run };
  return { clip: whole, job: { ...job, count: whole.length, offset: 0, step: 1, windowed: false }, run: outer };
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
