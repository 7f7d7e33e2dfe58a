// Lays the views of a turning camera on a level plane or sphere.
import type { Point, Size } from "../../core/geometry.ts";
import { chain, IDENTITY, invert, type Matrix, project, scaling, shifting } from "../../core/matrix.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { boundsOf } from "../../vision/outlines.ts";
import { bounds, moveBox } from "../../vision/rectangles.ts";
import { quantile } from "../../vision/statistics.ts";
import { borderOf, lensOf } from "../surface.ts";
import { planeWarp, reframed, type Warp } from "../warp.ts";
import type { Camera } from "./cameras.ts";

/** Where frames lie on a canvas. */
export interface Projection {
  readonly canvas: Size;
  /** For each frame, the way from the canvas into it, and its bounds on the canvas. */
  readonly warps: readonly Warp[];
  readonly boxes: readonly Rectangle[];
}

type Vector = readonly number[];

/** A pan of this share of the field of view is long enough to tell which way is up. */
const TELLING_PAN = 0.3;
/** No frame may look nearer to straight down or up than so many fields of view, or a radian. */
const POLE_CLEARANCE = 1.2;
/** A plane keeps lines straight. It is used while no frame's one side is drawn so much larger than its other. */
const MOST_STRETCH = 1.3;
/** Nor is a frame turned on it by more than this many radians, as in a pan that looks down. */
const MOST_ROLL = 0.1;
/** No frame is enlarged more than this, however far the camera zooms out. */
const MOST_ENLARGEMENT = 2;

function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

function unit(vector: Vector): Vector {
  return vector.map((value) => value / Math.hypot(...vector));
}

function times(matrix: Matrix, vector: Vector): Vector {
  return [0, 3, 6].map((row) => dot(matrix.slice(row), vector));
}

/** The mean of one of the cameras' axes: right, down or ahead. */
function meanAxis(cameras: readonly Camera[], axis: number): Vector {
  return unit([0, 1, 2].map((k) => cameras.reduce((sum, { rotation }) => sum + rotation[3 * axis + k], 0)));
}

/** People hold a camera level, so down is at right angles to all its right axes: a stitcher's wave correction. */
function downOf(cameras: readonly Camera[], fieldOfView: number): Vector {
  const doubt = (TELLING_PAN * fieldOfView) ** 2 / 12;
  const moments = Array.from(
    { length: 9 },
    (_, i) =>
      cameras.reduce((sum, { rotation }) => sum + rotation[i / 3 | 0] * rotation[i % 3], 0) / cameras.length +
      (i % 4 ? 0 : doubt),
  );
  const down = unit(times(invert(moments), meanAxis(cameras, 1)));
  // A frame near a pole of the sphere would be drawn as a fan.
  const clearOfPole = Math.cos(Math.min(1, POLE_CLEARANCE * fieldOfView));
  return cameras.every(({ rotation }) => Math.abs(dot(rotation.slice(6), down)) < clearOfPole)
    ? down
    : meanAxis(cameras, 1);
}

/** The matrix from a level system with these axes to the first camera's. */
function systemOf(down: Vector, ahead: Vector): Matrix {
  const right = cross(down, ahead);
  return [0, 1, 2].flatMap((k) => [right[k], down[k], ahead[k]]);
}

interface Placed {
  readonly warp: Warp;
  readonly outline: readonly Point[];
}

function onPlane(views: readonly Matrix[], system: Matrix, radius: number, size: Size): Placed[] {
  return views.map((view) => {
    const matrix = chain(view, system, scaling(1 / radius, 1 / radius)), back = invert(matrix);
    return { warp: planeWarp(matrix), outline: borderOf(size).map(([x, y]) => project(back, x, y)) };
  });
}

function suitsPlane({ outline }: Placed): boolean {
  const [a, b, c, d] = [0, 1, 2, 3].map((corner) => outline[corner * outline.length / 4]);
  const length = ([x, y]: Point, [u, v]: Point): number => Math.hypot(u - x, v - y);
  const stretch = Math.max(
    Math.abs(Math.log(length(a, d) / length(b, c))),
    Math.abs(Math.log(length(a, b) / length(d, c))),
  );
  return stretch < Math.log(MOST_STRETCH) &&
    Math.abs(Math.atan2(b[1] + c[1] - a[1] - d[1], b[0] + c[0] - a[0] - d[0])) < MOST_ROLL;
}

/** `parallel` is the latitude at which a step across is as long as a step down. */
function onSphere(views: readonly Matrix[], system: Matrix, radius: number, size: Size, parallel: number): Placed[] {
  const across = radius * Math.cos(parallel);
  let last = 0;
  return views.map((view) => {
    const matrix = chain(view, system), back = invert(matrix);
    const outline = borderOf(size).map(([x, y]): Point => {
      const [right, down, ahead] = times(back, [x, y, 1]), longitude = Math.atan2(right, ahead);
      // Longitude goes on past half a turn, so that no frame is torn in two.
      last = longitude + 2 * Math.PI * Math.round((last - longitude) / (2 * Math.PI));
      return [across * last, radius * Math.atan2(down, Math.hypot(right, ahead))];
    });
    return { warp: { kind: "sphere", matrix, angles: scaling(1 / across, 1 / radius) }, outline };
  });
}

/** Projects frames of one size, so that a usual one keeps its scale and the horizon is level. */
export function projectCameras(cameras: readonly Camera[], size: Size): Projection {
  const focals = cameras.map(({ focal }) => focal),
    radius = Math.min(quantile(focals, 0.5), MOST_ENLARGEMENT * quantile(focals, 0));
  const views = cameras.map(({ rotation, focal }) => chain(lensOf(focal, size), rotation));
  const down = downOf(cameras, size.width / radius), ahead = meanAxis(cameras, 2), across = unit(cross(down, ahead));
  let placed = onPlane(views, systemOf(cross(ahead, across), ahead), radius, size);
  if (!placed.every(suitsPlane)) {
    const latitudes = cameras.map(({ rotation }) => Math.asin(dot(rotation.slice(6), down)));
    placed = onSphere(views, systemOf(down, cross(across, down)), radius, size, quantile(latitudes, 0.5));
  }
  // The first frame keeps its pixels' places where it can, so that it is not blurred by half a step.
  const [right, below] = placed[0].outline[0].map((corner) => corner - Math.round(corner));
  const boxes = placed.map(({ outline }) => boundsOf(outline.map(([u, v]) => [u - right, v - below]))!);
  const { x, y, width, height } = bounds(boxes);
  return {
    canvas: { width, height },
    warps: placed.map(({ warp }) => reframed(warp, shifting(x + right, y + below), IDENTITY)),
    boxes: boxes.map((box) => moveBox(box, -x, -y)),
  };
}
