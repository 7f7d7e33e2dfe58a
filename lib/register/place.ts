// The steps that put a frame on a canvas, whole or as a small view.
import { type Channels, colourChannels, type Frame, type Header } from "../core/frame.ts";
import type { Size } from "../core/geometry.ts";
import { chain, invert, type Matrix, shifting } from "../core/matrix.ts";
import type { Rectangle } from "../core/metadata.ts";
import { convertFrame } from "../core/pixel_format.ts";
import { type FramePlan, withStep } from "../engine/plan.ts";
import { inFormat } from "../engine/uniform.ts";
import { defineOperator, type OperatorFunction } from "../operators/define.ts";
import { clipRectangle } from "../operators/geometry/canvas.ts";
import { crop } from "../operators/geometry/crop.ts";
import { resize } from "../operators/geometry/resize.ts";
import { remap, warp, type WarpOptions } from "../operators/geometry/warp.ts";
import { cornersOf, enlargement, isWholeShift } from "../vision/homography.ts";
import { boundsOf } from "../vision/outlines.ts";
import { retone, type ToneCurves } from "./tone_curves.ts";

export interface Placement extends Size {
  /** From the canvas's pixels, or on a sphere from directions, to the frame's pixels. */
  readonly matrix: Matrix;
  /** On a sphere, from the canvas's pixels to longitude and latitude. It only scales and shifts. */
  readonly angles?: Matrix;
  /** Whether the result has alpha for what the frame does not cover. */
  readonly transparent: boolean;
}

/** The part of the frame that a placement is, if it needs no resampling and nothing from outside. */
function asCrop({ matrix, angles, width, height }: Placement, frame: Size): Rectangle | undefined {
  const x = Math.round(matrix[2]), y = Math.round(matrix[5]);
  const inside = x >= 0 && y >= 0 && x + width <= frame.width && y + height <= frame.height;
  return !angles && inside && isWholeShift(matrix) ? { x, y, width, height } : undefined;
}

function placedHeader(header: Header, { width, height, transparent }: Placement): Header {
  const { page: _page, ...meta } = header.meta;
  const channels = transparent ? colourChannels(header) + 1 as Channels : header.channels;
  return { width, height, channels, type: header.type, meta };
}

function sphereSources({ matrix: m, width, height }: Placement, angles: Matrix): [Float32Array, Float32Array] {
  const xs = new Float32Array(width * height).fill(-1e6), ys = xs.slice();
  const longitudes = Float64Array.from({ length: width }, (_, x) => angles[0] * x + angles[2]);
  const sines = longitudes.map(Math.sin), cosines = longitudes.map(Math.cos);
  for (let y = 0, i = 0; y < height; y++) {
    const down = Math.sin(angles[4] * y + angles[5]), level = Math.cos(angles[4] * y + angles[5]);
    for (let x = 0; x < width; x++, i++) {
      const right = sines[x] * level, ahead = cosines[x] * level, depth = m[6] * right + m[7] * down + m[8] * ahead;
      if (depth <= 0) continue;
      xs[i] = (m[0] * right + m[1] * down + m[2] * ahead) / depth;
      ys[i] = (m[3] * right + m[4] * down + m[5] * ahead) / depth;
    }
  }
  return [xs, ys];
}

/** Warps, but first cuts away most of a frame of which only a small part is needed. */
function warpPart(frame: Frame, options: WarpOptions & Size): Frame {
  const needed = boundsOf(cornersOf(options.matrix, options)), margin = 4;
  const part = needed && clipRectangle({
    x: needed.x - margin,
    y: needed.y - margin,
    width: needed.width + 2 * margin,
    height: needed.height + 2 * margin,
  }, frame);
  if (!part || 2 * part.width * part.height > frame.width * frame.height) return warp(frame, options);
  return warp(crop(frame, part), { ...options, matrix: chain(shifting(-part.x, -part.y), options.matrix) });
}

/** Resamples a frame onto a canvas. */
export const place: OperatorFunction<Placement> = defineOperator<Placement>({
  name: "place",
  home: "marey:register",
  header: placedHeader,
  // A plan streams through this step only where it is a crop.
  rows: (reader, placement) => crop.definition.rows!(reader, asCrop(placement, reader.header)!),
  apply(frame, placement): Frame {
    const { matrix, angles, width, height, transparent } = placement, area = asCrop(placement, frame);
    const header = placedHeader(frame, placement), filter = !angles && isWholeShift(matrix) ? "nearest" : "bicubic";
    const options = { width, height, filter, outside: transparent ? "transparent" : "edge" } as const;
    const placed = area
      ? crop(frame, area)
      : angles
      ? remap(frame, ...sphereSources(placement, angles), options)
      : warpPart(frame, { ...options, matrix });
    return { ...convertFrame(placed, header), meta: header.meta };
  },
});

/** The plan of a frame on a canvas. It is the same plan if the frame is the canvas. */
export function placed(plan: FramePlan, placement: Placement): FramePlan {
  const header = plan.header!, area = asCrop(placement, header), wanted = placedHeader(header, placement);
  if (area?.width === header.width && area.height === header.height) return inFormat(plan, wanted);
  const streams = plan.streams && area !== undefined && wanted.channels === header.channels;
  return { ...withStep(plan, place.definition, placement), streams };
}

interface Shrinking extends Size {
  readonly factor: number;
  /** The frame's width before a codec reduced it. */
  readonly fullWidth: number;
}

/** Averages blocks of pixels, as far as the codec has not done so, and drops the incomplete ones. */
export const shrink: OperatorFunction<Shrinking> = defineOperator<Shrinking>({
  name: "shrink",
  home: "marey:register",
  header: (header, { width, height }) => ({ ...header, width, height }),
  apply(frame, { width, height, factor, fullWidth }): Frame {
    const left = factor / Math.round(fullWidth / frame.width);
    const whole = { x: 0, y: 0, width: width * left, height: height * left };
    if (whole.width < frame.width || whole.height < frame.height) frame = crop(frame, whole);
    return left === 1 ? frame : resize(frame, { width, height, filter: "area" });
  },
});

/** The steps that give the same picture whatever its size. */
const SIZE_BLIND = new Set(["orient", "auto-orient", "reformat"]);

/** The plan of a frame reduced by a whole factor, which the codec is allowed to start on. */
export function reduced(plan: FramePlan, factor: number): FramePlan {
  if (factor === 1) return plan;
  const { width, height } = plan.header!, { source, steps } = plan, byCodec = Math.min(8, factor & -factor);
  // A mirrored frame's incomplete blocks would lie on the wrong side.
  const fits = steps.length === 0 || (width % byCodec === 0 && height % byCodec === 0);
  const direct = "codec" in source && !source.settings?.atLeast && !source.settings?.defines && fits &&
    steps.every(({ operator }) => SIZE_BLIND.has(operator.name)) && Math.min(width, height) >= 16 * factor;
  const side = Math.min(width, height) / byCodec, atLeast = { width: side, height: side };
  const start = direct ? { ...plan, source: { ...source, settings: { ...source.settings, atLeast } } } : plan;
  const size = { width: Math.floor(width / factor), height: Math.floor(height / factor) };
  return withStep(start, shrink.definition, { ...size, factor, fullWidth: width });
}

/** The plans that aligned ones were made from, with what was done to them. */
const origins = new WeakMap<FramePlan, [FramePlan, Treatment]>();

/** What alignment does to a frame. */
export interface Treatment {
  readonly curves?: ToneCurves;
  readonly placement: Placement;
}

export function treated(plan: FramePlan, { curves, placement }: Treatment): FramePlan {
  const result = placed(curves ? withStep(plan, retone.definition, { curves }) : plan, placement);
  if (result !== plan) origins.set(result, [plan, { curves, placement }]);
  return result;
}

/** The plan of a part of a frame, reduced. An aligned frame is reduced first and resampled once. */
export function viewOf(plan: FramePlan, area: Rectangle, factor: number): FramePlan {
  const asItIs = {
    matrix: shifting(0, 0),
    width: plan.header!.width,
    height: plan.header!.height,
    transparent: false,
  };
  const [source, { curves, placement }] = origins.get(plan) ?? [plan, { placement: asItIs } as Treatment];
  const up = enlargement(factor), toCanvas = chain(shifting(area.x, area.y), up), { matrix, angles } = placement;
  return treated(reduced(source, factor), {
    curves,
    placement: {
      width: Math.max(1, Math.floor(area.width / factor)),
      height: Math.max(1, Math.floor(area.height / factor)),
      transparent: placement.transparent,
      matrix: angles ? chain(invert(up), matrix) : chain(invert(up), matrix, toCanvas),
      angles: angles && chain(angles, toCanvas),
    },
  });
}
