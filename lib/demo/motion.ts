// The demo's move: a run-up, a tucked somersault, a landing and a finish.

/** The angles of a body, in radians. Pairs are the near side's and the far side's. */
export interface Posture {
  /** How far the whole body has turned forwards, and how far its back is curled. */
  readonly turn: number;
  readonly curl: number;
  /** Thighs and upper arms swing forwards from hanging down; knees and elbows bend from straight. */
  readonly thighs: readonly number[];
  readonly knees: readonly number[];
  readonly arms: readonly number[];
  readonly elbows: readonly number[];
  /** How far the toes are pointed. */
  readonly toes: number;
}

/** The times, from 0 to 1, between which the feet are off the ground. */
export const TAKE_OFF = 0.26, LANDING = 0.76;

/** A time, then in degrees: turn, curl, thighs, knees, arms, elbows, toes. */
const KEYS: readonly (readonly number[])[] = [
  [0, 24, 4, 88, -14, 100, 16, -50, 70, 50, 85, 25],
  [0.045, 18, 2, 25, 40, 45, 115, 0, 10, 80, 85, 10],
  [0.09, 14, 0, -20, 72, 18, 80, 60, -50, 90, 65, 30],
  [0.135, 10, 0, 25, 30, 110, 40, 30, 10, 70, 70, 10],
  [0.18, 6, 0, 62, -22, 62, 30, 105, 85, 45, 55, 25],
  [0.225, 6, 4, 36, 26, 48, 42, 150, 138, 35, 40, 0],
  [0.28, 22, 4, -2, -12, 4, 10, 168, 156, 8, 14, 55],
  [0.36, 72, 24, 26, 16, 30, 34, 135, 120, 20, 25, 60],
  [0.44, 140, 42, 92, 82, 115, 108, 55, 66, 35, 35, 55],
  [0.51, 200, 46, 108, 100, 132, 126, 38, 46, 45, 45, 55],
  [0.58, 262, 40, 98, 90, 115, 118, 36, 48, 40, 35, 55],
  [0.66, 318, 18, 52, 42, 28, 42, 70, 92, 22, 20, 55],
  [0.73, 348, 4, 20, 10, 10, 20, 122, 140, 14, 12, 35],
  [0.8, 388, 10, 100, 90, 100, 98, 108, 98, 8, 12, -18],
  [0.86, 380, 4, 20, 75, 40, 85, 55, -10, 60, 50, 10],
  [0.91, 370, 0, -18, 58, 22, 45, 50, -45, 70, 45, 20],
  [0.955, 364, -2, 5, 24, 60, 18, 100, 70, 40, 40, 10],
  [1, 358, -10, 14, -12, 4, 4, 152, 196, 4, -4, 0],
];

/** The posture at a time from 0 to 1, on a smooth curve through the keys. */
export function postureAt(time: number): Posture {
  const next = Math.max(1, KEYS.findIndex(([at]) => at >= time));
  const [before, from, to, after] = [-2, -1, 0, 1].map((step) =>
    KEYS[Math.min(KEYS.length - 1, Math.max(0, next + step))]
  );
  const span = to[0] - from[0], t = (time - from[0]) / span;
  const [, turn, curl, ...limbs] = from.map((start, i) => {
    const rise = to[i] - start, leaving = (to[i] - before[i]) / (to[0] - before[0]) * span - rise;
    const arriving = (after[i] - start) / (after[0] - from[0]) * span - rise;
    return (start + t * rise + t * (1 - t) * ((1 - t) * leaving - t * arriving)) * Math.PI / 180;
  });
  const [thighs, knees, arms, elbows] = [0, 2, 4, 6].map((at) => limbs.slice(at, at + 2));
  return { turn, curl, thighs, knees, arms, elbows, toes: limbs[8] };
}
