// One-channel float frames, which all measuring works on.
import { type Frame, SAMPLE_BYTES, SAMPLE_RANGE } from "../core/frame.ts";
import type { Rectangle } from "../core/metadata.ts";
import { clamp } from "../core/numbers.ts";
import { LUMA } from "../core/pixel_format.ts";
import { Arena } from "../kernels/arena.ts";
import { planetKernels } from "../kernels/planet/mod.ts";
import { blur, convolveSeparable } from "../operators/neighbourhood/blur.ts";

/** Brightness from 0 to 1. */
export interface Plane extends Frame {
  readonly data: Float32Array;
}

/** A position or a shift in pixels. The middle of the top left pixel is 0, 0. */
export interface PixelPoint {
  /** To the right. */
  readonly x: number;
  /** Down. */
  readonly y: number;
}

/** Weights that cancel the pattern of a mosaic. */
const MOSAIC_WEIGHTS = Float32Array.of(0.25, 0.5, 0.25);

/** Values as a plane. */
export function planeOf(width: number, height: number, data: Float32Array = new Float32Array(width * height)): Plane {
  return { width, height, channels: 1, type: "f32", meta: {}, data };
}

/** A plane with any contents, which lasts as long as the arena. */
export function scratchPlane(arena: Arena, width: number, height: number): Plane {
  return planeOf(width, height, arena.take(Float32Array, width * height));
}

/** A plane after a Gaussian blur. */
export function smoothed(plane: Plane, sigma: number): Plane {
  return blur(plane, { sigma, radius: Math.ceil(2.5 * sigma), pointSampled: true }) as Plane;
}

/** A frame's brightness, with a mosaic's pattern left in. Without an arena, it is a plane of its own. */
export function rawBrightness(frame: Frame, arena?: Arena): Plane {
  const { width, height, channels, type, data } = frame, range = SAMPLE_RANGE[type];
  const plane = arena ? scratchPlane(arena, width, height) : planeOf(width, height);
  const [red, green, blue] = (channels < 3 ? [1, 0, 0] : LUMA).map((share) => share / range);
  planetKernels.mixChannels(data, SAMPLE_BYTES[type], channels, width * height, red, green, blue, plane.data);
  return plane;
}

/** A frame's brightness. */
export function brightness(frame: Frame, arena?: Arena): Plane {
  const plane = rawBrightness(frame, arena);
  return frame.meta.bayer ? convolveSeparable(plane, MOSAIC_WEIGHTS, MOSAIC_WEIGHTS) as Plane : plane;
}

/** The cells of {@linkcode cellMeans}. */
export interface Cells {
  /** Their height, if it is not their width. */
  readonly height?: number;
  /** The top left pixel of the first. */
  readonly from?: PixelPoint;
  /** A plane to multiply by. */
  readonly times?: Plane;
}

/** The mean of each whole cell of a plane. It lasts as long as the arena. */
export function cellMeans(arena: Arena, plane: Plane, width: number, cells: Cells = {}): Plane {
  const { height = width, from: { x, y } = { x: 0, y: 0 }, times } = cells, start = y * plane.width + x;
  const columns = Math.floor((plane.width - x) / width), rows = Math.floor((plane.height - y) / height);
  const means = scratchPlane(arena, columns, rows), line = arena.take(Float32Array, plane.width);
  const factors = [plane.data.subarray(start), times?.data.subarray(start) ?? line, times ? 1 : 0] as const;
  planetKernels.sumCells(...factors, plane.width, columns, rows, width, height, 1 / (width * height), line, means.data);
  return means;
}

/** The mean of a plane. */
export function meanOf(plane: Plane): number {
  using arena = new Arena();
  return cellMeans(arena, plane, plane.width, { height: plane.height }).data[0];
}

/** A plane that outlasts any arena, and that all threads can read. */
export function sharedPlane({ width, height, data }: Plane): Plane {
  const copy = new Float32Array(new SharedArrayBuffer(data.byteLength));
  copy.set(data);
  return planeOf(width, height, copy);
}

/** A rectangle of a plane. Past the plane's edges, they are continued. */
export function windowOf(plane: Plane, { x, y, width, height }: Rectangle, arena: Arena): Plane {
  if (x === 0 && y === 0 && width === plane.width && height === plane.height) return plane;
  const window = scratchPlane(arena, width, height), inRow = (value: number): number => clamp(value, 0, width);
  const start = inRow(-x), end = inRow(plane.width - x);
  for (let row = 0, to = 0; row < height; row++, to += width) {
    const from = clamp(y + row, 0, plane.height - 1) * plane.width;
    window.data.fill(plane.data[from], to, to + start).fill(plane.data[from + plane.width - 1], to + end, to + width);
    if (end > start) window.data.set(plane.data.subarray(from + x + start, from + x + end), to + start);
  }
  return window;
}

/** The nearest whole pixel. */
export function rounded({ x, y }: PixelPoint): PixelPoint {
  return { x: Math.round(x), y: Math.round(y) };
}
