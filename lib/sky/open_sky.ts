// Tells the sky from the ground on a coarse grid, by a graph cut. Where a star has passed there is sky; detail that
// stays in its place is ground; and the border between them is cheap along edges.
import type { Point } from "../core/geometry.ts";
import { gaussian } from "../vision/filters.ts";
import { GridCut } from "../vision/graph_cut.ts";
import { dilate, paint, pixelsOf, regionsOf } from "../vision/masks.ts";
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
  /** The brightness of two frames that lie far apart in time. */
  readonly witnesses: readonly Plane[];
  /** The cells through which a star has passed. */
  readonly passed: Uint8Array;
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
/** A step of so many times the sky's usual one halves the cost of a border. */
const EDGE = 2.5;
/** However clean the stack, glow, haze and the steps of 8 bits make the sky vary by this share of its level. */
export const FAINTEST = 0.012;
const SAMPLES = 4000;

/** The cells that hold some points. */
export function cellsAt(points: readonly Point[], { width, height }: Plane, side: number): Uint8Array {
  const cells = new Uint8Array(width * height);
  for (const [x, y] of points) {
    const column = Math.floor((x + 0.5) / side), row = Math.floor((y + 0.5) / side);
    if (column >= 0 && row >= 0 && column < width && row < height) cells[row * width + column] = 1;
  }
  return cells;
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

/** 1 for each cell of the sky. Thin branches are lost at this size, and so is the sky between them. */
export function findOpenSky({ calm, witnesses, passed }: SkyEvidence): Uint8Array {
  const grid = calm[0], { width, height } = grid, cut = new GridCut(width, height);
  const level = meanPlane(calm), detail = steadyDetail(level, witnesses.map(medianAround));
  const starry = spread(pixelsOf(dilate(passed, grid, 2)), SAMPLES).filter((p) => p + width < passed.length);
  const usualDetail = quantile(starry.map((p) => detail[p]), 0.9) + 1e-9;
  const usualStep = quantile(starry.map((p) => stepBetween(calm, p, p + width)), 0.75) + 1e-18;
  for (let y = 0, p = 0; y < height; y++) {
    for (let x = 0; x < width; x++, p++) {
      const faintest = FAINTEST * level.data[p], edge = EDGE ** 2 * Math.max(usualStep, calm.length * faintest ** 2);
      const clearness = (Math.min(MOST_DETAIL, detail[p] / Math.max(usualDetail, faintest)) - LEAST_DETAIL) /
        (MOST_DETAIL - LEAST_DETAIL);
      cut.favour(p, passed[p] ? -STAR_GAIN : DETAIL_GAIN * Math.max(0, clearness));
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
  return sky;
}
