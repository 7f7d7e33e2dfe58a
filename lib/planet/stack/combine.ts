// Adds warped frames up, each with a weight that changes smoothly from region to region.
import { release } from "../../core/bytes.ts";
import { createFrame, type Frame, type Shape } from "../../core/frame.ts";
import type { PixelPoint } from "../../core/geometry.ts";
import { clamp } from "../../core/numbers.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { inOrder } from "../../engine/in_order.ts";
import type { FramePlan } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import { defineTask, type Task } from "../../engine/task.ts";
import { Arena } from "../../kernels/arena.ts";
import { planetKernels as kernels } from "../../kernels/planet/mod.ts";
import type { Interpolation } from "../../operators/geometry/sampler.ts";
import type { Plane } from "../../vision/plane.ts";
import { borrowFrame } from "../borrow.ts";
import { type Flow, interpolateGrid, type Placement, type Tile } from "../flow/grid.ts";
import { StagedFrame } from "../flow/staged.ts";
import { debayer } from "../frame/debayer.ts";
import { FULL_SIZE_PIXELS } from "./framing.ts";

/** One frame's part in a stack. */
export interface Contribution {
  readonly plan: FramePlan;
  readonly shift: PixelPoint;
  readonly flow: Flow;
  readonly weights: Plane;
  readonly gain: number;
}

/** What the frames are added onto. */
export interface Canvas {
  /** The size of a frame, and the colours of the result. */
  readonly shape: Shape;
  /** Pixels of the result for each of a frame, across. Above 1, frames are drizzled. */
  readonly scale: number;
  readonly sky: number;
  /** Whether the edges hold only sky, so that what no frame reaches can be made even. */
  readonly skyAround: boolean;
  readonly flowGrid: Placement;
  readonly weightGrid: Placement;
}

/** The side of a drop, in pixels of a frame. With any scale up to 3, every output pixel meets one. */
const DROP = 0.7;
/** The weight of a frame's continued edge. It only shows where no frame reaches. */
const OUTSIDE = 1e-6;
/** More weight than the edges of thousands of frames add up to. */
const LEAST_INSIDE = 0.02;
/** Frames in one task. It does not depend on the threads, so neither do the sums. */
const BATCH = 8;
/** The pixels of a tile, at most, so that its planes stay in the cache. */
const TILE_PIXELS = 8192;

function scaledSize({ shape, scale }: Canvas): { width: number; height: number } {
  return { width: Math.round(shape.width * scale), height: Math.round(shape.height * scale) };
}

/** The tiles in which a frame has any weight. Their borders run through the nodes of the weights' grid. */
function* weightedTiles({ width: columns, height: rows, data }: Plane, canvas: Canvas): Generator<Tile> {
  const { scale, weightGrid: grid } = canvas, size = scaledSize(canvas);
  const border = (node: number, nodes: number, origin: number, end: number): number =>
    node < 0 ? 0 : node >= nodes ? end : clamp(Math.round((origin + (node + 0.5) * grid.cell) * scale), 0, end);
  const weighs = (column: number, row: number): boolean =>
    data[clamp(row, 0, rows - 1) * columns + clamp(column, 0, columns - 1)] > 0;
  for (let row = -1; row < rows; row++) {
    const top = border(row, rows, grid.y, size.height), bottom = border(row + 1, rows, grid.y, size.height);
    const counts = (at: number): boolean =>
      weighs(at, row) || weighs(at + 1, row) || weighs(at, row + 1) || weighs(at + 1, row + 1);
    for (let column = -1; column < columns; column++) {
      const x = border(column, columns, grid.x, size.width);
      while (column < columns && counts(column)) column++;
      const width = border(column, columns, grid.x, size.width) - x, most = Math.ceil(TILE_PIXELS / width);
      for (let y = top; y < bottom && width > 0; y += most) {
        yield { x, y, width, height: Math.min(most, bottom - y), scale };
      }
    }
  }
}

function addTile(frame: StagedFrame, tile: Tile, part: Contribution, canvas: Canvas, sums: Float32Array): void {
  using arena = new Arena();
  const { scale, sky, shape } = canvas, { channels } = shape, { width, height } = tile, count = width * height;
  const weights = interpolateGrid(part.weights, canvas.weightGrid, tile, arena.take(Float32Array, count));
  const [xs, ys] = ([["x", "width"], ["y", "height"]] as const).map(([axis, side]) => {
    const positions = arena.take(Float32Array, count);
    interpolateGrid(part.flow[axis], canvas.flowGrid, tile, positions, axis, part.shift[axis]);
    kernels.fadeOutside(positions, weights, count, shape[side] - 1, OUTSIDE);
    if (scale > 1) kernels.snapToDrops(positions, weights, count, DROP, 1 / scale);
    return positions;
  });
  const values = frame.sample(arena, xs, ys, channels === 1 ? 1 : 4), stride = scaledSize(canvas).width;
  const corner = sums.subarray((tile.y * stride + tile.x) * (channels + 1)), offset = sky - part.gain * sky;
  kernels.addWeighted(values, channels, weights, width, height, part.gain / frame.white, offset, stride, corner);
}

/** Drops are mixed linearly. A large frame is rarely sharp to the pixel, which is where Lanczos gains on a cubic. */
function filterFor({ scale, shape }: Canvas): Interpolation {
  return scale > 1 ? "bilinear" : shape.width * shape.height > FULL_SIZE_PIXELS ? "bicubic" : "lanczos";
}

function addFrame(given: Frame, part: Contribution, canvas: Canvas, sums: Float32Array): void {
  using arena = new Arena();
  // Floats keep the fractions that interpolating a mosaic gives.
  const coloured = given.meta.bayer ? debayer(convertFrame(given, { type: "f32" })) : given;
  const frame = convertFrame(coloured, { channels: canvas.shape.channels });
  const staged = new StagedFrame(arena, frame, filterFor(canvas));
  const inPlace = (plane: Plane): Plane => ({ ...plane, data: arena.copy(Float32Array, plane.data) });
  const own = { ...part, weights: inPlace(part.weights), flow: { x: inPlace(part.flow.x), y: inPlace(part.flow.y) } };
  for (const tile of weightedTiles(part.weights, canvas)) addTile(staged, tile, own, canvas, sums);
}

/** Adds some frames up: for each pixel, its weighted colours and then its weight. */
export const addFrames: Task<{ parts: Contribution[]; canvas: Canvas }, Float32Array> = defineTask({
  name: "stacking",
  home: "marey:planet",
  async run({ parts, canvas }, context): Promise<Float32Array> {
    using arena = new Arena();
    const { width, height } = scaledSize(canvas);
    const sums = arena.take(Float32Array, width * height * (canvas.shape.channels + 1)).fill(0);
    for (const part of parts) {
      using loan = new Arena();
      addFrame(await borrowFrame(loan, part.plan, context), part, canvas, sums);
    }
    return sums.slice();
  },
});

async function* batchesOf(
  parts: AsyncIterable<Contribution>,
  canvas: Canvas,
): AsyncGenerator<{ parts: Contribution[]; canvas: Canvas }> {
  let batch: Contribution[] = [];
  for await (const part of parts) {
    if (batch.push(part) < BATCH) continue;
    yield { parts: batch, canvas };
    batch = [];
  }
  if (batch.length > 0) yield { parts: batch, canvas };
}

function addInto(sums: Float32Array, more: Float32Array): Float32Array {
  for (let i = 0; i < sums.length; i++) sums[i] += more[i];
  release(more);
  return sums;
}

/** Gives the pixels that only continued edges reach their mean colour, in place of streaks. */
function evenOut(sums: Float32Array, channels: number): void {
  const step = channels + 1, total = new Float64Array(step);
  const isBeyond = (at: number): boolean => sums[at + channels] < LEAST_INSIDE;
  for (let at = 0; at < sums.length; at += step) {
    for (let c = 0; c < step && isBeyond(at); c++) total[c] += sums[at + c];
  }
  for (let at = 0; at < sums.length; at += step) if (isBeyond(at)) sums.set(total, at);
}

function pictureOf(sums: Float32Array, canvas: Canvas): Frame {
  const { channels } = canvas.shape, result = createFrame({ ...scaledSize(canvas), channels, type: "f32" });
  const { data } = result;
  for (let from = 0, to = 0; from < sums.length; from++) {
    const weight = sums[from + channels];
    for (let c = 0; c < channels; c++, from++) data[to++] = weight > 0 ? sums[from] / weight : canvas.sky;
  }
  release(sums);
  return result;
}

/** The weighted mean of one frame or more, in floats. `count` is for the progress bar. */
export async function combine(
  run: Run,
  parts: AsyncIterable<Contribution>,
  count: number,
  canvas: Canvas,
): Promise<Frame> {
  let sums: Float32Array | undefined, done = 0;
  // Each batch under way holds a whole picture of sums, so only one waits for a thread.
  for await (const more of inOrder(batchesOf(parts, canvas), run.threads + 1, (batch) => run.call(addFrames, batch))) {
    sums = sums ? addInto(sums, more) : more;
    run.progress("stacking", Math.min(count, done += BATCH), count);
  }
  if (canvas.skyAround) evenOut(sums!, canvas.shape.channels);
  return pictureOf(sums!, canvas);
}
