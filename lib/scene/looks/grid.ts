// A plate in Muybridge's manner: each pose in a cell of its own, with its surroundings, between dark rules.
import { type Frame, hasAlpha } from "../../core/frame.ts";
import type { Size } from "../../core/geometry.ts";
import { checkSize } from "../../core/limits.ts";
import { IDENTITY, shifting } from "../../core/matrix.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { clamp, indices } from "../../core/numbers.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { readFrames } from "../../engine/map.ts";
import type { ModeResult } from "../../engine/mode.ts";
import { filledFrame } from "../../operators/colour/samples.ts";
import { clipRectangle } from "../../operators/geometry/canvas.ts";
import { crop } from "../../operators/geometry/crop.ts";
import type { ClipJob } from "../../register/layout.ts";
import { placed } from "../../register/place.ts";
import { reframed } from "../../register/warp.ts";
import { centreOf, moveBox } from "../../vision/rectangles.ts";
import { sourceOf } from "../footage.ts";
import type { PosedCutout } from "../types.ts";
import { addCaption, captionsOf, stripHeight } from "./captions.ts";
import { applyChain } from "./operate.ts";
import { styledSprite, typicalSize } from "./sprite.ts";
import { clipped, layOver, Stack } from "./stack.ts";
import type { Looks, SceneWithPoses } from "./types.ts";
import { viewsOf } from "./views.ts";

/** As shares of a pose's size: the room around the largest pose, and the width of a rule. */
const ROOM = 0.1, RULE = 0.025;
const RULE_COLOUR = [0.07, 0.065, 0.06, 1] as const;
/** The proportions that a sheet aims for, and what an empty cell costs in the logarithm of those. */
const SHEET_ASPECT = 1.6, EMPTY_CELL_COST = 0.3;

function columnsFor(count: number, { width, height }: Size): number {
  const costs = indices(count).map((fewer) => {
    const columns = count - fewer, rows = Math.ceil(count / columns);
    return Math.abs(Math.log(columns * width / (rows * height) / SHEET_ASPECT)) +
      EMPTY_CELL_COST * (columns * rows - count);
  });
  return count - costs.indexOf(Math.min(...costs));
}

/** A cell around a body, moved as far as it must be to lie within the frame. */
function cellAround(body: Rectangle, frame: Rectangle, { width, height }: Size): Rectangle {
  const [x, y] = centreOf(body),
    within = (start: number, length: number, from: number, span: number): number =>
      Math.round(clamp(start, from, from + Math.max(0, span - length)));
  return {
    x: within(x - width / 2, width, frame.x, frame.width),
    y: within(y - height / 2, height, frame.y, frame.height),
    width,
    height,
  };
}

export async function composeGrid(
  whole: ClipJob<unknown>,
  study: SceneWithPoses,
  shown: readonly PosedCutout[],
  looks: Looks,
): Promise<ModeResult> {
  const { run, clip, job } = whole,
    { effects = [], plate: chain = [], blend } = looks,
    plate = await study.scene.plate();
  const poses = shown.toSorted((a, b) => a.position - b.position), positions = poses.map(({ position }) => position);
  const size = typicalSize(poses.map(({ box }) => box)), views = positions.map(viewsOf(study));
  const frames = sourceOf(clip).pick(positions), header = frames.items[0].header!, { type } = header;
  const [width, height] = (["width", "height"] as const).map((side) => {
    const largest = Math.max(...poses.map(({ box }) => box[side]));
    return Math.max(largest, Math.min(header[side], largest + 2 * Math.ceil(ROOM * size)));
  });
  const cells = poses.map(({ box }, i) => cellAround(box, views[i].box, { width, height }));
  const rule = Math.max(2, Math.round(RULE * size)), below = looks.times ? stripHeight(size) : rule;
  const columns = Math.min(poses.length, looks.columns ?? columnsFor(poses.length, { width, height }));
  const sheet = {
    width: rule + columns * (width + rule),
    height: rule + Math.ceil(poses.length / columns) * (height + below),
  };
  checkSize(sheet.width, sheet.height, run.limits);
  const channels = header.channels > 2 || effects.length > 0 ? 3 : 1;
  const stack = new Stack(filledFrame({ ...sheet, channels, type, meta: {} }, RULE_COLOUR), job, false);
  // A cell is the frame's own pixels, which no mask can spoil, unless the pose or its background is to be changed.
  const asTaken = frames.mapPlans((plan, i) =>
    placed(plan, {
      width,
      height,
      transparent: hasAlpha(header),
      warp: reframed(views[i].warp, shifting(cells[i].x, cells[i].y), IDENTITY),
    })
  );
  const captions = captionsOf(whole, positions);
  let i = 0;
  for await (const taken of readFrames(run, asTaken)) {
    const pose = poses[i], { name, position, opacity } = pose, cell = cells[i], isFocus = position === study.focus;
    const x = rule + i % columns * (width + rule), y = rule + Math.floor(i / columns) * (height + below);
    const rgba = (frame: Frame): Frame => convertFrame(frame, { channels: 4, type });
    const laying = { name, opacity, pose: { position, box: moveBox(pose.box, x - cell.x, y - cell.y) } };
    if (chain.length === 0 && opacity === 1 && (isFocus || !(effects.length || blend))) {
      stack.add({ frame: rgba(taken), x, y }, laying);
    } else {
      const empty = { ...taken, data: taken.data.slice() }, seen = clipRectangle(cell, plate)!;
      layOver(empty, { frame: crop(plate, seen), x: seen.x - cell.x, y: seen.y - cell.y });
      stack.add({ frame: rgba(applyChain(empty, chain)), x, y }, { name: `Plate of ${name}` });
      const sprite = await styledSprite(pose, study, looks);
      const part = clipped({ ...sprite, x: sprite.x - cell.x, y: sprite.y - cell.y }, taken)!;
      stack.add({ ...part, x: part.x + x, y: part.y + y }, { ...laying, blend: isFocus ? undefined : blend });
    }
    if (looks.times) addCaption(stack, captions[i], [x + width / 2, y + height], below, "white", whole);
    i++;
  }
  return stack.result;
}
