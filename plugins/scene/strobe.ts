import {
  defineClipMode,
  fadeAt,
  InputError,
  type Mode,
  type ModeJob,
  type MovingSubject,
  type Run,
  studyScene,
  UsageError,
  type Values,
} from "../../lib/plugin_api.ts";
import { STROBE_PARAMETERS } from "./strobe_parameters.ts";

type Job = ModeJob<Values<typeof STROBE_PARAMETERS>>;

/** The positions in the clip of frames that the user has named. A window of a video holds only some of them. */
function positionsOf(option: string, frames: readonly number[], { offset, count, windowed }: Job): number[] {
  const stray = frames.find((frame) => frame < offset || frame >= offset + count);
  if (stray !== undefined && !windowed) {
    throw new UsageError(`${option}: expected a frame from ${offset} to ${offset + count - 1}, got ${stray}`);
  }
  return frames.map((frame) => frame - offset).filter((position) => position >= 0 && position < count);
}

function nothingMoves({ count, options }: Job): InputError {
  if (count === 1) return new InputError("nothing moves in a single frame; strobe needs a clip or a burst");
  const advice = options.region ? "try a larger --region" : "for the scene alone use --mode plate";
  return new InputError(`nothing moves in ${options.region ? "that region of " : ""}these ${count} frames; ${advice}`);
}

/** The poses in time order: those that were named, or else chosen ones, and the focus. */
function posesOf(
  subject: MovingSubject,
  named: number[] | undefined,
  focus: number | undefined,
  job: Job,
  run: Run,
): number[] {
  const { poses: count } = job.options, chosen = named ?? subject.choosePoses({ count, focus });
  const asked = [...new Set(focus === undefined ? chosen : [...chosen, focus])].sort((a, b) => a - b);
  const poses = asked.filter((position) => subject.positions.includes(position));
  if (job.windowed) return poses;
  const missing = asked.filter((position) => !poses.includes(position)).map((position) => position + job.offset);
  if (missing.length > 0) {
    const message = `no moving subject was found in frame${missing.length > 1 ? "s" : ""} ${missing.join(", ")}`;
    if (poses.length === 0) throw new InputError(message);
    run.warn(message);
  }
  if (count && poses.length < count) {
    run.warn(`the subject shows in only ${poses.length} frames, so there are not ${count} poses`);
  }
  return poses;
}

/** Cuts the moving subject out of some frames, and lays the poses over the empty scene. */
export const strobe: Mode = defineClipMode({
  name: "strobe",
  summary: "Whole poses of the moving subject over the empty scene",
  offers: ["blend", "source", "layers"],
  defaults: { align: "auto", matchExposure: true },
  widensCanvas: true,
  parameters: STROBE_PARAMETERS,
  async run(clip, job, run) {
    const { options } = job, { region, fade } = options;
    if (options.poses && options.poseFrames) throw new UsageError("expected --poses or --pose-frames, got both");
    const named = options.poseFrames && positionsOf("--pose-frames", options.poseFrames, job);
    const focused = positionsOf("--focus", options.focus === undefined ? [] : [options.focus], job),
      focus = focused.at(0);
    const scene = await studyScene(run, clip, job);
    const subject = await scene.findSubject({ region, include: [...named ?? [], ...focused] });
    if (subject.positions.length === 0 && !job.windowed) throw nothingMoves(job);
    const poses = posesOf(subject, named, focus, job, run);
    const stacked = (options.order === "forward" ? poses : poses.toReversed())
      .toSorted((a, b) => Number(a === focus) - Number(b === focus));
    const cutouts = await subject.cutOut(stacked, { shadows: options.shadows === "keep" });
    const result = await scene.compose(cutouts.map((cutout) => ({
      ...cutout,
      name: scene.nameOf(cutout.position),
      opacity: cutout.position === focus ? 1 : fadeAt(fade, cutout.position, job),
    })));
    return { ...result, report: { poses: poses.map((position) => position + job.offset) } };
  },
});
