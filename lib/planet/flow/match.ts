// Measures how the air has bent and blurred a frame, by dense Lucas-Kanade steps from coarse to fine.
import { release } from "../../core/bytes.ts";
import { type PixelPoint, rounded } from "../../core/geometry.ts";
import { Arena } from "../../kernels/arena.ts";
import { planetKernels } from "../../kernels/planet/mod.ts";
import { gaussian } from "../../vision/filters.ts";
import { type Plane, planeOf } from "../../vision/plane.ts";
import { blockMeans } from "../../vision/pyramid.ts";
import { quantile } from "../../vision/statistics.ts";
import { type Flow, interpolateGrid, mapFlow, scaled, upsampleFlow, zeroFlow } from "./grid.ts";
import { finestOf, type Level, pyramidOf, type Reference, SMOOTHING } from "./reference.ts";
import { type DataTerm, solveThinPlate } from "./solve.ts";
import { StagedFrame } from "./staged.ts";

/** How a frame differs from the reference. */
export interface Match {
  /** Its local movement in pixels, on top of the shift that it was matched with. */
  readonly flow: Flow;
  /** What its light above the sky must be multiplied by. */
  readonly gain: number;
  /** How much sharper than the reference it is in each region of {@linkcode REGION_CELLS} cells each way. */
  readonly sharpness: Plane;
}

/** The cells each way of a region, which chooses its own frames. */
export const REGION_CELLS = 2;
/** How firmly the flow resists bending, against the data term. */
const STIFFNESS = 2;
/** Pixels that share one draw of noise once a level is smoothed. */
const NOISE_AREA = 4 * Math.PI * SMOOTHING ** 2;
/** How far the blur of a region is expected to stray from that of its frame, as half a variance in pixels. */
const BLUR_SPREAD = 0.15;
/** The width of the Gaussian that gathers sharpness, in regions. */
const REGION_SIGMA = 1.2;
/** Taken off the sharpness of a region that the frame does not cover. */
const UNSEEN = 100;
/** Below the noise of any camera; it keeps flawless pictures from dividing by zero. */
const LEAST_VARIANCE = 1e-10;
/** Steps at each level. In a picture that is reduced, little movement is left after the coarsest level. */
const STEPS = { usual: 2, reduced: 1 };
/** A cell with less than this share of the mean Laplacian energy is sky, and says nothing of the noise on detail. */
const FAINT_DETAIL = 0.1;
/** Keeps the summed structure tensor invertible where all detail runs one way. */
const DIAGONAL_LOADING = 1e-6;
/** How often a shift is measured anew from the last answer, if that moved by a pixel or more. */
const MOST_TRIES = 4;

/** One frame at one level. */
interface View {
  readonly reference: Reference;
  readonly level: Level;
  readonly picture: StagedFrame;
  readonly shift: PixelPoint;
}

/** What is left when the warped frame is taken from the reference, as means over each cell. */
interface Residuals {
  readonly seen: Uint8Array;
  readonly missing: Uint8Array;
  readonly gain: number;
  /** The multiple of the reference's Laplacian that best explains it, which is above 0 for a sharper frame. */
  readonly sharpness: number;
  readonly alongX: Float32Array;
  readonly alongY: Float32Array;
  readonly alongLaplacian: Float32Array;
  /** The squares that the blur does not explain, and their median where there is detail. */
  readonly variance: Float32Array;
  readonly typicalVariance: number;
}

/** Which cells can be compared, and which lie outside the frame. A cell may stick out by a pixel. */
function coverage(view: View, flow: Flow): Pick<Residuals, "seen" | "missing"> {
  const { reference: { area, size, cell }, level: { reduction }, shift } = view, { width, height } = flow.x;
  const side = cell * reduction, seen = new Uint8Array(width * height), missing = new Uint8Array(width * height);
  const fits = (start: number, end: number): boolean => start >= -reduction && start + side <= end + reduction;
  for (let row = 0, i = 0; row < height; row++) {
    for (let column = 0; column < width; column++, i++) {
      const left = column * side + flow.x.data[i] * reduction, top = row * side + flow.y.data[i] * reduction;
      const inFrame = fits(left + area.x + shift.x, size.width) && fits(top + area.y + shift.y, size.height);
      const inReference = fits(column * side + area.x, size.width) && fits(row * side + area.y, size.height);
      seen[i] = inFrame && inReference && fits(left, area.width) && fits(top, area.height) ? 1 : 0;
      missing[i] = inReference && !inFrame ? 1 : 0;
    }
  }
  return { seen, missing };
}

function sumSeen(values: Float32Array, seen: Uint8Array, less = 0): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) if (seen[i]) sum += values[i] - less;
  return sum;
}

/** A plane as large as the reference's level, read where a flow leads. */
export function warpByFlow(arena: Arena, picture: StagedFrame, flow: Flow, cell: number): Plane {
  const width = flow.x.width * cell, height = flow.x.height * cell, whole = { x: 0, y: 0, width, height, scale: 1 };
  const [xs, ys] = (["x", "y"] as const).map((axis) =>
    interpolateGrid(flow[axis], { x: 0, y: 0, cell }, whole, arena.take(Float32Array, width * height), axis)
  );
  return planeOf(width, height, picture.sample(arena, xs, ys, 1));
}

function residualsOf(view: View, flow: Flow): Residuals {
  using arena = new Arena();
  const { reference: { cell, sky }, level, picture } = view,
    { cells } = level,
    { seen, missing } = coverage(view, flow);
  const residual = warpByFlow(arena, picture, flow, cell);
  const ratio = sumSeen(cells.light.data, seen, sky) / sumSeen(blockMeans(arena, residual, cell).data, seen, sky);
  const gain = ratio > 0 && ratio < Infinity ? ratio : 1;
  planetKernels.addScaled(
    residual.data,
    -gain,
    gain * sky - sky,
    level.picture.data,
    residual.data.length,
    residual.data,
  );
  const [alongX, alongY, alongLaplacian, variance] = [level.slopeX, level.slopeY, level.laplacian, residual]
    .map((times) => blockMeans(arena, residual, cell, { times }).data.slice());
  const sharpness = sumSeen(alongLaplacian, seen) / (sumSeen(cells.ss.data, seen) + LEAST_VARIANCE);
  const detailed: number[] = [], faint = FAINT_DETAIL * sumSeen(cells.ss.data, seen) / seen.length;
  for (let i = 0; i < seen.length; i++) {
    variance[i] = Math.max(0, variance[i] - sharpness * (2 * alongLaplacian[i] - sharpness * cells.ss.data[i]));
    alongX[i] -= sharpness * cells.xs.data[i];
    alongY[i] -= sharpness * cells.ys.data[i];
    alongLaplacian[i] -= sharpness * cells.ss.data[i];
    if (seen[i] && cells.ss.data[i] > faint) detailed.push(variance[i]);
  }
  const typicalVariance = quantile(detailed, 0.5) + LEAST_VARIANCE;
  return { seen, missing, gain, sharpness, alongX, alongY, alongLaplacian, variance, typicalVariance };
}

/** Each cell counts by how well it fits, so that a passing bird or a blurred limb cannot drag the flow. */
function dataTermOf(arena: Arena, { level: { cells }, reference: { cell } }: View, found: Residuals): DataTerm {
  const noiseSamples = cell * cell / NOISE_AREA;
  const { seen, variance, typicalVariance, alongX, alongY } = found;
  const [xx, xy, yy, mismatchX, mismatchY] = Array.from({ length: 5 }, () => arena.take(Float32Array, seen.length));
  for (let i = 0; i < seen.length; i++) {
    const weight = 2 * noiseSamples * seen[i] / (variance[i] + typicalVariance);
    xx[i] = weight * cells.xx.data[i];
    xy[i] = weight * cells.xy.data[i];
    yy[i] = weight * cells.yy.data[i];
    mismatchX[i] = weight * alongX[i];
    mismatchY[i] = weight * alongY[i];
  }
  return { xx, xy, yy, mismatchX, mismatchY };
}

/** A region with too little detail to tell goes by the blur of the whole frame. */
function sharpnessOf({ level: { cells }, reference: { cell } }: View, found: Residuals): Plane {
  using arena = new Arena();
  const { width, height } = cells.ss, size = Math.min(REGION_CELLS, width, height);
  const byRegion = (valueAt: (i: number) => number): Plane =>
    blockMeans(arena, planeOf(width, height, cells.ss.data.map((_, i) => valueAt(i))), size);
  const excess = gaussian(byRegion((i) => found.seen[i] * found.alongLaplacian[i]), REGION_SIGMA);
  const detail = gaussian(byRegion((i) => found.seen[i] * cells.ss.data[i]), REGION_SIGMA);
  const missing = byRegion((i) => found.missing[i]);
  const pixels = 4 * Math.PI * (REGION_SIGMA * size * cell) ** 2;
  const ridge = found.typicalVariance * NOISE_AREA / (pixels * BLUR_SPREAD ** 2);
  const own = excess.data.map((value, i) => found.sharpness + value / (detail.data[i] + ridge));
  return planeOf(missing.width, missing.height, own.map((value, i) => value - UNSEEN * missing.data[i]));
}

/** Matches a frame's brightness, in which the reference's pixels lie about `shift` whole pixels further on. */
export function matchPlane(plane: Plane, reference: Reference, shift: PixelPoint): Match {
  using arena = new Arena();
  const pyramid = pyramidOf(finestOf(arena, plane, reference, shift), reference), { levels } = reference;
  const views = levels.map((level, i) => {
    // Linear sampling blurs by an amount that depends on the position, which would pass for bad seeing.
    const picture = new StagedFrame(arena, pyramid[i], i === 0 ? "bicubic" : "bilinear");
    release(pyramid[i].data);
    return { reference, level, picture, shift };
  }).reverse();
  let flow = zeroFlow(views[0].level.cells.ss.width, views[0].level.cells.ss.height), found!: Residuals;
  for (const view of views) {
    if (view !== views[0]) flow = upsampleFlow(flow);
    const steps = view === views[0] || levels[0].reduction === 1 ? STEPS.usual : STEPS.reduced;
    for (let step = 0; step < steps; step++) {
      solveThinPlate(flow, dataTermOf(arena, view, found = residualsOf(view, flow)), STIFFNESS);
    }
  }
  return {
    flow: mapFlow(flow, (axis) => scaled(axis, levels[0].reduction)),
    gain: found.gain,
    sharpness: sharpnessOf(views.at(-1)!, found),
  };
}

/** The one shift that does most of what a flow does, where the reference has detail. */
function shiftOf(flow: Flow, { levels: [{ cells }] }: Reference): PixelPoint {
  let xx = LEAST_VARIANCE, xy = 0, yy = LEAST_VARIANCE, x = 0, y = 0;
  for (let i = 0; i < flow.x.data.length; i++) {
    xx += cells.xx.data[i];
    xy += cells.xy.data[i];
    yy += cells.yy.data[i];
    x += cells.xx.data[i] * flow.x.data[i] + cells.xy.data[i] * flow.y.data[i];
    y += cells.xy.data[i] * flow.x.data[i] + cells.yy.data[i] * flow.y.data[i];
  }
  const determinant = xx * yy * (1 + DIAGONAL_LOADING) - xy * xy;
  return { x: (yy * x - xy * y) / determinant, y: (xx * y - xy * x) / determinant };
}

/** How much further on the reference's pixels lie in a plane as a whole, to a fraction of a pixel. */
export function findShift(plane: Plane, reference: Reference, guess: PixelPoint = { x: 0, y: 0 }): PixelPoint {
  for (let tries = 1;; tries++) {
    const whole = rounded(guess), residual = shiftOf(matchPlane(plane, reference, whole).flow, reference);
    guess = { x: whole.x + residual.x, y: whole.y + residual.y };
    if (tries === MOST_TRIES || Math.hypot(residual.x, residual.y) < 1) return guess;
  }
}
