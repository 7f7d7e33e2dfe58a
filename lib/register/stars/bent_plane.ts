import type { Point, Size } from "../../core/geometry.ts";
import { IDENTITY, invert, project, shifting } from "../../core/matrix.ts";
import type { CameraState } from "../options.ts";
import { borderOf, type Surface } from "../surface.ts";
import { planeWarp, reframed, unwarpPoint } from "../warp.ts";

/** The first frame as its lens drew it, for frames that need more than a matrix to lie on it. */
export function bentPlaneOf(states: readonly CameraState[], size: Size): Surface {
  const warps = states.map(({ warp, matrix }) => warp ?? planeWarp(invert(matrix))), border = borderOf(size);
  const outlineOf = (frame: number): Point[] =>
    border.map((point) => {
      const near = project(states[frame].matrix, ...point), exact = unwarpPoint(warps[frame], point, near);
      return Number.isNaN(exact[0]) ? near : exact;
    });
  return {
    name: "plane",
    outlines: states.map((_, frame) => outlineOf(frame)),
    mapping: (frame, x, y) => reframed(warps[frame], shifting(x, y), IDENTITY),
  };
}
