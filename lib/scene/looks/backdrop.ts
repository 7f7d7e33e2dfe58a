// What stands behind a row of poses where no scenery does.
import { createFrame, type Frame } from "../../core/frame.ts";
import type { Size } from "../../core/geometry.ts";
import { clamp } from "../../core/numbers.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { clipRectangle } from "../../operators/geometry/canvas.ts";
import { crop } from "../../operators/geometry/crop.ts";
import { resize } from "../../operators/geometry/resize.ts";
import { blur } from "../../operators/neighbourhood/blur.ts";
import { widen } from "../../vision/rectangles.ts";
import type { Cutout } from "../types.ts";

/** A row's measures, in pixels. */
export interface RowShape extends Size {
  /** The row of pixels on which the poses stand. */
  readonly ground: number;
  /** The longer side of a typical pose. */
  readonly size: number;
}

/** As shares of a pose's size: how far around it colours are taken, and how soft they become. */
const REACH = 0.14, SIGMA = 0.12;
/** A stage is so much of the way from the scene's colours to white, and its floor to black. */
const HAZE = 0.3, FLOOR_SHADE = 0.18;

/**
 * Each row has the mean colour that lay so high above the poses' feet. Edges then meet what they were cut from.
 * A stage is paler, and has a floor.
 */
export function backdropOf(
  plate: Frame,
  poses: readonly Cutout[],
  { width, height, ground, size }: RowShape,
  isStage: boolean,
): Frame {
  const sums = new Float32Array(4 * height), { type } = plate;
  for (const { box } of poses) {
    const area = clipRectangle(widen(box, Math.ceil(REACH * size)), plate)!;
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
  const soft = blur(column, { sigma: SIGMA * size });
  if (isStage) {
    soft.data.forEach((value, i) =>
      soft.data[i] = (value + (1 - value) * HAZE) * (i < 3 * ground ? 1 : 1 - FLOOR_SHADE)
    );
  }
  return resize(convertFrame(soft, { type, channels: plate.channels > 2 ? 3 : 1 }), { width, height, filter: "point" });
}
