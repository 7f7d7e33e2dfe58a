// Where each pixel of a canvas lies in a frame. Pixel centres have whole coordinates.
import type { Frame } from "../core/frame.ts";
import type { Point, Size } from "../core/geometry.ts";
import { chain, invert, type Matrix, project, scaling, shifting } from "../core/matrix.ts";
import type { Rectangle } from "../core/metadata.ts";
import { clamp } from "../core/numbers.ts";
import { Arena } from "../kernels/arena.ts";
import { resampleKernels } from "../kernels/resample/mod.ts";
import { clipRectangle } from "../operators/geometry/canvas.ts";
import { crop } from "../operators/geometry/crop.ts";
import { padded } from "../operators/geometry/float_rows.ts";
import { type RowPositions, sampledChannels, sampleFrame, type Sampling } from "../operators/geometry/sampler.ts";
import { warp as warpByMatrix } from "../operators/geometry/warp.ts";
import { cornersOf } from "../vision/homography.ts";
import { boundsOf } from "../vision/outlines.ts";
import { widen } from "../vision/rectangles.ts";

/** A homography. */
export interface PlaneWarp {
  /** Which warp this is. */
  readonly kind: "plane";
  /** From the canvas's pixels to the frame's. */
  readonly matrix: Matrix;
}

/** A canvas of longitudes and latitudes. */
export interface SphereWarp {
  /** Which warp this is. */
  readonly kind: "sphere";
  /** From the canvas's pixels to longitude and latitude. It only scales and shifts. */
  readonly angles: Matrix;
  /** From directions to the frame's pixels. */
  readonly matrix: Matrix;
}

/** Any smooth map, given at the nodes of a grid and interpolated between them. Past the grid it goes on straight. */
export interface FieldWarp {
  /** Which warp this is. */
  readonly kind: "field";
  /** From the canvas's pixels to the grid's columns and rows. It only scales and shifts. */
  readonly toGrid: Matrix;
  /** The grid's nodes, at least two each way. */
  readonly grid: Size;
  /** The frame's column at each node. */
  readonly xs: Float32Array;
  /** The frame's row at each node. */
  readonly ys: Float32Array;
}

/** A map from the pixels of a canvas to those of a frame, as plain data. */
export type Warp = PlaneWarp | SphereWarp | FieldWarp;

/** Stands for a place that no frame covers. */
const NOWHERE = -1e6;

/** A homography as a warp. */
export function planeWarp(matrix: Matrix): PlaneWarp {
  return { kind: "plane", matrix };
}

/** A map as a field that covers a canvas, with a node every `spacing` pixels. The map may give NaN. */
export function fieldWarp(canvas: Size, spacing: number, map: (x: number, y: number) => Point): FieldWarp {
  const [width, height] = [canvas.width, canvas.height].map((side) => Math.max(2, Math.ceil((side - 1) / spacing) + 1));
  const xs = new Float32Array(width * height), ys = new Float32Array(width * height);
  for (let node = 0; node < xs.length; node++) {
    [xs[node], ys[node]] = map(node % width * spacing, Math.floor(node / width) * spacing);
  }
  return { kind: "field", toGrid: scaling(1 / spacing, 1 / spacing), grid: { width, height }, xs, ys };
}

function fieldPoint({ toGrid, grid: { width, height }, xs, ys }: FieldWarp, x: number, y: number): Point {
  const u = toGrid[0] * x + toGrid[2], v = toGrid[4] * y + toGrid[5];
  const column = clamp(Math.floor(u), 0, width - 2),
    row = clamp(Math.floor(v), 0, height - 2),
    at = row * width + column;
  const between = (values: Float32Array): number => {
    const upper = values[at] + (values[at + 1] - values[at]) * (u - column);
    const lower = values[at + width] + (values[at + width + 1] - values[at + width]) * (u - column);
    return upper + (lower - upper) * (v - row);
  };
  return [between(xs), between(ys)];
}

/** Where a pixel of the canvas lies in the frame; NaN if that is behind the camera. */
export function warpPoint(warp: Warp, x: number, y: number): Point {
  if (warp.kind === "plane") return project(warp.matrix, x, y);
  if (warp.kind === "field") return fieldPoint(warp, x, y);
  const { matrix: m } = warp, [longitude, latitude] = project(warp.angles, x, y), level = Math.cos(latitude);
  const right = Math.sin(longitude) * level, down = Math.sin(latitude), ahead = Math.cos(longitude) * level;
  const depth = m[6] * right + m[7] * down + m[8] * ahead, scale = depth > 0 ? 1 / depth : NaN;
  return [(m[0] * right + m[1] * down + m[2] * ahead) * scale, (m[3] * right + m[4] * down + m[5] * ahead) * scale];
}

/** Newton's method doubles the right digits with each step, so more steps than these mean that there is no answer. */
const MOST_NEWTON_STEPS = 12;

/** The pixel of the canvas that shows a point of the frame, searched for from `near`. */
export function unwarpPoint(warp: Warp, [u, v]: Point, near: Point): Point {
  if (warp.kind === "plane") return project(invert(warp.matrix), u, v);
  let [x, y] = near;
  for (let step = 0; step < MOST_NEWTON_STEPS; step++) {
    const [atU, atV] = warpPoint(warp, x, y), offU = u - atU, offV = v - atV;
    if (!(Math.abs(offU) + Math.abs(offV) > 1e-3)) break;
    const [rightU, rightV] = warpPoint(warp, x + 1, y), [belowU, belowV] = warpPoint(warp, x, y + 1);
    const a = rightU - atU, b = belowU - atU, c = rightV - atV, d = belowV - atV, area = a * d - b * c;
    x += (d * offU - b * offV) / area;
    y += (a * offV - c * offU) / area;
  }
  return [x, y];
}

/**
 * The same warp between other pixels. `toCanvas` takes the new canvas's pixels to the old one's, and only scales and
 * shifts. `fromFrame` takes the old frame's pixels to the new one's.
 */
export function reframed(warp: Warp, toCanvas: Matrix, fromFrame: Matrix): Warp {
  if (warp.kind === "plane") return planeWarp(chain(fromFrame, warp.matrix, toCanvas));
  if (warp.kind === "sphere") {
    return { ...warp, angles: chain(warp.angles, toCanvas), matrix: chain(fromFrame, warp.matrix) };
  }
  const xs = new Float32Array(warp.xs.length), ys = new Float32Array(warp.xs.length);
  for (let node = 0; node < xs.length; node++) [xs[node], ys[node]] = project(fromFrame, warp.xs[node], warp.ys[node]);
  return { ...warp, toGrid: chain(warp.toGrid, toCanvas), xs, ys };
}

function sphereRows({ matrix: m, angles }: SphereWarp, width: number): RowPositions {
  const longitudes = Float64Array.from({ length: width }, (_, x) => angles[0] * x + angles[2]);
  const sines = longitudes.map(Math.sin), cosines = longitudes.map(Math.cos);
  return (y, xs, ys) => {
    const down = Math.sin(angles[4] * y + angles[5]), level = Math.cos(angles[4] * y + angles[5]);
    for (let x = 0; x < width; x++) {
      const right = sines[x] * level, ahead = cosines[x] * level, depth = m[6] * right + m[7] * down + m[8] * ahead;
      xs[x] = depth > 0 ? (m[0] * right + m[1] * down + m[2] * ahead) / depth : NOWHERE;
      ys[x] = depth > 0 ? (m[3] * right + m[4] * down + m[5] * ahead) / depth : NOWHERE;
    }
  };
}

/** Stands for NaN in a line of a field. However little that line counts in a row, the row then lies outside the frame. */
const FAR_OUT = -1e30;

/** Interpolates a row of a field's nodes at each column of the canvas. */
function spreadNodes(nodes: Float32Array, { toGrid }: FieldWarp, line: Float32Array): void {
  const step = toGrid[0], first = toGrid[2], last = nodes.length - 2;
  for (let x = 0; x < line.length; x++) {
    const place = step * x + first, column = clamp(Math.floor(place), 0, last);
    const value = nodes[column] + (nodes[column + 1] - nodes[column]) * (place - column);
    line[x] = Number.isNaN(value) ? FAR_OUT : value;
  }
}

/** Each row is a weighted sum of the lines through the nodes above and below it. */
function fieldRows(arena: Arena, warp: FieldWarp, width: number): RowPositions {
  const { toGrid, grid } = warp, stride = padded(width), weights = arena.take(Float32Array, 2);
  const offsets = arena.copy(Int32Array, [0, stride]), heldRows = [-1, -1];
  const [across, down] = [0, 1].map(() => arena.take(Float32Array, 2 * stride).fill(0));
  const hold = (row: number): void => {
    const slot = row & 1, start = row * grid.width;
    if (heldRows[slot] === row) return;
    heldRows[slot] = row;
    for (const [nodes, lines] of [[warp.xs, across], [warp.ys, down]]) {
      spreadNodes(
        nodes.subarray(start, start + grid.width),
        warp,
        lines.subarray(slot * stride, slot * stride + width),
      );
    }
  };
  return (y, xs, ys) => {
    const place = toGrid[4] * y + toGrid[5], row = clamp(Math.floor(place), 0, grid.height - 2);
    hold(row);
    hold(row + 1);
    weights[row & 1] = row + 1 - place;
    weights[row & 1 ^ 1] = place - row;
    resampleKernels.weighFloats(across, offsets, weights, 2, width, NOWHERE, -NOWHERE, xs);
    resampleKernels.weighFloats(down, offsets, weights, 2, width, NOWHERE, -NOWHERE, ys);
  };
}

/** The widest filter reads this far from a position. */
const FILTER_MARGIN = 4;

/** Warps by a matrix, but first cuts away most of a frame of which only a small part is needed. */
function resamplePart(frame: Frame, matrix: Matrix, options: Sampling & Size): Frame {
  const needed = boundsOf(cornersOf(matrix, options));
  const part = needed && clipRectangle(widen(needed, FILTER_MARGIN), frame);
  if (!part || 2 * part.width * part.height > frame.width * frame.height) {
    return warpByMatrix(frame, { ...options, matrix });
  }
  return warpByMatrix(crop(frame, part), { ...options, matrix: chain(shifting(-part.x, -part.y), matrix) });
}

/** Draws a frame on a canvas of the given size. */
export function resample(frame: Frame, warp: Warp, options: Sampling & Size): Frame {
  if (warp.kind === "plane") return resamplePart(frame, warp.matrix, options);
  using arena = new Arena();
  const { width, height } = options, channels = sampledChannels(frame, options);
  const rows = warp.kind === "sphere" ? sphereRows(warp, width) : fieldRows(arena, warp, width);
  return sampleFrame(frame, { width, height, channels, type: frame.type, meta: {} }, options, rows);
}

/** A warp is smooth enough to be undone at nodes that are so many pixels apart. */
const INVERSE_SPACING = 16;

/** The way back, from a frame's pixels to the canvas's, and the bounds of where it leads. `near` is in that area. */
export function inverseWarp(warp: Warp, frame: Size, near: Point): { warp: Warp; reach?: Rectangle } {
  if (warp.kind === "plane") {
    const back = invert(warp.matrix);
    return { warp: planeWarp(back), reach: boundsOf(cornersOf(back, frame)) };
  }
  const back = fieldWarp(frame, INVERSE_SPACING, (x, y) => unwarpPoint(warp, [x, y], near));
  const points = Array.from(back.xs, (x, node): Point => [x, back.ys[node]]);
  return { warp: back, reach: boundsOf(points.filter(([x, y]) => Number.isFinite(x + y))) };
}
