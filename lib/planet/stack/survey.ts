// The first pass over a capture: which frames are of use, how good each is, and where it lies.
import type { FramePyramid } from "../../register/frame_pyramid.ts";
import type { Shape } from "../../core/frame.ts";
import type { PixelPoint } from "../../core/geometry.ts";
import type { Clip } from "../../engine/frames.ts";
import type { Run } from "../../engine/run.ts";
import { defineTask, type FrameJob, type Task } from "../../engine/task.ts";
import { Arena } from "../../kernels/arena.ts";
import { type Plane, windowOf } from "../../vision/plane.ts";
import { blockMeans, meanOf } from "../../vision/pyramid.ts";
import { quantile } from "../../vision/statistics.ts";
import { mapBorrowed } from "../borrow.ts";
import { brightness, rawBrightness } from "../brightness.ts";
import { Drift, driftPyramid } from "../flow/drift.ts";
import { faultOfDisk, type FrameFault, tornRow } from "../frame/faults.ts";
import { findDisk, type PlanetDisk } from "../frame/locate.ts";
import { planeQuality } from "../frame/quality.ts";
import { FULL_SIZE_PIXELS, partAround } from "./framing.ts";
import { LEAST_PIXELS, type Scene } from "./scene.ts";

/** What the first pass has found out about a frame. */
export interface SurveyedFrame {
  /** Its position in the capture. */
  readonly index: number;
  /** Why it is left out, if it is. */
  readonly fault?: FrameFault;
  /** How sharp it is as a whole; only the order has a meaning. */
  readonly quality: number;
  /** Where the planet lies in it, or the point of a surface that is in the middle of the first frame. */
  readonly centre?: PixelPoint;
}

interface Inspection {
  readonly fault?: FrameFault;
  readonly quality: number;
  /** Its mean brightness over the sky. */
  readonly light: number;
  readonly disk?: PlanetDisk;
  readonly reduced?: FramePyramid;
}

/** A frame with less than this share of the usual light lies behind a cloud. */
const DIM = 0.4;
/** The usual light is this quantile of all, so clouds may dim most of a capture. */
const USUAL_LIGHT_QUANTILE = 0.75;
/** A straight edge in more than this share of the frames belongs to the subject, such as rings seen edge on. */
const MOST_TORN = 0.5;
/** Unless more than this share of a surface's frames can be tracked, it is taken to lie still. */
const LEAST_FOLLOWED = 0.2;

/** A large surface is measured at half its size, as it is matched. */
function inspectSurface(whole: Plane, torn: boolean): Inspection {
  using arena = new Arena();
  const halved = whole.data.length > FULL_SIZE_PIXELS, plane = halved ? blockMeans(arena, whole, 2) : whole;
  const quality = planeQuality(plane, { threshold: 0, divisors: halved ? [2, 2] : undefined }), light = meanOf(plane);
  const reduced = driftPyramid(plane, whole);
  return { fault: !(light > 0) ? "empty" : torn ? "torn" : undefined, quality, light, reduced };
}

/** Measures one frame. */
export const inspectFrame: Task<FrameJob<Scene>, Inspection> = defineTask({
  name: "ranking",
  home: "marey:planet",
  run({ frame, options: { target, sky, threshold, reach } }): Inspection {
    using arena = new Arena();
    const plane = brightness(frame, arena), mosaic = frame.meta.bayer !== undefined;
    const torn = tornRow(mosaic ? rawBrightness(frame, arena) : plane, mosaic ? 2 : 1) !== undefined;
    if (target === "surface") return inspectSurface(plane, torn);
    const disk = findDisk(plane, { threshold, minPixels: LEAST_PIXELS });
    if (!disk) return { fault: "empty", quality: 0, light: 0 };
    const part = windowOf(plane, partAround(plane, disk, reach), arena);
    const quality = planeQuality(part, { threshold }), light = meanOf(part) - sky;
    return { fault: torn ? "torn" : faultOfDisk(disk), quality, light, disk };
  },
});

/** Measures every frame, and marks those that cannot be used. */
export async function surveyFrames(
  run: Run,
  clip: Clip,
  shape: Shape,
  scene: Scene,
): Promise<SurveyedFrame[]> {
  const drift = new Drift(shape);
  const found: (Inspection & { centre?: PixelPoint })[] = [];
  for await (const { reduced, ...inspection } of mapBorrowed(run, clip, inspectFrame, () => scene)) {
    const { disk, fault } = inspection;
    const centre = reduced && fault !== "empty" ? drift.next(reduced) : disk && { x: disk.x, y: disk.y };
    found.push({ ...inspection, centre });
  }
  const share = (test: (one: typeof found[number]) => boolean): number => found.filter(test).length / found.length;
  const tearsAreReal = share(({ fault }) => fault === "torn") <= MOST_TORN;
  const followed = scene.target === "planet" || share(({ centre }) => centre !== undefined) > LEAST_FOLLOWED;
  if (!followed) run.warn("the surface has too little detail to follow its drift; the frames are taken to lie still");
  const sound = found.filter(({ fault }) => fault === undefined || fault === "torn");
  const usualLight = quantile(sound.map(({ light }) => light), USUAL_LIGHT_QUANTILE);
  return found.map((one, index) => {
    const centre = followed ? one.centre : { x: shape.width / 2, y: shape.height / 2 };
    const own = one.fault !== "torn" || tearsAreReal ? one.fault : one.disk && faultOfDisk(one.disk);
    const fault = own ?? (one.light < DIM * usualLight ? "dim" : centre ? undefined : "lost");
    return { index, quality: one.quality, centre, fault } satisfies SurveyedFrame;
  });
}
