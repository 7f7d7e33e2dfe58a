import { createFrame, type Frame, hasAlpha, type Header, pageOf } from "../../core/frame.ts";
import { checkSize } from "../../core/limits.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { richestFormat } from "../../core/pixel_format.ts";
import { Frames, type FramesLike, toFrames } from "../../engine/frames.ts";
import { readFrames } from "../../engine/map.ts";
import { type FramePlan, planOfFrame } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import { fillRectangle } from "../colour/samples.ts";
import { composeInto, editableCopy } from "../composing/composite.ts";
import { clipRectangle, withPage } from "../geometry/canvas.ts";

/** A copy of a canvas that can hold a frame too, with an area made transparent. */
export function cleared(canvas: Frame, area: Rectangle | null): Frame {
  const copy = editableCopy(canvas, { ...canvas, channels: canvas.channels > 2 ? 4 : 2 });
  if (area) fillRectangle(copy, area, [0, 0, 0, 0]);
  return copy;
}

function areaOf(frame: Header): Rectangle {
  return { ...pageOf(frame), width: frame.width, height: frame.height };
}

function shown(canvas: Frame, frame: Frame): Frame {
  const area = areaOf(frame), { x, y, width, height } = area;
  const hides = !hasAlpha(frame) && x === 0 && y === 0 && width === canvas.width && height === canvas.height;
  if (hides) return withPage(frame, undefined);
  const { channels, type } = richestFormat([canvas, frame]), opaque = !hasAlpha(canvas) && channels % 2 === 0;
  const seen = editableCopy(canvas, { ...canvas, type, channels: opaque ? (channels > 2 ? 3 : 1) : channels });
  composeInto(seen, frame, x, y);
  return withPage({ ...seen, meta: frame.meta }, undefined);
}

/** The pictures that are seen while an animation's stored frames play. */
export async function* seenFrames(run: Run, frames: Frames): AsyncGenerator<Frame> {
  let canvas: Frame | undefined;
  for await (const frame of readFrames(run, frames)) {
    if (!canvas) {
      const { width, height } = pageOf(frame);
      checkSize(width, height, run.limits);
      canvas = createFrame({ width, height, channels: 2, type: "u8" });
    }
    const seen = shown(canvas, frame), { dispose } = frame.meta;
    if (dispose === "background") canvas = cleared(seen, clipRectangle(areaOf(frame), seen));
    else if (dispose !== "previous") canvas = seen;
    // Otherwise the frame before would show through this one's holes.
    yield { ...seen, meta: { ...seen.meta, dispose: hasAlpha(seen) ? "background" : "none" } };
  }
}

/** Frames that are computed in order on the calling thread, each time that they are read. */
export function computed(source: Frames, compute: (run: Run) => AsyncIterable<Frame>, length?: number): Frames {
  const plans = async function* (run: Run): AsyncGenerator<FramePlan> {
    for await (const frame of compute(run)) yield planOfFrame(frame);
  };
  return new Frames(plans, source.options, length);
}

/** Turns the stored frames of an animation, with their `meta.page` and `meta.dispose`, into the pictures seen. */
export function coalesce(input: FramesLike): Frames {
  const frames = toFrames(input);
  return computed(frames, (run) => seenFrames(run, frames), frames.length);
}
