/**
 * Finds the background of a clip, and cuts out what moves before it.
 *
 * @module
 */
import type { Clip } from "../engine/frames.ts";
import type { ModeJob } from "../engine/mode.ts";
import type { Run } from "../engine/run.ts";
import type { StudiedScene } from "./types.ts";

export type * from "./types.ts";

/**
 * Looks through a mode's clip at a reduced size and works out its background. The frames must be aligned, and
 * transparent where they do not cover the canvas.
 */
export async function studyScene(run: Run, clip: Clip, job: ModeJob<unknown>): Promise<StudiedScene> {
  const [{ surveyClip }, { Scene }] = await Promise.all([import("./survey.ts"), import("./scene.ts")]);
  return new Scene(run, await surveyClip(run, clip, job), job);
}
