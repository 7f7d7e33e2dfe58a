// The picture that frames are matched to, with all that can be worked out once.
import type { PixelPoint } from "../../core/geometry.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { Arena } from "../../kernels/arena.ts";
import { gaussian } from "../../vision/filters.ts";
import { type Plane, planeOf, sharedPlane, windowOf } from "../../vision/plane.ts";
import { blockMeans, pyramid } from "../../vision/pyramid.ts";
import type { Placement } from "./grid.ts";

/** The reference at one size. */
export interface Level {
  /** Pixels of a frame for each one here, across. */
  readonly reduction: number;
  readonly picture: Plane;
  readonly slopeX: Plane;
  readonly slopeY: Plane;
  /** The Laplacian, which is how the picture changes when it is blurred. */
  readonly laplacian: Plane;
  /** The mean in each cell of the picture, and of products of the two slopes (x, y) and the Laplacian (s). */
  readonly cells: Readonly<Record<"light" | "xx" | "xy" | "yy" | "xs" | "ys" | "ss", Plane>>;
}

/** Which part of a picture is matched, and how finely. */
export interface Layout {
  /** Whole cells at every level, so it may stick out of the picture. */
  readonly area: Rectangle;
  /** The reduction of each level, from the finest. */
  readonly reductions: readonly number[];
  /** The side of a cell in the pixels of any level. */
  readonly cell: number;
}

/** A picture that frames are matched to. */
export interface Reference extends Layout {
  /** The size of the whole picture. */
  readonly size: { readonly width: number; readonly height: number };
  /** The brightness that does not change with the air's clarity. */
  readonly sky: number;
  readonly levels: readonly Level[];
}

/** The Gaussian that takes the noise off each level. */
export const SMOOTHING = 0.8;
const MOST_LEVELS = 3;
/** The side of a cell of the flow, in pixels. */
export const USUAL_CELL = 8;

/** Covers a part of a picture with cells of so many pixels of the finest level, which is reduced by `finest`. */
export function layoutOver(part: Rectangle, finest: number, cell = USUAL_CELL): Layout {
  const side = Math.min(part.width, part.height) / (finest * cell);
  const count = Math.max(1, Math.min(MOST_LEVELS, Math.floor(Math.log2(side))));
  const reductions = Array.from({ length: count }, (_, level) => finest << level), unit = cell * reductions.at(-1)!;
  const width = unit * Math.ceil(part.width / unit), height = unit * Math.ceil(part.height / unit);
  const area = { x: part.x - (width - part.width >> 1), y: part.y - (height - part.height >> 1), width, height };
  return { area, reductions, cell };
}

/** Where the finest grid lies in the reference. */
export function placementOf({ area, reductions, cell }: Layout): Placement {
  return { x: area.x, y: area.y, cell: cell * reductions[0] };
}

/** The layout's area of a plane, moved by whole pixels, at the size of the finest level. */
export function finestOf(arena: Arena, plane: Plane, { area, reductions: [finest] }: Layout, shift: PixelPoint): Plane {
  const left = area.x + shift.x, top = area.y + shift.y;
  if (finest === 1) return windowOf(plane, { ...area, x: left, y: top }, arena);
  // Reducing first, in step with the area's corner, leaves less to copy.
  const [x, y] = [left, top].map((start) => Math.floor(start / finest));
  const reduced = blockMeans(arena, plane, finest, { from: { x: left - x * finest, y: top - y * finest } });
  return windowOf(reduced, { x, y, width: area.width / finest, height: area.height / finest }, arena);
}

/** The smoothed levels, from what {@linkcode finestOf} gives. */
export function pyramidOf(finest: Plane, { reductions }: Layout): Plane[] {
  return pyramid(finest, (_, count) => count < reductions.length).map((level) => gaussian(level, SMOOTHING));
}

/** Fills the inner pixels of three planes with the two slopes and the Laplacian. */
function differentiate(
  { width, height, data }: Plane,
  across: Float32Array,
  down: Float32Array,
  both: Float32Array,
): void {
  for (let y = 1; y < height - 1; y++) {
    for (let x = 1, i = y * width + 1; x < width - 1; x++, i++) {
      const left = data[i - 1], right = data[i + 1], above = data[i - width], below = data[i + width];
      across[i] = (right - left) / 2;
      down[i] = (below - above) / 2;
      both[i] = left + right + above + below - 4 * data[i];
    }
  }
}

function levelOf(picture: Plane, reduction: number, cell: number): Level {
  using arena = new Arena();
  const { width, height, data } = picture;
  const [slopeX, slopeY, laplacian] = [0, 1, 2].map(() =>
    planeOf(width, height, arena.take(Float32Array, data.length).fill(0))
  );
  differentiate(picture, slopeX.data, slopeY.data, laplacian.data);
  const mean = (a: Plane, times?: Plane): Plane => sharedPlane(blockMeans(arena, a, cell, { times }));
  const cells = {
    light: mean(picture),
    xx: mean(slopeX, slopeX),
    xy: mean(slopeX, slopeY),
    yy: mean(slopeY, slopeY),
    xs: mean(slopeX, laplacian),
    ys: mean(slopeY, laplacian),
    ss: mean(laplacian, laplacian),
  };
  return {
    reduction,
    picture: sharedPlane(picture),
    slopeX: sharedPlane(slopeX),
    slopeY: sharedPlane(slopeY),
    laplacian: sharedPlane(laplacian),
    cells,
  };
}

/** Prepares the finest level of a picture for matching. The result lies in shared memory, so any thread can use it. */
export function referenceFrom(finest: Plane, layout: Layout, size: Reference["size"], sky: number): Reference {
  const levels = pyramidOf(finest, layout).map((picture, i) => levelOf(picture, layout.reductions[i], layout.cell));
  return { ...layout, size: { width: size.width, height: size.height }, sky, levels };
}

/** Prepares a whole picture for matching. */
export function referenceOf(plane: Plane, layout: Layout): Reference {
  using arena = new Arena();
  return referenceFrom(finestOf(arena, plane, layout, { x: 0, y: 0 }), layout, plane, 0);
}
