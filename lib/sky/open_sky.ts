// Tells the sky from the ground on a coarse grid, by a graph cut. Where a star has passed there is sky; detail that
// stays in its place is ground; and the border between them is cheap along edges.
import type { Point } from "../core/geometry.ts";
import { gaussian } from "../vision/filters.ts";
import { GridCut } from "../vision/graph_cut.ts";
import { above, countIn, countOf, dilate, paint, pixelsOf, regionsOf } from "../vision/masks.ts";
import type { Plane } from "../vision/plane.ts";
import { quantile } from "../vision/statistics.ts";
import { spread } from "../core/numbers.ts";
import { meanPlane, medianAround, minus } from "./cells.ts";

/** What is known of a scene, in cells. */
export interface SkyEvidence {
  /** Each colour of a stack on the ground. */
  readonly colours: readonly Plane[];
  /** The same without stars. */
  readonly calm: readonly Plane[];
  /** The colours of a few frames that lie far apart in time. */
  readonly witnesses: readonly (readonly Plane[])[];
  /** For each cell, how many times a star was seen in it. */
  readonly visits: Uint8Array;
}

/** Detail is what a Gaussian of so many cells takes away. */
const DETAIL_SIGMA = 1.5;
/** Detail speaks for ground from so many times what nine tenths of the starry sky stay under, up to the second. */
const LEAST_DETAIL = 2.5, MOST_DETAIL = 8;
/**
 * What a cell of the clearest detail gains as ground, and one that a star has crossed as sky; a plain border costs 1.
 * An edge makes detail of some three cells on the sky's side too, and those must gain well under that together.
 */
const DETAIL_GAIN = 0.12, STAR_GAIN = 1.5;
/** Plain cells within so many of a star gain as sky too, in all as a border of so many widths costs, since a few stars alone would not pay for the horizon. */
const NEAR_STAR = 8, NEAR_TOTAL = 3;
/** A column of plain cells without stars gains so much as ground, which is too little to move a border off an edge. */
const STARLESS = 0.6;
/** A step of so many times the sky's usual one halves the cost of a border. */
const EDGE = 2.5;
/** However clean the stack, glow, haze and the steps of 8 bits make the sky vary by this share of its level. */
export const FAINTEST = 0.012;
const LEAST_VISITS = 6, SAMPLES = 4000;

/** How many of some points each cell holds, up to 255. */
export function cellsAt(points: readonly Point[], { width, height }: Plane, side: number): Uint8Array {
  const cells = new Uint8ClampedArray(width * height);
  for (const [x, y] of points) {
    const column = Math.floor((x + 0.5) / side), row = Math.floor((y + 0.5) / side);
    if (column >= 0 && row >= 0 && column < width && row < height) cells[row * width + column]++;
  }
  return new Uint8Array(cells.buffer);
}

/** A plane's fine structure. */
export function detailOf(plane: Plane): Float32Array {
  return minus(plane, gaussian(plane, DETAIL_SIGMA)).data;
}

/** The fine structure that a stack shares with its witnesses. Cloud, and the ghosts of stars, are not in all three. */
function steadyDetail(stack: Plane, witnesses: readonly Plane[]): Float32Array {
  const [own, ...others] = [stack, ...witnesses].map(detailOf);
  for (const other of others) {
    for (let p = 0; p < own.length; p++) {
      own[p] = own[p] > 0 ? Math.max(0, Math.min(own[p], other[p])) : Math.min(0, Math.max(own[p], other[p]));
    }
  }
  for (let p = 0; p < own.length; p++) own[p] = Math.abs(own[p]);
  return own;
}

function stepBetween(colours: readonly Plane[], p: number, q: number): number {
  let sum = 0;
  for (let c = 0; c < colours.length; c++) sum += (colours[c].data[p] - colours[c].data[q]) ** 2;
  return sum;
}

/** The brightness of some colours and, if they are three, how much redder than blue they are. */
function aspectsOf(colours: readonly Plane[]): Plane[] {
  return [meanPlane(colours), ...colours.length === 3 ? [minus(colours[0], colours[2])] : []];
}

/** 1 for each cell of the sky. Thin branches are lost at this size, and so is the sky between them. */
export function findOpenSky({ calm, witnesses, visits }: SkyEvidence): Uint8Array {
  const passed = above(visits, 0),
    grid = calm[0],
    { width, height } = grid,
    cut = new GridCut(width, height),
    aspects = aspectsOf(calm);
  const seen = witnesses.map((colours) => aspectsOf(colours).map(medianAround)), level = aspects[0].data;
  const details = aspects.map((plane, k) => steadyDetail(plane, seen.map((own) => own[k])));
  const starry = spread(pixelsOf(dilate(passed, grid, 2)), SAMPLES).filter((p) => p + width < passed.length);
  const usual = details.map((detail) => quantile(starry.map((p) => detail[p]), 0.9) + 1e-9);
  const usualStep = quantile(starry.map((p) => stepBetween(calm, p, p + width)), 0.75) + 1e-18;
  const nearStar = dilate(passed, grid, NEAR_STAR),
    nearGain = Math.min(DETAIL_GAIN, NEAR_TOTAL * width / countOf(nearStar));
  for (let y = 0, p = 0; y < height; y++) {
    for (let x = 0; x < width; x++, p++) {
      const faintest = FAINTEST * level[p], edge = EDGE ** 2 * Math.max(usualStep, calm.length * faintest * faintest);
      let times = LEAST_DETAIL;
      for (let k = 0; k < details.length; k++) times = Math.max(times, details[k][p] / Math.max(usual[k], faintest));
      const clearness = (Math.min(MOST_DETAIL, times) - LEAST_DETAIL) / (MOST_DETAIL - LEAST_DETAIL);
      cut.favour(
        p,
        passed[p] ? -STAR_GAIN : clearness > 0 ? DETAIL_GAIN * clearness : nearStar[p] ? -nearGain : STARLESS / height,
      );
      for (let down = 0; down < 2; down++) {
        if (down ? y === height - 1 : x === width - 1) continue;
        const cost = 1 / (1 + stepBetween(calm, p, p + (down ? width : 1)) / edge);
        cut.link(p, down === 1, cost, cost);
      }
    }
  }
  const ground = cut.solve(), sky = new Uint8Array(ground.length).fill(1);
  // Ground does not float: what touches no edge of the picture is a cloud, the Moon or a planet.
  for (const { pixels, box } of regionsOf(ground, grid)) {
    if (box.x === 0 || box.y === 0 || box.x + box.width === width || box.y + box.height === height) {
      paint(sky, pixels, 0);
    }
  }
  // A chance match or two make no sky.
  for (const { pixels } of regionsOf(sky, grid)) if (countIn(passed, pixels) < LEAST_VISITS) paint(sky, pixels, 0);
  return sky;
}
