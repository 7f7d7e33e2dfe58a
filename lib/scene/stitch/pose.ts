// Takes a pose from its frame onto the panorama.
import type { Frame } from "../../core/frame.ts";
import type { Size } from "../../core/geometry.ts";
import type { Matrix } from "../../core/matrix.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { defineTask, type FrameJob, type Task } from "../../engine/task.ts";
import { clipRectangle } from "../../operators/geometry/canvas.ts";
import { crop } from "../../operators/geometry/crop.ts";
import { resize } from "../../operators/geometry/resize.ts";
import { above, extentOf } from "../../vision/masks.ts";
import { intersection, moveBox, widen } from "../../vision/rectangles.ts";
import { type FrameMask, maskOfPose, type MaskRequest } from "../matte/cut_mask.ts";
import { boundsOnCanvas, maskOnCanvas, withoutErased } from "../matte/frame_masks.ts";
import { frameOfBytes, toSketch } from "../sketch.ts";
import type { Cutout } from "../types.ts";
import { draw } from "./blend.ts";
import { claimsAround } from "./surround.ts";
import type { Shading } from "./tones.ts";

/** How a frame goes onto the panorama. */
export interface PoseRequest extends MaskRequest {
  readonly position: number;
  readonly shading?: Shading;
  /** From the canvas to the small one. */
  readonly toSmall: Matrix;
  readonly withShadow: boolean;
  /** The mask, if it is known already. */
  readonly mask?: FrameMask;
}

/** The room for a shadow around a body, as a share of its longer side. */
const SHADOW_ROOM = 0.8;

function surroundOf(
  drawn: Frame,
  body: Uint8Array,
  area: Rectangle,
  { plate, toSmall, gain }: PoseRequest,
): Uint8Array {
  const grid: Size = { width: Math.ceil(area.width * toSmall[0]), height: Math.ceil(area.height * toSmall[4]) };
  const small = (picture: Frame): Frame => resize(picture, { ...grid, filter: "area" });
  const [frame, behind] = [drawn, crop(plate, area)].map((picture) =>
    toSketch(small(picture), { grid, x: 0, y: 0, gain })
  );
  const claims = claimsAround({
    grid,
    frame,
    plate: behind,
    body: above(small(frameOfBytes(body, area)).data as Uint8Array, 100),
  });
  const bytes = frameOfBytes(Uint8Array.from(claims, (claim) => Math.min(255, claim + 0.5)), grid);
  return resize(bytes, { width: area.width, height: area.height, filter: "triangle" }).data as Uint8Array;
}

function poseOf(frame: Frame, request: PoseRequest): { mask?: FrameMask; cutout?: Cutout } {
  const { position, plate, warp, box, shading, toSmall, withShadow } = request,
    mask = request.mask ?? maskOfPose(frame, request);
  const reach = mask && boundsOnCanvas(mask, warp, box);
  const roomy = reach && widen(reach, Math.ceil(SHADOW_ROOM * Math.max(reach.width, reach.height)));
  const inFrame = roomy && intersection(roomy, box), area = inFrame && clipRectangle(inFrame, plate);
  if (!mask || !area) return { mask };
  const drawn = draw(frame, { warp, area, shading, toSmall }),
    body = maskOnCanvas(mask, warp, area),
    extent = extentOf(body, area);
  if (!extent) return { mask };
  const surround = withShadow
    ? withoutErased(surroundOf(drawn, body, area, request), mask, warp, area)
    : new Uint8Array(body.length);
  return {
    mask,
    cutout: {
      position,
      x: area.x,
      y: area.y,
      frame: drawn,
      box: moveBox(extent, area.x, area.y),
      body,
      surround,
      warp,
    },
  };
}

/** Finds the mask of a pose in its frame. */
export const findMask: Task<FrameJob<MaskRequest>, FrameMask | undefined> = defineTask({
  name: "masking",
  home: "marey:scene",
  run: ({ frame, options }) => maskOfPose(frame, options),
});

/** Cuts out a pose and draws it on the canvas. There is no cut-out if its mask is empty, or lies off the canvas. */
export const placePose: Task<FrameJob<PoseRequest>, { mask?: FrameMask; cutout?: Cutout }> = defineTask({
  name: "posing",
  home: "marey:scene",
  run: ({ frame, options }) => poseOf(frame, options),
});
