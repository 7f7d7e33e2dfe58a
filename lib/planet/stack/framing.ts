// Where each frame lies in the stack, and which part of the stack is matched.
import type { Shape } from "../../core/frame.ts";
import type { PixelPoint } from "../../core/geometry.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { quantile } from "../../vision/statistics.ts";
import { type Layout, layoutOver } from "../flow/reference.ts";
import { middleOf } from "../frame/centre.ts";
import type { Scene } from "./scene.ts";

/** A larger part is matched at half size. Its detail is rarely finer than that, and its regions are larger. */
export const FULL_SIZE_PIXELS = 400_000;
/** The sky that is matched around a planet: its reach times a factor, and some pixels for the glow beyond its limb. */
const MARGIN = { factor: 1.15, pixels: 12 };

/**
 * The point of the stack that the frames' centres are moved to: the middle for a planet, else where most frames lie.
 */
export function anchorOf(shape: Shape, centres: readonly PixelPoint[], target: Scene["target"]): PixelPoint {
  if (target === "planet") return middleOf(shape);
  const [x, y] = (["x", "y"] as const).map((axis) => quantile(centres.map((centre) => centre[axis]), 0.5));
  const distance = (centre: PixelPoint): number => Math.hypot(centre.x - x, centre.y - y);
  return centres.reduce((best, centre) => distance(centre) < distance(best) ? centre : best);
}

/** A planet that reaches so far, with some sky around it; or else as much as a frame holds. */
export function partAround(shape: Shape, centre: PixelPoint, reach?: PixelPoint): Rectangle {
  const side = (most: number, half = Infinity): number =>
    Math.min(most, 2 * Math.ceil(MARGIN.factor * half + MARGIN.pixels));
  const width = side(shape.width, reach?.x), height = side(shape.height, reach?.y);
  return { x: Math.round(centre.x - (width - 1) / 2), y: Math.round(centre.y - (height - 1) / 2), width, height };
}

/** Covers a planet in the middle, or all of a surface. */
export function layoutFor(shape: Shape, reach?: PixelPoint): Layout {
  const part = partAround(shape, middleOf(shape), reach);
  return layoutOver(part, part.width * part.height > FULL_SIZE_PIXELS ? 2 : 1);
}
