// Finds straight lines, solid or dotted, among the pixels of a mask. A Hough transform proposes them, and each must
// then be far likelier as a line than as chance.
import type { Point, Size } from "../../core/geometry.ts";
import { countOf, paint, pixelsOf } from "../../vision/masks.ts";

/** A stretch of a line. */
export interface Segment {
  readonly from: Point;
  readonly to: Point;
}

/** A point and a unit direction. */
export interface Axis {
  readonly x: number;
  readonly y: number;
  readonly cos: number;
  readonly sin: number;
}

const ANGLES = 360, BIN = 3;
/** A line is followed in steps of so many pixels, and takes in what lies within the second. */
const STEP = 4, HALF_WIDTH = 1.5;
/** The share of its steps that a solid line lights, and of those at which a dotted one lights up anew. */
const SOLID = 0.7, DOTTED = 0.1;
/** The logarithm of how much likelier a line must be than chance. A picture holds about e²² stretches to try. */
const LEAST_EVIDENCE = 26;
/** Chance lights at least this share of the steps. It is measured along lines at these distances. */
const LEAST_CHANCE = 0.006, BESIDE = [-26, -18, -10, 10, 18, 26];
const LEAST_VOTES = 16, MOST_TRIES = 60;

/** The line along which some points spread most, and their standard deviation along it. */
export function principalAxis(pixels: ArrayLike<number>, width: number): Axis & { spread: number } {
  let sumX = 0, sumY = 0, xx = 0, xy = 0, yy = 0;
  for (let i = 0; i < pixels.length; i++) {
    const x = pixels[i] % width, y = (pixels[i] - x) / width;
    [sumX, sumY, xx, xy, yy] = [sumX + x, sumY + y, xx + x * x, xy + x * y, yy + y * y];
  }
  const count = pixels.length, x = sumX / count, y = sumY / count;
  const across = xx / count - x * x, mixed = xy / count - x * y, down = yy / count - y * y;
  const angle = Math.atan2(2 * mixed, across - down) / 2,
    most = (across + down) / 2 + Math.hypot((across - down) / 2, mixed);
  return { x, y, cos: Math.cos(angle), sin: Math.sin(angle), spread: Math.sqrt(Math.max(0, most)) };
}

/** Calls back with each pixel that lies within `half` of an axis, between two distances along it. */
export function eachNear(
  { x, y, cos, sin }: Axis,
  [start, end]: readonly [number, number],
  half: number,
  { width, height }: Size,
  visit: (pixel: number, along: number, aside: number) => void,
): void {
  const ends = [y + start * sin, y + end * sin], slack = half * Math.abs(cos);
  const bottom = Math.min(height - 1, Math.max(...ends) + slack);
  for (let row = Math.max(0, Math.ceil(Math.min(...ends) - slack)); row <= bottom; row++) {
    const down = row - y, [near, far] = [(down * cos - half) / sin, (down * cos + half) / sin];
    const isLevel = Math.abs(sin) < 1e-9, right = isLevel ? width - 1 : Math.min(width - 1, x + Math.max(near, far));
    for (let column = isLevel ? 0 : Math.max(0, Math.ceil(x + Math.min(near, far))); column <= right; column++) {
      const along = (column - x) * cos + down * sin;
      if (along >= start && along <= end) visit(row * width + column, along, down * cos - (column - x) * sin);
    }
  }
}

/** A segment as an axis from its start, and its length. */
export function axisOf({ from: [x, y], to }: Segment): Axis & { length: number } {
  const length = Math.hypot(to[0] - x, to[1] - y);
  return { x, y, cos: (to[0] - x) / length, sin: (to[1] - y) / length, length };
}

/** The run of steps that speaks most for a line that lights `share` of them, where chance lights `chance`. */
function bestRun(lit: Uint8Array, share: number, chance: number): { first: number; last: number; evidence: number } {
  const gain = Math.log(share / chance), loss = Math.log((1 - share) / (1 - chance));
  let best = { first: 0, last: 0, evidence: 0 };
  for (let step = 0, first = 0, sum = 0; step < lit.length && chance < share; step++) {
    sum += lit[step] ? gain : loss;
    if (sum <= 0) [sum, first] = [0, step + 1];
    else if (sum > best.evidence) best = { first, last: step, evidence: sum };
  }
  return best;
}

function onsetsOf(lit: Uint8Array): Uint8Array {
  return lit.map((own, step) => own & ~lit[step - 1]);
}

/** The stretch of an axis that is a line, if any is. */
function stretchOf(axis: Axis, mask: Uint8Array, size: Size): { span: [number, number]; evidence: number } {
  const reach = Math.ceil(Math.hypot(size.width, size.height) / STEP) * STEP;
  let steps = 0;
  const litAlong = (aside: number): Uint8Array => {
    const lit = new Uint8Array(2 * reach / STEP + 1),
      moved = { ...axis, x: axis.x - aside * axis.sin, y: axis.y + aside * axis.cos };
    eachNear(moved, [-reach, reach], HALF_WIDTH, size, (pixel, along) => {
      lit[Math.floor((along + reach) / STEP)] |= mask[pixel];
      steps += 1 / (2 * HALF_WIDTH * STEP);
    });
    return lit;
  };
  const beside = BESIDE.map(litAlong), tried = steps + 1, lit = litAlong(0);
  const runOf = (own: Uint8Array, others: Uint8Array[], share: number): ReturnType<typeof bestRun> => {
    const countIn = (from: number, to: number): number =>
      others.reduce((sum, line) => sum + countOf(line.subarray(from, to)), 0);
    const chance = Math.max(LEAST_CHANCE, countIn(0, own.length) / tried), run = bestRun(own, share, chance);
    // In the Milky Way or in cloud, chance lights far more than it does along the whole line.
    const local = countIn(run.first, run.last + 1) / others.length / (run.last + 1 - run.first);
    return local > chance ? bestRun(own, share, local) : run;
  };
  const runs = [runOf(lit, beside, SOLID), runOf(onsetsOf(lit), beside.map(onsetsOf), DOTTED)];
  const proven = runs.filter(({ evidence }) => evidence >= LEAST_EVIDENCE).sort((a, b) =>
    b.last - b.first - a.last + a.first
  );
  const { first, last, evidence } = proven[0] ?? runs.reduce((a, b) => a.evidence > b.evidence ? a : b);
  return { span: [first * STEP - reach, (last + 1) * STEP - reach], evidence };
}

/** Fits an axis to the pixels near it, again and again, and gives its stretch if that is a line. */
function confirm(proposed: Axis, mask: Uint8Array, size: Size): Segment | undefined {
  let axis = proposed, { span, evidence } = stretchOf(axis, mask, size);
  for (let round = 0; round < 3 && evidence > LEAST_EVIDENCE / 2; round++) {
    const near: number[] = [];
    eachNear(axis, span, 2 * HALF_WIDTH, size, (pixel) => mask[pixel] && near.push(pixel));
    axis = principalAxis(near, size.width);
    ({ span, evidence } = stretchOf(axis, mask, size));
  }
  const [from, to] = span.map((along): Point => [axis.x + along * axis.cos, axis.y + along * axis.sin]);
  return evidence >= LEAST_EVIDENCE ? { from, to } : undefined;
}

/** Yields the lines of a mask, the strongest first, and clears each from it. */
export function* findLines(mask: Uint8Array, size: Size): Generator<Segment> {
  const { width, height } = size, middle = Math.ceil(Math.hypot(width, height) / BIN), bins = 2 * middle + 1;
  const angles = Float64Array.from({ length: ANGLES }, (_, k) => k * Math.PI / ANGLES);
  const cosines = angles.map((angle) => Math.cos(angle) / BIN), sines = angles.map((angle) => Math.sin(angle) / BIN);
  const votes = new Int32Array(ANGLES * bins);
  const vote = (pixels: ArrayLike<number>, weight: number): void => {
    const xs = Float32Array.from(pixels, (p) => p % width),
      ys = Float32Array.from(pixels, (p) => Math.floor(p / width));
    for (let k = 0; k < ANGLES; k++) {
      const start = k * bins + middle + 0.5, cos = cosines[k], sin = sines[k];
      for (let i = 0; i < xs.length; i++) votes[start + ys[i] * cos - xs[i] * sin | 0] += weight;
    }
  };
  vote(pixelsOf(mask), 1);
  // Each angle's best bin is kept, so that a try need not search them all.
  const bestAt = (k: number): number => {
    let best = k * bins;
    for (let at = best; at < (k + 1) * bins; at++) if (votes[at] > votes[best]) best = at;
    return best;
  };
  let bests = Array.from(angles, (_, k) => bestAt(k));
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const peak = bests.reduce((a, b) => votes[a] >= votes[b] ? a : b), k = Math.floor(peak / bins);
    if (votes[peak] < LEAST_VOTES) return;
    const cos = Math.cos(angles[k]), sin = Math.sin(angles[k]), aside = (peak % bins - middle) * BIN;
    const segment = confirm({ x: -aside * sin, y: aside * cos, cos, sin }, mask, size), cleared: number[] = [];
    votes[peak] = 0;
    bests[k] = bestAt(k);
    if (!segment) continue;
    yield segment;
    const axis = axisOf(segment);
    eachNear(axis, [0, axis.length], 3 * HALF_WIDTH, size, (pixel) => mask[pixel] && cleared.push(pixel));
    paint(mask, Int32Array.from(cleared), 0);
    vote(cleared, -1);
    bests = bests.map((_, at) => bestAt(at));
  }
}
