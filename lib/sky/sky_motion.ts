// How the sky moves from one frame to the next, as a smooth field that is fitted to stars seen in successive frames.
import { LeastSquares } from "../core/least_squares.ts";
import { biweight } from "../vision/statistics.ts";
import { type Glint, glintsByFrame, type Starlight } from "./starlight.ts";

/** A distance in pixels along each axis. */
export type Shift = readonly [x: number, y: number];

/** The turning of the sky, as a camera saw it. */
export interface SkyMotion {
  /** How far a star at this place moves in the usual time between two frames. */
  velocity(x: number, y: number): Shift;
  /** The time from each frame to the next, in usual times; about 2 where a frame is missing. */
  readonly intervals: readonly number[];
  /** The frames whose stars have all jumped off their way, because the camera has moved. */
  readonly knocks: readonly number[];
}

/** One star's step, at its middle. */
interface Step {
  readonly x: number;
  readonly y: number;
  readonly shift: Shift;
}

/** The field is fitted to the brightest stars of so many frames. */
const FRAMES_FITTED = 40, STARS_FITTED = 40;
/** A longer pause, in usual intervals, stays a gap. */
const LONGEST_INTERVAL = 8;

/** How far from its expected place a star that has moved so far may turn up. */
function tolerance(distance: number): number {
  return 1 + 0.12 * distance;
}

function distance(a: Glint, b: Glint): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

/** The glints that may be the same star, the nearest first. */
function candidates(star: Glint, others: readonly Glint[], reach: number): Glint[] {
  return others
    .filter((other) => other.flux < 3 * star.flux && star.flux < 3 * other.flux && distance(star, other) <= reach)
    .sort((a, b) => distance(star, a) - distance(star, b));
}

/** Steps from one frame to the next. Where there is a third frame, the star must go on in the same way. */
function stepsBetween(from: Glint[], to: Glint[], third: Glint[] | undefined, reach: number): Step[] {
  return from.slice(0, STARS_FITTED).flatMap((a) => {
    const goesOn = (b: Glint): boolean => {
      const expected = { ...b, x: 2 * b.x - a.x, y: 2 * b.y - a.y };
      return !third || candidates(expected, third, tolerance(distance(a, b))).length > 0;
    };
    const b = candidates(a, to, reach).find(goesOn);
    return b ? { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, shift: [b.x - a.x, b.y - a.y] as const } : [];
  });
}

/**
 * Fits a polynomial. A turning sky is quadratic behind a perfect lens, and the cubic terms take up distortion.
 * Least absolute errors come first, since they need no starting point; then the false steps are left out.
 */
function fitField(steps: readonly Step[], { width, height }: Starlight): SkyMotion["velocity"] | undefined {
  const size = Math.max(width, height) / 2, count = steps.length < 20 ? 3 : steps.length < 100 ? 6 : 10;
  const termsAt = (x: number, y: number): number[] => {
    const u = (x - width / 2) / size, v = (y - height / 2) / size;
    return [1, u, v, u * u, u * v, v * v, u * u * u, u * u * v, u * v * v, v * v * v];
  };
  let factors = [0, 1].map(() => new Array<number>(10).fill(0));
  const velocity = (x: number, y: number): Shift => {
    const terms = termsAt(x, y);
    let across = 0, down = 0;
    for (let k = 0; k < count; k++) {
      across += terms[k] * factors[0][k];
      down += terms[k] * factors[1][k];
    }
    return [across, down];
  };
  const misfit = ({ x, y, shift }: Step): number => {
    const [across, down] = velocity(x, y);
    return Math.hypot(shift[0] - across, shift[1] - down);
  };
  const share = (step: Step): number => misfit(step) / tolerance(Math.hypot(...step.shift));
  for (let round = 0; round < 20; round++) {
    const weights = steps.map((step) => round < 16 ? 1 / Math.max(0.2, misfit(step)) : biweight(share(step) ** 2));
    factors = [0, 1].map((axis) => {
      const fit = new LeastSquares(10);
      steps.forEach(({ x, y, shift }, i) => fit.add(termsAt(x, y), shift[axis], weights[i]));
      // Keeps the field calm where no star says otherwise.
      for (let k = 1; k < count; k++) fit.add([1], 0, k < 3 ? 1e-4 : 1e-2, k);
      return fit.solve(count).values;
    });
  }
  // A field with as many terms as there are steps would fit anything, unless the steps are nearly the same.
  const fitting = steps.filter((step) => share(step) < 1), [first] = steps;
  const alike = ({ shift }: Step): boolean =>
    Math.hypot(shift[0] - first.shift[0], shift[1] - first.shift[1]) < tolerance(Math.hypot(...shift));
  const isProven = fitting.length >= 2 * count || (steps.length > 1 && steps.every(alike));
  return isProven && fitting.length > steps.length / 2 ? velocity : undefined;
}

/** For each bright star that the next frame shows further along the field, the time that it took. The least first. */
function timesBetween(from: Glint[], to: Glint[], velocity: SkyMotion["velocity"]): number[] {
  return from.slice(0, STARS_FITTED).flatMap((a) => {
    const speed = Math.hypot(...velocity(a.x, a.y));
    for (const b of speed < 1 ? [] : candidates(a, to, speed * LONGEST_INTERVAL + 1)) {
      const [across, down] = velocity((a.x + b.x) / 2, (a.y + b.y) / 2), x = b.x - a.x, y = b.y - a.y;
      const time = (x * across + y * down) / (across * across + down * down);
      if (time > 0 && Math.hypot(x - time * across, y - time * down) < 1 + 0.04 * distance(a, b)) return time;
    }
    return [];
  }).sort((a, b) => a - b);
}

/** A knock moves at least so many stars alike: to within the second number of pixels, and by more than that off their way. */
const KNOCKED_STARS = 6, ALIKE = 1.5;

/** Whether twice as many stars have jumped aside together as `followed` the field. Cloud only makes stars vanish. */
function isKnock(
  from: Glint[],
  to: Glint[],
  velocity: SkyMotion["velocity"],
  followed: number,
  reach: number,
): boolean {
  const stars = from.slice(0, STARS_FITTED), needed = Math.max(KNOCKED_STARS, 2 * followed);
  if (needed > stars.length) return false;
  const jumps = stars.map((a) => {
    const [across, down] = velocity(a.x, a.y), speed = Math.hypot(across, down);
    return candidates(a, to, reach).map((b) => ({ x: b.x - a.x - across, y: b.y - a.y - down }))
      .filter(({ x, y }) => Math.abs(x * down - y * across) > ALIKE * speed);
  });
  return jumps.flat().some((jump) =>
    jumps.filter((own) => own.some(({ x, y }) => Math.hypot(x - jump.x, y - jump.y) < ALIKE)).length >= needed
  );
}

/** The sky's motion, or nothing if the picture does not show stars that move together. */
export function findSkyMotion(sky: Starlight): SkyMotion | undefined {
  const frames = glintsByFrame(sky), reach = Math.max(48, Math.hypot(sky.width, sky.height) / 12), steps: Step[] = [];
  const starts = frames.length === 2 ? 1 : frames.length - 2;
  for (let f = 0; f < starts; f += Math.ceil(starts / FRAMES_FITTED)) {
    steps.push(...stepsBetween(frames[f], frames[f + 1], frames[f + 2], reach));
  }
  const velocity = fitField(steps, sky);
  if (!velocity) return undefined;
  const times = frames.slice(1).map((to, f) => timesBetween(frames[f], to, velocity));
  return {
    velocity,
    intervals: times.map((own) => own[own.length - 1 >> 1] ?? 1),
    knocks: times.flatMap(({ length }, f) => isKnock(frames[f], frames[f + 1], velocity, length, reach) ? f + 1 : []),
  };
}
