// A pose's shadow without the pose, which may be changed, faint or somewhere else.
import { colourChannels, createFrame, type Frame, hasAlpha, SAMPLE_RANGE } from "../../core/frame.ts";
import { clamp } from "../../core/numbers.ts";
import { toSample } from "../../core/pixel_format.ts";
import { crop } from "../../operators/geometry/crop.ts";
import { smooth } from "../../vision/filters.ts";
import { above, dilate, extentOf } from "../../vision/masks.ts";
import { greyPlane } from "../../vision/plane.ts";
import { FULL_CLAIM } from "../cut/surround.ts";
import type { Cutout } from "../types.ts";
import type { Sprite } from "./sprite.ts";

/** As shares of a body's longer side: how far its colours reach beyond its mask, and the softness of its shade. */
const EDGE_REACH = 0.006, SHADE_SIGMA = 0.012;
/** Less shade than this is the plate's error, not a shadow. */
const LEAST_SHADE = 0.04;

interface Shade {
  /** The plate behind the cut-out. */
  readonly behind: Frame;
  /** Ones where the body is, or tints the frame. */
  readonly near: Uint8Array;
  /** The share of the plate's light that is left. Under the body's edge, it is continued from outside. */
  readonly light: Float32Array;
}

function shadeOf({ frame, body, box, x, y }: Cutout, plate: Frame): Shade {
  const behind = crop(plate, { x, y, width: frame.width, height: frame.height }),
    size = Math.max(box.width, box.height);
  const near = dilate(above(body, 8), frame, Math.ceil(EDGE_REACH * size));
  const isBlank = ({ data, channels }: Frame, p: number): boolean =>
    hasAlpha({ channels }) && data[(p + 1) * channels - 1] === 0;
  const [own, plain] = [frame, behind].map((picture) => greyPlane(picture).data);
  for (let p = 0; p < near.length; p++) if (near[p] || isBlank(frame, p) || isBlank(behind, p)) own[p] = plain[p] = 0;
  const [light, whole] = [own, plain].map((values) => smooth(values, frame, Math.max(1, SHADE_SIGMA * size)));
  for (let p = 0; p < light.length; p++) light[p] = (light[p] + 1e-4) / (whole[p] + 1e-4);
  return { behind, near, light };
}

/** A cut-out in which the plate, as shaded, stands in for the body. All else that surrounds the body stays. */
export function withoutBody<Pose extends Cutout>(pose: Pose, plate: Frame): Pose {
  const { behind, near, light } = shadeOf(pose, plate), data = pose.frame.data.slice(), { channels, type } = pose.frame;
  for (let p = 0, colours = colourChannels(plate); p < near.length; p++) {
    for (let c = 0; near[p] && c < colours; c++) {
      data[p * channels + c] = toSample(behind.data[p * behind.channels + c] * Math.min(1, light[p]), type);
    }
  }
  return { ...pose, frame: { ...pose.frame, data }, body: new Uint8Array(near.length) };
}

/** A pose's shadow as black with alpha, which darkens any picture as it darkened the plate. */
export function shadowSprite(pose: Cutout, plate: Frame): Sprite | undefined {
  if (!pose.surround.some(Boolean)) return undefined;
  const { light } = shadeOf(pose, plate), { width, height, type } = pose.frame;
  const darkness = pose.surround.map((claim, p) =>
    255 * clamp(1 - LEAST_SHADE - light[p], 0, 1) * Math.min(1, claim / FULL_CLAIM)
  );
  const extent = extentOf(darkness, pose.frame), frame = createFrame({ width, height, channels: 4, type });
  darkness.forEach((level, p) => frame.data[4 * p + 3] = level * SAMPLE_RANGE[type] / 255);
  return extent && { frame: crop(frame, extent), x: pose.x + extent.x, y: pose.y + extent.y };
}
