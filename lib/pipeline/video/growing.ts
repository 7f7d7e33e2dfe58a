// A growing trail in a fold: every frame is added once, and the state is read off after each.
import { type Shape, shapeOf } from "../../core/frame.ts";
import { inOrder } from "../../engine/in_order.ts";
import type { FoldMode } from "../../engine/mode.ts";
import { Pass } from "../../engine/pass.ts";
import type { FramePlan } from "../../engine/plan.ts";
import { conform } from "../../engine/run_mode.ts";
import type { Recipe } from "../chrono/recipe.ts";
import type { Coming } from "./reel.ts";
import type { Shoot, Shot } from "./shoot.ts";

/** Whether the state after some frames is the same whatever follows them. */
export function canGrow({ mode, options }: Recipe): boolean {
  return mode.works === "fold" && !mode.prepare && !mode.needsCount?.(options);
}

/** A frame to add, or the time of a picture that is due. */
type Cue<Frame> = { readonly position: number; readonly frame: Frame } | { readonly time: number };

async function* cuesOf({ reel, timetable, times }: Shoot): AsyncGenerator<Cue<Coming>, void> {
  let position = 0;
  for (const time of times) {
    const { end, step } = timetable.windowAt(time), needed = timetable.framesNeededFor(time);
    for (; position < end && await reel.reach(position + 1) > position; position += step) {
      yield { position, frame: await reel.request(position) };
    }
    if (position === 0 || await reel.reach(needed) < needed) return;
    yield { time };
  }
}

async function whenReady(cue: Cue<Coming>): Promise<Cue<FramePlan>> {
  return "time" in cue ? cue : { position: cue.position, frame: await cue.frame.plan };
}

/** Yields the pictures in order, while the threads decode the frames that come next. */
export async function* growingShots(shoot: Shoot): AsyncGenerator<Shot, void> {
  const { recipe: { mode, options, seed }, origin, wanted, reel } = shoot;
  await using owned = new AsyncDisposableStack();
  const run = owned.use(shoot.startPart());
  let pass: Pass | undefined, shape: Shape | undefined;
  for await (const cue of inOrder(cuesOf(shoot), 2 * run.threads + 2, whenReady)) {
    if ("time" in cue) {
      yield { time: cue.time, result: await pass!.result() };
      continue;
    }
    shape ??= shapeOf(cue.frame.header!);
    const plans = [conform(cue.frame, shape, cue.position)],
      job = { options, seed, wanted, shape, origin, offset: 0, windowed: true, count: 0 };
    pass ??= owned.use(new Pass(run, shape, plans, { mode: mode as FoldMode, job, prepared: undefined }));
    await pass.add(plans);
    await reel.releaseBefore(cue.position + 1);
  }
}
