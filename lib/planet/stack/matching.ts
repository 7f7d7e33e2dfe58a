// The passes that match frames to a reference.
import { type PixelPoint, rounded } from "../../core/geometry.ts";
import { Clip } from "../../engine/frames.ts";
import type { FramePlan } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import { defineTask, type FrameJob, type Task } from "../../engine/task.ts";
import { Arena } from "../../kernels/arena.ts";
import { type Plane, planeOf } from "../../vision/plane.ts";
import { mapBorrowed } from "../borrow.ts";
import { brightness } from "../brightness.ts";
import { type Flow, mapFlow, scaled, zeroFlow } from "../flow/grid.ts";
import { type Match, matchPlane, warpByFlow } from "../flow/match.ts";
import { finestOf, type Layout, type Reference, referenceFrom } from "../flow/reference.ts";
import { StagedFrame } from "../flow/staged.ts";
import type { Canvas } from "./combine.ts";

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
  for await (const match of mapBorrowed(run, clip, matchFrame, (i) => ({ reference, shift: shifts[i] }))) {
    yield { ...match, plan: frames[index].plan, shift: shifts[index++] };
  }
}

/** The mean of flows. The air bends each frame differently, so this leads from the reference to the true shape. */
export class MeanFlow {
  #sum?: Flow;
  #count = 0;

  add(flow: Flow): void {
    const sum = this.#sum ??= zeroFlow(flow.x.width, flow.x.height);
    for (const axis of ["x", "y"] as const) flow[axis].data.forEach((value, i) => sum[axis].data[i] += value);
    this.#count++;
  }

  value(): Flow {
    return mapFlow(this.#sum!, (plane) => scaled(plane, 1 / this.#count));
  }
}

interface Dewarping {
  readonly layout: Layout;
  readonly shift: PixelPoint;
  readonly reference?: Reference;
}

/** The finest level of one frame, with its warp taken out if there is a reference. */
export const dewarpFrame: Task<FrameJob<Dewarping>, Plane> = defineTask({
  name: "reference",
  home: "marey:planet",
  run({ frame, options: { layout, shift, reference } }): Plane {
    using arena = new Arena();
    const plane = brightness(frame, arena), finest = finestOf(arena, plane, layout, shift);
    const flow = reference && matchPlane(plane, reference, shift).flow, reduce = 1 / layout.reductions[0];
    const { width, height, data } = flow
      ? warpByFlow(
        arena,
        new StagedFrame(arena, finest, "lanczos"),
        mapFlow(flow, (axis) => scaled(axis, reduce)),
        layout.cell,
      )
      : finest;
    return planeOf(width, height, data.slice());
  },
});

/**
 * Averages good frames as they lie. Where they are matched at full size, at which that average is visibly soft,
 * it does so again with each one's warp taken out.
 */
export async function buildReference(
  run: Run,
  best: readonly Placed[],
  layout: Layout,
  { shape, sky }: Canvas,
): Promise<Reference> {
  const clip = new Clip(best.map(({ plan }) => plan));
  const average = async (reference?: Reference): Promise<Reference> => {
    const optionsAt = (i: number): Dewarping => ({ layout, shift: rounded(best[i].shift), reference });
    let mean: Plane | undefined;
    for await (const { width, height, data } of mapBorrowed(run, clip, dewarpFrame, optionsAt)) {
      const sums = (mean ??= planeOf(width, height)).data;
      for (let i = 0; i < sums.length; i++) sums[i] += data[i] / best.length;
    }
    return referenceFrom(mean!, layout, shape, sky);
  };
  const plain = await average();
  return layout.reductions[0] > 1 ? plain : await average(plain);
}
