// How far a surface has drifted, which may be much further than matching reaches.
import { invert, project } from "../../align/matrix.ts";
import { type Sketch, sketchOf } from "../../align/pyramid.ts";
import { Tracker } from "../../align/tracker.ts";
import type { Shape } from "../../core/frame.ts";
import { Arena } from "../../kernels/arena.ts";
import { cellMeans, type PixelPoint, type Plane } from "../planes.ts";

type Size = Pick<Shape, "width" | "height">;

/** A surface is tracked in a copy of about this many pixels. */
const SKETCH_PIXELS = 30000;

function reductionOf({ width, height }: Size): number {
  return Math.max(1, Math.min(width, height, Math.round(Math.sqrt(width * height / SKETCH_PIXELS))));
}

/** The small copy of a plane that a {@linkcode Drift} follows. */
export function driftSketch(plane: Plane): Sketch {
  using arena = new Arena();
  const small = cellMeans(arena, plane, reductionOf(plane));
  return sketchOf({ ...small, data: small.data.slice() }, { levels: true, colours: false });
}

/** Follows the point in the middle of the first of some frames. */
export class Drift {
  readonly #tracker = new Tracker(false);
  readonly #size: Size;

  constructor({ width, height }: Size) {
    this.#size = { width, height };
  }

  /** Where that point lies in the next frame; `undefined` if the frame does not match. */
  next(sketch: Sketch): PixelPoint | undefined {
    const { toFirst } = this.#tracker.next(sketch), { width, height } = this.#size, reduction = reductionOf(this.#size);
    if (!toFirst) return undefined;
    const [x, y] = project(invert(toFirst), width / 2 / reduction, height / 2 / reduction);
    return { x: x * reduction, y: y * reduction };
  }
}
