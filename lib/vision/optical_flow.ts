// Dense optical flow by inverse search, from coarse to fine.
import type { Size } from "../core/geometry.ts";
import { Arena } from "../kernels/arena.ts";
import { flowKernels, MARGIN, PATCH, PATCH_STEP } from "../kernels/flow/mod.ts";
import type { Plane } from "./plane.ts";
import { blockMeans } from "./pyramid.ts";

/** For each pixel of one picture, how far right and down it lies in another. */
export interface Flow extends Size {
  readonly us: Float32Array;
  readonly vs: Float32Array;
}

/** One size of a picture, as padded bytes. */
export interface FlowLevel extends Size {
  readonly bytes: Uint8Array;
}

/** A picture at halving sizes. */
export type FlowPyramid = readonly FlowLevel[];

/** The least side of a picture that has a flow. */
export const LEAST_FLOW_SIDE: number = PATCH;
/** The coarsest level keeps at least this side. It finds motion of up to about a quarter of the picture. */
const COARSEST_SIDE = 12;

/** Prepares a plane of levels from 0 to 255. The pyramid lasts as long as the arena. */
export function flowPyramid(arena: Arena, finest: Plane): FlowPyramid {
  const levels: FlowLevel[] = [];
  for (let plane = finest;; plane = blockMeans(arena, plane, 2)) {
    const { width, height } = plane, bytes = arena.take(Uint8Array, (width + 2 * MARGIN) * (height + 2 * MARGIN));
    flowKernels.padLevels(plane.data, width, height, bytes);
    levels.push({ width, height, bytes });
    if (Math.min(width, height) < 2 * COARSEST_SIDE) return levels;
  }
}

/** A flow with any contents, which lasts as long as the arena. */
export function scratchFlow(arena: Arena, { width, height }: Size): Flow {
  return { width, height, us: arena.take(Float32Array, width * height), vs: arena.take(Float32Array, width * height) };
}

/** Starts each patch with the flow that the level of half the size has at its centre. */
function inherit(coarse: Flow, patches: Flow, { width, height }: Size): void {
  for (let row = 0, i = 0; row < patches.height; row++) {
    const y = Math.min(height - PATCH, row * PATCH_STEP) + PATCH / 2 >> 1;
    for (let column = 0; column < patches.width; column++, i++) {
      const p = y * coarse.width + (Math.min(width - PATCH, column * PATCH_STEP) + PATCH / 2 >> 1);
      patches.us[i] = 2 * coarse.us[p];
      patches.vs[i] = 2 * coarse.vs[p];
    }
  }
}

function flowOfLevel(from: FlowLevel, to: FlowLevel, coarse: Flow | undefined, out: Flow): void {
  using arena = new Arena();
  const { width, height } = from,
    [columns, rows] = [width, height].map((side) => Math.ceil((side - PATCH) / PATCH_STEP) + 1);
  const patches = scratchFlow(arena, { width: columns, height: rows }),
    costs = arena.take(Float32Array, columns * rows);
  if (coarse) inherit(coarse, patches, from);
  else for (const values of [patches.us, patches.vs]) values.fill(0);
  const search = [from.bytes, to.bytes, width, height, columns, rows, patches.us, patches.vs, costs] as const;
  flowKernels.searchPatches(...search, 1);
  flowKernels.searchPatches(...search, -1);
  flowKernels.spreadPatches(...search, arena.take(Float32Array, width * height), out.us, out.vs);
}

/** The flow from one picture to another of the same size. It lasts as long as the arena. */
export function opticalFlow(arena: Arena, from: FlowPyramid, to: FlowPyramid): Flow {
  let coarse: Flow | undefined;
  for (let level = from.length - 1; level >= 0; level--) {
    const flow = scratchFlow(arena, from[level]);
    flowOfLevel(from[level], to[level], coarse, flow);
    coarse = flow;
  }
  return coarse!;
}

/** The way back may miss the start by this many pixels, squared, and by this share of the way, squared. */
const SOUND_MISS = 0.35, SOUND_SHARE = 0.01;

/** The mask of the pixels whose flow stays in the picture, and whose way back ends where they started. */
export function soundPixels(arena: Arena, { width, height, us, vs }: Flow, back: Flow): Uint8Array {
  const sound = arena.take(Uint8Array, width * height);
  flowKernels.markSound(us, vs, back.us, back.vs, width, height, SOUND_MISS, SOUND_SHARE, sound);
  return sound;
}

/** The flow from one plane of 8-bit levels to another, with the mask of its sound pixels. Both last as long as the arena. */
export function flowBothWays(arena: Arena, from: Plane, to: Plane): { flow: Flow; sound: Uint8Array } {
  const first = flowPyramid(arena, from), second = flowPyramid(arena, to), flow = opticalFlow(arena, first, second);
  return { flow, sound: soundPixels(arena, flow, opticalFlow(arena, second, first)) };
}
