// Planes at smaller sizes.
import type { PixelPoint } from "../core/geometry.ts";
import { Arena } from "../kernels/arena.ts";
import { planeKernels } from "../kernels/planes/mod.ts";
import { type Plane, planeOf, scratchPlane } from "./plane.ts";

/** The blocks of {@linkcode blockMeans}. */
export interface Blocks {
  /** Their height, if it is not their width. */
  readonly height?: number;
  /** The top left pixel of the first. */
  readonly from?: PixelPoint;
  /** A plane to multiply by. */
  readonly times?: Plane;
}

/** The mean of each whole block of a plane. It lasts as long as the arena. */
export function blockMeans(arena: Arena, plane: Plane, width: number, blocks: Blocks = {}): Plane {
  const { height = width, from: { x, y } = { x: 0, y: 0 }, times } = blocks, start = y * plane.width + x;
  const columns = Math.floor((plane.width - x) / width), rows = Math.floor((plane.height - y) / height);
  const means = scratchPlane(arena, columns, rows), line = arena.take(Float32Array, plane.width);
  const factors = [plane.data.subarray(start), times?.data.subarray(start) ?? line, times ? 1 : 0] as const;
  planeKernels.sumCells(...factors, plane.width, columns, rows, width, height, 1 / (width * height), line, means.data);
  return means;
}

/** The mean of a plane. */
export function meanOf(plane: Plane): number {
  using arena = new Arena();
  return blockMeans(arena, plane, plane.width, { height: plane.height }).data[0];
}

/** A plane of its own that is so many times smaller. Incomplete blocks are dropped. */
export function reducePlane(plane: Plane, factor: number): Plane {
  using arena = new Arena();
  const { width, height, data } = blockMeans(arena, plane, factor);
  return planeOf(width, height, data.slice());
}

/** A plane and its halves, each after `filter`, for as long as `goesOn` says of the last. */
export function pyramid(
  finest: Plane,
  goesOn: (last: Plane, count: number) => boolean,
  filter: (level: Plane) => Plane = (level) => level,
): Plane[] {
  const levels = [filter(finest)];
  while (goesOn(levels.at(-1)!, levels.length)) levels.push(filter(reducePlane(levels.at(-1)!, 2)));
  return levels;
}
