import {
  canvasLayout,
  defineDetector,
  type Detector,
  type DetectorJob,
  findMovingSubject,
  type SceneWithSubject,
  type Shape,
  studyScene,
  type SubjectMasks,
} from "../../lib/plugin_api.ts";

async function againstPlate({ run, clip, job, search }: DetectorJob<unknown>): Promise<SceneWithSubject> {
  const scene = await studyScene(run, clip, job);
  return { scene, subject: await scene.findSubject(search) };
}

async function byMotion({ run, footage, search }: DetectorJob<unknown>): Promise<SubjectMasks> {
  return await findMovingSubject(run, await footage(), search);
}

/** Works out the empty scene first, and follows what differs from it. It has the finest edges. */
export const differenceDetector: Detector = defineDetector({
  name: "difference",
  summary: "What differs from the empty scene; for a camera that stays, and for bursts",
  detect: againstPlate,
});

/** Follows what moves against the scenery, and stitches the scene around it. */
export const motionDetector: Detector = defineDetector({
  name: "motion",
  summary: "What moves against the scenery; for a camera that follows, and for slow or large subjects",
  detect: byMotion,
});

/** With fewer frames, the subject moves too far from one to the next to have a flow. */
const LEAST_FLOW_FRAMES = 15;
/** In a longer clip from a camera that stays, even a slow subject leaves the plate clear, and the flow would skip too much. */
const MOST_FLOW_FRAMES = 500;
/** Smaller frames have too few superpixels to tell a body by. */
const LEAST_FLOW_SIDE = 100;
/** A camera stays if all frames share so much of the first. A hand that holds still keeps over 0.8. */
const STAYING_SHARE = 0.7;
/** A subject that goes less far than so many times its own length may be a part of one that stays in the plate. */
const LEAST_TRAVEL = 2;

/** Whether frames are enough, and large enough, to find the subject by its motion. */
export function suitsMotion(count: number, { width, height }: Pick<Shape, "width" | "height">): boolean {
  return count >= LEAST_FLOW_FRAMES && Math.min(width, height) >= LEAST_FLOW_SIDE;
}

/** Takes the difference where it can be trusted, and else the motion. */
export const autoDetector: Detector = defineDetector({
  name: "auto",
  summary: "The difference if the camera stays and the subject travels, else the motion",
  async detect(whole) {
    const { run, job } = whole, { first, common } = canvasLayout(run, job);
    if (!suitsMotion(job.count, first)) return await againstPlate(whole);
    if (!common || common.width * common.height < STAYING_SHARE * first.width * first.height) {
      return await byMotion(whole);
    }
    const found = await againstPlate(whole), { positions, travel } = found.subject;
    return positions.length === 0 || travel >= LEAST_TRAVEL || job.count > MOST_FLOW_FRAMES
      ? found
      : await byMotion(whole);
  },
});
