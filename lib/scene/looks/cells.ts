// A pose with the scenery around it, as a row or a grid shows it.
import type { Frame } from "../../core/frame.ts";
import { IDENTITY, shifting } from "../../core/matrix.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { readFrames } from "../../engine/map.ts";
import { clipRectangle } from "../../operators/geometry/canvas.ts";
import { crop } from "../../operators/geometry/crop.ts";
import type { ClipJob } from "../../register/layout.ts";
import { placed } from "../../register/place.ts";
import { reframed } from "../../register/warp.ts";
import { sourceOf } from "../footage.ts";
import type { PosedCutout } from "../types.ts";
import { applyChain } from "./operate.ts";
import { type Sprite, styledSprite } from "./sprite.ts";
import { layOver } from "./stack.ts";
import type { Looks, SceneWithPoses } from "./types.ts";
import { viewsOf } from "./views.ts";

/** A part of the canvas around a pose. */
export interface Cell {
  /** RGBA. It is transparent where neither the frame nor the plate reaches. */
  readonly scenery: Frame;
  /** The pose, placed in the cell, unless it is part of the scenery. */
  readonly body?: Sprite;
}

/** A cell is the frame's own pixels, which no mask can spoil, unless the pose or its background is to be changed. */
export async function* cellsOf(
  { run, clip }: ClipJob<unknown>,
  study: SceneWithPoses,
  poses: readonly PosedCutout[],
  areas: readonly Rectangle[],
  looks: Looks,
): AsyncGenerator<Cell> {
  const { effects = [], plate: chain = [], blend } = looks, plate = await study.scene.plate(), viewOf = viewsOf(study);
  const asTaken = sourceOf(clip).pick(poses.map(({ position }) => position)).mapPlans((plan, i) => {
    const { x, y, width, height } = areas[i], warp = reframed(viewOf(poses[i].position).warp, shifting(x, y), IDENTITY);
    return placed(plan, { width, height, transparent: true, warp });
  });
  const rgba = (frame: Frame): Frame => convertFrame(frame, { channels: 4, type: plate.type });
  let i = 0;
  for await (const frame of readFrames(run, asTaken)) {
    const pose = poses[i], area = areas[i++], taken = rgba(frame), seen = clipRectangle(area, plate)!;
    const empty = { frame: rgba(crop(plate, seen)), x: seen.x - area.x, y: seen.y - area.y };
    const scenery = { ...taken, data: taken.data.slice() };
    layOver(scenery, empty);
    if (chain.length === 0 && pose.opacity === 1 && (pose.position === study.focus || !(effects.length || blend))) {
      layOver(scenery, { frame: taken, x: 0, y: 0 });
      yield { scenery };
    } else {
      const { frame, x, y } = await styledSprite(pose, study, looks);
      yield { scenery: rgba(applyChain(scenery, chain)), body: { frame, x: x - area.x, y: y - area.y } };
    }
  }
}
