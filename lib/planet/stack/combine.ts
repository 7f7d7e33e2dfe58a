// Adds warped frames up, each with a weight that changes smoothly from region to region.
import { colourChannels, createFrame, type Frame, SAMPLE_BYTES, SAMPLE_RANGE, type Shape } from "../../core/frame.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { evaluate } from "../../engine/evaluate.ts";
import { mapTasks } from "../../engine/map.ts";
import type { FramePlan } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import { defineTask, type Task } from "../../engine/task.ts";
import { Arena } from "../../kernels/arena.ts";
import { planetKernels as kernels } from "../../kernels/planet/mod.ts";
import { crop } from "../../operators/geometry/crop.ts";
import { remap } from "../../operators/geometry/warp.ts";
import { type Flow, onGrid, type Placement, spread, type Tile } from "../flow/grid.ts";
import { debayer } from "../frame/debayer.ts";
import { brightness, type PixelPoint, type Plane, within } from "../planes.ts";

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
  readonly flowGrid: Placement;
  readonly weightGrid: Placement;
}

interface Sums {
  readonly sums: Float32Array;
  readonly totals: Float32Array;
}

const TILE = 64;
/** How far Lanczos reads to each side, and one more for rounding. */
const REACH = 4;
/** The side of a drop, in pixels of a frame. With any scale up to 3, every output pixel meets one. */
const DROP = 0.7;
/** The weight of a frame's continued edge. It only shows where no frame reaches. */
const OUTSIDE = 1e-6;
/** Frames in one task. It does not depend on the threads, so neither do the sums. */
const BATCH = 8;

function scaledSize({ shape, scale }: Canvas): { width: number; height: number } {
  return { width: Math.round(shape.width * scale), height: Math.round(shape.height * scale) };
}

/** The least and greatest of the grid's values that bear on a tile. */
function rangeUnder(grid: Plane, { x, y, cell }: Placement, tile: Tile): [number, number] {
  const span = (start: number, length: number, origin: number, count: number): number[] =>
    [
      Math.floor(onGrid(start, tile.scale, origin, cell)),
      Math.ceil(onGrid(start + length - 1, tile.scale, origin, cell)),
    ]
      .map((index) => within(index, 0, count - 1));
  const [left, right] = span(tile.x, tile.width, x, grid.width),
    [top, bottom] = span(tile.y, tile.height, y, grid.height);
  let least = Infinity, most = -Infinity;
  for (let row = top; row <= bottom; row++) {
    for (let i = row * grid.width + left; i <= row * grid.width + right; i++) {
      least = Math.min(least, grid.data[i]);
      most = Math.max(most, grid.data[i]);
    }
  }
  return [least, most];
}

/** The part of a frame that a tile is read from. */
function sourceOf(tile: Tile, { flow, shift }: Contribution, { flowGrid, shape }: Canvas): Rectangle {
  const [[x, width], [y, height]] = ([["x", "width"], ["y", "height"]] as const).map(([axis, side]) => {
    const [least, most] = rangeUnder(flow[axis], flowGrid, tile), start = tile[axis] / tile.scale + shift[axis];
    const first = within(Math.floor(start + least) - REACH, 0, shape[side] - 1);
    return [first, within(Math.ceil(start + tile[side] / tile.scale + most) + REACH, 0, shape[side] - 1) - first + 1];
  });
  return { x, y, width, height };
}

function addTile(frame: Frame, tile: Tile, part: Contribution, canvas: Canvas, { sums, totals }: Sums): void {
  using arena = new Arena();
  const { scale, sky, shape: { channels } } = canvas,
    count = tile.width * tile.height,
    from = sourceOf(tile, part, canvas);
  const weights = spread(part.weights, canvas.weightGrid, tile, arena.take(Float32Array, count));
  const [xs, ys] = ([["x", "width"], ["y", "height"]] as const).map(([axis, side]) => {
    const positions = arena.take(Float32Array, count);
    spread(part.flow[axis], canvas.flowGrid, tile, positions, axis, part.shift[axis] - from[axis]);
    kernels.fadeOutside(positions, weights, count, from[side] - 1, OUTSIDE);
    if (scale > 1) kernels.snapToDrops(positions, weights, count, DROP, 1 / scale);
    return positions;
  });
  const { data, type, ...size } = crop(frame, from), floats = arena.take(Float32Array, data.length);
  kernels.mixChannels(data, SAMPLE_BYTES[type], 1, data.length, 1 / SAMPLE_RANGE[type], 0, 0, floats);
  const filter = scale > 1 ? "bilinear" : "lanczos";
  const values = remap({ ...size, type: "f32", data: floats }, xs, ys, { ...tile, filter, outside: "edge" });
  const stride = scaledSize(canvas).width, at = tile.y * stride + tile.x;
  kernels.addWeighted(
    values.data as Float32Array,
    channels,
    weights,
    tile.width,
    tile.height,
    part.gain,
    sky - part.gain * sky,
    stride,
    sums.subarray(at * channels),
    totals.subarray(at),
  );
}

/** Adds one frame, in the tiles where it has any weight. */
function addFrame(frame: Frame, part: Contribution, canvas: Canvas, sums: Sums): void {
  const { width, height } = scaledSize(canvas), { scale } = canvas, side = Math.round(TILE * scale);
  for (let y = 0; y < height; y += side) {
    for (let x = 0; x < width; x += side) {
      const tile = { x, y, width: Math.min(side, width - x), height: Math.min(side, height - y), scale };
      if (rangeUnder(part.weights, canvas.weightGrid, tile)[1] > 0) addTile(frame, tile, part, canvas, sums);
    }
  }
}

/** Adds some frames up. */
export const addFrames: Task<{ parts: Contribution[]; canvas: Canvas; prepare: Preparer }, Sums> = defineTask({
  name: "stacking",
  home: "marey:planet",
  async run({ parts, canvas, prepare }, context): Promise<Sums> {
    using arena = new Arena();
    const { width, height } = scaledSize(canvas), { channels } = canvas.shape;
    const sums = arena.take(Float32Array, width * height * channels).fill(0);
    const totals = arena.take(Float32Array, width * height).fill(0);
    for (const part of parts) {
      const frame = await evaluate(part.plan, context);
      addFrame(prepare === "brightness" ? brightness(frame) : coloured(frame, channels), part, canvas, {
        sums,
        totals,
      });
    }
    return { sums: sums.slice(), totals: totals.slice() };
  },
});

/** Whether the frames' colours or only their brightness are added up. */
type Preparer = "colours" | "brightness";

function coloured(frame: Frame, channels: Shape["channels"]): Frame {
  // Floats keep the fractions that interpolating a mosaic gives.
  return convertFrame(frame.meta.bayer ? debayer(convertFrame(frame, { type: "f32" })) : frame, { channels });
}

async function* inBatches(parts: AsyncIterable<Contribution> | Iterable<Contribution>): AsyncGenerator<Contribution[]> {
  let batch: Contribution[] = [];
  for await (const part of parts) {
    if (batch.push(part) < BATCH) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

/** The weighted mean of some frames, in floats. `count` is for the progress bar. */
export async function combine(
  run: Run,
  parts: AsyncIterable<Contribution> | Iterable<Contribution>,
  count: number,
  canvas: Canvas,
  prepare: Preparer,
): Promise<Frame> {
  const channels = prepare === "brightness" ? 1 : colourChannels(canvas.shape);
  const onto = { ...canvas, shape: { ...canvas.shape, channels } };
  const result = createFrame({ ...scaledSize(canvas), channels, type: "f32" }), { data } = result;
  const weights = new Float32Array(result.width * result.height);
  const inputs = async function* (): AsyncGenerator<Parameters<typeof addFrames.run>[0]> {
    for await (const batch of inBatches(parts)) yield { parts: batch, canvas: onto, prepare };
  };
  let done = 0;
  for await (const { sums, totals } of mapTasks(run, addFrames, inputs())) {
    for (let i = 0; i < sums.length; i++) data[i] += sums[i];
    for (let p = 0; p < totals.length; p++) weights[p] += totals[p];
    run.progress(prepare === "colours" ? "stacking" : "reference", Math.min(count, done += BATCH), count);
  }
  for (let p = 0, i = 0; p < weights.length; p++) {
    for (const end = i + channels; i < end; i++) data[i] = weights[p] > 0 ? data[i] / weights[p] : canvas.sky;
  }
  return result;
}
