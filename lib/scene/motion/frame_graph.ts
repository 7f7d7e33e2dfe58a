// A frame as a graph of superpixels.
import { SharedBuffer } from "../../core/shared_memory.ts";
import type { Size } from "../../core/geometry.ts";
import { Arena } from "../../kernels/arena.ts";
import { linkKernels } from "../../kernels/links/mod.ts";
import { type Superpixels, superpixelsOf } from "../../vision/superpixels.ts";
import type { Sketch } from "../sketch.ts";

/** How many neighbours of a superpixel are kept: those with the longest common border. */
export const NEIGHBOURS = 6;

/** For each superpixel in turn, a fixed number of others, with a weight each. Unused places have the weight 0. */
export interface Links {
  readonly targets: Uint16Array;
  readonly weights: Float32Array;
}

/** The superpixels of a frame. Its labels are in shared memory. */
export interface FrameGraph extends Superpixels {
  /** Those that each one touches, with the length of their border. */
  readonly neighbours: Links;
}

/** Where a kernel counts how often each superpixel meets others. */
type Tally = [places: number, targets: Uint16Array, counts: Int32Array];

/** The `kept` most frequent links of each of some superpixels, of those that `find` counts. */
export function strongestLinks(count: number, kept: number, find: (...tally: Tally) => void): Links {
  using arena = new Arena();
  const places = 2 * kept, links = { targets: new Uint16Array(count * kept), weights: new Float32Array(count * kept) };
  const targets = arena.take(Uint16Array, count * places).fill(0),
    counts = arena.take(Int32Array, count * places).fill(0);
  find(places, targets, counts);
  linkKernels.takeStrongest(targets, counts, count, places, kept, links.targets, links.weights);
  return links;
}

/** Below about this level, the shadows are lifted. Dark legs on dark ground then differ as much as they seem to. */
const SHADOW_KNEE = 60;
const LIFTED = Uint8Array.from(
  { length: 256 },
  (_, level) => Math.round(255 * Math.log1p(level / SHADOW_KNEE) / Math.log1p(255 / SHADOW_KNEE)),
);

/** A sketch with its shadows lifted, in shared memory. */
export function liftShadows(sketch: Sketch): Sketch {
  const lifted = new Uint8Array(new SharedBuffer(sketch.length));
  for (let i = 0; i < lifted.length; i++) lifted[i] = LIFTED[sketch[i]];
  return lifted;
}

/** Splits a frame into superpixels, and finds which of them touch. */
export function frameGraphOf(sketch: Sketch, size: Size): FrameGraph {
  const superpixels = superpixelsOf(sketch, size, new Uint16Array(new SharedBuffer(2 * size.width * size.height)));
  const borders = (...tally: Tally): void =>
    linkKernels.linkBorders(superpixels.labels, size.width, size.height, ...tally);
  return { ...superpixels, neighbours: strongestLinks(superpixels.areas.length, NEIGHBOURS, borders) };
}
