// Decides for each pixel of a patch whether it is subject: by how unlike the plate it is, by how like the subject's
// own colours, and by where the frame has edges that the plate has not.
import { clamp } from "../../core/numbers.ts";
import { GridCut } from "../../vision/graph_cut.ts";
import { countIn, countOf, distanceFrom, holesOf, invert, paint, regionsOf } from "../../vision/masks.ts";
import { colourGap, type Sketch } from "../sketch.ts";
import type { Difference } from "./difference.ts";
import type { Evidence } from "./evidence.ts";
import type { Patch } from "./patch.ts";

/** One pixel's evidence counts for no more than this, against the cost of the outline. */
const MOST_EVIDENCE = 7;
/** What a step of the outline costs through a flat place, and along an edge. */
const FLAT_OUTLINE = 5, EDGE_OUTLINE = 0.6;

function weighPixels(cut: GridCut, { away, grid, seed, frame, blur, onlookers }: Patch, { odds }: Evidence): void {
  const depth = distanceFrom(invert(seed), grid), reach = 0.04 * Math.sqrt(grid.width * grid.height) + blur;
  for (let p = 0; p < odds.length; p++) {
    const prior = depth[p] > blur ? 1 : -Math.min(3, 0.5 + Math.max(0, away[p] - blur) / reach * 1.5);
    const barred = frame[p * 4 + 3] === 0 || (onlookers?.[p] && away[p] > blur);
    cut.favour(p, barred ? -100 : clamp(odds[p] + prior, -MOST_EVIDENCE, MOST_EVIDENCE));
  }
}

/** What it costs to cut between two pixels. */
function outlineCost(frame: Sketch, { planes, noise }: Difference, p: number, q: number): number {
  const inFrame = colourGap(frame, p, frame, q);
  // An edge of the background shows in the frame but not in the difference, and is no reason to cut.
  let change = 0;
  for (let c = 0; c < 3; c++) change = Math.max(change, Math.abs(planes[c][p] - planes[c][q]));
  const edge = Math.min(inFrame, 2 * change + 0.25 * inFrame) / (3 * noise + 4);
  return EDGE_OUTLINE + (FLAT_OUTLINE - EDGE_OUTLINE) / (1 + edge * edge);
}

/** Links each of some pixels to the one that lies `step` further. */
function linkPixels(
  cut: GridCut,
  frame: Sketch,
  difference: Difference,
  start: number,
  end: number,
  step: number,
  down: boolean,
): void {
  for (let p = start; p < end; p++) {
    const cost = outlineCost(frame, difference, p, p + step);
    cut.link(p, down, cost, cost);
  }
}

function weighOutline(cut: GridCut, { grid: { width, height }, frame }: Patch, difference: Difference): void {
  for (let y = 0, row = 0; y < height; y++, row += width) {
    linkPixels(cut, frame, difference, row, row + width - 1, 1, false);
    if (y < height - 1) linkPixels(cut, frame, difference, row, row + width, width, true);
  }
}

/** Fills the holes that are tiny or do not show the plate. One that does is a real gap, as under an arm. */
function fillHoles(mask: Uint8Array, { grid }: Patch, { odds }: Evidence): void {
  const area = countOf(mask);
  for (const { pixels } of holesOf(mask, grid)) {
    const unlike = pixels.reduce((count, p) => count + Number(odds[p] > -1), 0);
    if (pixels.length < 0.001 * area + 3 || (unlike > 0.5 * pixels.length && pixels.length < 0.2 * area)) {
      paint(mask, pixels);
    }
  }
}

/** Keeps what lies on the seed, and the small pieces close by: a hand, the tip of a pole. */
function keepSubject(mask: Uint8Array, { grid, seed, blur }: Patch): Uint8Array {
  const regions = regionsOf(mask, grid), kept = new Uint8Array(mask.length);
  const seeded = regions.filter(({ pixels }) => countIn(seed, pixels) > 0.1 * pixels.length);
  for (const { pixels } of seeded) paint(kept, pixels);
  if (seeded.length === regions.length) return kept;
  const area = seeded.reduce((sum, { pixels }) => sum + pixels.length, 0), away = distanceFrom(kept, grid);
  const reach = blur + 0.06 * Math.sqrt(area);
  for (const { pixels } of regions) {
    if (pixels.length < 0.1 * area && pixels.some((p) => away[p] <= reach)) paint(kept, pixels);
  }
  return kept;
}

/** The subject with its shadow. */
export function segment(patch: Patch, difference: Difference, evidence: Evidence): Uint8Array {
  const cut = new GridCut(patch.grid.width, patch.grid.height);
  weighPixels(cut, patch, evidence);
  weighOutline(cut, patch, difference);
  const mask = keepSubject(cut.solve(), patch);
  fillHoles(mask, patch, evidence);
  return mask;
}
