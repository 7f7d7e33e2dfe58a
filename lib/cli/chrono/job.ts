// Carries out a command: checks it, makes the picture or the video, and puts the outputs in place.
import { isDefinition } from "../../core/definition.ts";
import { UsageError } from "../../core/errors.ts";
import type { Values } from "../../core/parameters.ts";
import type { Frames } from "../../engine/frames.ts";
import type { Run } from "../../engine/run.ts";
import type { RunOptions } from "../../engine/run_options.ts";
import { makeTempFolder } from "../../engine/spool_store.ts";
import { untilReaderLeaves } from "../../host/closed_pipe.ts";
import { statIfThere } from "../../host/files.ts";
import { createOutput } from "../../host/output.ts";
import { compose, readsInOrder } from "../../pipeline/chrono/compose.ts";
import type { Recipe } from "../../pipeline/chrono/recipe.ts";
import { OPEN_PARAMETERS, openInputs } from "../../pipeline/open/open.ts";
import { reportOf } from "../../pipeline/report.ts";
import { pathOfFrame, SAVE_PARAMETERS, type StagedFiles, stageTo } from "../../pipeline/save/save.ts";
import { startRun } from "../../pipeline/start_run.ts";
import { defaultModeOf } from "../../pipeline/video/options.ts";
import type { Target } from "../../pipeline/video/write.ts";
import { flagValues } from "../../pipeline/command/flags.ts";
import { print, say, terminalFeedback } from "../terminal.ts";
import { type Command, runOptionsOf } from "../../pipeline/command/command.ts";
import { FILE_FLAGS, TOOL_FLAGS, VIDEO_FLAGS } from "../../pipeline/command/options.ts";
import { recipeOfFlags } from "../../pipeline/command/recipe_flags.ts";
import { guardOf } from "../../pipeline/guard/guard.ts";
import { declareTargets, fullPath, marked } from "./targets.ts";

type VideoFlags = Values<typeof VIDEO_FLAGS>;

interface Work {
  readonly run: Run;
  readonly frames: Frames;
  readonly recipe: Recipe;
  readonly targets: readonly Target[];
  /** The side pictures among the targets. */
  readonly wanted: readonly string[];
}

async function stageStill(
  { run, frames, recipe, targets, wanted }: Work,
  make: typeof compose,
): Promise<StagedFiles[]> {
  const layered = targets.at(-1)!.destination.codec.encodeLayers && recipe.mode.offers?.includes("layers");
  const result = await make(run, frames, recipe, layered ? [...wanted, "layers"] : wanted),
    staged: StagedFiles[] = [];
  await run.timed("write", async () => {
    for (const { side, destination } of targets) {
      if (side === "masks") {
        const { stageMasks } = await import("../../pipeline/save/masks.ts");
        staged.push(run.own(await stageMasks(run, result.masks ?? [], destination)));
        continue;
      }
      const picture = side ? result.pictures![side] : result;
      await untilReaderLeaves(
        destination.path,
        async () => staged.push(run.own(await stageTo(run, picture, destination))),
      );
    }
  });
  return staged;
}

async function stageTrail({ run, frames, recipe, targets, wanted }: Work, video: VideoFlags): Promise<StagedFiles[]> {
  const [{ videoPictures }, { resumeFrom }, { stageVideo }] = await Promise.all([
    import("../../pipeline/video/pictures.ts"),
    import("../../pipeline/video/resume.ts"),
    import("../../pipeline/video/write.ts"),
  ]);
  const isDone = video.resume ? resumeFrom(targets.map(({ destination }) => destination)) : undefined;
  const pictures = videoPictures(run, frames, { recipe, settings: video, wanted, isDone });
  const stage = async () => (await stageVideo(run, pictures, targets)).map((staged) => run.own(staged));
  // Several videos are written in step, so a closed pipe leaves the others unfinished.
  return targets.length > 1 ? await stage() : await untilReaderLeaves(targets[0].destination.path, stage) ?? [];
}

function stageReport(run: Run, path: string): StagedFiles {
  const output = run.own(createOutput(path));
  const write = () => output.write(new TextEncoder().encode(`${JSON.stringify(reportOf(run), null, 2)}\n`));
  // A pipe gets it after the pictures are in place, so that a reader who leaves does not cost them.
  if (path === "-" || statIfThere(path)?.isFile === false) return { commit: write, [Symbol.dispose](): void {} };
  write();
  return output;
}

function checkVideoFlags(video: VideoFlags, isVideo: boolean, targets: readonly Target[], run: Run): void {
  const idle = video.shard ? "--shard" : video.resume ? "--resume" : undefined;
  if (!isVideo && idle) throw new UsageError(`${idle} is for trail videos; give --video-in or --video-out too`);
  if (!isVideo && video.videoThreads) run.warn("--video-threads has no effect without --video-in or --video-out");
  const { path, codec, settings } = targets.at(-1)!.destination;
  if (video.trailOnly && /^(mp4|avi|mpeg|y4m|jpeg|ppm)$/.test(codec.name)) {
    throw new UsageError(`--trail-only needs a format with alpha, such as .mov, .webm or .png, got ${path}`);
  }
  if (video.trail && settings.fps) run.warn("--fps changes the timing, so the video is silent");
  const single = video.resume && targets.find(({ destination }) => !destination.numbered)?.destination.path;
  if (single) {
    throw new UsageError(`--resume needs numbered pictures, but ${single === "-" ? "stdout" : single} takes them all`);
  }
}

/** Does what a command asks for. No single file is replaced unless all are whole. `make` makes a still. */
export async function runJob(
  { flags, catalogue }: Command,
  feedback: RunOptions = terminalFeedback(),
  make: typeof compose = compose,
): Promise<void> {
  const { given } = flags, files = flagValues(given, FILE_FLAGS), tool = flagValues(given, TOOL_FLAGS);
  const inputs = [...flags.all("pattern"), ...flags.positional], plugins = [catalogue];
  if (inputs.length === 0) throw new UsageError("expected an input: files, a folder, - or --pattern; see --help");
  if (files.output === undefined) throw new UsageError("expected --output FILE");

  const running = runOptionsOf(flags);
  using run = startRun(running, feedback);
  const saving = { ...flagValues(given, SAVE_PARAMETERS), plugins }, reading = flagValues(given, OPEN_PARAMETERS);
  const video = flagValues(given, VIDEO_FLAGS), mode = defaultModeOf(video);
  const recipe = await recipeOfFlags(
    { ...flags, given: { ...mode && { mode }, ...given } },
    catalogue,
    run.warn,
    guardOf(run),
  );
  run.warmUp(recipe.mode);
  if (tool.debug) {
    const understood = { inputs, ...files, ...recipe, ...video, ...run.settings };
    say(JSON.stringify(understood, (_, value) => isDefinition(value) ? value.name : value, 2));
  }
  const isVideo = video.trail !== undefined || video.videoIn !== undefined || video.videoOut !== undefined;
  const declared = await declareTargets(flags, { run, mode: recipe.mode, saving, isVideo });
  checkVideoFlags(video, isVideo, declared, run);
  if (running.tempDir !== undefined) makeTempFolder(running.tempDir);

  const inOrder = readsInOrder(recipe) && !video.trail && !video.shard && !video.resume && !video.videoOut?.start;
  const opening = { ...reading, plugins, readsInOrder: inOrder };
  const frames = await run.timed("open", () => openInputs(run, inputs, opening));
  const targets = declared.map((target) => target.side === "masks" ? target : marked(run, target));
  const work = { run, frames, recipe, targets, wanted: targets.flatMap(({ side }) => side ?? []) };
  const staged = isVideo ? await stageTrail(work, video) : await stageStill(work, make);
  if (files.report !== undefined) staged.push(stageReport(run, files.report));
  feedback.signal?.throwIfAborted();
  for (const file of staged) file.commit();

  const { destination } = targets.at(-1)!, path = isVideo ? destination.path : pathOfFrame(destination, 0);
  if (tool.printPath && path !== "-") print(`${fullPath(path)}\n`);
}
