// A frame as a graph of superpixels.
import { SharedBuffer } from "../../core/shared_memory.ts";
import type { Size } from "../../core/geometry.ts";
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

/** Counts how often each superpixel meets others, in so many places for each. */
export class LinkCounter {
  readonly #targets: Uint16Array;
  readonly #counts: Float32Array;
  readonly #places: number;

  constructor(count: number, places: number) {
    this.#targets = new Uint16Array(count * places);
    this.#counts = new Float32Array(count * places);
    this.#places = places;
  }

  add(from: number, to: number): void {
    const targets = this.#targets, counts = this.#counts;
    for (let i = from * this.#places, end = i + this.#places; i < end; i++) {
      if (counts[i] !== 0 && targets[i] !== to) continue;
      targets[i] = to;
      counts[i]++;
      return;
    }
  }

  /** The `kept` most frequent links of each superpixel. */
  strongest(kept: number): Links {
    const places = this.#places, counts = this.#counts, count = counts.length / places;
    const targets = new Uint16Array(count * kept), weights = new Float32Array(count * kept);
    for (let from = 0, o = 0; from < count; from++) {
      for (let k = 0; k < kept; k++, o++) {
        let best = from * places;
        for (let i = best + 1, end = best + places; i < end; i++) if (counts[i] > counts[best]) best = i;
        targets[o] = this.#targets[best];
        weights[o] = counts[best];
        counts[best] = 0;
      }
    }
    return { targets, weights };
  }
}

function neighboursOf(labels: Uint16Array, width: number, count: number): Links {
  const counter = new LinkCounter(count, 2 * NEIGHBOURS);
  for (let row = 0; row + width < labels.length; row += width) {
    for (let p = row, end = row + width - 1; p < end; p++) {
      const own = labels[p], right = labels[p + 1], below = labels[p + width];
      if (own !== right) {
        counter.add(own, right);
        counter.add(right, own);
      }
      if (own !== below) {
        counter.add(own, below);
        counter.add(below, own);
      }
    }
  }
  return counter.strongest(NEIGHBOURS);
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
  return { ...superpixels, neighbours: neighboursOf(superpixels.labels, size.width, superpixels.areas.length) };
}
