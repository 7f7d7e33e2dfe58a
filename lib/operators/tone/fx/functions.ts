// The constants and the pure functions of `-fx`. A function takes as many operands as it declares.
import { clampShare } from "../../colour/numbers.ts";

const { PI, abs, floor } = Math;

/** The constants by name. */
export const CONSTANTS: Readonly<Record<string, number>> = {
  e: Math.E,
  pi: PI,
  phi: (1 + Math.sqrt(5)) / 2,
  epsilon: 1e-12,
  maxrgb: 65535,
  quantumrange: 65535,
  quantumscale: 1 / 65535,
  opaque: 1,
  transparent: 0,
};

/** Whether a value counts as true. */
export function holds(value: number): boolean {
  return abs(value) >= 1e-12;
}

/** A Bessel function of the first kind, from its integral. */
function bessel(order: number, x: number): number {
  const steps = 32 + Math.min(10000, Math.ceil(abs(x)));
  let sum = 0;
  for (let i = 0.5; i < steps; i++) sum += Math.cos(order * PI * i / steps - x * Math.sin(PI * i / steps));
  return sum / steps;
}

function jinc(x: number): number {
  return x === 0 ? 1 : 2 * bessel(1, PI * x) / (PI * x);
}

/** The error function, from its series of positive terms. */
function erf(x: number): number {
  if (abs(x) > 6) return Math.sign(x);
  let sum = x;
  for (let k = 1, term = x; abs(term) > 1e-16 * abs(sum); k++) sum += term *= 2 * x * x / (2 * k + 1);
  return sum * 2 * Math.exp(-x * x) / Math.sqrt(PI);
}

function gcd(a: number, b: number): number {
  while (abs(b) >= 0.001) [a, b] = [b, a - b * floor(a / b)];
  return a;
}

const FROM_MATH =
  "abs acos acosh asin asinh atan atanh atan2 ceil cos cosh exp floor hypot max min pow round sin sinh sqrt tan tanh trunc";

type PureFunction = (a: number, b: number) => number;

/** The functions and operators by name. */
export const FUNCTIONS: Readonly<Record<string, PureFunction>> = {
  ...Object.fromEntries(FROM_MATH.split(" ").map((name) => [name, Math[name as "pow"]])),
  "%": (a, b) => a % b,
  "<": (a, b) => Number(a < b),
  "<=": (a, b) => Number(a <= b),
  ">": (a, b) => Number(a > b),
  ">=": (a, b) => Number(a >= b),
  "==": (a, b) => Number(!holds(a - b)),
  "!=": (a, b) => Number(holds(a - b)),
  "&": (a, b) => (a + 0.5) & (b + 0.5),
  "|": (a, b) => (a + 0.5) | (b + 0.5),
  "<<": (a, b) => floor(a + 0.5) * 2 ** floor(b + 0.5),
  ">>": (a, b) => floor(floor(a + 0.5) / 2 ** floor(b + 0.5)),
  ";": (_, b) => b,
  "!": (a) => Number(a === 0),
  "~": (a) => 2 ** 64 - 1 - floor(a + 0.5),
  neg: (a) => -a,
  airy: (a) => jinc(a) ** 2,
  alt: (a) => a & 1 ? -1 : 1,
  clamp: clampShare,
  drc: (a, b) => a / (b * (a - 1) + 1),
  erf,
  gauss: (a) => Math.exp(-a * a / 2) / Math.sqrt(2 * PI),
  gcd,
  // A sample times 255 may fall a hair short of its level.
  int: (a) => floor(a + 1e-10),
  isnan: (a) => Number(Number.isNaN(a)),
  j0: (a) => bessel(0, a),
  j1: (a) => bessel(1, a),
  jinc,
  ln: Math.log,
  log: Math.log10,
  logtwo: Math.log2,
  mod: (a, b) => b === 0 ? a : a - floor(a / b) * b,
  not: (a) => Number(a < 1e-12),
  sign: (a) => a < 0 ? -1 : 1,
  sinc: (a) => a === 0 ? 1 : Math.sin(PI * a) / (PI * a),
  squish: (a) => 1 / (1 + Math.exp(-a)),
};
