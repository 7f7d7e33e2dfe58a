// Decides, on a coarse grid, how far a stack on the stars is to be believed over one on the ground.
import { type Frame, SAMPLE_RANGE } from "../../core/frame.ts";
import { clamp, spread } from "../../core/numbers.ts";
import { type Warp, warpPoint } from "../../register/warp.ts";
import { gaussian } from "../../vision/filters.ts";
import { above, distanceFrom, invert, pixelsOf } from "../../vision/masks.ts";
import { type Plane, planeOf } from "../../vision/plane.ts";
import { quantile } from "../../vision/statistics.ts";
import { cellColours, cellSide, meanPlane, medianAround, minus, rowsOf, smoothFrom } from "../cells.ts";

/** The two stacks, and what is known of them. */
export interface Stacks {
  readonly ground: Frame;
  /** It has alpha, and may end above the ground's last row. */
  readonly sky: Frame;
  /** The first frame whose stars were found. */
  readonly witness: Frame;
  /** White where the first frame shows the sky. */
  readonly mask: Frame;
  /** For each frame of the sky's stack, from the first frame's pixels to those of the mask. */
  readonly ways: readonly Warp[];
  /** How far the stars move in all, in pixels. */
  readonly drift: number;
}

/** The grid has about so many cells. */
const CELLS = 20_000;

/** The share of the frames that show each cell's part of the sky. */
function coverageOf({ mask, ways }: Stacks, grid: Plane, side: number): Plane {
  const coverage = planeOf(grid.width, grid.height), tried = spread(ways, 16);
  for (const way of tried) {
    for (let p = 0; p < coverage.data.length; p++) {
      const at = warpPoint(way, (p % grid.width + 0.5) * side, (Math.floor(p / grid.width) + 0.5) * side);
      const x = Math.floor(at[0]), y = Math.floor(at[1]);
      if (x >= 0 && y >= 0 && x < mask.width && y < mask.height && mask.data[y * mask.width + x] > 127) {
        coverage.data[p]++;
      }
    }
  }
  return gaussian({ ...coverage, data: coverage.data.map((count) => Math.max(1, count) / tried.length) }, 0.7);
}

/** Fields on cells that say how much of the difference between the stacks is taken. */
export interface Blending {
  readonly side: number;
  /** The smooth part of the difference in each colour, in samples. */
  readonly smooth: readonly Plane[];
  /** The share of that which is taken. It falls to nothing at the ground, so that no seam shows. */
  readonly smoothShare: Plane;
  /** The share of the rest that is taken where there is no star. */
  readonly fineShare: Plane;
  readonly coverage: Plane;
}

/** The sky's stack is doubted where it differs from the witness by this share of its level, and so many times the usual. */
const UNREST = 0.03, TIMES_USUAL = 4;
/** Vignetting, glow and dusk make the two differ smoothly over this share of the picture, which is no cause for doubt. */
const SMOOTH_SPAN = 1 / 12;

/** From 1 where the sky's stack looks as one frame does, to 0 where cloud has passed or the mask is wrong. */
function trustIn(sky: Plane, witness: Plane, known: Uint8Array): Plane {
  const off = medianAround(minus(witness, sky)),
    [wide] = smoothFrom([off], known, SMOOTH_SPAN * Math.max(sky.width, sky.height) / 2);
  const sizes = minus(off, wide).data.map(Math.abs), [unrest] = smoothFrom([{ ...sky, data: sizes }], known, 2);
  const usual = quantile(spread(pixelsOf(known), 2000).map((p) => unrest.data[p]), 0.25);
  const trust = unrest.data.map((size, p) =>
    clamp(2 - 2 * size / (UNREST * sky.data[p] + TIMES_USUAL * usual), 0, 1) || 0
  );
  return gaussian({ ...sky, data: trust }, 2);
}

export function blendingOf(stacks: Stacks): Blending {
  const { ground, sky, mask, witness, drift } = stacks, side = cellSide(sky, CELLS), range = SAMPLE_RANGE[sky.type];
  const cellsOf = (frame: Frame): Plane[] => cellColours(rowsOf(frame, [0, sky.height]), side);
  const [open] = cellsOf(mask), below = cellsOf(ground), own = cellsOf(sky), known = above(open.data, 0.999);
  const smooth = smoothFrom(own.map((plane, c) => medianAround(minus(plane, below[c]))), known, 1);
  const coverage = coverageOf(stacks, open, side), trust = trustIn(meanPlane(own), meanPlane(cellsOf(witness)), known);
  // Where a frame drops out, the stack takes a step. The square keeps that from showing as an echo of the horizon.
  const fine = coverage.data.map((share, p) => share * share * trust.data[p]);
  const distances = distanceFrom(invert(above(open.data, 0.5)), open), reach = Math.max(2, drift / side);
  return {
    side,
    smooth: smooth.map((plane) => ({ ...plane, data: plane.data.map((value) => value * range) })),
    smoothShare: { ...open, data: fine.map((share, p) => share * Math.min(1, distances[p] / reach)) },
    fineShare: { ...open, data: fine },
    coverage,
  };
}
