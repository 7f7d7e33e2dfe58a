// Poses side by side on one ground line: each with a strip of its own scenery, or all cut out on a plain stage.
import { type Frame, SAMPLE_RANGE } from "../../core/frame.ts";
import { checkSize } from "../../core/limits.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { clamp } from "../../core/numbers.ts";
import { convertFrame, toSample } from "../../core/pixel_format.ts";
import type { ModeResult } from "../../engine/mode.ts";
import { filledFrame } from "../../operators/colour/samples.ts";
import { crop } from "../../operators/geometry/crop.ts";
import type { ClipJob } from "../../register/layout.ts";
import { distanceFrom } from "../../vision/masks.ts";
import { moveBox } from "../../vision/rectangles.ts";
import type { PosedCutout } from "../types.ts";
import { backdropOf, type RowShape } from "./backdrop.ts";
import { addCaption, captionsOf, STRIP_COLOUR, stripHeight } from "./captions.ts";
import { cellsOf } from "./cells.ts";
import { applyChain } from "./operate.ts";
import { withoutSpecks } from "./specks.ts";
import { type Sprite, styledSprite, typicalSize } from "./sprite.ts";
import { type Laying, Stack } from "./stack.ts";
import type { Looks, SceneWithPoses } from "./types.ts";
import { viewsOf } from "./views.ts";

/** As shares of a pose's size: the gap between two on a stage and in their scenery, and the margin around all. */
const STAGE_GAP = 0.08, SCENERY_GAP = 0.2, MARGIN = 0.14;
/** The share of a gap over which one strip of scenery gives way to the next. The rest holds what a mask has missed. */
const DISSOLVE = 0.5;

interface Row extends RowShape {
  /** Where each body stands. */
  readonly boxes: readonly Rectangle[];
  /** Where each pose's share of the width begins, and where the last one ends. */
  readonly bounds: readonly number[];
  readonly gap: number;
  /** The height of the captions' strip. */
  readonly strip: number;
}

/** How high each pose is above the ground. That is the lower convex hull of their feet, so a leap stays in the air. */
function liftsOf(boxes: readonly Rectangle[]): number[] {
  const feet = boxes.map(({ y, height }) => y + height);
  return feet.map((own, k) => {
    const lines = feet.slice(0, k).flatMap((before, i) =>
      feet.slice(k + 1).map((after, j) => before + (after - before) * (k - i) / (k + 1 + j - i))
    );
    return Math.round(lines.reduce((lowest, line) => Math.max(lowest, line), own)) - own;
  });
}

/** The height of a row of scenery, its ground line, and the top of each body. No strip leaves its frame if it can help it. */
function heightsInScenery(
  boxes: readonly Rectangle[],
  frames: readonly Rectangle[],
  margin: number,
): { height: number; ground: number; tops: number[] } {
  const lifts = liftsOf(boxes), tallest = Math.max(...boxes.map(({ height }, i) => height + lifts[i]));
  const height = Math.max(
    ...boxes.map(({ height }) => height),
    Math.min(tallest + 2 * margin, ...frames.map(({ height }) => height)),
  );
  const ground = height - Math.max(0, height - tallest >> 1);
  const tops = boxes.map((box, i) => {
    const fromTop = box.y - frames[i].y, top = Math.max(ground - lifts[i] - box.height, margin >> 1);
    return clamp(clamp(top, fromTop + height - frames[i].height, fromTop), 0, height - box.height);
  });
  return { height, ground, tops };
}

function rowOf(study: SceneWithPoses, poses: readonly PosedCutout[], { backdrop, times }: Looks): Row {
  const isStage = backdrop === "plain", own = poses.map(({ box }) => box), size = typicalSize(own);
  const gap = Math.ceil((isStage ? STAGE_GAP : SCENERY_GAP) * size), margin = Math.ceil(MARGIN * size);
  const strip = times ? stripHeight(size) : 0, floor = margin + Math.max(...own.map(({ height }) => height));
  const frames = poses.map(({ position }) => position).map(viewsOf(study)).map(({ box }) => box);
  const { height, ground, tops } = isStage
    ? { height: floor + Math.max(0, margin - strip), ground: floor, tops: own.map(({ height }) => floor - height) }
    : heightsInScenery(own, frames, margin);
  const bounds = [isStage ? margin : 0];
  for (const { width } of own) bounds.push(bounds.at(-1)! + Math.max(width, 3 * strip) + gap);
  const boxes = own.map((box, i) => ({ ...box, x: bounds[i] + bounds[i + 1] - box.width >> 1, y: tops[i] }));
  return { width: bounds.at(-1)! + bounds[0], height: height + strip, ground, size, boxes, bounds, gap, strip };
}

/** Fades a strip in over its first `lead` columns, and out towards what no frame shows. `body` stays as it is. */
function feather(strip: Frame, body: Rectangle, lead: number, softness: number): void {
  const { data, width, height, type } = strip, unseen = new Uint8Array(width * height);
  for (let p = 0; p < unseen.length; p++) unseen[p] = Number(data[4 * p + 3] < SAMPLE_RANGE[type] / 2);
  const away = unseen.includes(1) ? distanceFrom(unseen, strip) : undefined;
  for (let y = 0, p = 0; y < height; y++) {
    for (let x = 0; x < width; x++, p++) {
      const outside = Math.max(body.x - x, x - body.x - body.width, body.y - y, y - body.y - body.height, 0);
      const inward = away && outside > 0 ? Math.min(1, away[p] / Math.min(softness, 2 * outside)) : 1;
      const share = Math.min(1, (x + 1) / (lead + 1)) * inward;
      data[4 * p + 3] = toSample(data[4 * p + 3] * share * share * (3 - 2 * share), type);
    }
  }
}

function layingOf({ name, opacity, position }: PosedCutout, box: Rectangle): Laying {
  return { name, opacity, pose: { position, box } };
}

function moved({ frame, x, y }: Sprite, right: number, down: number): Sprite {
  return { frame, x: x + right, y: y + down };
}

export async function composeRow(
  whole: ClipJob<unknown>,
  study: SceneWithPoses,
  shown: readonly PosedCutout[],
  looks: Looks,
): Promise<ModeResult> {
  const poses = shown.toSorted((a, b) => a.position - b.position).map(withoutSpecks), row = rowOf(study, poses, looks);
  const { width, height, ground, boxes, bounds, gap, strip } = row, isStage = looks.backdrop === "plain";
  checkSize(width, height, whole.run.limits);
  const plain = backdropOf(await study.scene.plate(), poses, row, isStage), { type } = plain;
  const backdrop = convertFrame(applyChain(plain, looks.plate ?? []), { type });
  const stack = new Stack(backdrop, whole.job, Boolean(looks.effects?.length) || plain.channels > 2);
  const shifts = poses.map(({ box }, i) => [boxes[i].x - box.x, boxes[i].y - box.y] as const);
  const bodies: (Sprite | undefined)[] = [];
  if (isStage) {
    for (const [i, pose] of poses.entries()) bodies.push(moved(await styledSprite(pose, study, looks), ...shifts[i]));
  } else {
    const overlap = Math.ceil(DISSOLVE * gap / 2);
    const places = poses.map((_, i) => {
      const x = Math.max(0, bounds[i] - overlap);
      return { x, y: 0, width: Math.min(width, bounds[i + 1] + overlap) - x, height: height - strip };
    });
    const areas = places.map((place, i) => moveBox(place, -shifts[i][0], -shifts[i][1]));
    for await (const { scenery, body } of cellsOf(whole, study, poses, areas, looks)) {
      const i = bodies.length, { x } = places[i];
      feather(scenery, moveBox(boxes[i], -x, 0), i > 0 ? 2 * overlap : 0, gap / 2);
      stack.add(
        { frame: scenery, x, y: 0 },
        body ? { name: `Plate of ${poses[i].name}` } : layingOf(poses[i], boxes[i]),
      );
      bodies.push(body && moved(body, x, 0));
    }
  }
  for (const [i, pose] of poses.entries()) {
    const blend = pose.position === study.focus ? undefined : looks.blend;
    if (bodies[i]) stack.add(bodies[i], { ...layingOf(pose, boxes[i]), blend });
  }
  if (!looks.times) return stack.result;
  const floor = convertFrame(crop(backdrop, { x: 0, y: height - 1, width: 1, height: 1 }), { channels: 1 }).data[0];
  const ink = isStage && floor > 0.45 * SAMPLE_RANGE[type] ? "black" : "white", top = isStage ? ground : height - strip;
  if (!isStage) {
    const frame = filledFrame({ width, height: strip, channels: 4, type, meta: {} }, STRIP_COLOUR);
    stack.add({ frame, x: 0, y: top }, { name: "Strip of times" });
  }
  captionsOf(whole, poses.map(({ position }) => position)).forEach((caption, i) =>
    addCaption(stack, caption, [(bounds[i] + bounds[i + 1]) / 2, top], height - top, ink, whole)
  );
  return stack.result;
}
