// One-channel float frames, which all measuring works on.
import { colourChannels } from "../core/frame.ts";
import { type Frame, SAMPLE_BYTES, SAMPLE_RANGE } from "../core/frame.ts";
import type { Rectangle } from "../core/metadata.ts";
import { clamp } from "../core/numbers.ts";
import { LUMA } from "../core/pixel_format.ts";
import { SharedBuffer } from "../core/shared_memory.ts";
import type { Arena } from "../kernels/arena.ts";
import { planeKernels } from "../kernels/planes/mod.ts";

/** One float a pixel, such as brightness from 0 to 1. */
export interface Plane extends Frame {
  readonly data: Float32Array;
}

/** Values as a plane. */
export function planeOf(width: number, height: number, data: Float32Array = new Float32Array(width * height)): Plane {
  return { width, height, channels: 1, type: "f32", meta: {}, data };
}

/** A plane with any contents, which lasts as long as the arena. */
export function scratchPlane(arena: Arena, width: number, height: number): Plane {
  return planeOf(width, height, arena.take(Float32Array, width * height));
}

/** What red, green and blue each count for. */
export type Mix = readonly [red: number, green: number, blue: number];

/** A weighted sum of each pixel's colours, in which a full sample is 1. Without an arena, it is a plane of its own. */
export function greyPlane(frame: Frame, mix: Mix = LUMA, arena?: Arena): Plane {
  const { width, height, channels, type, data } = frame, range = SAMPLE_RANGE[type];
  const plane = arena ? scratchPlane(arena, width, height) : planeOf(width, height);
  const [red, green, blue] = (channels < 3 ? [mix[0] + mix[1] + mix[2], 0, 0] : mix).map((share) => share / range);
  planeKernels.mixChannels(data, SAMPLE_BYTES[type], channels, width * height, red, green, blue, plane.data);
  return plane;
}

/** One channel of a frame, in which a full sample is 1. */
export function channelPlane(frame: Frame, channel: number, arena?: Arena): Plane {
  if (channel < colourChannels(frame)) {
    return greyPlane(frame, [+(channel === 0), +(channel === 1), +(channel === 2)], arena);
  }
  const { width, height, channels, type, data } = frame,
    plane = arena ? scratchPlane(arena, width, height) : planeOf(width, height);
  for (let p = 0; p < width * height; p++) plane.data[p] = data[p * channels + channel] / SAMPLE_RANGE[type];
  return plane;
}

/** A value between pixels; NaN outside. */
export function sampleAt({ width, height, data }: Plane, x: number, y: number): number {
  if (!(x >= 0 && y >= 0 && x <= width - 1 && y <= height - 1)) return NaN;
  const left = x | 0, top = y | 0, across = x - left, down = y - top;
  const at = top * width + left, right = across > 0 ? 1 : 0, below = down > 0 ? at + width : at;
  const upper = data[at] + (data[at + right] - data[at]) * across;
  return upper + (data[below] + (data[below + right] - data[below]) * across - upper) * down;
}

/** A plane that outlasts any arena, and that all threads can read. */
export function sharedPlane({ width, height, data }: Plane): Plane {
  const copy = new Float32Array(new SharedBuffer(data.byteLength));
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
