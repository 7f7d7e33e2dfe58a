// Arithmetic on every sample.
import { UsageError } from "../../core/errors.ts";
import { type ChannelOptions, channelsOption } from "../colour/channels.ts";
import { clampShare } from "../colour/numbers.ts";
import type { OperatorFunction } from "../define.ts";
import * as option from "../option.ts";
import { defineCurve } from "./pointwise.ts";

/** What to do with each sample. The operations on bits take samples and levels as 16-bit numbers. */
export type SampleOperation =
  | "set"
  | "add"
  | "subtract"
  | "addModulus"
  | "abs"
  | "min"
  | "max"
  | "mean"
  | "rms"
  | "threshold"
  | "thresholdBlack"
  | "thresholdWhite"
  | "and"
  | "or"
  | "xor"
  | "multiply"
  | "divide"
  | "pow"
  | "log"
  | "inverseLog"
  | "exp"
  | "sin"
  | "cos"
  | "leftShift"
  | "rightShift";

/** An operation and its operand. */
export interface ArithmeticOptions extends ChannelOptions {
  /** What to do. */
  readonly operation: SampleOperation;
  /** A level, from 0 to 1, for the operations from `set` to `xor`; a plain number for the others. */
  readonly value: number;
}

/** A function of each sample, and its parameters. */
export interface SampleFunctionOptions extends ChannelOptions {
  /** Which function. */
  readonly name: "polynomial" | "sinusoid" | "arcsin" | "arctan";
  /**
   * A polynomial's coefficients from the highest power; a sinusoid's frequency, phase in degrees, amplitude and bias;
   * the width (arcsin) or slope (arctan), centre, range and bias.
   */
  readonly parameters: readonly number[];
}

type Operation = (sample: number, value: number) => number;

const { PI, round } = Math, TOP = 65535;

function onBits(combine: Operation): Operation {
  return (sample, value) => combine(round(sample * TOP), round(value * TOP)) / TOP;
}

/** The operations whose operand is a level. */
export const LEVEL_OPERATIONS: Readonly<Record<string, Operation>> = {
  set: (_, value) => value,
  add: (sample, value) => sample + value,
  subtract: (sample, value) => sample - value,
  addModulus: onBits((sample, value) => (sample + value) & TOP),
  abs: (sample, value) => Math.abs(sample + value),
  min: Math.min,
  max: Math.max,
  mean: (sample, value) => (sample + value) / 2,
  rms: Math.hypot,
  threshold: (sample, value) => sample > value ? 1 : 0,
  thresholdBlack: (sample, value) => sample > value ? sample : 0,
  thresholdWhite: (sample, value) => sample > value ? 1 : sample,
  and: onBits((sample, value) => sample & value),
  or: onBits((sample, value) => sample | value),
  xor: onBits((sample, value) => sample ^ value),
};

/** Every operation by its name. */
export const OPERATIONS: Readonly<Record<string, Operation>> = {
  ...LEVEL_OPERATIONS,
  multiply: (sample, value) => sample * value,
  divide: (sample, value) => sample / (value || 1),
  pow: (sample, value) => Math.sign(sample) * Math.abs(sample) ** value || (value === 0 ? 1 : 0),
  log: (sample, value) => sample > 0 ? Math.log1p(sample * value) / Math.log1p(value) : 0,
  inverseLog: (sample, value) => ((value + 1) ** sample - 1) / value,
  exp: (sample, value) => Math.exp(sample * value),
  sin: (sample, value) => 0.5 + 0.5 * Math.sin(2 * PI * sample * value),
  cos: (sample, value) => 0.5 + 0.5 * Math.cos(2 * PI * sample * value),
  leftShift: (sample, value) => sample * 2 ** round(value),
  rightShift: (sample, value) => sample / 2 ** round(value),
};

/** Does arithmetic on every sample, as `-evaluate` does. */
export const arithmetic: OperatorFunction<ArithmeticOptions> = defineCurve<ArithmeticOptions>(
  "arithmetic",
  "do arithmetic on every sample",
  option.declare<ArithmeticOptions>({
    operation: option.choice("What to do", Object.keys(OPERATIONS), { required: true }),
    value: option.number("A level for the operations from `set` to `xor`, and a plain number for the others", {
      required: true,
    }),
    channels: channelsOption("rgb"),
  }),
  ({ operation, value }) => {
    const operate = OPERATIONS[operation];
    return (sample) => operate(sample, value);
  },
);

const FUNCTIONS: Readonly<Record<string, (sample: number, parameters: readonly number[]) => number>> = {
  polynomial: (sample, factors) => factors.reduce((sum, factor) => sum * sample + factor, 0),
  sinusoid: (sample, [frequency = 1, phase = 0, amplitude = 0.5, bias = 0.5]) =>
    amplitude * Math.sin(2 * PI * (frequency * sample + phase / 360)) + bias,
  arcsin: (sample, [width = 1, centre = 0.5, range = 1, bias = 0.5]) =>
    range / PI * Math.asin(2 * clampShare((sample - centre) / width + 0.5) - 1) + bias,
  arctan: (sample, [slope = 1, centre = 0.5, range = 1, bias = 0.5]) =>
    range / PI * Math.atan(PI * slope * (sample - centre)) + bias,
};

/** Puts every sample through a function, as `-function` does. */
export const sampleFunction: OperatorFunction<SampleFunctionOptions> = defineCurve<SampleFunctionOptions>(
  "sample-function",
  "put every sample through a function",
  option.declare<SampleFunctionOptions>({
    name: option.choice("Which function", Object.keys(FUNCTIONS), { required: true }),
    parameters: option.list("Its numbers, in the order of `-function`", { required: true }),
    channels: channelsOption("rgb"),
  }),
  ({ name, parameters }) => {
    const compute = FUNCTIONS[name];
    if (!parameters?.every(Number.isFinite)) throw new UsageError(`expected numbers as parameters, got ${parameters}`);
    return (sample) => compute(sample, parameters);
  },
);
