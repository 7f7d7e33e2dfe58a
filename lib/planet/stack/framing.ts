// Where each frame lies in the stack, and which part of the stack is matched.
import type { Shape } from "../../core/frame.ts";
import { type Layout, layoutOver } from "../flow/reference.ts";
import type { PlanetDisk } from "../frame/locate.ts";
import { type PixelPoint, quantileOf } from "../planes.ts";

type Disk = Pick<PlanetDisk, "radiusX" | "radiusY">;

/** A larger part is matched at half size. Its detail is rarely finer than that, and its regions are larger. */
export const FULL_SIZE_PIXELS = 400_000;

/** The point of the stack that the frames' centres are moved to: the middle for a planet, else where most frames lie. */
export function anchorOf(shape: Shape, centres: readonly PixelPoint[], disk?: Disk): PixelPoint {
  if (disk) return { x: (shape.width - 1) / 2, y: (shape.height - 1) / 2 };
  const [x, y] = (["x", "y"] as const).map((axis) => quantileOf(centres.map((centre) => centre[axis]), 0.5));
  const distance = (centre: PixelPoint): number => Math.hypot(centre.x - x, centre.y - y);
  return centres.reduce((best, centre) => distance(centre) < distance(best) ? centre : best);
}

/** Covers a planet with some sky around it, or all of a surface. */
export function layoutFor({ width, height }: Pick<Shape, "width" | "height">, disk?: Disk): Layout {
  // Rings reach further than the ellipse of the same area, in any direction.
  const reach = disk && Math.max(disk.radiusX, disk.radiusY) * (disk.radiusX > 1.15 * disk.radiusY ? 1.4 : 1.15) + 12;
  const [across, down] = [width, height].map((side) => Math.min(side, reach ? 2 * Math.ceil(reach) : side));
  const part = { x: width - across >> 1, y: height - down >> 1, width: across, height: down };
  return layoutOver(part, across * down > FULL_SIZE_PIXELS ? 2 : 1);
}
