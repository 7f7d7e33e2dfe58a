// Tone curves. Levels run from 0 (black) to 1 (white); floats are not clipped where the curve goes on beyond them.
import { type ChannelOptions, channelsOption } from "../colour/channels.ts";
import { checkNumber, clampShare, reciprocal } from "../colour/numbers.ts";
import type { OperatorFunction } from "../define.ts";
import * as option from "../option.ts";
import { type Curve, fillPixel } from "./pixels.ts";
import { defineCurve, definePointwise, onChannels } from "./pointwise.ts";

/** A black point, a white point and the curve between them. */
export interface LevelOptions extends ChannelOptions {
  /** The level that becomes black; 0 by default. */
  readonly black?: number;
  /** The level that becomes white; 1 by default. */
  readonly white?: number;
  /** Above 1 it brightens the middle tones. */
  readonly gamma?: number;
  /** Go the other way: black and white become these levels. */
  readonly inverse?: boolean;
}

/** A power curve. */
export interface GammaOptions extends ChannelOptions {
  /** Above 1 it brightens the middle tones. */
  readonly gamma: number;
}

/** What to negate. */
export interface NegateOptions extends ChannelOptions {
  /** Leave pixels that have a hue as they are. */
  readonly greysOnly?: boolean;
}

/** A straight line through the tones. */
export interface BrightnessContrastOptions extends ChannelOptions {
  /** From -1 to 1; 0 changes nothing. */
  readonly brightness?: number;
  /** From -1 to 1; 0 changes nothing. */
  readonly contrast?: number;
}

/** An S curve. */
export interface SigmoidalOptions extends ChannelOptions {
  /** 0 changes nothing, 3 is typical and 20 is much. */
  readonly strength: number;
  /** The level where it is steepest; 0.5 by default. */
  readonly midpoint?: number;
  /** Lower the contrast by as much. */
  readonly inverse?: boolean;
}

/** A level that parts dark from light. */
export interface CutOptions extends ChannelOptions {
  /** From 0 to 1. */
  readonly level: number;
}

/** How many tones to keep. */
export interface PosterizeOptions extends ChannelOptions {
  /** Evenly spaced levels a channel. */
  readonly levels: number;
}

function power(value: number, exponent: number): number {
  return value < 0 || exponent === 1 ? value : value ** exponent;
}

/** The curve of `level`. */
export function levelCurve({ black = 0, white = 1, gamma = 1, inverse }: LevelOptions): Curve {
  const span = checkNumber("white", white) - checkNumber("black", black), scale = reciprocal(span);
  const exponent = reciprocal(checkNumber("gamma", gamma, 0));
  if (inverse) return (value) => power(value, gamma) * span + black;
  return (value) => power((value - black) * scale, exponent);
}

/**
 * Stretches the tones between a black and a white point.
 *
 * ```ts
 * import { createFrame, level } from "../../../mod.ts";
 * level(createFrame({ width: 8, height: 8, channels: 3, type: "u16" }), { black: 0.1, white: 0.9, gamma: 1.2 });
 * ```
 */
export const level: OperatorFunction<LevelOptions> = defineCurve(
  "level",
  "stretch between two levels",
  option.declare<LevelOptions>({
    black: option.number("The level that becomes black", { default: 0 }),
    white: option.number("The level that becomes white", { default: 1 }),
    gamma: option.number("Above 1 it brightens the middle tones", { min: 0, default: 1 }),
    inverse: option.flag("Go the other way: black and white become these levels"),
    channels: channelsOption("rgb"),
  }),
  levelCurve,
);

/** Brightens or darkens the middle tones. A gamma of 0 gives black. */
export const gamma: OperatorFunction<GammaOptions> = defineCurve<GammaOptions>(
  "gamma",
  "brighten or darken the middle tones",
  option.declare<GammaOptions>({
    gamma: option.number("Above 1 it brightens the middle tones", { min: 0, required: true }),
    channels: channelsOption("rgb"),
  }),
  ({ gamma }) => gamma === 0 ? () => 0 : levelCurve({ gamma }),
);

/** Makes the negative. */
export const negate: OperatorFunction<NegateOptions> = definePointwise<NegateOptions>(
  "negate",
  "make the negative",
  option.declare<NegateOptions>({
    greysOnly: option.flag("Leave pixels that have a hue as they are"),
    channels: channelsOption("rgb"),
  }),
  (header, options) => {
    if (!options.greysOnly || header.channels < 3) return onChannels(header, options, (value) => 1 - value);
    const chosen = [..."rgba"].map((letter) => (options.channels ?? "rgb").includes(letter));
    return {
      colour(pixel, alpha): number {
        const grey = pixel[0];
        if (grey !== pixel[1] || grey !== pixel[2]) return alpha;
        fillPixel(pixel, 1 - grey);
        for (let c = 0; c < 3; c++) if (!chosen[c]) pixel[c] = grey;
        return chosen[3] ? 1 - alpha : alpha;
      },
    };
  },
);

/** Changes brightness and contrast. */
export const brightnessContrast: OperatorFunction<BrightnessContrastOptions> = defineCurve<BrightnessContrastOptions>(
  "brightness-contrast",
  "change brightness and contrast",
  option.declare<BrightnessContrastOptions>({
    brightness: option.number("Usually from -1 to 1", { default: 0 }),
    contrast: option.number("Usually from -1 to 1", { default: 0 }),
    channels: channelsOption("rgb"),
  }),
  ({ brightness = 0, contrast = 0 }) => {
    const slope = Math.max(0, Math.tan(Math.PI * (contrast + 1) / 4));
    const intercept = brightness + (1 - brightness) / 2 * (1 - slope);
    return (value) => slope * value + intercept;
  },
);

/** Raises the contrast without clipping highlights or shadows. */
export const sigmoidalContrast: OperatorFunction<SigmoidalOptions> = defineCurve<SigmoidalOptions>(
  "sigmoidal-contrast",
  "raise the contrast with an S curve",
  option.declare<SigmoidalOptions>({
    strength: option.number("0 changes nothing, 3 is typical and 20 is much", { required: true }),
    midpoint: option.anyNumber("The level where the curve is steepest", { default: 0.5 }),
    inverse: option.flag("Lower the contrast by as much"),
    channels: channelsOption("rgb"),
  }),
  ({ strength, midpoint = 0.5, inverse }) => {
    if (strength < 1e-9) return (value) => value;
    const bend = (value: number): number => Math.tanh(strength / 2 * (value - midpoint));
    const low = Math.tanh(-strength / 2 * checkNumber("midpoint", midpoint)), span = bend(1) - low, most = 1 - 1e-12;
    if (!inverse) return (value) => (bend(value) - low) / span;
    return (value) => midpoint + 2 / strength * Math.atanh(Math.min(most, Math.max(-most, span * value + low)));
  },
);

/** Negates the samples above a level. */
export const solarize: OperatorFunction<CutOptions> = defineCurve<CutOptions>(
  "solarize",
  "negate the samples above a level",
  option.declare<CutOptions>({
    level: option.number("The level above which samples are negated", { required: true }),
    channels: channelsOption("rgb"),
  }),
  ({ level }) => (value) => value > level ? 1 - value : value,
);

/** Rounds each channel to a few levels. */
export const posterize: OperatorFunction<PosterizeOptions> = defineCurve<PosterizeOptions>(
  "posterize",
  "round each channel to a few levels",
  option.declare<PosterizeOptions>({
    levels: option.number("Evenly spaced levels a channel", { min: 1, required: true }),
    channels: channelsOption("rgb"),
  }),
  ({ levels }) => {
    const steps = Math.floor(levels) - 1;
    return (value) => Math.round(clampShare(value) * steps) / Math.max(1, steps);
  },
);
