// The passes that match frames to a reference.
import type { FramePlan } from "../../engine/plan.ts";
import { Clip } from "../../engine/frames.ts";
import { mapFrames } from "../../engine/map.ts";
import type { Run } from "../../engine/run.ts";
import { defineTask, type FrameJob, type Task } from "../../engine/task.ts";
import { Arena } from "../../kernels/arena.ts";
import { type Flow, mapFlow, relativeTo, scaled, stillFlow } from "../flow/grid.ts";
import { type Match, matchPlane } from "../flow/match.ts";
import { type Layout, placementOf, type Reference, referenceOf } from "../flow/reference.ts";
import { brightness, type PixelPoint, type Plane, planeOf, rounded } from "../planes.ts";
import { type Canvas, combine } from "./combine.ts";

/** A frame, and how much further on the stack's pixels lie in it as a whole. */
export interface Placed {
  readonly plan: FramePlan;
  readonly shift: PixelPoint;
}

/** A frame with what matching has found. Its flow is on top of its shift. */
export interface Matched extends Placed, Match {}

/** Matches one frame. */
export const matchFrame: Task<FrameJob<{ reference: Reference; shift: PixelPoint }>, Match> = defineTask({
  name: "matching",
  home: "marey:planet",
  run({ frame, options: { reference, shift } }): Match {
    using arena = new Arena();
    return matchPlane(brightness(frame, arena), reference, shift);
  },
});

/** Matches frames on all threads, and yields them in order. */
export async function* matchFrames(run: Run, frames: readonly Placed[], reference: Reference): AsyncGenerator<Matched> {
  const clip = new Clip(frames.map(({ plan }) => plan)), shifts = frames.map(({ shift }) => rounded(shift));
  let index = 0;
  for await (const match of mapFrames(run, clip, matchFrame, (i) => ({ reference, shift: shifts[i] }))) {
    yield { ...match, plan: frames[index].plan, shift: shifts[index++] };
  }
}

/** The mean of flows. The air bends each frame differently, so this leads from the reference to the true shape. */
export class MeanFlow {
  #sum?: Flow;
  #count = 0;

  add(flow: Flow): void {
    const sum = this.#sum ??= stillFlow(flow.x.width, flow.x.height);
    for (const axis of ["x", "y"] as const) flow[axis].data.forEach((value, i) => sum[axis].data[i] += value);
    this.#count++;
  }

  value(): Flow {
    return mapFlow(this.#sum!, (plane) => scaled(plane, 1 / this.#count));
  }
}

/** Averages good frames as they lie, and then again with each one's warp taken out against that average. */
export async function buildReference(
  run: Run,
  best: readonly Placed[],
  layout: Layout,
  canvas: Canvas,
): Promise<Reference> {
  const weights = planeOf(1, 1, Float32Array.of(1)), { cell } = placementOf(layout);
  const average = async (frames: (Placed & Pick<Match, "flow" | "gain">)[]): Promise<Reference> => {
    const parts = frames.map(({ plan, shift, flow, gain }) => ({ plan, shift, flow, gain, weights }));
    return referenceOf(await combine(run, parts, parts.length, canvas, "brightness") as Plane, layout, canvas.sky);
  };
  const plain = await average(best.map((frame) => ({ ...frame, flow: stillFlow(1, 1), gain: 1 })));
  const matched = await Array.fromAsync(matchFrames(run, best, plain)), flows = new MeanFlow();
  for (const { flow } of matched) flows.add(flow);
  const mean = flows.value();
  return await average(matched.map((frame) => ({ ...frame, flow: relativeTo(frame.flow, mean, cell) })));
}
