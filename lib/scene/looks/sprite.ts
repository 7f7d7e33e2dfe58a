// Poses as pictures with alpha, which can be changed and laid over anything.
import { guarded, pluginFault } from "../../core/definition.ts";
import { createFrame, type Frame, hasAlpha, isFrame, SAMPLE_RANGE } from "../../core/frame.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { clamp } from "../../core/numbers.ts";
import { convertFrame, toSample } from "../../core/pixel_format.ts";
import { clipRectangle } from "../../operators/geometry/canvas.ts";
import { moveBox, widen } from "../../vision/rectangles.ts";
import { quantile } from "../../vision/statistics.ts";
import type { Cutout } from "../types.ts";
import { operate } from "./operate.ts";
import { rampAt } from "./ramp.ts";
import { withoutSpecks } from "./specks.ts";
import type { Looks, SceneWithPoses } from "./types.ts";

/** RGBA pixels, and the place of their top left corner. */
export interface Sprite {
  readonly frame: Frame;
  readonly x: number;
  readonly y: number;
}

export function boxOf({ frame: { width, height }, x, y }: Sprite): Rectangle {
  return { x, y, width, height };
}

/** The room that effects have around a body, as a share of its size. */
const EFFECT_ROOM = 0.2;
/** Taking the plate out of a fainter pixel than this would mostly amplify noise. */
const LEAST_UNMIXED_COVER = 0.4;

/** The longer side of a typical one of some boxes. */
export function typicalSize(boxes: readonly Rectangle[]): number {
  return quantile(boxes.map(({ width, height }) => Math.max(width, height)), 0.5);
}

/** By how much of its difference from the plate a partly covered pixel must go on, to have the body's own colour. */
export function unmixing(cover: number): number {
  return (1 - cover) / Math.max(cover, LEAST_UNMIXED_COVER) * Math.min(1, 2 * cover);
}

/** A body alone. The plate's share is taken out of its soft edge, where it would be a halo on any other ground. */
export function spriteOf({ frame, body, box, x, y }: Cutout, plate: Frame, margin: number): Sprite {
  const area = widen(box, margin), { type, channels, data } = frame, range = SAMPLE_RANGE[type];
  const sprite = createFrame({ width: area.width, height: area.height, channels: 4, type });
  const part = clipRectangle(moveBox(clipRectangle(area, plate)!, -x, -y), frame)!;
  const step = channels > 2 ? 1 : 0, most = type === "f32" ? Infinity : range;
  for (let row = part.y; row < part.y + part.height; row++) {
    for (let column = part.x; column < part.x + part.width; column++) {
      const p = row * frame.width + column, i = p * channels, cover = body[p] / 255;
      if (cover === 0) continue;
      const behind = ((y + row) * plate.width + x + column) * plate.channels;
      const o = ((y + row - area.y) * area.width + x + column - area.x) * 4;
      const isSeen = !hasAlpha(plate) || plate.data[behind + plate.channels - 1] > 0;
      const excess = isSeen ? unmixing(cover) : 0;
      for (let c = 0; c < 3; c++) {
        const own = data[i + c * step];
        sprite.data[o + c] = toSample(clamp(own + (own - plate.data[behind + c * step]) * excess, 0, most), type);
      }
      sprite.data[o + 3] = toSample(cover * (hasAlpha(frame) ? data[i + channels - 1] : range), type);
    }
  }
  return { frame: sprite, x: area.x, y: area.y };
}

/** A pose with its effects, unless it is the focus. `progress` is its place among the poses, from 0 to 1. */
export async function styledSprite(
  pose: Cutout,
  { scene, poses, focus }: SceneWithPoses,
  { effects = [] }: Looks,
  progress: number = Math.min(
    1,
    poses.filter(({ position }) => position < pose.position).length / (poses.length - 1 || 1),
  ),
): Promise<Sprite> {
  const size = typicalSize(poses.map(({ box }) => box)), own = pose.position === focus ? [] : effects;
  const sprite = own.length > 0
    ? spriteOf(withoutSpecks(pose), await scene.plate(), Math.ceil(EFFECT_ROOM * size))
    : spriteOf(pose, await scene.plate(), 1);
  const { width, height, type } = sprite.frame;
  let { frame } = sprite;
  for (const { definition, options } of own) {
    const result = await guarded(
      definition,
      () => definition.apply({ frame, progress, size, options, operate, at: (ramp) => rampAt(ramp, progress) }),
    );
    if (!isFrame(result) || result.width !== width || result.height !== height) {
      throw pluginFault(definition, `must return a frame of the pose's size, ${width}x${height}`);
    }
    frame = convertFrame(result, { channels: 4, type });
  }
  return { ...sprite, frame };
}
