// Decides for each pixel of a patch whether it is subject: by how unlike the plate it is, by how like the subject's
// own colours, and by where the frame has edges that the plate has not.
import { GridCut } from "../graph_cut.ts";
import { clamp } from "../grid.ts";
import { countIn, distanceFrom, holesOf, invert, paint, regionsOf } from "../masks.ts";
import { colourGap } from "../sketch.ts";
import type { Difference, Patch } from "./difference.ts";

const BINS = 16;
/** The share of the subject that may have any colour at all. */
const UNSEEN_COLOURS = 0.1;
/** The background's noise has heavy tails: Student's, with so many degrees of freedom. */
const FREEDOM = 10;
/** One pixel's evidence counts for no more than this, against the cost of the outline. */
const MOST_EVIDENCE = 7;
/** What a step of the outline costs through a flat place, and along an edge. */
const FLAT_OUTLINE = 5, EDGE_OUTLINE = 0.6;
/** The squared distance, in standard deviations, that makes a pixel surely subject. */
const SURE = 25;

function binOf({ frame }: Patch, p: number): number {
  return (frame[p * 4] >> 4) * BINS * BINS + (frame[p * 4 + 1] >> 4) * BINS + (frame[p * 4 + 2] >> 4);
}

/** The logarithm of the density of the subject's colours, for each bin. */
function subjectColours(patch: Patch, { surprise }: Difference): Float32Array {
  let counts = new Float32Array(BINS ** 3), total = 1;
  for (let p = 0; p < surprise.length; p++) {
    if (!patch.seed[p] || surprise[p] < SURE) continue;
    counts[binOf(patch, p)]++;
    total++;
  }
  for (const step of [1, BINS, BINS * BINS]) {
    counts = counts.map((count, bin, all) => {
      const at = Math.floor(bin / step) % BINS;
      return 0.7 * count + 0.15 * (all[at > 0 ? bin - step : bin] + all[at < BINS - 1 ? bin + step : bin]);
    });
  }
  return counts.map((count) => Math.log(count / total / (256 / BINS) ** 3 + UNSEEN_COLOURS / 256 ** 3));
}

function weighPixels(cut: GridCut, patch: Patch, difference: Difference, blur: number): void {
  const { surprise, logSpread } = difference, { away, grid } = patch, colours = subjectColours(patch, difference);
  const depth = distanceFrom(invert(patch.seed), grid), reach = 0.04 * Math.sqrt(grid.width * grid.height) + blur;
  for (let p = 0; p < surprise.length; p++) {
    const asBackground = -2.8 - logSpread[p] - (FREEDOM + 3) / 2 * Math.log(1 + surprise[p] / FREEDOM);
    const prior = depth[p] > blur ? 1.5 : -Math.min(4, Math.max(0, away[p] - blur) / reach * 2);
    const covered = patch.frame[p * 4 + 3] !== 0;
    cut.favour(
      p,
      covered ? clamp(colours[binOf(patch, p)] - asBackground + prior, -MOST_EVIDENCE, MOST_EVIDENCE) : -100,
    );
  }
}

function weighOutline(cut: GridCut, { grid, frame }: Patch, { planes: [luma], noise }: Difference): void {
  const { width } = grid, scale = 1 / (3 * noise + 4);
  for (let p = 0; p < luma.length; p++) {
    for (let side = 0; side < 2; side++) {
      const q = side ? p + width : p + 1;
      if (side ? q >= luma.length : q % width === 0) continue;
      const inFrame = colourGap(frame, p, frame, q);
      // An edge of the background shows in the frame but not in the difference, and is no reason to cut.
      const edge = Math.min(inFrame, 2 * Math.abs(luma[p] - luma[q]) + 0.25 * inFrame) * scale;
      const cost = EDGE_OUTLINE + (FLAT_OUTLINE - EDGE_OUTLINE) / (1 + edge * edge);
      cut.link(p, side === 1, cost, cost);
    }
  }
}

/** Fills the holes that are tiny or do not show the plate. One that does is a real gap, as under an arm. */
function fillHoles(mask: Uint8Array, { grid }: Patch, { surprise }: Difference): void {
  const area = mask.reduce((sum, inside) => sum + inside, 0);
  for (const { pixels } of holesOf(mask, grid)) {
    const unlike = pixels.reduce((count, p) => count + Number(surprise[p] > 9), 0);
    if (pixels.length < 0.001 * area + 3 || (unlike > 0.5 * pixels.length && pixels.length < 0.2 * area)) {
      paint(mask, pixels);
    }
  }
}

/** Keeps what lies on the seed, and the small pieces close by: a hand, the tip of a pole. */
function keepSubject(mask: Uint8Array, { grid, seed }: Patch, blur: number): Uint8Array {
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

/** The subject with its shadow. `blur` is how many pixels the seed's outline may be off. */
export function segment(patch: Patch, difference: Difference, blur: number): Uint8Array {
  const cut = new GridCut(patch.grid.width, patch.grid.height);
  weighPixels(cut, patch, difference, blur);
  weighOutline(cut, patch, difference);
  const mask = keepSubject(cut.solve(), patch, blur);
  fillHoles(mask, patch, difference);
  return mask;
}
