import { InputError } from "../../core/errors.ts";
import type { Frame } from "../../core/frame.ts";
import { Clip, type Frames } from "../../engine/frames.ts";
import type { Run } from "../../engine/run.ts";
import { makeUniform } from "../../engine/uniform.ts";
import { stageFrames } from "../chrono/compose.ts";
import type { Recipe } from "../chrono/recipe.ts";
import { canGrow, growingShots } from "./growing.ts";
import type { VideoSettings } from "./options.ts";
import { Reel } from "./reel.ts";
import { slidingShots } from "./sliding.ts";
import { Timetable } from "./timetable.ts";
import { VideoWarnings } from "./warnings.ts";

/** One picture of a trail video. */
export interface VideoPicture {
  /** The number for its file: its time, less the first time. Empty windows and steps leave gaps. */
  readonly number: number;
  /** The picture. */
  readonly picture: Frame;
  /** The side pictures that were wanted, such as `blend`. */
  readonly pictures: Readonly<Record<string, Frame>>;
}

/** What to make of the frames. */
export interface VideoRequest {
  readonly recipe: Recipe;
  readonly settings: VideoSettings;
  /** The side pictures to make. */
  readonly wanted?: readonly string[];
  /** Whether the picture of a number exists already, so that it is not made. */
  isDone?(number: number): boolean;
}

/** Two pictures at once keep the threads busy while one of them is being set up or copied out. */
const AT_ONCE = 2;

/** Makes the pictures of a trail video within a run, in order. Their memory is the receiver's own. */
export async function* renderVideo(
  run: Run,
  input: Frames,
  { recipe, settings, wanted = [], isDone }: VideoRequest,
): AsyncGenerator<VideoPicture, void> {
  const { frames: staged, finish, excerpt: { origin } } = await stageFrames(run, input, recipe, { still: false });
  // The format is chosen over the whole clip, so that every shard chooses the same.
  const frames = staged instanceof Clip && staged.items.every(({ header }) => header)
    ? makeUniform(staged).clip
    : staged;
  const timetable = new Timetable(settings, frames.length, run.limits.frames), total = timetable.count();
  const tally = { pictures: 0, skipped: 0 };
  Object.assign(run.report, { mode: recipe.mode.name, video: tally });
  const times = timetable.times().filter((time) => {
    const done = isDone?.(timetable.numberOf(time));
    if (done) tally.skipped++;
    return !done;
  });

  using warnings = new VideoWarnings(run);
  await using reel = new Reel(run, frames, (position) => timetable.mayUse(position));
  const shoot = { recipe, origin, wanted, reel, timetable, times, startPart: warnings.startPart };
  const shots = timetable.grows && canGrow(recipe)
    ? growingShots(shoot)
    : slidingShots(shoot, settings.videoThreads ?? Math.min(run.threads, AT_ONCE));
  const started = performance.now();
  for await (const { time, result } of shots) {
    const { picture, pictures = {} } = await finish(result);
    run.progress("video", ++tally.pictures, total && total - tally.skipped);
    yield { number: timetable.numberOf(time), picture, pictures };
  }
  run.seconds.video = (performance.now() - started) / 1000;
  if (tally.pictures + tally.skipped > 0) return;
  if (settings.shard) return run.warn(`the shard ${settings.shard.part}/${settings.shard.of} has no pictures`);
  throw new InputError("--video-in and --video-out leave no picture with a frame in it");
}
