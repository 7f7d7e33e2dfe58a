// Where each frame lies on the canvas, near the subject.
import type { Point } from "../../core/geometry.ts";
import { IDENTITY, shifting } from "../../core/matrix.ts";
import { clamp } from "../../core/numbers.ts";
import { reframed, unwarpPoint, warpPoint } from "../../register/warp.ts";
import { centreOf, moveBox } from "../../vision/rectangles.ts";
import type { FramePlace } from "../types.ts";
import type { SceneWithPoses } from "./types.ts";

/** A frame's place, and how far that is from where the camera alone would put it. */
export interface FrameView extends FramePlace {
  readonly shift: Point;
}

/**
 * Poses are bent to meet the panorama, which is too slow for every frame, and would make a video wobble. So each frame
 * is only shifted, as far as the poses before and after it were at their centres.
 */
export function viewsOf({ scene, poses }: SceneWithPoses): (position: number) => FrameView {
  const shifts = poses.map(({ position, warp, box }): Point => {
    const centre = centreOf(box);
    if (!warp) return [0, 0];
    const [x, y] = unwarpPoint(scene.placeOf(position).warp, warpPoint(warp, ...centre), centre);
    return Number.isFinite(x + y) ? [centre[0] - x, centre[1] - y] : [0, 0];
  });
  return (position) => {
    if (poses.length === 0) return { ...scene.placeOf(position), shift: [0, 0] };
    const before = Math.max(0, poses.findLastIndex((pose) => pose.position <= position));
    const after = Math.min(before + 1, poses.length - 1), start = poses[before].position;
    const share = clamp((position - start) / (poses[after].position - start || 1), 0, 1);
    const [right, down] = shifts[before].map((own, axis) => own + (shifts[after][axis] - own) * share);
    const { warp, box } = scene.placeOf(position);
    return {
      warp: reframed(warp, shifting(-right, -down), IDENTITY),
      box: moveBox(box, Math.round(right), Math.round(down)),
      shift: [right, down],
    };
  };
}
