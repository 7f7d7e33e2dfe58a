/**
 * Finds the background of a clip, and cuts out what moves before it.
 *
 * @module
 */
import type { Clip } from "../engine/frames.ts";
import type { ModeJob } from "../engine/mode.ts";
import type { Run } from "../engine/run.ts";
import type { ClipJob } from "../register/layout.ts";
import type { MaskedSubject, SceneWithSubject, SubjectSteps } from "./steps.ts";
import type { Footage, StudiedScene, SubjectMasks, SubjectSearch } from "./types.ts";

export * from "./steps.ts";
export type * from "./types.ts";

/**
 * Looks through a mode's clip at a reduced size and works out its background. The frames must be aligned, and
 * transparent where they do not cover the canvas.
 */
export async function studyScene(run: Run, clip: Clip, job: ModeJob<unknown>): Promise<StudiedScene> {
  const [{ surveyClip }, { Scene }] = await Promise.all([import("./survey.ts"), import("./scene.ts")]);
  return new Scene(run, await surveyClip(run, clip, job), job);
}

/** Finds the subject of some footage by optical flow, colours and its difference from the scenery. */
export async function findMovingSubject(run: Run, footage: Footage, search: SubjectSearch = {}): Promise<SubjectMasks> {
  return await (await import("./motion/detect.ts")).detectMotion(run, footage, search);
}

/** Runs a detector on a mode's clip, and makes the scene around what it finds. Poses can then be cut out at will. */
export async function studyAction(
  whole: ClipJob<unknown>,
  steps: SubjectSteps,
): Promise<SceneWithSubject<MaskedSubject>> {
  return await (await import("./action.ts")).analyseAction(whole, steps);
}
