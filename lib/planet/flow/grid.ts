// Values on a coarse grid over a picture, one for each square cell.
import type { PixelPoint } from "../../core/geometry.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { clamp } from "../../core/numbers.ts";
import { Arena } from "../../kernels/arena.ts";
import { planetKernels } from "../../kernels/planet/mod.ts";
import { type Plane, planeOf, sampleAt } from "../../vision/plane.ts";

/** Where a grid lies: the top left pixel of its first cell, and the side of a cell. */
export interface Placement extends PixelPoint {
  readonly cell: number;
}

/** For each cell, how far from there the same detail lies in a frame. */
export interface Flow {
  readonly x: Plane;
  readonly y: Plane;
}

/** Pixels to fill: a tile of a picture that has `scale` pixels for each one under the grid. */
export interface Tile extends Rectangle {
  readonly scale: number;
}

/** A pixel of a scaled picture as a position in the picture itself. */
function unscaled(index: number, scale: number): number {
  return (index + 0.5) / scale - 0.5;
}

/** The position on a grid, in cells, of a tile's column or row. */
export function onGrid(index: number, scale: number, origin: number, cell: number): number {
  return (unscaled(index, scale) - origin + 0.5) / cell - 0.5;
}

/** Fills a tile from a grid. With an `axis`, each pixel's own position along it, plus `offset`, is added. */
export function interpolateGrid(
  grid: Plane,
  { x, y, cell }: Placement,
  tile: Tile,
  out: Float32Array,
  axis?: "x" | "y",
  offset = 0,
): Float32Array {
  using arena = new Arena();
  const { width, height, scale } = tile;
  planetKernels.spreadGrid(
    grid.data,
    grid.width,
    grid.height,
    onGrid(tile.x, scale, x, cell),
    onGrid(tile.y, scale, y, cell),
    1 / (scale * cell),
    axis ? unscaled(tile[axis], scale) + offset : 0,
    axis === "x" ? 1 / scale : 0,
    axis === "y" ? 1 / scale : 0,
    width,
    height,
    arena.take(Float32Array, 2 * width),
    out,
  );
  return out.subarray(0, width * height);
}

/** No movement. */
export function zeroFlow(columns: number, rows: number): Flow {
  return { x: planeOf(columns, rows), y: planeOf(columns, rows) };
}

/** The flow with a function applied to each of its two planes. */
export function mapFlow(flow: Flow, change: (plane: Plane, axis: "x" | "y") => Plane): Flow {
  return { x: change(flow.x, "x"), y: change(flow.y, "y") };
}

/** A plane with each value multiplied. */
export function scaled(plane: Plane, factor: number): Plane {
  return planeOf(plane.width, plane.height, plane.data.map((value) => value * factor));
}

/** The same flow for a picture of twice the size, with twice as many cells each way. */
export function upsampleFlow(flow: Flow): Flow {
  return mapFlow(flow, (plane) => {
    const finer = planeOf(2 * plane.width, 2 * plane.height);
    interpolateGrid(scaled(plane, 2), { x: 0, y: 0, cell: 2 }, { ...finer, x: 0, y: 0, scale: 1 }, finer.data);
    return finer;
  });
}

/** A value between cells. Past the grid's edges, they are continued. */
function valueAt(grid: Plane, column: number, row: number): number {
  return sampleAt(grid, clamp(column, 0, grid.width - 1), clamp(row, 0, grid.height - 1));
}

/** A flow from a reference, as seen from the picture that `mean` leads to from that reference. */
export function relativeTo(flow: Flow, mean: Flow, cell: number): Flow {
  const { width, height } = flow.x, result = zeroFlow(width, height);
  for (let row = 0, i = 0; row < height; row++) {
    for (let column = 0; column < width; column++, i++) {
      const x = column - mean.x.data[i] / cell, y = row - mean.y.data[i] / cell;
      result.x.data[i] = valueAt(flow.x, x, y) - valueAt(mean.x, x, y);
      result.y.data[i] = valueAt(flow.y, x, y) - valueAt(mean.y, x, y);
    }
  }
  return result;
}
