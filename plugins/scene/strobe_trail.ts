// Strobe as a trail video, which is made one stretch of the clip at a time.
import {
  choosePosesForTrail,
  type ClipJob,
  composeTrail,
  fadeAt,
  type MovingSubject,
  type Trail,
  type TrailRequest,
  UsageError,
} from "../../lib/plugin_api.ts";
import { looksOf } from "./strobe_looks.ts";
import { findSubject, MUCH_OVERLAP, type StrobeOptions } from "./strobe_study.ts";

/** The options without the frames that they name in other stretches. */
function optionsWithin({ job: { options, offset, count } }: ClipJob<StrobeOptions>, total: number): StrobeOptions {
  const isHere = (option: string, frame: number): boolean => {
    if (frame >= total) throw new UsageError(`${option}: expected a frame from 0 to ${total - 1}, got ${frame}`);
    return frame >= offset && frame < offset + count;
  };
  const placesHere = <Place extends { readonly frame: number }>(
    option: string,
    places?: Place[],
  ): Place[] | undefined => {
    const here = places?.filter(({ frame }) => isHere(option, frame));
    return here?.length ? here : undefined;
  };
  return {
    ...options,
    poseFrames: options.poseFrames?.filter((frame) => isHere("--pose-frames", frame)),
    focus: options.focus !== undefined && isHere("--focus", options.focus) ? options.focus : undefined,
    subject: placesHere("--subject", options.subject),
    brush: placesHere("--brush", options.brush),
    notSubject: placesHere("--not-subject", options.notSubject),
  };
}

/** The poses that the stretch before has left, and then those of this one that stand clear of them. */
async function posesOf(
  subject: MovingSubject,
  { job }: ClipJob<StrobeOptions>,
  request: TrailRequest,
  focus?: number,
): Promise<number[]> {
  const { options: { poses, poseFrames }, offset, count } = job, { earlier, start, total, length } = request;
  if (poseFrames) return poseFrames.map((frame) => frame - offset);
  const left = earlier.map((frame) => frame - offset).filter((position) => position >= 0), last = left.at(-1);
  if (!poses && length < count) return [...left, ...await choosePosesForTrail(subject, request, last)];
  const chosen = subject.choosePoses({ count: poses && Math.ceil(poses * count / total), focus });
  const isClear = (position: number): boolean =>
    last === undefined || subject.overlapOf([last, position]) <= MUCH_OVERLAP;
  return [
    ...left,
    ...chosen.filter((position) => position >= start).filter((position, i) => i > 0 || poses || isClear(position)),
  ];
}

/** The frames of a stretch with their trail. There are none if nothing moves in it. */
export async function strobeTrail(given: ClipJob<StrobeOptions>, request: TrailRequest): Promise<Trail | undefined> {
  const options = optionsWithin(given, request.total), whole = { ...given, job: { ...given.job, options } };
  const { run, job: { offset } } = whole, { fade, order, shadows } = options, looks = await looksOf(options, run);
  if (looks.layout !== "scene") throw new UsageError(`--layout ${looks.layout} makes a still, not a video`);
  if (looks.plate) run.warn("--plate-effects has no effect with --trail, which shows the frames as they are");
  if (looks.blend && request.alone) run.warn("--pose-blend has no effect with --trail-only; choose it in the editor");
  const { scene, subject, focus } = await findSubject(whole);
  if (subject.positions.length === 0) return undefined;
  const asked = new Set([...await posesOf(subject, whole, request, focus), ...focus === undefined ? [] : [focus]]);
  const missing = options.poseFrames?.filter((frame) => !subject.positions.includes(frame - offset));
  if (missing?.length) {
    run.warn(`no moving subject was found in frame${missing.length > 1 ? "s" : ""} ${missing.join(", ")}`);
  }
  const poses = await subject.cutOut([...asked].sort((a, b) => a - b), { shadows: shadows === "keep" });
  const opacityAt = fade &&
    ((position: number, now: number): number => fadeAt(fade, position, { count: now + 1, offset }));
  const frames = await composeTrail(whole, { scene, subject, poses, focus }, looks, request, { order, opacityAt });
  return { frames, poses: poses.map(({ position }) => position + offset) };
}
