// What strobe learns from a clip once, however many pictures it makes of it.
import {
  bind,
  type Bound,
  choosePosesByShape,
  type ClipJob,
  type Cutout,
  InputError,
  type MaskedSubject,
  type Matte,
  type ModeJob,
  type MovingSubject,
  type Pointer,
  type StudiedScene,
  studyAction,
  UsageError,
  type Values,
} from "../../lib/plugin_api.ts";
import { modelOf, neuralMatte } from "./neural_matte.ts";
import type { Pointed, STROBE_PARAMETERS } from "./strobe_parameters.ts";

export type StrobeOptions = Values<typeof STROBE_PARAMETERS>;

/** The user is told if one chosen pose covers more than this share of another. */
export const MUCH_OVERLAP = 0.25;
/** Twelve is the number of Muybridge's cameras, and fills a grid of two, three or four rows. */
const USUAL_POSES = { row: 7, grid: 12 };

/** A clip's scene and poses. Frames are given by their positions in the clip. */
export interface Study {
  readonly scene: StudiedScene;
  readonly subject: MaskedSubject;
  /** In time order. */
  readonly poses: readonly Cutout[];
  readonly focus?: number;
}

/** The positions in the clip of frames that the user has named. */
function positionsOf(option: string, frames: readonly number[], { offset, count }: ModeJob<unknown>): number[] {
  const stray = frames.find((frame) => frame < offset || frame >= offset + count);
  if (stray === undefined) return frames.map((frame) => frame - offset);
  throw new UsageError(`${option}: expected a frame from ${offset} to ${offset + count - 1}, got ${stray}`);
}

function pointersOf(option: string, places: readonly Pointed[], job: ModeJob<unknown>): Pointer[] {
  const positions = positionsOf(option, places.map(({ frame }) => frame), job), origin = job.origin ?? { x: 0, y: 0 };
  return places.map(({ x, y }, i) => ({ position: positions[i], x: x - origin.x, y: y - origin.y }));
}

function matteOf({ matte, matteModel: model }: StrobeOptions): Bound<Matte> | undefined {
  if (model === undefined) return matte;
  if (matte && matte.definition !== neuralMatte) throw new UsageError("expected --matte or --matte-model, got both");
  return bind(neuralMatte, { ...matte?.options, model });
}

function nothingMoves({ count, options }: ModeJob<StrobeOptions>): InputError {
  if (options.subject) {
    return new InputError(
      "--subject: nothing moves at that place; point at the middle of the body, in a frame where it moves",
    );
  }
  if (options.masks) return new InputError("--masks: no mask shows a subject; it must be white on black");
  if (count === 1) return new InputError("nothing moves in a single frame; strobe needs a clip or a burst");
  const advice = options.region ? "try a larger --region" : "for the scene alone use --mode plate";
  return new InputError(`nothing moves in ${options.region ? "that region of " : ""}these ${count} frames; ${advice}`);
}

/** Those of the frames that show the subject. The others are reported. */
function showing(subject: MovingSubject, asked: readonly number[], { job, run }: ClipJob<StrobeOptions>): number[] {
  const poses = asked.filter((position) => subject.positions.includes(position)), { poses: count } = job.options;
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

/** A row or a grid has room for any poses, so there they go by their shapes. The focus stands in for the nearest. */
async function chosenPoses(
  subject: MovingSubject,
  { layout, poses: count }: StrobeOptions,
  focus?: number,
): Promise<number[]> {
  if (layout === "scene") return subject.choosePoses({ count, focus });
  const chosen = await choosePosesByShape(subject, count ?? USUAL_POSES[layout]);
  if (focus === undefined) return chosen;
  return chosen.toSorted((a, b) => Math.abs(a - focus) - Math.abs(b - focus)).slice(1);
}

/** Finds the subject, if there is any, and the positions of the frames that the options name. */
export async function findSubject(whole: ClipJob<StrobeOptions>): Promise<Omit<Study, "poses"> & { named?: number[] }> {
  const { job } = whole, { options } = job;
  if (options.poses && options.poseFrames) throw new UsageError("expected --poses or --pose-frames, got both");
  const named = options.poseFrames && positionsOf("--pose-frames", options.poseFrames, job);
  const focused = positionsOf("--focus", options.focus === undefined ? [] : [options.focus], job), [focus] = focused;
  const { x = 0, y = 0 } = job.origin ?? {}, matte = matteOf(options);
  // A model that does not load is reported before the long work, not after.
  if (options.matteModel) await modelOf(whole.run, matte!.options);
  const { scene, subject } = await studyAction(whole, {
    detector: options.detector!,
    matte,
    masks: options.masks,
    strokes: options.brush?.map(({ frame, points, ...stroke }) => ({
      ...stroke,
      position: positionsOf("--brush", [frame], job)[0],
      points: points.map((point) => ({ x: point.x - x, y: point.y - y })),
    })),
    region: options.region && { ...options.region, x: options.region.x - x, y: options.region.y - y },
    include: [...named ?? [], ...focused],
    subject: pointersOf("--subject", options.subject ?? [], job),
    notSubject: pointersOf("--not-subject", options.notSubject ?? [], job),
  });
  return { scene, subject, focus, named };
}

/** Finds the subject and cuts out its poses: those that were named, or else chosen ones, and the focus. */
export async function studyClip(whole: ClipJob<StrobeOptions>): Promise<Study> {
  const { job, run } = whole, { options } = job, { scene, subject, focus, named } = await findSubject(whole);
  if (subject.positions.length === 0) throw nothingMoves(job);
  const focused = focus === undefined ? [] : [focus];
  const asked = new Set([...named ?? await chosenPoses(subject, options, focus), ...focused]);
  const positions = showing(subject, [...asked].sort((a, b) => a - b), whole);
  if (!named && !options.poses && options.layout === "scene" && subject.overlapOf(positions) > MUCH_OVERLAP) {
    run.warn(
      "the subject hardly leaves its place, so its poses overlap; try --layout row, or choose them with --pose-frames",
    );
  }
  return { scene, subject, focus, poses: await subject.cutOut(positions, { shadows: options.shadows === "keep" }) };
}
