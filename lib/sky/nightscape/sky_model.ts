// The sky as it would be without stars, and without the ground before it; and how far a colour lies from that.
import { spread } from "../../core/numbers.ts";
import { countIn, dilate, erode, paint, pixelsOf, regionsOf, without } from "../../vision/masks.ts";
import type { Plane } from "../../vision/plane.ts";
import { quantile } from "../../vision/statistics.ts";
import { meanPlane, minus, smoothFrom } from "../cells.ts";
import { FAINTEST } from "../open_sky.ts";

/** One over the sky's variance in brightness, from red to blue, and from green to magenta. */
export type Weights = readonly [brightness: number, redToBlue: number, greenToMagenta: number];

/** In standard deviations of the sky about its model: up to the first a colour is sky, and from the second ground. */
export const SKY_LIKE = 3.2, GROUND_LIKE = 5;
/** The sky's colour is averaged over a Gaussian of so many cells. */
export const MODEL_SIGMA = 2;
export const SAMPLES = 2000;

/** The square of how far a colour is off, in standard deviations. No deviation is less than `FAINTEST` of `level`. */
export function squaredDistance(red: number, green: number, blue: number, level: number, weights: Weights): number {
  const most = 1 / (FAINTEST * level) ** 2, brightness = (red + green + blue) / 3;
  const warmth = red - blue, tint = green - (red + blue) / 2;
  return brightness * brightness * Math.min(most, weights[0]) + warmth * warmth * Math.min(most, weights[1]) +
    tint * tint * Math.min(most, weights[2]);
}

/** The weights for some differences from the model, each of one colour or three. */
export function weightsOf(samples: readonly (readonly number[])[]): Weights {
  const weight = (axis: Weights): number => {
    const squares = samples.map(([red, green = red, blue = red]) => squaredDistance(red, green, blue, 0, axis));
    // Nine tenths of normal noise lie within 1.645 standard deviations.
    return 1.645 ** 2 / (quantile(squares, 0.9) + 1e-14);
  };
  return [weight([1, 0, 0]), weight([0, 1, 0]), weight([0, 0, 1])];
}

/** The cells whose colour is not the model's. */
export function unlikeCells(colours: readonly Plane[], model: readonly Plane[], known: Uint8Array): Uint8Array {
  const offs = colours.map((plane, c) => minus(plane, model[c]).data), [red, green = red, blue = red] = offs;
  const weights = weightsOf(spread(pixelsOf(known), SAMPLES).map((p) => offs.map((off) => off[p])));
  const unlike = new Uint8Array(known.length), level = meanPlane(model).data;
  for (let p = 0; p < unlike.length; p++) {
    unlike[p] = squaredDistance(red[p], green[p], blue[p], level[p], weights) > SKY_LIKE ** 2 ? 1 : 0;
  }
  return unlike;
}

/** The open sky is followed into a valley by up to so many cells. */
const GROWTH = 6;

/**
 * The sky's colour in every cell, and the cells that it was taken from. Those are the open sky without the twigs in
 * it, and with what has its colour along its border. `calm` is `colours` without stars.
 */
export function modelSky(
  colours: readonly Plane[],
  calm: readonly Plane[],
  sky: Uint8Array,
): { model: Plane[]; known: Uint8Array } | undefined {
  const [grid] = colours, inner = erode(sky, grid, 1);
  if (!inner.includes(1)) return undefined;
  const rough = smoothFrom(calm, inner, MODEL_SIGMA), unlike = unlikeCells(colours, rough, inner);
  const alike = without(dilate(sky, grid, GROWTH), dilate(unlike, grid, 1)), known = new Uint8Array(sky.length);
  for (const { pixels } of regionsOf(alike, grid)) if (countIn(inner, pixels) > 0) paint(known, pixels);
  return known.includes(1) ? { model: smoothFrom(calm, known, MODEL_SIGMA), known } : { model: rough, known: inner };
}
