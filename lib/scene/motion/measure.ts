// Measures every frame of some footage, on all threads.
import type { Size } from "../../core/geometry.ts";
import { chain, IDENTITY, type Matrix } from "../../core/matrix.ts";
import { clamp, indices } from "../../core/numbers.ts";
import { mapTasks } from "../../engine/map.ts";
import type { Run } from "../../engine/run.ts";
import { defineTask, type Task } from "../../engine/task.ts";
import { sketchOf } from "../footage.ts";
import type { Sketch } from "../sketch.ts";
import type { Footage } from "../types.ts";
import { type FrameGraph, frameGraphOf, liftShadows } from "./frame_graph.ts";
import { type GapJob, type SceneryGaps, sceneryGaps } from "./scenery_gaps.ts";
import { type LabelledSketch, type PairJob, type StepPair, stepsBetween } from "./steps.ts";

/** A frame is compared with those so many frames away: near ones for a fast subject, far ones for a slow one. */
const WITNESSES = [-36, -12, -4, 4, 12, 36];

/** Another frame, with the camera's motion from this one to it. */
export interface View {
  readonly frame: number;
  readonly camera: Matrix;
}

/** All that the detector learns from the pixels. */
export interface Measurements {
  readonly size: Size;
  readonly graphs: readonly FrameGraph[];
  readonly pairs: readonly StepPair[];
  readonly comparisons: readonly (SceneryGaps & { readonly views: readonly View[] })[];
}

/** Lifts a sketch's shadows and splits it into superpixels. */
export const splitFrame: Task<{ sketch: Sketch; size: Size }, { sketch: Sketch; graph: FrameGraph }> = defineTask({
  name: "splitting",
  home: "marey:scene",
  run(input): { sketch: Sketch; graph: FrameGraph } {
    const sketch = liftShadows(input.sketch);
    return { sketch, graph: frameGraphOf(sketch, input.size) };
  },
});

/** Follows two frames into each other. */
export const followPair: Task<PairJob, StepPair> = defineTask({ name: "flow", home: "marey:scene", run: stepsBetween });

/** Compares a frame with others. */
export const compareFrame: Task<GapJob, SceneryGaps> = defineTask({
  name: "comparing",
  home: "marey:scene",
  run: sceneryGaps,
});

/** The camera's motion from one frame to another. */
export function cameraBetween(pairs: readonly StepPair[], from: number, to: number): Matrix {
  let camera = IDENTITY;
  for (let at = from; at < to; at++) camera = chain(pairs[at].forward.camera, camera);
  for (let at = from; at > to; at--) camera = chain(pairs[at - 1].backward.camera, camera);
  return camera;
}

function viewsFrom(pairs: readonly StepPair[], index: number): View[] {
  const frames = WITNESSES.map((offset) => clamp(index + offset, 0, pairs.length));
  return frames.filter((frame) => Math.abs(frame - index) > 1)
    .map((frame) => ({ frame, camera: cameraBetween(pairs, index, frame) }));
}

export async function measureFootage(run: Run, { frames, size }: Footage): Promise<Measurements> {
  const split = await Array.fromAsync(
    mapTasks(run, splitFrame, frames.map((frame) => ({ sketch: sketchOf(frame), size }))),
  );
  const labelled = split.map(({ sketch, graph }): LabelledSketch => ({ sketch, labels: graph.labels }));
  const count = split[0].graph.areas.length, pairs: StepPair[] = [];
  const pairJobs = labelled.slice(1).map((later, i) => ({ size, count, earlier: labelled[i], later }));
  for await (const pair of mapTasks(run, followPair, pairJobs)) {
    run.progress("following", pairs.push(pair), pairJobs.length);
  }
  const views = indices(frames.length).map((index) => viewsFrom(pairs, index));
  const gapJobs = labelled.map((frame, i) => {
    const witnesses = views[i].map(({ frame: other, camera }) => ({ sketch: labelled[other].sketch, camera }));
    return { size, count, frame, witnesses };
  });
  const gaps = await Array.fromAsync(mapTasks(run, compareFrame, gapJobs));
  const comparisons = gaps.map((own, i) => ({ ...own, views: views[i] }));
  return { size, graphs: split.map(({ graph }) => graph), pairs, comparisons };
}
