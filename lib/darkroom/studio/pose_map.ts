// Where the poses are in a preview, and where they could go.
import type { Frame } from "../../core/frame.ts";
import type { Rectangle } from "../../core/metadata.ts";
import type { NumberedSubject } from "../../scene/kept.ts";
import { NO_SOURCE } from "../../selectors/source_picture.ts";
import { centreOf } from "../../vision/rectangles.ts";
import type { PoseMap } from "../shared/protocol.ts";

/** The map has about so many cells along its longer side, which is finer than a hand points. */
const MAP_SIDE = 640;

/** Which frame each pixel of a preview came from. */
export interface Origins {
  readonly source: Frame;
  /** How many pixels of the full picture one of these is wide. */
  readonly factor: number;
  readonly boxes?: readonly (Rectangle & { readonly frame: number })[];
  readonly subject?: NumberedSubject;
}

/** The frame that shows at a place of the full picture, if it is a single one. */
export function frameAt(origins: Origins | undefined, x: number, y: number): number | undefined {
  if (!origins) return undefined;
  const { source: { width, height, data }, factor } = origins;
  const [column, row] = [Math.floor(x / factor), Math.floor(y / factor)], frame = data[row * width + column];
  return column < width && row < height && frame !== NO_SOURCE ? frame : undefined;
}

function pathOf({ subject: { positions, boxes }, offset }: NumberedSubject): PoseMap["path"] {
  return boxes.map((box, at) => {
    const [x, y] = centreOf(box);
    return { frame: positions[at] + offset, x, y };
  });
}

export function poseMapOf({ source: { width, height, data }, factor, boxes = [], subject }: Origins): PoseMap {
  const step = Math.ceil(Math.max(width, height) / MAP_SIDE), runs: [frame: number, length: number][] = [];
  for (let y = 0; y < height; y += step) {
    for (let x = 0; x < width; x += step) {
      const sample = data[y * width + x], frame = sample === NO_SOURCE ? -1 : sample, last = runs.at(-1);
      if (last?.[0] === frame) last[1]++;
      else runs.push([frame, 1]);
    }
  }
  return { cell: step * factor, columns: Math.ceil(width / step), runs, boxes, path: subject ? pathOf(subject) : [] };
}
