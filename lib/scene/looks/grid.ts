// A plate in Muybridge's manner: each pose in a cell of its own, with its surroundings, between dark rules.
import type { Size } from "../../core/geometry.ts";
import { checkSize } from "../../core/limits.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { clamp, indices } from "../../core/numbers.ts";
import type { ModeResult } from "../../engine/mode.ts";
import { filledFrame } from "../../operators/colour/samples.ts";
import type { ClipJob } from "../../register/layout.ts";
import { centreOf, moveBox } from "../../vision/rectangles.ts";
import { sourceOf } from "../footage.ts";
import type { PosedCutout } from "../types.ts";
import { addCaption, captionsOf, STRIP_COLOUR, stripHeight } from "./captions.ts";
import { cellsOf } from "./cells.ts";
import { withoutSpecks } from "./specks.ts";
import { typicalSize } from "./sprite.ts";
import { clipped, Stack } from "./stack.ts";
import type { Looks, SceneWithPoses } from "./types.ts";
import { viewsOf } from "./views.ts";

/** As shares of a pose's size: the room around the largest pose, and the width of a rule. */
const ROOM = 0.1, RULE = 0.025;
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
  const { run, clip, job } = whole;
  const poses = shown.toSorted((a, b) => a.position - b.position).map(withoutSpecks),
    positions = poses.map(({ position }) => position);
  const size = typicalSize(poses.map(({ box }) => box)), views = positions.map(viewsOf(study));
  const header = sourceOf(clip).items[0].header!, { type } = header;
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
  const channels = header.channels > 2 || looks.effects?.length ? 3 : 1;
  const stack = new Stack(filledFrame({ ...sheet, channels, type, meta: {} }, STRIP_COLOUR), job, false);
  const captions = captionsOf(whole, positions);
  let i = 0;
  for await (const { scenery, body } of cellsOf(whole, study, poses, cells, looks)) {
    const { name, position, opacity, box } = poses[i], blend = position === study.focus ? undefined : looks.blend;
    const x = rule + i % columns * (width + rule), y = rule + Math.floor(i / columns) * (height + below);
    const laying = { name, opacity, pose: { position, box: moveBox(box, x - cells[i].x, y - cells[i].y) } };
    stack.add({ frame: scenery, x, y }, body ? { name: `Plate of ${name}` } : laying);
    const part = body && clipped(body, scenery);
    if (part) stack.add({ ...part, x: part.x + x, y: part.y + y }, { ...laying, blend });
    if (looks.times) addCaption(stack, captions[i], [x + width / 2, y + height], below, "white", whole);
    i++;
  }
  return stack.result;
}
