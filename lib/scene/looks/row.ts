// Poses side by side on one ground line, before a backdrop in the scene's own colours.
import { createFrame, type Frame, SAMPLE_RANGE } from "../../core/frame.ts";
import type { Size } from "../../core/geometry.ts";
import { checkSize } from "../../core/limits.ts";
import { clamp } from "../../core/numbers.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import type { ModeResult } from "../../engine/mode.ts";
import { clipRectangle } from "../../operators/geometry/canvas.ts";
import { crop } from "../../operators/geometry/crop.ts";
import { resize } from "../../operators/geometry/resize.ts";
import { blur } from "../../operators/neighbourhood/blur.ts";
import type { ClipJob } from "../../register/layout.ts";
import { widen } from "../../vision/rectangles.ts";
import type { PosedCutout } from "../types.ts";
import { addCaption, captionsOf, stripHeight } from "./captions.ts";
import { applyChain } from "./operate.ts";
import { styledSprite, typicalSize } from "./sprite.ts";
import { Stack } from "./stack.ts";
import type { Looks, SceneWithPoses } from "./types.ts";

/** As shares of a pose's size: the gap between two, the margin around all, and the softness of the backdrop. */
const GAP = 0.08, MARGIN = 0.14, BACKDROP_SIGMA = 0.12;
/** The backdrop is so much of the way from the scene's colours to white, and the floor below the ground line to black. */
const HAZE = 0.3, FLOOR_SHADE = 0.18;

/** Each row has the mean colour that lay so high above the poses' feet. Edges then meet what they were cut from. */
function backdropOf(
  plate: Frame,
  poses: readonly PosedCutout[],
  { width, height }: Size,
  ground: number,
  size: number,
): Frame {
  const sums = new Float32Array(4 * height), { type } = plate;
  for (const { box } of poses) {
    const area = clipRectangle(widen(box, Math.ceil(MARGIN * size)), plate)!;
    const means = convertFrame(resize(crop(plate, area), { width: 1, height: area.height, filter: "area" }), {
      channels: 4,
      type: "f32",
    }).data;
    for (let row = 0; row < height; row++) {
      const i = 4 * clamp(box.y + box.height - ground + row - area.y, 0, area.height - 1), weight = means[i + 3] + 1e-6;
      for (let c = 0; c < 4; c++) sums[4 * row + c] += weight * (c < 3 ? means[i + c] : 1);
    }
  }
  const column = createFrame({ width: 1, height, channels: 3, type: "f32" });
  column.data.forEach((_, i) => column.data[i] = sums[i + Math.floor(i / 3)] / sums[4 * Math.floor(i / 3) + 3]);
  const soft = blur(column, { sigma: BACKDROP_SIGMA * size });
  soft.data.forEach((value, i) => soft.data[i] = (value + (1 - value) * HAZE) * (i < 3 * ground ? 1 : 1 - FLOOR_SHADE));
  return resize(convertFrame(soft, { type, channels: plate.channels > 2 ? 3 : 1 }), { width, height, filter: "point" });
}

export async function composeRow(
  whole: ClipJob<unknown>,
  study: SceneWithPoses,
  shown: readonly PosedCutout[],
  looks: Looks,
): Promise<ModeResult> {
  const poses = shown.toSorted((a, b) => a.position - b.position), size = typicalSize(poses.map(({ box }) => box));
  const gap = Math.ceil(GAP * size), margin = Math.ceil(MARGIN * size), strip = stripHeight(size);
  const slots = poses.map(({ box }) => Math.max(box.width, looks.times ? 3 * strip : 0) + gap);
  const ground = margin + Math.max(...poses.map(({ box }) => box.height));
  const width = slots.reduce((sum, slot) => sum + slot, 2 * margin), height = ground + Math.max(margin, strip);
  checkSize(width, height, whole.run.limits);
  const plain = backdropOf(await study.scene.plate(), poses, { width, height }, ground, size), { type } = plain;
  const backdrop = convertFrame(applyChain(plain, looks.plate ?? []), { type });
  const stack = new Stack(backdrop, whole.job, Boolean(looks.effects?.length) || plain.channels > 2);
  const floor = convertFrame(crop(backdrop, { x: 0, y: height - 1, width: 1, height: 1 }), { channels: 1 }).data[0];
  const captions = captionsOf(whole, poses.map(({ position }) => position));
  let left = margin;
  for (const [i, pose] of poses.entries()) {
    const { name, opacity, position } = pose, sprite = await styledSprite(pose, study, looks);
    const box = { ...pose.box, x: left + (slots[i] - pose.box.width >> 1), y: ground - pose.box.height };
    const placed = { ...sprite, x: sprite.x + box.x - pose.box.x, y: sprite.y + box.y - pose.box.y };
    stack.add(placed, {
      name,
      opacity,
      blend: position === study.focus ? undefined : looks.blend,
      pose: { position, box },
    });
    const ink = floor > 0.45 * SAMPLE_RANGE[type] ? "black" : "white";
    if (looks.times) addCaption(stack, captions[i], [left + slots[i] / 2, ground], height - ground, ink, whole);
    left += slots[i];
  }
  return stack.result;
}
