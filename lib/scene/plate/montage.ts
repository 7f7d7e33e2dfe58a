// Chooses one frame for each cell, so that the result is close to the guessed background and has no visible seam.
// Whatever never leaves, such as a tree in the wind or a bystander, then comes whole from one moment.
import type { Size } from "../../core/geometry.ts";
import { indices } from "../../core/numbers.ts";
import { expand, type Labelling } from "../../vision/alpha_expansion.ts";
import { localMaximum } from "../../vision/filters.ts";
import { whole } from "../../vision/rectangles.ts";
import { quantile } from "../../vision/statistics.ts";
import { cellMeans, cellsOf, distances, noiseBetween, rampTable, type Sketch } from "../sketch.ts";
import { discountParallax } from "./drift.ts";
import { Seams } from "./seams.ts";
import { measureBlur } from "./sharpness.ts";

/** What a cell's side costs on a seam between wholly different colours, and on any seam. A wrong cell costs 1. */
const SEAM = 10, ANY_SEAM = 0.04;
/** What a cell costs that is only faintly wrong, as from a gleam or a shadow, and one of a wholly blurred frame. */
const FAINT = 0.3, BLURRED = 0.2;
const UNCOVERED = 200;
/** Seams are cheap at first, so that someone can be taken out bit by bit. Then the widest patches mend them. */
const FIRST_SEAM = 1.5;
const MOST_EXPANSIONS = 32, MOST_MENDERS = 8;

/** A frame for each cell, and how much of each cell is not background in each frame. */
export interface Montage {
  readonly labels: Uint16Array;
  /** What those frames show. */
  readonly mosaic: Sketch;
  readonly costs: readonly Float32Array[];
  /** The share of fine detail that each frame lacks. */
  readonly blurs: readonly number[];
  /** The usual distance between a sketch and the background. */
  readonly noise: number;
}

function cellCosts(sketch: Sketch, guess: Sketch, grid: Size, noise: number, blur: number): Float32Array {
  const cells = cellsOf(grid), missing = new Uint8Array(sketch.length / 4);
  const faint = rampTable(2 * noise + 3, 3 * noise + 15), bold = rampTable(3 * noise + 15, 3 * noise + 50);
  const costs = cellMeans(
    distances(sketch, guess),
    grid,
    faint.map((share, gap) => FAINT * share + (1 - FAINT) * bold[gap]),
  );
  discountParallax(costs, sketch, guess, grid, rampTable(2 * noise + 8, 3 * noise + 30));
  // A frame is blended into the cells next to its own, so it must be right there too.
  const around = localMaximum(costs, cells);
  for (let cell = 0; cell < costs.length; cell++) costs[cell] = (costs[cell] + around[cell]) / 2 + BLURRED * blur;
  let anyMissing = 0;
  for (let p = 0; p < missing.length; p++) anyMissing |= missing[p] = guess[p * 4 + 3] & ~sketch[p * 4 + 3];
  if (anyMissing) cellMeans(missing, grid, rampTable(0, 1)).forEach((share, cell) => costs[cell] += UNCOVERED * share);
  return costs;
}

/** Gives one frame all the cells for which that lowers the total cost most. */
function patchWith(label: number, { labels, costs }: Montage, seams: Seams, cells: Size, price: number): void {
  const labelling: Labelling = {
    columns: cells.width,
    labels,
    cost: (own, cell) => costs[own][cell],
    difference: (first, second, cell) => seams.between(first, second, cell),
    price,
    anySeam: ANY_SEAM,
  };
  seams.choose(expand(labelling, label, whole(cells), seams.fromChosen(label)), label);
}

/** The most that a frame could save, seams aside. */
function potentialSaving(label: number, { labels, costs }: Montage): number {
  const own = costs[label];
  let saving = 0;
  for (let cell = 0; cell < own.length; cell++) saving += Math.max(0, costs[labels[cell]][cell] - own[cell] - 0.02);
  return saving;
}

/** Starts from the frame that is most like the guess, and patches it with the most promising others in turn. */
export function chooseFrames(sketches: readonly Sketch[], guess: Sketch, grid: Size): Montage {
  // Video repeats a still background exactly, which hides its noise until something passes.
  const noise = Math.max(1, quantile(sketches.map((sketch) => noiseBetween(sketch, guess)), 0.5)),
    cells = cellsOf(grid);
  const blurs = measureBlur(sketches, guess, grid);
  const costs = sketches.map((sketch, i) => cellCosts(sketch, guess, grid, noise, blurs[i]));
  const totals = costs.map((own) => own.reduce((sum, cost) => sum + cost, 0));
  const first = totals.indexOf(Math.min(...totals)), seams = new Seams(sketches, grid, noise, first);
  const montage = {
    labels: new Uint16Array(cells.width * cells.height).fill(first),
    costs,
    blurs,
    noise,
    mosaic: seams.mosaic,
  };
  const waiting = indices(sketches.length).map((label) => ({ label, saving: potentialSaving(label, montage) }));
  for (let done = 0; done < MOST_EXPANSIONS && waiting.length > 0;) {
    // Savings only shrink, so one that is still the best when it is brought up to date is the best of all.
    const best = waiting.sort((a, b) => a.saving - b.saving).pop()!, saving = potentialSaving(best.label, montage);
    if (saving < 0.3) continue;
    if (saving < (waiting.at(-1)?.saving ?? 0)) waiting.push({ label: best.label, saving });
    else {
      patchWith(best.label, montage, seams, cells, FIRST_SEAM);
      done++;
    }
  }
  const areas = Map.groupBy(montage.labels, (label) => label);
  const widest = [...areas.keys()].sort((a, b) => areas.get(b)!.length - areas.get(a)!.length).slice(0, MOST_MENDERS);
  for (const label of areas.size > 1 ? widest.reverse() : []) patchWith(label, montage, seams, cells, SEAM);
  return montage;
}
