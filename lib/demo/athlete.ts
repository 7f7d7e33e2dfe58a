// The demo's subject, as rounded strokes.
import type { Point } from "../core/geometry.ts";
import { LANDING, type Posture, postureAt, TAKE_OFF } from "./motion.ts";
import { type Colour, GROUND } from "./scene.ts";

/** A rounded, tapering stroke. */
export interface Limb {
  readonly from: Point;
  readonly to: Point;
  readonly radii: readonly [number, number];
  readonly colour: Colour;
}

/** The body's height and that of its leap, in picture heights. All other lengths are shares of the body's. */
const HEIGHT = 0.27, LEAP = 0.4;
const SKIN: Colour = [74, 40, 34], HAIR: Colour = [20, 14, 20], VEST: Colour = [190, 28, 44];
const TIGHTS: Colour = [20, 20, 38], SHOE: Colour = [34, 34, 52];

/** The point at a distance, in a direction that is 0 downwards and grows towards the right. */
function reach([x, y]: Point, angle: number, length: number): Point {
  return [x + Math.sin(angle) * length, y + Math.cos(angle) * length];
}

/** Strokes through points, each of which has its radius. */
function strokes(colour: Colour, ...joints: (readonly [Point, number])[]): Limb[] {
  return joints.slice(1).map(([to, radius], i) => ({ from: joints[i][0], to, radii: [joints[i][1], radius], colour }));
}

function leg({ turn, thighs, knees, toes }: Posture, side: number): Limb[] {
  const hip: Point = [0, 0], thigh = thighs[side] - turn, shin = thigh - knees[side], sole = shin + 1.45 - toes;
  const knee = reach(hip, thigh, 0.245), ankle = reach(knee, shin, 0.235), heel = reach(ankle, sole - 2, 0.022);
  return [
    ...strokes(TIGHTS, [hip, 0.06], [reach(hip, thigh + 0.06, 0.1), 0.053], [knee, 0.03]),
    ...strokes(TIGHTS, [knee, 0.029], [reach(knee, shin - 0.13, 0.075), 0.034], [ankle, 0.015]),
    ...strokes(SHOE, [heel, 0.019], [reach(ankle, sole - 0.3, 0.04), 0.022], [reach(heel, sole, 0.115), 0.011]),
  ];
}

function arm({ turn, curl, arms, elbows }: Posture, side: number, shoulder: Point): Limb[] {
  const upper = arms[side] - turn - curl / 2, lower = upper + elbows[side];
  const elbow = reach(shoulder, upper, 0.165), wrist = reach(elbow, lower, 0.145);
  return [
    ...strokes(SKIN, [shoulder, 0.035], [reach(shoulder, upper, 0.085), 0.028], [elbow, 0.019]),
    ...strokes(SKIN, [elbow, 0.019], [reach(elbow, lower, 0.04), 0.023], [wrist, 0.012]),
    ...strokes(SKIN, [wrist, 0.012], [reach(wrist, lower + 0.1, 0.035), 0.016], [
      reach(wrist, lower + 0.2, 0.08),
      0.006,
    ]),
  ];
}

function head(neck: Point, up: number): Limb[] {
  const skull = reach(neck, up - 0.15, 0.115), knot = reach(skull, up + 1.1, 0.062);
  return [
    ...strokes(SKIN, [neck, 0.028], [skull, 0.022]),
    ...strokes(SKIN, [skull, 0.049], [reach(skull, up - 2.35, 0.05), 0.02]),
    ...strokes(SKIN, [skull, 0.02], [reach(skull, up - 1.85, 0.053), 0.007]),
    ...strokes(HAIR, [reach(skull, up + 0.2, 0.014), 0.044], [reach(skull, up + 1.5, 0.016), 0.042], [knot, 0.012]),
    ...strokes(HAIR, [knot, 0.012], [reach(knot, up + 1.6, 0.035), 0.02], [reach(knot, up + 2.05, 0.115), 0.004]),
  ];
}

/** The limbs from back to front, around hips at the origin. */
function bodyOf(posture: Posture): Limb[] {
  const { turn, curl } = posture, up = Math.PI - turn, waist = reach([0, 0], up - 0.05 - curl / 4, 0.115);
  const chest = reach(waist, up - 0.8 * curl, 0.105), shoulder = reach(chest, up + 0.2 - 1.4 * curl, 0.055);
  const shaded = (limb: Limb): Limb => ({
    ...limb,
    colour: [0.7 * limb.colour[0], 0.7 * limb.colour[1], 0.8 * limb.colour[2]],
  });
  return [
    ...[...arm(posture, 1, shoulder), ...leg(posture, 1)].map(shaded),
    ...head(shoulder, up - 1.5 * curl),
    ...strokes(VEST, [reach([0, 0], up, 0.06), 0.054], [waist, 0.05], [chest, 0.067], [shoulder, 0.046]),
    ...leg(posture, 0),
    ...arm(posture, 0, shoulder),
  ];
}

function centreOfMass(limbs: readonly Limb[]): Point {
  const masses = limbs.map(({ from, to, radii: [a, b] }) =>
    Math.hypot(to[0] - from[0], to[1] - from[1]) * (a + b) ** 2
  );
  const mean = (axis: number): number =>
    limbs.reduce((sum, { from, to }, i) => sum + masses[i] * (from[axis] + to[axis]) / 2, 0) /
    masses.reduce((a, b) => a + b);
  return [mean(0), mean(1)];
}

/** How high the centre of mass is at a time, if the feet touch the ground. */
function standingHeight(time: number): number {
  const limbs = bodyOf(postureAt(time));
  return (Math.max(...limbs.map(({ to, radii }) => to[1] + radii[1])) - centreOfMass(limbs)[1]) * HEIGHT;
}

/** The athlete's limbs from back to front, at a time from 0 to 1, on a picture of the given proportions. */
export function athleteAt(time: number, aspect: number): Limb[] {
  const limbs = bodyOf(postureAt(time)),
    centre = centreOfMass(limbs),
    flight = (time - TAKE_OFF) / (LANDING - TAKE_OFF);
  const height = flight <= 0 || flight >= 1
    ? standingHeight(time)
    : (1 - flight) * standingHeight(TAKE_OFF) + flight * standingHeight(LANDING) + 4 * LEAP * flight * (1 - flight);
  const place = (
    [x, y]: Point,
  ): Point => [
    (0.075 + 0.86 * time) * aspect + (x - centre[0]) * HEIGHT,
    GROUND + 0.004 - height + (y - centre[1]) * HEIGHT,
  ];
  return limbs.map(({ from, to, radii: [a, b], colour }) => ({
    from: place(from),
    to: place(to),
    radii: [a * HEIGHT, b * HEIGHT],
    colour,
  }));
}
