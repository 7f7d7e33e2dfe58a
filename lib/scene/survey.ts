// The first look at a clip: sketches of frames spread over it.
import { canvasLayout, viewFrames } from "../register/layout.ts";
import type { CanvasLayout } from "../register/options.ts";
import type { Shape } from "../core/frame.ts";
import type { Size } from "../core/geometry.ts";
import { indices, spread } from "../core/numbers.ts";
import type { Clip } from "../engine/frames.ts";
import { mapFrames, readFrames } from "../engine/map.ts";
import type { ModeJob } from "../engine/mode.ts";
import type { Run } from "../engine/run.ts";
import { defineTask, type FrameJob, type Task } from "../engine/task.ts";
import { clipRectangle } from "../operators/geometry/canvas.ts";
import { scaleBox, whole } from "../vision/rectangles.ts";
import { quantile } from "../vision/statistics.ts";
import { colourGap, gainFor, type Placement, type Sketch, toSketch } from "./sketch.ts";

/** The most pixels that one frame covers in a sketch, and that a whole panorama does. */
const FRAME_PIXELS = 160e3, CANVAS_PIXELS = 640e3;
/** More frames than these tell nothing new about the background. */
const MOST_SKETCHES = 48;

/** A clip, and how its frames become sketches. */
export interface Sketching {
  readonly clip: Clip;
  readonly shape: Shape;
  readonly layout: CanvasLayout;
  /** Pixels of the canvas for each of a sketch, along one side. */
  readonly reduction: number;
  readonly grid: Size;
  readonly gain: number;
}

/** A clip with the sketches of some of its frames, in time order. */
export interface Survey extends Sketching {
  readonly positions: readonly number[];
  readonly sketches: readonly Sketch[];
}

/** Sketches a frame into shared memory. */
export const sketchFrame: Task<FrameJob<Placement>, Sketch> = defineTask({
  name: "surveying",
  home: "marey:scene",
  run: ({ frame, options }) => toSketch(frame, options, true),
});

/** Some frames at a sketch's scale, each cut to what it covers, and where each then goes in a sketch. */
export async function reducedFrames(
  { clip, layout, reduction, grid, gain }: Sketching,
  positions: readonly number[],
): Promise<{ frames: Clip; placements: Placement[] }> {
  const boxes = positions.map((at) => clipRectangle(scaleBox(layout.boxes[at], 1 / reduction), grid) ?? whole(grid));
  return {
    frames: await viewFrames(clip.pick(positions), { areas: boxes.map((box) => scaleBox(box, reduction)), reduction }),
    placements: boxes.map(({ x, y }) => ({ grid, x, y, gain })),
  };
}

/** The positions of the frames that could be aligned. */
export function alignedPositions({ clip, layout }: Sketching): number[] {
  const unaligned = new Set(layout.unaligned), aligned = indices(clip.length).filter((at) => !unaligned.has(at));
  return aligned.length > 0 ? aligned : indices(clip.length);
}

/** Whether each sketch is like most others as a whole. A fade, a flash or a jolt is not. */
function areUsual(sketches: readonly Sketch[]): boolean[] {
  const pixels = sketches[0].length / 4, gaps = sketches.map((): number[] => []);
  for (let p = 0, step = Math.ceil(pixels / 1500) | 1; p < pixels; p += step) {
    const covering = sketches.filter((sketch) => sketch[p * 4 + 3] !== 0);
    const middle = covering.sort((a, b) => a[p * 4 + 1] - b[p * 4 + 1])[covering.length >> 1];
    sketches.forEach((sketch, i) => sketch[p * 4 + 3] !== 0 && gaps[i].push(colourGap(sketch, p, middle, p)));
  }
  const levels = gaps.map((list) => quantile(list, 0.6)), limit = 2.5 * quantile(levels, 0.5) + 6;
  return levels.map((level) => level <= limit);
}

/** Sketches frames from all over a clip, and leaves out those that are unlike the rest. */
export async function surveyClip(run: Run, clip: Clip, job: ModeJob<unknown>): Promise<Survey> {
  const { shape } = job, layout = canvasLayout(run, job);
  const frameArea = quantile(layout.boxes.map((box) => box.width * box.height), 0.5);
  const excess = Math.max(1, frameArea / FRAME_PIXELS, shape.width * shape.height / CANVAS_PIXELS);
  const reduction = 2 **
    Math.min(Math.ceil(Math.log2(excess) / 2), Math.floor(Math.log2(Math.min(shape.width, shape.height))));
  const grid = { width: Math.floor(shape.width / reduction), height: Math.floor(shape.height / reduction) };
  let sketching: Sketching = { clip, shape, layout, reduction, grid, gain: 1 };
  const panorama = Math.min(3, Math.max(1, shape.width * shape.height / frameArea / 2));
  const positions = spread(alignedPositions(sketching), Math.round(MOST_SKETCHES * panorama));
  if (shape.type !== "u8") {
    const { frames: middle } = await reducedFrames(sketching, [positions[positions.length >> 1]]);
    for await (const frame of readFrames(run, middle)) sketching = { ...sketching, gain: gainFor(frame) };
  }
  const { frames, placements } = await reducedFrames(sketching, positions);
  const sketches = await Array.fromAsync(mapFrames(run, frames, sketchFrame, (index) => placements[index]));
  const usual = areUsual(sketches);
  return {
    ...sketching,
    positions: positions.filter((_, i) => usual[i]),
    sketches: sketches.filter((_, i) => usual[i]),
  };
}
