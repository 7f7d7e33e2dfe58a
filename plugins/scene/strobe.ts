import {
  type Clip,
  type ClipJob,
  composeLooks,
  type Cutout,
  defineClipMode,
  fadeAt,
  type Mode,
  type ModeJob,
  type ModeResult,
  type PosedCutout,
  type Rectangle,
  UsageError,
  wholeClip,
} from "../../lib/plugin_api.ts";
import { autoDetector, motionDetector, suitsMotion } from "./detectors.ts";
import { looksOf } from "./strobe_looks.ts";
import { STROBE_PARAMETERS } from "./strobe_parameters.ts";
import { type StrobeOptions, type Study, studyClip } from "./strobe_study.ts";
import { strobeTrail } from "./strobe_trail.ts";

/** The frames that a picture is made of: how many, from which position in the studied clip. */
interface Span {
  readonly offset: number;
  readonly count: number;
}

/** Poses in time order, as they are stacked from the bottom up. `first` is the number of the studied clip's first frame. */
function inLayerOrder(
  poses: readonly Cutout[],
  { scene, focus }: Study,
  { order, fade }: StrobeOptions,
  span: Span,
  first = 0,
): PosedCutout[] {
  return (order === "forward" ? poses : poses.toReversed())
    .toSorted((a, b) => Number(a.position === focus) - Number(b.position === focus))
    .map((pose) => ({
      ...pose,
      name: scene.nameOf(pose.position),
      opacity: pose.position === focus
        ? 1
        : fadeAt(fade, pose.position - span.offset, { ...span, offset: span.offset + first }),
    }));
}

async function still(whole: ClipJob<StrobeOptions>): Promise<ModeResult> {
  const { options, offset, count } = whole.job,
    looks = await looksOf(options, whole.run),
    study = await studyClip(whole);
  const shown = inLayerOrder(study.poses, study, options, { offset: 0, count }, offset);
  const result = await composeLooks(whole, study, shown, looks);
  const report = { poses: study.poses.map(({ position }) => position + offset), ...result.report };
  if (!whole.job.wanted.includes("masks")) return { ...result, report };
  const positions = options.poseFrames?.map((frame) => frame - offset) ??
    Array.from({ length: count }, (_, position) => position);
  return { ...result, report, masks: await study.subject.masksOf(positions) };
}

/** Each video's study, with a canvas that holds the subject's whole path, since all pictures have one size. */
const videos = new WeakMap<Clip, Promise<Study & { canvas: Rectangle }>>();

/** The subject as it is in the window's last frame, with those poses of the still that it has left in the window. */
async function videoPicture(whole: ClipJob<StrobeOptions>, window: ModeJob<StrobeOptions>): Promise<ModeResult> {
  const { options, step = 1 } = window, looks = await looksOf(options, whole.run);
  if (looks.layout !== "scene") throw new UsageError(`--layout ${looks.layout} makes a still, not a video`);
  if (!videos.has(whole.clip)) {
    const withCanvas = async (study: Study) => ({ ...study, canvas: await study.scene.canvasFor(study.subject.boxes) });
    videos.set(whole.clip, studyClip(whole).then(withCanvas));
  }
  const study = await videos.get(whole.clip)!;
  const span = { offset: window.offset - whole.job.offset, count: (window.count - 1) * step + 1 };
  const now = span.offset + span.count - 1;
  const left = study.poses.filter(({ position }) => position >= span.offset && position <= now);
  const live = left.at(-1)?.position === now
    ? []
    : await study.subject.cutOut([now], { shadows: options.shadows === "keep" });
  return await composeLooks(whole, study, inLayerOrder([...left, ...live], study, options, span), looks, study.canvas);
}

/** Cuts the moving subject out of some frames, and lays the poses over the empty scene. */
export const strobe: Mode = defineClipMode({
  name: "strobe",
  summary: "Whole poses of the moving subject over the empty scene",
  offers: ["blend", "source", "layers", "masks"],
  defaults: { align: "auto", matchExposure: true },
  widensCanvas: true,
  stitches: ({ detector }, { length, items }) =>
    [autoDetector, motionDetector].includes(detector!.definition) && suitsMotion(length, items[0].header!),
  dropsBars: true,
  seeksAction: ({ poseFrames, focus, region, subject, brush }) => ({
    namedFrames: {
      poseFrames,
      focus: focus === undefined ? [] : [focus],
      subject: subject?.map(({ frame }) => frame),
      brush: brush?.map(({ frame }) => frame),
    },
    region,
  }),
  parameters: STROBE_PARAMETERS,
  run: (clip, job, run) => job.windowed ? videoPicture(wholeClip(clip, job, run), job) : still({ clip, job, run }),
  trail: (clip, job, run, request) => strobeTrail({ clip, job, run }, request),
});
