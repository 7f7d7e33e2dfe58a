// What the frames are laid on: the first frame's plane, or a sphere if the camera turns too far for a plane.
import type { Point, Size } from "../core/geometry.ts";
import { chain, invert, type Matrix, shifting } from "../core/matrix.ts";
import { cornersOf } from "../vision/homography.ts";
import { planeWarp, type Warp } from "./warp.ts";

/** Its coordinates are the first frame's pixels, on a sphere only near that frame's centre. */
export interface Surface {
  readonly name: "plane" | "sphere";
  /** Each frame's outline through the centres of its outer pixels. NaN stands for a point that has no place. */
  readonly outlines: readonly (readonly Point[])[];
  /** How to draw a frame on a canvas whose top left pixel lies at a point. */
  mapping(frame: number, x: number, y: number): Warp;
}

/** A frame whose one side is drawn so much larger than its other looks wrong on a plane. */
const MOST_STRETCH = 2.2;

export function isTooWideForPlane(matrices: readonly Matrix[], size: Size): boolean {
  return matrices.some((m) => {
    const depths = cornersOf(shifting(0, 0), size).map(([x, y]) => m[6] * x + m[7] * y + m[8]);
    return Math.max(...depths) > MOST_STRETCH * Math.min(...depths);
  });
}

export function planeOf(matrices: readonly Matrix[], size: Size): Surface {
  return {
    name: "plane",
    outlines: matrices.map((matrix) => cornersOf(matrix, size)),
    mapping: (frame, x, y) => planeWarp(chain(invert(matrices[frame]), shifting(x, y))),
  };
}

/** Points along the edge of a frame, clockwise from the top left, with a corner at each quarter. */
export function borderOf(size: Size): Point[] {
  return cornersOf(shifting(0, 0), size).flatMap(([x, y], i, corners) => {
    const [nextX, nextY] = corners[(i + 1) % 4];
    return Array.from({ length: 16 }, (_, step): Point => [x + (nextX - x) * step / 16, y + (nextY - y) * step / 16]);
  });
}

/** From directions to the pixels of a frame. */
export function lensOf(focal: number, { width, height }: Size): Matrix {
  return [focal, 0, (width - 1) / 2, 0, focal, (height - 1) / 2, 0, 0, 1];
}

/** The focal length, in pixels, with which the motions are most nearly turns of the camera. */
function focalLength(matrices: readonly Matrix[], size: Size): number {
  const sample = matrices.filter((_, i) => i % Math.ceil(matrices.length / 40) === 0);
  const distortion = (focal: number): number =>
    sample.reduce((sum, matrix) => {
      const turn = chain(invert(lensOf(focal, size)), matrix, lensOf(focal, size));
      const square = chain(turn, turn.map((_, i) => turn[i % 3 * 3 + Math.floor(i / 3)]));
      const scale = (square[0] + square[4] + square[8]) / 3;
      return sum + Math.hypot(...square.map((value, i) => value / scale - (i % 4 === 0 ? 1 : 0)));
    }, 0);
  const focals = Array.from({ length: 400 }, (_, i) => Math.max(size.width, size.height) * 0.25 * 1.01 ** i);
  const scores = focals.map(distortion);
  return focals[scores.indexOf(Math.min(...scores))];
}

export function sphereOf(matrices: readonly Matrix[], size: Size): Surface {
  const lens = lensOf(focalLength(matrices, size), size), [focal, , centreX, , , centreY] = lens;
  const toRays = matrices.map((matrix) => chain(invert(lens), matrix));
  const border = borderOf(size);
  let last = 0;
  const outlines = toRays.map((m) =>
    border.map(([x, y]): Point => {
      const [right, down, ahead] = [0, 3, 6].map((row) => m[row] * x + m[row + 1] * y + m[row + 2]);
      // Longitude goes on past half a turn, so that no frame is torn in two.
      const longitude = Math.atan2(right, ahead);
      last = longitude + 2 * Math.PI * Math.round((last - longitude) / (2 * Math.PI));
      return [centreX + focal * last, centreY + focal * Math.atan2(down, Math.hypot(right, ahead))];
    })
  );
  return {
    name: "sphere",
    outlines,
    mapping: (frame, x, y) => ({
      kind: "sphere",
      matrix: invert(toRays[frame]),
      angles: chain(invert(lens), shifting(x, y)),
    }),
  };
}
