// Draws the outline of a pose, pixel by pixel, from the detector's rough mask.
import type { Size } from "../../core/geometry.ts";
import { clamp, logistic } from "../../core/numbers.ts";
import { smooth } from "../../vision/filters.ts";
import { GridCut } from "../../vision/graph_cut.ts";
import {
  above,
  countIn,
  countOf,
  distanceFrom,
  holesOf,
  invert,
  paint,
  pixelsOf,
  regionsOf,
} from "../../vision/masks.ts";
import { weightedSum } from "../../vision/statistics.ts";
import { colourGap, type Sketch } from "../sketch.ts";
import { clusterColours, localColourOdds } from "./colour_clusters.ts";
import { plateCues } from "./plate_cues.ts";

/** A part of a frame around a pose. */
export interface Scrap {
  readonly grid: Size;
  readonly frame: Sketch;
  /** The plate as this frame would see it; transparent where it is not known. */
  readonly plate: Sketch;
  /** The detector's probability for each pixel. */
  readonly rough: Float32Array;
  /** How many of these pixels one of the detector's is wide. */
  readonly coarseness: number;
}

/** What each cue counts for, in logarithmic odds: a logistic regression on 216 frames of the clips that the detector's was on. The bias is raised by 0.2, since the cut shortens outlines. */
const OUTLINE_WEIGHTS = {
  bias: 0.2,
  rough: 1.29,
  depth: -0.29,
  colour: 0.28,
  unlike: 0.55,
  same: -0.92,
  shaded: -0.23,
};

/** In pixels of the detector: how far its outline is usually off, and how far around a pixel colours are compared. */
const ROUGHNESS = 3, COLOUR_REACH = 20;
/** What a step of the outline costs through a flat place, and along an edge; and the contrast of half an edge. */
const FLAT_OUTLINE = 8, EDGE_OUTLINE = 0.5, HALF_EDGE = 8;

function outlineCues(
  { grid, frame, plate, rough, coarseness }: Scrap,
): Record<Exclude<keyof typeof OUTLINE_WEIGHTS, "bias">, Float32Array> {
  const seed = above(rough, 0.5), away = distanceFrom(seed, grid), depth = distanceFrom(invert(seed), grid);
  const odds = new Float32Array(rough.length),
    near = new Uint8Array(rough.length),
    scale = 1 / (ROUGHNESS * coarseness);
  for (let p = 0; p < odds.length; p++) {
    odds[p] = Math.log((rough[p] + 0.02) / (1.02 - rough[p]));
    depth[p] = seed[p] ? Math.log1p(depth[p] * scale) : -Math.log1p(away[p] * scale);
    near[p] = away[p] < COLOUR_REACH * coarseness ? 1 : 0;
  }
  const clusters = clusterColours(frame, pixelsOf(near));
  return {
    rough: odds,
    depth,
    colour: localColourOdds(clusters, rough, grid, COLOUR_REACH * coarseness),
    ...plateCues(frame, plate, rough, grid),
  };
}

/** The mask that best fits the odds of each pixel, with an outline that follows the frame's edges. */
export function cutAlongEdges(
  odds: Float32Array,
  { frame, grid: { width, height } }: Pick<Scrap, "frame" | "grid">,
): Uint8Array {
  const cut = new GridCut(width, height);
  const costs = Float32Array.from(
    { length: 256 },
    (_, gap) => EDGE_OUTLINE + FLAT_OUTLINE / (1 + (gap / HALF_EDGE) ** 2),
  );
  for (let y = 0, p = 0; y < height; y++) {
    for (let x = 0; x < width; x++, p++) {
      cut.favour(p, odds[p]);
      if (x < width - 1) {
        const cost = costs[colourGap(frame, p, frame, p + 1)];
        cut.link(p, false, cost, cost);
      }
      if (y < height - 1) {
        const cost = costs[colourGap(frame, p, frame, p + width)];
        cut.link(p, true, cost, cost);
      }
    }
  }
  return cut.solve();
}

/** A hole below this share of the body is a flaw. A larger one is kept if it is likely to show scenery. */
const PINHOLE = 0.002, LIKELY_SCENERY = 0.3;

/** Drops the pieces that the detector knew nothing of, and fills the holes that are not clearly scenery. */
function tidy(mask: Uint8Array, odds: Float32Array, { grid, rough }: Scrap): Uint8Array {
  const seed = above(rough, 0.3), area = countOf(mask);
  for (const { pixels } of regionsOf(mask, grid)) {
    if (pixels.length < PINHOLE * area || countIn(seed, pixels) === 0) paint(mask, pixels, 0);
  }
  for (const { pixels } of holesOf(mask, grid)) {
    const likely = pixels.reduce((sum, p) => sum + Math.round(100 * logistic(odds[p])), 0) / 100 / pixels.length;
    if (pixels.length < PINHOLE * area || likely > LIKELY_SCENERY) paint(mask, pixels);
  }
  return mask;
}

/** The body, without its shadow. */
export function outlineOf(scrap: Scrap): Uint8Array {
  const odds = weightedSum(outlineCues(scrap), OUTLINE_WEIGHTS);
  return tidy(cutAlongEdges(odds, scrap), odds, scrap);
}

/** In levels: subject and scenery whose colours are this far apart tell half of how much of a pixel each covers. */
const HALF_CONTRAST = 24;
/** In pixels: the softness of an outline that colours cannot place, and how far its two sides are sampled. */
const SOFTNESS = 0.8, SIDES = 2;

/** How much of each pixel the body covers: on the outline, by where its colour lies between those of the two sides. */
export function softened(mask: Uint8Array, { frame, grid }: Pick<Scrap, "frame" | "grid">): Float32Array {
  const { width, height } = grid,
    blurred = smooth(new Float32Array(mask), grid, SOFTNESS),
    alpha = blurred.slice(),
    sums = new Float32Array(8);
  for (let p = 0; p < alpha.length; p++) {
    if (blurred[p] < 0.03 || blurred[p] > 0.97) {
      alpha[p] = mask[p];
      continue;
    }
    const x = p % width, y = p / width | 0;
    sums.fill(0);
    for (let v = Math.max(0, y - SIDES); v <= y + SIDES && v < height; v++) {
      for (let u = Math.max(0, x - SIDES), q = v * width + u; u <= x + SIDES && u < width; u++, q++) {
        const side = 4 * mask[q], weight = (2 * blurred[q] - 1) ** 4 + 1e-3;
        for (let c = 0; c < 3; c++) sums[side + c] += weight * frame[4 * q + c];
        sums[side + 3] += weight;
      }
    }
    let along = 0, span = 0;
    for (let c = 0; c < 3; c++) {
      const scenery = sums[c] / sums[3], way = sums[4 + c] / sums[7] - scenery;
      along += (frame[4 * p + c] - scenery) * way;
      span += way * way;
    }
    const doubt = HALF_CONTRAST ** 2, cover = (along + doubt * blurred[p]) / (span + doubt);
    if (!Number.isNaN(cover)) alpha[p] = clamp(cover, Math.max(0, 2 * blurred[p] - 1), Math.min(1, 2 * blurred[p]));
  }
  return alpha;
}
