// Where the frames of some footage lie on the panorama, judged by the scenery alone.
import type { Size } from "../../core/geometry.ts";
import { checkSize } from "../../core/limits.ts";
import { chain, invert, type Matrix } from "../../core/matrix.ts";
import { indices } from "../../core/numbers.ts";
import { mapTasks } from "../../engine/map.ts";
import type { Run } from "../../engine/run.ts";
import { defineTask, type Task } from "../../engine/task.ts";
import { Arena } from "../../kernels/arena.ts";
import { alignmentReport } from "../../register/report.ts";
import { canvasLayout, type ClipJob } from "../../register/layout.ts";
import { flowMatches, type PackedMatches, unpackMatches } from "../../register/flow_matches.ts";
import { type Camera, cameraBetween, followCamera } from "../../register/panorama/cameras.ts";
import { projectCameras, type Projection } from "../../register/panorama/projection.ts";
import { untreated } from "../../register/place.ts";
import { lensOf } from "../../register/surface.ts";
import { disagreement } from "../../vision/homography.ts";
import { above, dilate } from "../../vision/masks.ts";
import { flowBothWays } from "../../vision/optical_flow.ts";
import { moveBox, whole } from "../../vision/rectangles.ts";
import { sketchOf } from "../footage.ts";
import { hasFlow } from "../motion/detect.ts";
import { lumaPlane, type Sketch } from "../sketch.ts";
import type { Footage, SubjectMasks } from "../types.ts";

/** Where the frames of a whole clip lie. */
export interface Placing extends Projection {
  /** The positions of the frames whose place is a guess. */
  readonly lost: readonly number[];
  /** Whether they may be bent to meet. Those of a camera that stands still keep their very pixels. */
  readonly bends: boolean;
}

/** From this value of a mask, and within so many pixels of it, a match may lie on the subject. */
const MAYBE_SUBJECT = 60, SUBJECT_MARGIN = 5;
/** In a small copy's pixels: a camera that alignment found still, and that the flow moves less than this, is still. */
const STILL = 3;

/** Follows points from one sketch into the next. */
export const matchPair: Task<{ size: Size; sketches: readonly Sketch[] }, PackedMatches> = defineTask({
  name: "matching",
  home: "marey:scene",
  run({ size, sketches }): PackedMatches {
    using arena = new Arena();
    const [from, to] = sketches.map((sketch) => lumaPlane(sketch, size, arena)),
      { flow, sound } = flowBothWays(arena, from, to);
    return flowMatches(from, flow, sound);
  },
});

async function followScenery(run: Run, { size, frames }: Footage, { masks, matches }: SubjectMasks): Promise<Camera[]> {
  const pairs = frames.slice(1).map((frame, i) => ({ size, sketches: [frames[i], frame].map(sketchOf) }));
  const packed = matches ?? await Array.fromAsync(mapTasks(run, matchPair, pairs));
  return followCamera(
    packed.map((own, i) => {
      const subject = dilate(above(masks[i], MAYBE_SUBJECT), size, SUBJECT_MARGIN);
      return unpackMatches(own, (x, y) => 1 - subject[y * size.width + x]);
    }),
    size,
  );
}

/** A camera for every frame of the clip, at full size. */
function everyCamera(known: readonly Camera[], { positions, size, fullSize }: Footage): Camera[] {
  const enlarged = known.map((camera) => ({ ...camera, focal: camera.focal * fullSize.width / size.width }));
  return positions.flatMap((position, i) =>
    i === 0
      ? [enlarged[0]]
      : indices(position - positions[i - 1]).map((step) =>
        cameraBetween(enlarged[i - 1], enlarged[i], (step + 1) / (position - positions[i - 1]))
      )
  );
}

function doubtAbout(lost: readonly number[]): string | undefined {
  if (lost.length === 0) return undefined;
  const which = lost.length === 1 ? `frame ${lost[0]}` : `${lost.length} frames from ${lost[0]} to ${lost.at(-1)}`;
  return `cannot follow the camera into ${which}, so the panorama may break there; try --frames to use the part before or after`;
}

/** Places the frames anew, unless the user has chosen how, or the camera stands still. */
export async function placeFrames(
  { run, clip, job }: ClipJob<unknown>,
  footage: Footage,
  subject: SubjectMasks,
): Promise<Placing> {
  const layout = canvasLayout(run, job),
    { width, height } = clip.items[0].header!,
    { size, fullSize } = footage,
    { align, canvas } = layout.asked ?? {};
  const warps = clip.items.map((plan) => untreated(plan)[1].placement.warp);
  const asAligned = {
    canvas: { width, height },
    warps,
    boxes: layout.boxes,
    lost: layout.unaligned,
    bends: layout.moved && align === "auto",
  };
  if (align !== "auto" || canvas === "first" || !hasFlow(footage)) return asAligned;
  const known = await followScenery(run, footage, subject);
  const toFirst = ({ rotation, focal }: Camera, [first]: readonly Camera[], frame: Size): Matrix =>
    chain(lensOf(first.focal, frame), invert(rotation), invert(lensOf(focal, frame)));
  const [atRest, ...others] = known.map((camera) => toFirst(camera, known, size));
  if (!layout.moved && others.every((matrix) => disagreement(matrix, atRest, size) < STILL)) return asAligned;

  const cameras = everyCamera(known, footage),
    projection = projectCameras(cameras, fullSize),
    [first] = projection.boxes;
  checkSize(projection.canvas.width, projection.canvas.height, run.limits);
  const states = cameras.map((camera) => ({
    matrix: toFirst(camera, cameras, fullSize),
    aligned: camera.agreement > 0,
    agreement: camera.agreement,
  }));
  const area = moveBox(whole(projection.canvas), -first.x, -first.y);
  const lost = indices(states.length).filter((position) => !states[position].aligned);
  run.report.alignment = alignmentReport({
    model: align,
    moved: true,
    surface: projection.warps[0].kind,
    canvas: area,
    states,
  }, job);
  if (run.arrangement) run.arrangement.doubt = doubtAbout(lost.map((position) => position + job.offset));
  return { ...projection, lost, bends: true };
}
