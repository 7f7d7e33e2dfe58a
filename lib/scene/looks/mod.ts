/**
 * The ways to show a subject's poses: smears, effects, rows and grids. Each is loaded when it is first used.
 *
 * @module
 */
import type { Rectangle } from "../../core/metadata.ts";
import type { Clip } from "../../engine/frames.ts";
import type { ModeResult, TrailRequest } from "../../engine/mode.ts";
import type { ClipJob } from "../../register/layout.ts";
import type { MovingSubject, PosedCutout } from "../types.ts";
import type { Looks, SceneWithPoses, TrailStyle } from "./types.ts";

export { type ChainLink, chainParameter } from "./chain.ts";
export { definePoseEffect, type EffectJob, type PoseEffect } from "./effect.ts";
export { colourRampParameter, type Ramp, rampParameter } from "./ramp.ts";
export type { Looks, SceneWithPoses, Smear, TrailStyle } from "./types.ts";

/** Refuses looks that cannot be made, so that the user need not wait for the analysis to hear of it. */
export async function checkLooks({ plate }: Looks): Promise<void> {
  if (plate) (await import("./operate.ts")).checkChain(plate);
}

/** The positions of so many poses, rising, whose shapes differ as much as they can. It suits a row or a grid. */
export async function choosePosesByShape(subject: MovingSubject, count: number): Promise<number[]> {
  return (await import("./shapes.ts")).chooseByShape(subject.outlines, count);
}

/** The positions of the poses that a fading trail leaves in its stretch. `last` is that of the one before them. */
export async function choosePosesForTrail(
  subject: MovingSubject,
  { length, start }: TrailRequest,
  last?: number,
): Promise<number[]> {
  return (await import("./trail_poses.ts")).chooseForTrail(subject, length, start, last);
}

/** Like a scene's `compose`, but with looks. It changes nothing in the study, which can be used again. */
export async function composeLooks(
  whole: ClipJob<unknown>,
  study: SceneWithPoses,
  shown: readonly PosedCutout[],
  looks: Looks,
  canvas?: Rectangle,
): Promise<ModeResult> {
  const { layout, smear, effects, blend, plate } = looks;
  if (layout === "row") return await (await import("./row.ts")).composeRow(whole, study, shown, looks);
  if (layout === "grid") return await (await import("./grid.ts")).composeGrid(whole, study, shown, looks);
  if (!smear && !effects?.length && !blend && !plate?.length) return await study.scene.compose(shown, canvas);
  return await (await import("./in_scene.ts")).composeInScene(whole, study, shown, looks, canvas);
}

/** The frames that a mode's `trail` is asked for, with the poses and the smear carried into the view of each. */
export async function composeTrail(
  whole: ClipJob<unknown>,
  study: SceneWithPoses,
  looks: Looks,
  request: TrailRequest,
  style: TrailStyle = {},
): Promise<Clip> {
  return await (await import("./trail.ts")).planTrail(whole, study, looks, request, style);
}
