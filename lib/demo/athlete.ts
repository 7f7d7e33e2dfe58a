// The demo's subject: an athlete who runs up, turns a somersault, and runs on.
import { smoothStep } from "./noise.ts";
import type { Colour } from "./scene.ts";

/** A point, in picture heights. */
export type Point = readonly [x: number, y: number];

/** A rounded, tapering stroke. */
export interface Limb {
  readonly from: Point;
  readonly to: Point;
  readonly radii: readonly [number, number];
  readonly colour: Colour;
}

const GROUND = 0.9, TAKE_OFF = 0.2, LANDING = 0.8;
const SKIN: Colour = [128, 74, 50],
  VEST: Colour = [214, 36, 44],
  TIGHTS: Colour = [24, 30, 58],
  SHOE: Colour = [20, 150, 170];

/** The point at a distance, in a direction that is 0 downwards and grows towards the right. */
function reach([x, y]: Point, angle: number, length: number): Point {
  return [x + Math.sin(angle) * length, y + Math.cos(angle) * length];
}

function mix(from: number, to: number, share: number): number {
  return from + (to - from) * share;
}

/** The athlete's limbs from back to front, at a time from 0 to 1, on a picture of the given proportions. */
export function athleteAt(time: number, aspect: number): Limb[] {
  const flight = Math.min(1, Math.max(0, (time - TAKE_OFF) / (LANDING - TAKE_OFF)));
  const airborne = smoothStep(0, 0.1, flight) * smoothStep(1, 0.9, flight);
  const tuck = smoothStep(0.14, 0.42, flight) * smoothStep(0.9, 0.62, flight);
  const turn = -0.16 - 2 * Math.PI * mix(flight, smoothStep(0, 1, flight), 0.75);
  const hip: Point = [mix(0.06, 0.94, time) * aspect, GROUND - 0.135 - 1.9 * flight * (1 - flight)];
  const spine = turn + Math.PI - 0.45 * tuck,
    shoulder = reach(hip, spine, 0.088),
    head = reach(shoulder, spine - 0.4 * tuck, 0.038);

  function side(phase: number, light: number): { arm: Limb[]; leg: Limb[] } {
    const stride = time * 24 + 1.2 + phase, swing = Math.sin(stride);
    const limb = (from: Point, to: Point, radii: [number, number], [r, g, b]: Colour): Limb => (
      { from, to, radii, colour: [r * light, g * light, b * light] }
    );
    const thigh = turn + mix(0.35 + 0.75 * swing, 0.1 + phase * 0.07 + 1.7 * tuck, airborne);
    const shin = thigh - mix(0.85 + 0.7 * Math.cos(stride + 0.5), 0.25 + 1.9 * tuck, airborne);
    const upperArm = turn + mix(-0.1 - 0.95 * swing, mix(2.7 - phase * 0.12, 0.5, tuck), airborne);
    const forearm = upperArm + mix(1.5, 0.25 + 0.6 * tuck, airborne);
    const knee = reach(hip, thigh, 0.07), ankle = reach(knee, shin, 0.068);
    const elbow = reach(shoulder, upperArm, 0.048), wrist = reach(elbow, forearm, 0.044);
    return {
      arm: [
        limb(shoulder, elbow, [0.0115, 0.008], SKIN),
        limb(elbow, wrist, [0.0085, 0.0055], SKIN),
        limb(wrist, reach(wrist, forearm, 0.009), [0.0065, 0.006], SKIN),
      ],
      leg: [
        limb(knee, ankle, [0.012, 0.006], TIGHTS),
        limb(hip, knee, [0.019, 0.012], TIGHTS),
        limb(ankle, reach(ankle, shin + mix(1.3, 0.7, airborne), 0.024), [0.008, 0.005], SHOE),
      ],
    };
  }

  const far = side(Math.PI, 0.7), near = side(0, 1);
  return [
    ...far.arm,
    ...far.leg,
    { from: shoulder, to: head, radii: [0.008, 0.007], colour: SKIN },
    { from: head, to: reach(head, spine - 2.4, 0.007), radii: [0.016, 0.013], colour: SKIN },
    {
      from: reach(head, spine + 0.5, 0.006),
      to: reach(head, spine + 1.5, 0.006),
      radii: [0.014, 0.013],
      colour: [34, 22, 20],
    },
    ...near.leg,
    { from: reach(hip, spine, 0.016), to: reach(hip, spine, 0.076), radii: [0.018, 0.022], colour: VEST },
    ...near.arm,
  ];
}
