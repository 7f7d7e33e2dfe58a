// Measures the tone curves that give one frame the exposure and white balance of another.
import { LeastSquares } from "../core/least_squares.ts";
import { chain, invert, type Matrix, project } from "../core/matrix.ts";
import { enlargement } from "../vision/homography.ts";
import { type Plane, sampleAt } from "../vision/plane.ts";
import { biweight, quantile, weightedMedian } from "../vision/statistics.ts";
import type { FramePyramid } from "./frame_pyramid.ts";
import { CURVE_POINTS, curveAt, type ToneCurves } from "./tone_curves.ts";

/** A place that both frames show: each colour's value in the frame and in the reference. */
interface Pair {
  readonly from: number[];
  readonly to: number[];
  readonly weight: number;
}

const PAIRS = 1000;
const KNOTS = 9;
/** From here on a sample may have been clipped, and says nothing about the gain. */
const CLIPPED = 0.975;
const MOST_GAIN = 8;
/** A curve that changes no value by more than this is not worth the rounding that it causes. */
const UNNOTICED = 0.6 / 255;

function pairsOf(reference: readonly Plane[], { colours, colourReduction }: FramePyramid, matrix: Matrix): Pair[] {
  const up = enlargement(colourReduction), small = chain(invert(up), matrix, up), pairs: Pair[] = [];
  const { width, height } = reference[0], step = Math.max(1, Math.round(Math.sqrt(width * height / PAIRS)));
  for (let y = Math.min(step, height) >> 1; y < height; y += step) {
    for (let x = Math.min(step, width) >> 1; x < width; x += step) {
      const [u, v] = project(small, x, y), at = y * width + x, from: number[] = [], to: number[] = [];
      let slope = 0;
      for (let c = 0; c < colours.length; c++) {
        const { data } = reference[c];
        from.push(sampleAt(colours[c], u, v));
        to.push(data[at]);
        slope += (data[x + 1 < width ? at + 1 : at] - data[x > 0 ? at - 1 : at]) ** 2 +
          (data[y + 1 < height ? at + width : at] - data[y > 0 ? at - width : at]) ** 2;
      }
      // On an edge, blur or a small misalignment would pass for a change of tone.
      const weight = 1 / (1 + slope / colours.length / 0.06 ** 2);
      if (Number.isFinite(from[0] + to[0] + weight)) pairs.push({ from, to, weight });
    }
  }
  return pairs;
}

function isSound({ from, to }: Pair, channel: number): boolean {
  return from[channel] < CLIPPED && to[channel] < CLIPPED;
}

function gainOf(pairs: readonly Pair[], c: number): number {
  const lit = pairs.filter((pair) => isSound(pair, c) && pair.from[c] > 0);
  const gain = weightedMedian(
    lit.map(({ from, to }) => to[c] / from[c]),
    lit.map(({ from }) => Math.min(0.2, from[c])),
  );
  return Math.min(MOST_GAIN, Math.max(1 / MOST_GAIN, gain || 1));
}

/** The gain, bent as far as the pairs ask for it. Tones that they do not hold go on in a straight line. */
function bend(pairs: readonly Pair[], weights: readonly number[], c: number, gain: number): number[] {
  const equations = new LeastSquares(KNOTS);
  let total = 1;
  pairs.forEach((pair, i) => {
    if (weights[i] === 0 || !isSound(pair, c)) return;
    const place = Math.max(0, pair.from[c]) * (KNOTS - 1), knot = Math.floor(place), part = place - knot;
    equations.add([1 - part, part], pair.to[c] - gain * pair.from[c], weights[i], knot);
    total += weights[i];
  });
  for (let knot = 0; knot < KNOTS; knot++) {
    equations.add([1], 0, total * (knot === 0 ? 2e-3 : 1e-4), knot);
    if (knot + 2 < KNOTS) equations.add([1, -2, 1], 0, total * 0.03, knot);
  }
  return equations.solve().values.map((offset, knot) => offset + gain * knot / (KNOTS - 1));
}

/** Spreads the knots over a whole curve. Burnt-out parts stay as bright as the reference has them, and do not turn grey. */
function finish(knots: readonly number[], pairs: readonly Pair[], c: number): number[] {
  const burnt = pairs.filter(({ from }) => from[c] >= CLIPPED);
  const white = burnt.length >= 4 ? weightedMedian(burnt.map(({ to }) => to[c]), burnt.map(({ weight }) => weight)) : 0;
  const lift = Math.max(0, Math.min(1, white) - knots[KNOTS - 1]);
  let highest = -Infinity;
  return Array.from({ length: CURVE_POINTS }, (_, i) => {
    const value = i / (CURVE_POINTS - 1), shoulder = Math.min(1, Math.max(0, (value - 0.93) / 0.06));
    return highest = Math.max(highest, curveAt(knots, value) + lift * shoulder);
  });
}

/** The curves that take a frame's colours to the reference's, or nothing if they match. `matrix` leads to the frame. */
export function fitCurves(reference: readonly Plane[], pyramid: FramePyramid, matrix: Matrix): ToneCurves | undefined {
  if (reference.length === 0) return undefined;
  const pairs = pairsOf(reference, pyramid, matrix), gains = reference.map((_, c) => gainOf(pairs, c));
  if (pairs.length === 0) return undefined;
  let curves = gains.map((gain) => [0, gain]);
  for (let round = 0; round < 3; round++) {
    // A place is judged by all its colours at once: the subject may match the background in one of them.
    const errors = pairs.map((pair) =>
      curves.reduce(
        (sum, curve, c) => sum + (isSound(pair, c) ? (curveAt(curve, pair.from[c]) - pair.to[c]) ** 2 : 0),
        0,
      )
    );
    const unequal = Float32Array.from(errors.filter((error) => error > 0));
    const limit = Math.max(0.008 ** 2, 20 * quantile(unequal, 0.4));
    const weights = pairs.map(({ weight }, i) => weight * biweight(errors[i] / limit));
    curves = gains.map((gain, c) => bend(pairs, weights, c, gain));
  }
  const isNoticed = (curve: number[], c: number): boolean =>
    pairs.filter(({ from }) => Math.abs(curveAt(curve, from[c]) - from[c]) > UNNOTICED).length > pairs.length / 20;
  return curves.some(isNoticed) ? curves.map((knots, c) => finish(knots, pairs, c)) : undefined;
}

export function applyCurves(colours: readonly Plane[], curves: ToneCurves | undefined): readonly Plane[] {
  if (!curves) return colours;
  // What was clipped stays marked as such, however far the curve lowers it.
  return colours.map((plane, c) => ({
    ...plane,
    data: plane.data.map((value) =>
      value < CLIPPED ? curveAt(curves[c], value) : Math.max(value, curveAt(curves[c], value))
    ),
  }));
}
