import { colourChannels, type Frame } from "../../core/frame.ts";
import { readParameter } from "../../core/parameters.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { defineOperator, type OperatorFunction } from "../../operators/define.ts";
import * as option from "../../operators/option.ts";
import { gaussian } from "../../vision/filters.ts";
import { type Plane, planeOf } from "../../vision/plane.ts";
import { quantile } from "../../vision/statistics.ts";
import { brightness } from "../brightness.ts";
import { sameHeader } from "../frame/filters.ts";
import { PLANET_PARAMETERS } from "../parameters.ts";

/** How {@linkcode waveletSharpen} works. */
export interface WaveletOptions {
  /** How many times each layer's detail is added, from the finest; or one strength for the usual mix. 1 by default. */
  readonly strengths?: number | readonly number[] | string;
  /** How much the picture has been enlarged, which widens every layer; 1 by default. */
  readonly scale?: number;
}

/** Seeing takes most from the finest detail, but there the noise is strongest too. */
const USUAL_MIX = [2, 3, 1.2, 0.2];
/** The Gaussian under the finest layer. Each further one is twice as wide. */
const FINEST_SIGMA = 0.8;
/** What is left of white noise in each layer, relative to the finest. */
const NOISE_SHARES = [1, 0.27, 0.135, 0.07, 0.035, 0.017];
const SAMPLES = 20000;

/** The spread of the finest layer where the picture is lit, from its median size. Most of that layer is noise. */
function noiseIn(finest: Float32Array, light: Float32Array): number {
  const step = Math.ceil(light.length / SAMPLES) | 1,
    places = Array.from({ length: light.length / step }, (_, i) => i * step);
  const lit = quantile(places.map((p) => light[p]), 0.999) / 4;
  return 1.4826 * quantile(places.filter((p) => light[p] >= lit).map((p) => Math.abs(finest[p])), 0.5);
}

/** The detail to add to a plane. What is no stronger than the noise in its layer is held back. */
function addedDetail(plane: Plane, strengths: readonly number[], scale: number): Float32Array {
  const added = new Float32Array(plane.data.length);
  let finer = plane, noise = 0;
  strengths.forEach((strength, layer) => {
    const coarser = gaussian(plane, FINEST_SIGMA * scale * 2 ** layer);
    const detail = finer.data.map((value, p) => value - coarser.data[p]);
    if (layer === 0) noise = noiseIn(detail, coarser.data);
    // Power over a few pixels tells detail from noise better than single values do.
    const squares = planeOf(plane.width, plane.height, detail.map((value) => value * value));
    const power = gaussian(squares, 2 * scale).data, floor = 2 * (noise * NOISE_SHARES[layer]) ** 2 + 1e-20;
    for (let p = 0; p < added.length; p++) added[p] += strength * detail[p] * power[p] / (power[p] + floor);
    finer = coarser;
  });
  return added;
}

/** Strengthens detail in layers that double in size. Only brightness is sharpened, so no colour noise comes up. */
export const waveletSharpen: OperatorFunction<WaveletOptions> = defineOperator<WaveletOptions>({
  name: "wavelet-sharpen",
  home: "marey:planet",
  summary: "strengthen detail in layers that double in size",
  parameters: option.declare<WaveletOptions>({
    strengths: option.value(
      "How many times each layer's detail is added, from the finest; or one strength for the usual mix",
      "a number, a list or text",
      (given) => typeof given === "number" || typeof given === "string" || option.isList(given),
      { default: "1" },
    ),
    scale: option.anyNumber("How much the picture has been enlarged, which widens every layer", { default: 1 }),
  }),
  header: sameHeader,
  apply(frame, { strengths: given = 1, scale = 1 }): Frame {
    const strengths = readParameter("strengths of wavelet-sharpen", PLANET_PARAMETERS.sharpen, given)!;
    const mix = strengths.length > 1 ? strengths : USUAL_MIX.map((share) => share * strengths[0]);
    const added = addedDetail(brightness(frame), mix, scale), floats = convertFrame(frame, { type: "f32" });
    const data = floats.data.slice();
    for (let channel = 0; channel < colourChannels(frame); channel++) {
      for (let p = 0; p < added.length; p++) data[p * frame.channels + channel] += added[p];
    }
    return convertFrame({ ...floats, data }, frame);
  },
});
