// The steps that put a frame on a canvas, whole or as a small view.
import { type Channels, colourChannels, type Frame, type Header, type Shape } from "../core/frame.ts";
import type { Size } from "../core/geometry.ts";
import { chain, IDENTITY, invert, shifting } from "../core/matrix.ts";
import type { Rectangle } from "../core/metadata.ts";
import type { Operator } from "../core/operator.ts";
import { convertFrame } from "../core/pixel_format.ts";
import { type FramePlan, withStep } from "../engine/plan.ts";
import { decodingPart, decodingSmaller } from "../engine/reduced_decoding.ts";
import { inFormat } from "../engine/uniform.ts";
import { defineOperator, type OperatorFunction } from "../operators/define.ts";
import { crop } from "../operators/geometry/crop.ts";
import { resize } from "../operators/geometry/resize.ts";
import { enlargement, isWholeShift } from "../vision/homography.ts";
import { retone, type ToneCurves } from "./tone_curves.ts";
import { type PlaneWarp, planeWarp, reframed, resample, type Warp } from "./warp.ts";

export interface Placement extends Size {
  readonly warp: Warp;
  /** Whether the result has alpha for what the frame does not cover. */
  readonly transparent: boolean;
}

/** A placement as a step. It keeps the shape that the frame had, so that a view can start from there. */
interface Placing extends Placement {
  readonly from: Shape;
}

function movesByWholePixels(warp: Warp): warp is PlaneWarp {
  return warp.kind === "plane" && isWholeShift(warp.matrix);
}

/** The part of the frame that a placement is, if it needs no resampling and nothing from outside. */
function asCrop({ warp, width, height }: Placement, frame: Size): Rectangle | undefined {
  if (!movesByWholePixels(warp)) return undefined;
  const x = Math.round(warp.matrix[2]), y = Math.round(warp.matrix[5]);
  return x >= 0 && y >= 0 && x + width <= frame.width && y + height <= frame.height
    ? { x, y, width, height }
    : undefined;
}

function placedHeader(header: Header, { width, height, transparent }: Placement): Header {
  const { page: _page, ...meta } = header.meta;
  const channels = transparent ? colourChannels(header) + 1 as Channels : header.channels;
  return { width, height, channels, type: header.type, meta };
}

/** Resamples a frame onto a canvas. */
export const place: OperatorFunction<Placing> = defineOperator<Placing>({
  name: "place",
  home: "marey:register",
  header: placedHeader,
  // A plan streams through this step only where it is a crop.
  rows: (reader, placement) => crop.definition.rows!(reader, asCrop(placement, reader.header)!),
  apply(frame, placement): Frame {
    const { warp, width, height, transparent } = placement, area = asCrop(placement, frame);
    const header = placedHeader(frame, placement), filter = movesByWholePixels(warp) ? "nearest" : "bicubic";
    const placed = area
      ? crop(frame, area)
      : resample(frame, warp, { width, height, filter, outside: transparent ? "transparent" : "edge" });
    return { ...convertFrame(placed, header), meta: header.meta };
  },
});

/** The plan of a frame on a canvas. It is the same plan if the frame is the canvas. */
export function placed(plan: FramePlan, placement: Placement): FramePlan {
  const header = plan.header!, area = asCrop(placement, header), wanted = placedHeader(header, placement);
  if (area?.width === header.width && area.height === header.height) return inFormat(plan, wanted);
  const streams = plan.streams && area !== undefined && wanted.channels === header.channels;
  const from = { width: header.width, height: header.height, channels: header.channels, type: header.type };
  return { ...withStep(plan, place.definition, { ...placement, from }), streams };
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
    if (frame.width === width && frame.height === height) return frame;
    const left = factor / Math.round(fullWidth / frame.width);
    const whole = { x: 0, y: 0, width: width * left, height: height * left };
    if (whole.width < frame.width || whole.height < frame.height) frame = crop(frame, whole);
    return left === 1 ? frame : resize(frame, { width, height, filter: "area" });
  },
});

/** The plan with its source allowed to average blocks of up to `factor` pixels a side. */
function decodingBlocks(plan: FramePlan, factor: number, size: Size): FramePlan {
  const { width, height } = plan.header!, { source, steps } = plan;
  if (source.kind === "video") {
    const blocks = { x: 0, y: 0, width: size.width * factor, height: size.height * factor };
    const whole = blocks.width === width && blocks.height === height ? plan : decodingPart(plan, blocks);
    return whole ? decodingSmaller(whole, size) : plan;
  }
  // A mirrored frame's incomplete blocks would lie on the wrong side.
  const byCodec = Math.min(8, factor & -factor), fits = steps.length === 0 || !(width % byCodec || height % byCodec);
  if (!fits || ("codec" in source && source.settings?.defines) || Math.min(width, height) < 16 * factor) return plan;
  return decodingSmaller(plan, { width: width / byCodec, height: height / byCodec });
}

/** The plan of a frame reduced by a whole factor, which the source is allowed to start on. */
export function reduced(plan: FramePlan, factor: number): FramePlan {
  if (factor === 1) return plan;
  const { width, height } = plan.header!;
  const size = { width: Math.floor(width / factor), height: Math.floor(height / factor) };
  return withStep(decodingBlocks(plan, factor, size), shrink.definition, { ...size, factor, fullWidth: width });
}

/** What alignment does to a frame. */
export interface Treatment {
  readonly curves?: ToneCurves;
  readonly placement: Placement;
}

export function treated(plan: FramePlan, { curves, placement }: Treatment): FramePlan {
  return placed(curves ? withStep(plan, retone.definition, { curves }) : plan, placement);
}

/** The plan that an aligned one was made from, with what was done to it. Its last steps say both. */
export function untreated(plan: FramePlan): [FramePlan, Treatment] {
  const steps = [...plan.steps], { width, height } = plan.header!;
  const take = <Options>(operator: Operator<Options>): Options | undefined =>
    steps.at(-1)?.operator === operator ? steps.pop()!.options as Options : undefined;
  const placing = take(place.definition), curves = take(retone.definition)?.curves;
  const placement = placing ?? { warp: planeWarp(IDENTITY), width, height, transparent: false };
  return [{ ...plan, steps, header: { ...plan.header!, ...placing?.from } }, { curves, placement }];
}

/** The plan of a part of a frame, reduced. An aligned frame is reduced first and resampled once. */
export function viewOf(plan: FramePlan, area: Rectangle, factor: number): FramePlan {
  const [source, { curves, placement }] = untreated(plan), up = enlargement(factor);
  return treated(reduced(source, factor), {
    curves,
    placement: {
      width: Math.max(1, Math.floor(area.width / factor)),
      height: Math.max(1, Math.floor(area.height / factor)),
      transparent: placement.transparent,
      warp: reframed(placement.warp, chain(shifting(area.x, area.y), up), invert(up)),
    },
  });
}
