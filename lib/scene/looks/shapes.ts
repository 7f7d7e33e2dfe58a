// Chooses poses by how much their shapes differ, wherever they are.
import { indices, spread } from "../../core/numbers.ts";
import { quantile } from "../../vision/statistics.ts";
import { flawsOf } from "../subject/poses.ts";
import type { Silhouette } from "../subject/silhouette.ts";
import type { Outlines } from "../types.ts";

/** Shapes are compared on a square of so many cells a side, which spans this many typical sizes. */
const SIDE = 48, SPAN = 1.6;
const MOST_CANDIDATES = 120;
/** What an even spread over the clip counts for, next to unlike neighbours, so that a row tells the whole motion. */
const EVENNESS = 0.15;
/** What a cut or torn shape costs. It differs much from its neighbours, for the wrong reason. */
const FLAW_COST = 0.8;

/** A body is partly hidden if it lacks more than this share of its area before and after; and what the rest costs. */
const USUAL_SHRINKING = 0.08, HIDDEN_COST = 4;

/** The share of its area that each body lacks: a morphological closing through time, which ignores a steady change. */
function shortfallsOf(silhouettes: readonly Silhouette[]): number[] {
  const areas = silhouettes.map(({ solid }) => solid), reach = Math.max(3, areas.length >> 3);
  return areas.map((area, i) => {
    const sides = [areas.slice(Math.max(0, i - reach), i + 1), areas.slice(i, i + reach + 1)];
    return 1 - area / (Math.min(...sides.map((side) => Math.max(...side))) || 1);
  });
}

/** How many pixels of a body fall into each cell around its centre. */
function shapeOf({ pixels, solid, x, y }: Silhouette, gridWidth: number, size: number): Float32Array {
  const cells = new Float32Array(SIDE * SIDE), scale = Math.min(1, SIDE / (SPAN * size));
  for (const p of pixels.subarray(0, solid)) {
    const column = Math.floor((p % gridWidth - x) * scale + SIDE / 2);
    const row = Math.floor((Math.floor(p / gridWidth) - y) * scale + SIDE / 2);
    if (Math.min(column, row) >= 0 && Math.max(column, row) < SIDE) cells[row * SIDE + column]++;
  }
  return cells;
}

/** The Jaccard distance: 0 for equal shapes, and 1 for those that share nothing. */
function distanceOf(a: Float32Array, b: Float32Array): number {
  let shared = 0, either = 0;
  for (let i = 0; i < a.length; i++) {
    shared += Math.min(a[i], b[i]);
    either += Math.max(a[i], b[i]);
  }
  return either > 0 ? 1 - shared / either : 0;
}

/** The positions of so many poses, rising, of which each is as unlike the one before as can be. */
export function chooseByShape({ silhouettes: all, grid }: Outlines, count: number): number[] {
  const silhouettes = spread(all, Math.max(count, MOST_CANDIDATES)), total = silhouettes.length;
  if (total <= count) return silhouettes.map(({ position }) => position);
  const size = quantile(silhouettes.map(({ box }) => Math.max(box.width, box.height)), 0.5);
  const shapes = silhouettes.map((own) => shapeOf(own, grid.width, size));
  const hidden = shortfallsOf(silhouettes).map((share) => HIDDEN_COST * Math.max(0, share - USUAL_SHRINKING));
  const flaws = flawsOf(silhouettes.map((own) => ({ all: own }))).map((flaw, i) => FLAW_COST * flaw + hidden[i]);
  // The root makes two middling changes worth more than a large one and none.
  const unlike = shapes.map((own, j) => indices(j).map((i) => Math.sqrt(distanceOf(shapes[i], own))));
  const stray = (frames: number, gaps: number): number =>
    EVENNESS * (frames * Math.max(1, count - 1) / (total - 1) - gaps) ** 2;
  let chains = indices(total).map((j) => ({ chosen: [j], cost: stray(j, 0) + flaws[j] }));
  for (let placed = 1; placed < count; placed++) {
    const before = chains;
    chains = indices(total).map((j) => {
      const costs = indices(j).map((i) => before[i].cost + stray(j - i, 1) - unlike[j][i]), least = Math.min(...costs);
      return { chosen: [...before[costs.indexOf(least)]?.chosen ?? [], j], cost: least + flaws[j] };
    });
  }
  const ends = chains.map(({ cost }, j) => cost + stray(total - 1 - j, 0));
  return chains[ends.indexOf(Math.min(...ends))].chosen.map((i) => silhouettes[i].position);
}
