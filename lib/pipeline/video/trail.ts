// `--trail`: one picture for each frame, at its own time and with its sound.
import { guarded } from "../../core/definition.ts";
import { InputError, UsageError } from "../../core/errors.ts";
import { createFrame, type Frame } from "../../core/frame.ts";
import { Clip, type Frames } from "../../engine/frames.ts";
import { readFrames } from "../../engine/map.ts";
import type { ClipMode, Trail, TrailRequest } from "../../engine/mode.ts";
import type { Run } from "../../engine/run.ts";
import { toClip } from "../../engine/spool.ts";
import { makeUniform } from "../../engine/uniform.ts";
import { isRecording } from "../chrono/action_stage.ts";
import { barsStage } from "../chrono/bars_stage.ts";
import { stageFrames } from "../chrono/compose.ts";
import type { Recipe } from "../chrono/recipe.ts";
import { STAGES } from "../chrono/stages.ts";
import { type Chapter, chaptersOf } from "./chapters.ts";
import { collectGarbage } from "./collecting.ts";
import { timingOf } from "./recording.ts";
import { renderVideo, type VideoPicture, type VideoRequest } from "./render.ts";
import { Timetable } from "./timetable.ts";

/** The stages that make the frames as they are shown, and those that only prepare their study. */
const SHOWING = STAGES.slice(0, STAGES.indexOf(barsStage)), STUDYING = STAGES.slice(SHOWING.length);

async function shotStartsOf(run: Run, clip: Clip): Promise<number[]> {
  const parts = isRecording(clip) ? await (await import("../../shots/action.ts")).findParts(run, clip) : [];
  const bounds = new Set([0, ...parts.flatMap(({ shot }) => [shot.start, shot.end])]);
  return [...bounds].filter((position) => position < clip.length).sort((a, b) => a - b);
}

async function studyChapter(
  run: Run,
  recipe: Recipe,
  { first }: Chapter,
  request: TrailRequest,
): Promise<Trail | undefined> {
  const { frames, excerpt } = await stageFrames(run, request.frames, recipe, { still: false }, STUDYING, first);
  const { clip, shape } = makeUniform(await toClip(run, frames)),
    { options, seed } = recipe,
    mode = recipe.mode as ClipMode;
  const job = { options, seed, shape, count: clip.length, wanted: [], ...excerpt };
  const trail = await run.timed(mode.name, () => guarded(mode, () => mode.trail!(clip, job, run, request)));
  if (run.arrangement?.doubt) run.warn(run.arrangement.doubt);
  return trail;
}

/** The pictures of a mode that paints its trail into the frames. `length` is the trail's, in frames. */
async function* paintedPictures(
  run: Run,
  clip: Clip,
  length: number,
  { recipe, settings, isDone }: VideoRequest,
): AsyncGenerator<VideoPicture, void> {
  const { videoOut, shard, trailOnly: alone } = settings, total = clip.length;
  const timetable = new Timetable({ videoIn: { start: 0, end: 1 }, videoOut, shard }, total, run.limits.frames);
  const all = [...timetable.times()], times = all.filter((time) => !isDone?.(timetable.numberOf(time)));
  if (all.length === 0 && !shard) throw new InputError(`--video-out leaves none of the ${total} frames`);
  const tally = { pictures: 0, skipped: all.length - times.length }, poses = new Set<number>(), idle: Chapter[] = [];
  const chapters = chaptersOf(await run.timed("shots", () => shotStartsOf(run, clip)), total, length);
  let earlier: readonly number[] = [];
  async function* picturesOf(chapter: Chapter): AsyncGenerator<VideoPicture, void> {
    const { first, start, end } = chapter, due = times.filter((time) => time >= start && time < end);
    const frames = new Clip(clip.items.slice(first, end), clip.options);
    const request = {
      frames,
      length,
      total,
      alone,
      start: start - first,
      earlier: earlier.filter((frame) => frame < start),
    };
    const trail = end - first > 1 ? await studyChapter(run, recipe, chapter, request) : undefined;
    earlier = trail?.poses ?? [];
    for (const frame of earlier) poses.add(frame);
    if (!trail && idle.push(chapter) === chapters.length) {
      throw new InputError(`nothing moves in these ${total} frames, so there is no trail`);
    }
    await collectGarbage(run);
    let done = 0;
    for await (const frame of readFrames(run, (trail?.frames ?? frames).pick(due.map((time) => time - first)))) {
      const picture: Frame = alone && !trail ? createFrame({ ...frame, channels: 4 }, frame.meta) : frame;
      run.progress("video", ++tally.pictures, times.length);
      yield { number: timetable.numberOf(due[done++]), picture, pictures: {} };
    }
  }
  // A chapter's poses follow on from those of the one before, so every shard studies all up to its own.
  for (const chapter of chapters.filter(({ start }) => start <= (times.at(-1) ?? -1))) {
    if (chapter.start > 0) await collectGarbage(run);
    yield* picturesOf(chapter);
  }
  if (idle.length > 0) {
    run.warn(
      `nothing was found to move in frames ${
        idle.map(({ start, end }) => `${start} to ${end - 1}`).join(", ")
      }, which have no trail`,
    );
  }
  Object.assign(run.report, { mode: recipe.mode.name, video: tally, poses: [...poses].sort((a, b) => a - b) });
}

/** Makes the pictures of `--trail` in order. A mode that cannot paint a trail gets the window of its length. */
export async function* renderTrail(run: Run, input: Frames, request: VideoRequest): AsyncGenerator<VideoPicture, void> {
  const { recipe, settings, wanted = [] } = request, { mode } = recipe, { trail, trailOnly, videoOut } = settings;
  const paints = mode.works === "clip" && mode.trail !== undefined;
  if (settings.videoIn) throw new UsageError("expected --trail or --video-in, got both");
  if (trailOnly && !paints) throw new UsageError(`--trail-only needs the mode strobe, not ${mode.name}`);
  if (paints && wanted.length > 0) {
    throw new UsageError(`--output-${wanted[0]} cannot go with --trail; see --trail-only`);
  }
  const source = input instanceof Clip ? input : await toClip(run, input);
  const { frames, finish } = await stageFrames(run, source, recipe, { still: false }, SHOWING);
  const { clip } = makeUniform(await toClip(run, frames)), timing = timingOf(run, input, clip, !trailOnly);
  const length = trail!.unit === "frames" ? trail!.length : Math.max(1, Math.round(trail!.length / timing.delay));
  const window = {
    videoIn: { start: length === Infinity ? undefined : -length, end: 1 },
    videoOut: { ...videoOut, start: videoOut?.start ?? 0 },
  };
  const pictures = paints
    ? paintedPictures(run, clip, length, request)
    : renderVideo(run, source, { ...request, settings: { ...settings, ...window } });
  for await (const made of pictures) {
    const { picture } = paints ? await finish(made) : made, position = made.number + window.videoOut.start;
    const labels = { ...position in clip.items && timing.labelsAt(position), ...trailOnly && { isOverlay: true } };
    yield { ...made, picture: { ...picture, meta: { ...picture.meta, ...labels } } };
  }
}
