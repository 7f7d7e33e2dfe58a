// Paints a trail into one frame of a video: what lies on the canvas is carried into that frame's view.
import { type Channels, createFrame, type Frame, hasAlpha, type Header, SAMPLE_RANGE } from "../../core/frame.ts";
import type { PixelPoint, Size } from "../../core/geometry.ts";
import { chain, IDENTITY, invert, type Matrix, shifting } from "../../core/matrix.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { composeInto, editableCopy } from "../../operators/composing/composite.ts";
import type { ComposeMethod } from "../../operators/composing/methods.ts";
import { defineOperator, type OperatorFunction } from "../../operators/define.ts";
import { clipRectangle } from "../../operators/geometry/canvas.ts";
import { crop } from "../../operators/geometry/crop.ts";
import { borderOf } from "../../register/surface.ts";
import { inverseWarp, reframed, resample, warpPoint } from "../../register/warp.ts";
import { cornersOf, isWholeShift } from "../../vision/homography.ts";
import { boundsOf } from "../../vision/outlines.ts";
import { centreOf, intersection, moveBox, whole, widen } from "../../vision/rectangles.ts";
import type { FramePlace } from "../types.ts";
import { drawSmear, type Piece } from "./smear.ts";
import { boxOf, type Sprite } from "./sprite.ts";
import { blended, layOver } from "./stack.ts";
import { traceOf, type Traces, type Tracing } from "./traces.ts";
import type { Smear } from "./types.ts";

/** A sprite on the canvas, and how it shows now. */
export interface Showing extends Sprite {
  readonly opacity: number;
  readonly blend?: ComposeMethod;
}

/** What one frame shows of a trail. All pixels are in shared memory. */
export interface Painting {
  readonly view: FramePlace;
  /** The part of the frame that is no black bar. */
  readonly picture: PixelPoint & Size;
  readonly shadows: readonly Showing[];
  readonly smear?: Smear & Omit<Traces, "items"> & {
    readonly pieces: readonly Piece[];
    readonly blend?: ComposeMethod;
  };
  /** From the bottom. */
  readonly poses: readonly Showing[];
  /** How the subject is found as it is now, where it must stay in front of its trail. */
  readonly live?: Tracing & Pick<Traces, "toReduced">;
  /** Whether the trail is painted on nothing, not on the frame. */
  readonly alone: boolean;
  /** Whether a grey frame needs colours for it. */
  readonly inColour: boolean;
}

/** A sprite as a frame sees it, if it does. `fromCanvas` leads to the pixels in which the sprite is placed. */
function carried(
  sprite: Sprite,
  fromCanvas: Matrix,
  { view, picture }: Painting,
  filter: "bilinear" | "bicubic",
): Sprite | undefined {
  const toSprite = chain(shifting(-sprite.x, -sprite.y), fromCanvas),
    warp = reframed(view.warp, invert(toSprite), IDENTITY);
  // Far outside the view, a warp may lead anywhere.
  const inView = boundsOf(cornersOf(chain(toSprite, shifting(view.box.x, view.box.y)), view.box));
  const seen = inView && intersection(widen(inView, 2), whole(sprite.frame));
  const reach = seen &&
    boundsOf(
      borderOf(seen).map(([x, y]) => warpPoint(warp, seen.x + x, seen.y + y)).filter(([x]) => Number.isFinite(x)),
    );
  const area = reach && clipRectangle(reach, picture);
  if (!area) return undefined;
  const back = inverseWarp(reframed(warp, IDENTITY, shifting(-area.x, -area.y)), area, centreOf(seen)).warp;
  const isExact = back.kind === "plane" && isWholeShift(back.matrix);
  const frame = resample(sprite.frame, back, {
    width: area.width,
    height: area.height,
    filter: isExact ? "nearest" : filter,
  });
  const { x, y } = moveBox(area, picture.x, picture.y);
  return { frame, x, y };
}

/** The frame's own pixels, with a sprite's alpha. That is squared, since an edge's scenery would be a halo on a pose. */
function seenThrough(matte: Sprite, frame: Frame): Sprite {
  const own = convertFrame(crop(frame, boxOf(matte)), { channels: 4, type: matte.frame.type }).data.slice();
  for (let i = 3; i < own.length; i += 4) own[i] = matte.frame.data[i] ** 2 / SAMPLE_RANGE[matte.frame.type];
  return { ...matte, frame: { ...matte.frame, data: own } };
}

/** The subject of a frame, in its own view. */
function liveIn(frame: Frame, painting: Painting): Sprite | undefined {
  const { live, picture } = painting;
  if (!live) return undefined;
  const traced = traceOf(frame, { ...live, warp: reframed(live.warp, IDENTITY, shifting(picture.x, picture.y)) });
  return traced && carried({ ...live.area, frame: traced.frame }, live.toReduced, painting, "bilinear");
}

function paintedHeader({ width, height, channels, type, meta }: Header, { alone, inColour }: Painting): Header {
  return {
    width,
    height,
    type,
    meta,
    channels: alone ? 4 : inColour ? 3 + Number(hasAlpha({ channels })) as Channels : channels,
  };
}

/** Paints a trail into a frame. */
export const paintTrail: OperatorFunction<Painting> = defineOperator<Painting>({
  name: "paint-trail",
  home: "marey:looks",
  header: paintedHeader,
  apply(frame, painting): Frame {
    const { shadows, smear, poses, alone } = painting, header = paintedHeader(frame, painting);
    const result = alone ? createFrame(header, header.meta) : editableCopy(frame, header);
    const paint = (sprite: Sprite | undefined, opacity: number, blend?: ComposeMethod): void => {
      if (sprite) layOver(result, blend && !alone ? blended(sprite, result, blend) : sprite, opacity);
    };
    for (const shadow of shadows) paint(carried(shadow, IDENTITY, painting, "bilinear"), shadow.opacity);
    const between = smear && drawSmear(smear.pieces, smear, smear.size, frame.type);
    paint(between && carried(between, smear.toReduced, painting, "bilinear"), 1, smear?.blend);
    for (const pose of poses) paint(carried(pose, IDENTITY, painting, "bicubic"), pose.opacity, pose.blend);
    const matte = liveIn(frame, painting);
    if (matte && alone) composeInto(result, matte.frame, matte.x, matte.y, { compose: "dst-out", clip: true });
    else if (matte) layOver(result, seenThrough(matte, frame));
    return result;
  },
});
