// Measures how the camera moved and how its exposure changed, in one reduced pass over a clip.
import { UsageError } from "../core/errors.ts";
import type { Point, Size } from "../core/geometry.ts";
import { chain, IDENTITY, invert, type Matrix, project } from "../core/matrix.ts";
import type { Clip } from "../engine/frames.ts";
import { mapFrames } from "../engine/map.ts";
import { WORKING_PIXELS } from "../engine/reduced_decoding.ts";
import type { Run } from "../engine/run.ts";
import { enlargement, gridOf } from "../vision/homography.ts";
import { simplify } from "../vision/motion_fit.ts";
import { fitCurves } from "./exposure.ts";
import { buildPyramid, type FramePyramid } from "./frame_pyramid.ts";
import type { AlignModel, CameraState } from "./options.ts";
import { reduced } from "./place.ts";
import { isStarry } from "./stars/starry.ts";
import type { NightSubject } from "./stars/night.ts";
import { shareInView, type Sighted, Tracker } from "./tracker.ts";

/** Large frames are reduced by no more than 4 until they reach this, since errors grow with the reduction. */
const MOST_WORKING_PIXELS = 1_600_000;
/** A frame's motion is settled when so many more have been seen. */
const HINDSIGHT = 300;
/** A camera has travelled once it shows less than this share of the first frame. */
const TRAVELLED = 0.6;

function reductionFor({ width, height }: Size, tracking: boolean): number {
  let factor = 1;
  const most = (): number => !tracking ? WORKING_PIXELS / 8 : factor < 4 ? WORKING_PIXELS : MOST_WORKING_PIXELS;
  while (width * height / factor ** 2 > most() && Math.min(width, height) / factor >= 128) factor *= 2;
  return factor;
}

function exposureTracker(known: readonly CameraState[] = []): { next(pyramid: FramePyramid): Sighted } {
  let first: FramePyramid | undefined, position = 0;
  return {
    next(pyramid: FramePyramid): Sighted {
      const fromFirst = invert(known[position++]?.matrix ?? IDENTITY);
      const curves = first && fitCurves(first.colours, pyramid, fromFirst);
      first ??= pyramid;
      return { toFirst: IDENTITY, points: [], agreement: 1, curves };
    },
  };
}

function revised({ revise, ...frame }: Sighted): Sighted {
  return revise ? { ...frame, toFirst: revise() } : frame;
}

/** The root mean square of how far a matrix moves some points. */
function travel(matrix: Matrix, points: readonly Point[]): number {
  const squares = points.map(([x, y]) => {
    const [u, v] = project(matrix, x, y);
    return (u - x) ** 2 + (v - y) ** 2;
  });
  return Math.sqrt(squares.reduce((sum, square) => sum + square, 0) / points.length);
}

/** If most frames moved too little to matter, the camera stood on a tripod: only frames after a real knock are moved. */
function steadied(frames: readonly Sighted[], factor: number): readonly Sighted[] {
  const travels = frames.map(({ toFirst, points }) => toFirst ? travel(toFirst, points) : 0);
  const still = Math.max(0.1, 0.2 / factor), knock = Math.max(0.15, 0.4 / factor);
  if (travels.filter((distance) => distance < still).length <= frames.length / 2) return frames;
  return frames.map((frame, i) => travels[i] < knock && frame.toFirst ? { ...frame, toFirst: IDENTITY } : frame);
}

/** Each motion in a poorer model. Once the camera has turned far, only the steps between frames can be put into one. */
function simplified(frames: readonly Sighted[], model: "shift" | "rigid", size: Size): readonly Sighted[] {
  let base = { exact: IDENTITY, simple: IDENTITY }, last = base;
  return frames.map((frame) => {
    if (!frame.toFirst) return frame;
    const depthsFrom = (start: Matrix): number[] => {
      const step = chain(invert(start), frame.toFirst!);
      return gridOf(size, 2).map(([x, y]) => step[6] * x + step[7] * y + step[8]);
    };
    if (Math.max(...depthsFrom(base.exact)) > 1.05 * Math.min(...depthsFrom(base.exact))) base = last;
    const simple = chain(base.simple, simplify(chain(invert(base.exact), frame.toFirst), model, frame.points));
    last = { exact: frame.toFirst, simple };
    return { ...frame, toFirst: simple };
  });
}

/** Some states with each frame's tone curves. */
async function withCurves(run: Run, clip: Clip, states: readonly CameraState[]): Promise<CameraState[]> {
  const factor = reductionFor(clip.items[0].header!, false), up = enlargement(factor), matched: CameraState[] = [];
  const tracker = exposureTracker(states.map((state) => ({ ...state, matrix: chain(invert(up), state.matrix, up) })));
  const small = clip.mapPlans((plan) => reduced(plan, factor));
  for await (const pyramid of mapFrames(run, small, buildPyramid, { levels: false, colours: true })) {
    matched.push({ ...states[matched.length], curves: tracker.next(pyramid).curves });
  }
  return matched;
}

/** The state of the camera in each frame of a clip whose frames have one shape; with `endsOnTravel`, until it has left. */
export async function measureClip(
  run: Run,
  clip: Clip,
  model: AlignModel,
  colours: boolean,
  subject?: NightSubject,
  endsOnTravel = false,
): Promise<CameraState[]> {
  if (model === "subject") throw new UsageError("align: subject is an option of chrono, which finds the subject");
  const atNight = async (): Promise<CameraState[] | undefined> => {
    const states = await (await import("./stars/night.ts")).measureNight(run, clip, model, subject);
    return states && colours ? await withCurves(run, clip, states) : states;
  };
  if (model === "stars" || model === "ground") return await atNight() ?? await measureClip(run, clip, "auto", colours);
  if (model === "none" && !colours) return clip.items.map(() => ({ matrix: IDENTITY, aligned: true, agreement: 1 }));
  const size = clip.items[0].header!, levels = model !== "none", factor = reductionFor(size, levels);
  const tracker = levels ? new Tracker(model !== "auto") : exposureTracker();
  let sighted: Sighted[] = [];
  const small = clip.mapPlans((plan) => reduced(plan, factor));
  for await (const pyramid of mapFrames(run, small, buildPyramid, { levels, colours })) {
    const night = levels && sighted.length === 0 && isStarry(pyramid.levels[0]) && await atNight();
    if (night) return night;
    const due = sighted.push(tracker.next(pyramid)) - 1 - HINDSIGHT;
    if (due >= 0) sighted[due] = revised(sighted[due]);
    const { toFirst } = sighted.at(-1)!;
    if (!endsOnTravel || !toFirst || shareInView(invert(toFirst), pyramid.levels[0]) >= TRAVELLED) continue;
    sighted = clip.items.map((_, position) => sighted[position] ?? { ...sighted.at(-1)!, curves: undefined });
    break;
  }
  sighted = sighted.map(revised);
  const frames = model === "auto"
    ? steadied(sighted, factor)
    : model === "shift" || model === "rigid"
    ? simplified(sighted, model, small.items[0].header!)
    : sighted;
  const up = enlargement(factor);
  let matrix = IDENTITY;
  return frames.map(({ toFirst, agreement, curves }) => {
    if (toFirst) matrix = chain(up, toFirst, invert(up));
    return { matrix, aligned: toFirst !== undefined, agreement, curves };
  });
}
