import type { FrameRange } from "../../core/frame_range.ts";
import type { Frames } from "../../engine/frames.ts";
import type { Excerpt, ModeResult } from "../../engine/mode.ts";
import type { Run } from "../../engine/run.ts";
import { runMode } from "../../engine/run_mode.ts";
import { retryWithoutDamaged } from "./damage.ts";
import type { Recipe } from "./recipe.ts";
import type { Occasion, Stage, Staged } from "./stage.ts";
import { STAGES } from "./stages.ts";

/** Reading over so many frames takes as long as listing a video and seeking. */
const WORTH_A_SEEK = 100;

/** Whether a recipe reads every frame once and in order, so that a video needs no index for it. */
export function readsInOrder({ mode, stageOptions }: Recipe): boolean {
  const { frames, align, matchExposure, shake, brightFrames } = stageOptions;
  if (((frames as FrameRange | undefined)?.start ?? 0) > WORTH_A_SEEK) return false;
  // Slices keep every frame anyway, and measuring the kept ones is quicker than decoding twice.
  if (mode.works !== "fold") return mode.works === "slices";
  return !mode.prepare && align === "none" && !matchExposure && !shake && brightFrames !== "skip";
}

/** Frames that have been through every stage. */
export type Prepared = Required<Staged> & { readonly excerpt: Excerpt };

/** Puts frames through every stage, or through some. `offset` is the number of the first frame. */
export async function stageFrames(
  run: Run,
  frames: Frames,
  { mode, options, stageOptions }: Recipe,
  occasion: Omit<Occasion, "excerpt">,
  stages: readonly Stage[] = STAGES,
  offset = 0,
): Promise<Prepared> {
  let excerpt: Excerpt = { offset };
  const finishes: NonNullable<Staged["finish"]>[] = [], all = { ...options, ...stageOptions };
  const conditions: NonNullable<Staged["holdsFor"]>[] = [];
  for (const stage of stages) {
    const staged = await run.timed(
      stage.name,
      () => stage.apply(run, frames, stageOptions, mode, all, { ...occasion, excerpt }),
    );
    frames = staged.frames;
    excerpt = { ...excerpt, ...staged.excerpt };
    if (staged.finish) finishes.unshift(staged.finish);
    if (staged.holdsFor) conditions.push(staged.holdsFor);
  }
  const finish = async (result: ModeResult): Promise<ModeResult> => {
    for (const step of finishes) result = await step(result);
    return result;
  };
  return { frames, finish, excerpt, holdsFor: (others) => conditions.every((holds) => holds(others)) };
}

/** Makes one picture of frames that are prepared. */
export async function composePrepared(
  run: Run,
  { frames, finish, excerpt }: Prepared,
  { mode, options, seed }: Recipe,
  wanted: readonly string[],
): Promise<ModeResult> {
  const result = await run.timed(mode.name, () => runMode(run, mode, frames, { options, seed, wanted, ...excerpt }));
  Object.assign(run.report, { mode: mode.name }, result.report);
  result.warnings?.forEach((warning) => run.warn(warning));
  return await finish(result);
}

/** Makes one picture of some frames within a run, with the side pictures that are wanted. */
export function compose(run: Run, input: Frames, recipe: Recipe, wanted: readonly string[] = []): Promise<ModeResult> {
  return retryWithoutDamaged(async (attempt) =>
    composePrepared(run, await stageFrames(run, input, recipe, { still: true, attempt }), recipe, wanted)
  );
}
