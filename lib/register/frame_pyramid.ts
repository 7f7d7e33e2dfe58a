// What registration keeps of a frame: its brightness at halving sizes, and its colours at a small one.
import { colourChannels, type Frame, hasAlpha } from "../core/frame.ts";
import { indices } from "../core/numbers.ts";
import { defineTask, type FrameJob, type Task } from "../engine/task.ts";
import { Arena } from "../kernels/arena.ts";
import { binomial } from "../vision/filters.ts";
import { channelPlane, greyPlane, type Plane } from "../vision/plane.ts";
import { pyramid, reducePlane } from "../vision/pyramid.ts";
import { brightened } from "./dim.ts";

export interface FramePyramid {
  /** Smoothed brightness; each level has half the size of the one before. */
  readonly levels: readonly Plane[];
  /** A plane for each colour, reduced by `colourReduction`. Transparent parts are NaN. */
  readonly colours: readonly Plane[];
  readonly colourReduction: number;
}

/** The last level has at most this many pixels, so that every shift can be tried on it, or a side under the second. */
const COARSEST = 2400, LEAST_SIDE = 16;
const COLOUR_PIXELS = 10000;

function brightness(frame: Frame, arena: Arena): Plane {
  const plane = greyPlane(frame, [0.25, 0.5, 0.25], arena), { data } = plane;
  if (!hasAlpha(frame)) return plane;
  // The mean makes the faintest edge against whatever lies next to a transparent border.
  const alpha = channelPlane(frame, frame.channels - 1, arena).data;
  let sum = 0, cover = 1e-9;
  for (let p = 0; p < data.length; p++) {
    sum += data[p] * alpha[p];
    cover += alpha[p];
  }
  for (let p = 0; p < data.length; p++) data[p] += (sum / cover - data[p]) * (1 - alpha[p]);
  return plane;
}

function colourPlanes(frame: Frame, factor: number, arena: Arena): Plane[] {
  const planes = indices(frame.channels).map((channel) => reducePlane(channelPlane(frame, channel, arena), factor));
  const alpha = planes[colourChannels(frame)]?.data;
  return planes.slice(0, colourChannels(frame)).map((plane) =>
    binomial(alpha ? { ...plane, data: plane.data.map((value, p) => alpha[p] < 0.999 ? NaN : value) } : plane)
  );
}

function isLarge({ width, height }: Plane): boolean {
  return width * height > COARSEST && Math.min(width, height) >= LEAST_SIDE;
}

export function pyramidOf(frame: Frame, wanted: { levels: boolean; colours: boolean }): FramePyramid {
  using arena = new Arena();
  const suited = Math.ceil(Math.sqrt(frame.width * frame.height / COLOUR_PIXELS));
  const colourReduction = Math.min(suited, frame.width, frame.height);
  return {
    levels: wanted.levels ? pyramid(brightened(brightness(frame, arena), frame.type), isLarge, binomial) : [],
    colours: wanted.colours ? colourPlanes(frame, colourReduction, arena) : [],
    colourReduction,
  };
}

/** Makes the pyramid of a frame on the thread that decodes it. */
export const buildPyramid: Task<FrameJob<{ levels: boolean; colours: boolean }>, FramePyramid> = defineTask({
  name: "aligning",
  home: "marey:register",
  run: ({ frame, options }) => pyramidOf(frame, options),
});
