// Weighs, for each pixel on its own, three explanations: the subject, the background, or a stranger.
import { clamp } from "../../core/numbers.ts";
import { dilate } from "../../vision/masks.ts";
import { colourBin, ColourModel } from "../colour_model.ts";
import type { Sketch } from "../sketch.ts";
import type { Difference } from "./difference.ts";
import type { Patch, Strangers } from "./patch.ts";

/** The background's noise has heavy tails: Student's, with so many degrees of freedom. */
const FREEDOM = 10;
/** The squared distance, in standard deviations, at which a pixel is surely not the plate's. */
const SURE = 25;
/** The chance that a pixel shows a nearby part of the background: in a still place, and among leaves in the wind. */
const LEAST_SWAY = 0.01, MOST_SWAY = 0.8;
/** The density of any colour beside a stranger. The subject's main colours are far likelier. */
const FRINGE = 1e-5;
const NEIGHBOURS = 20, GOLDEN_ANGLE = 2.39996;

/** What speaks for the subject at each pixel. */
export interface Evidence {
  /** The logarithm of the odds on the subject, by colour alone. */
  readonly odds: Float32Array;
  /** The probability of a stranger who must not show, if there may be any. */
  readonly stranger?: Float32Array;
}

/** The density of a pixel's colour among the plate's colours around it. */
function densityNearby({ frame, plate, grid }: Patch, p: number, offsets: Int32Array, sigma: number): number {
  const r = frame[p * 4], g = frame[p * 4 + 1], b = frame[p * 4 + 2], last = grid.width * grid.height - 1;
  const scale = 1 / (FREEDOM * sigma * sigma);
  let sum = 0;
  for (let k = 0; k < offsets.length; k++) {
    const i = clamp(p + offsets[k], 0, last) * 4, red = r - plate[i], blue = b - plate[i + 2];
    const luma = 0.3 * red + 0.59 * (g - plate[i + 1]) + 0.11 * blue;
    // Chroma is taken to vary by a third as much as luma.
    const squared = luma * luma + 2.8 * (blue - luma) * (blue - luma) + 4.5 * (red - luma) * (red - luma);
    const fall = 1 / (1 + squared * scale), cube = fall * fall * fall;
    sum += cube * cube;
  }
  return sum / offsets.length * 9 / (15.7 * sigma * sigma * sigma);
}

/** The density of each pixel's colour if it is background, which may have swayed or be a little out of place. */
function backgroundDensity(patch: Patch, { surprise, volume, steep, noise }: Difference): Float32Array {
  const { grid, unrest, blur } = patch, density = new Float32Array(surprise.length);
  const offsets = Int32Array.from({ length: NEIGHBOURS }, (_, k) => {
    const radius = (2 + 1.5 * blur) * Math.sqrt((k + 1) / NEIGHBOURS), angle = k * GOLDEN_ANGLE;
    return Math.round(radius * Math.sin(angle)) * grid.width + Math.round(radius * Math.cos(angle));
  });
  for (let p = 0; p < density.length; p++) {
    const fall = 1 / (1 + surprise[p] / FREEDOM), cube = fall * fall * fall;
    const still = cube * cube * Math.sqrt(fall) / (15.7 * volume[p]);
    const sway = clamp(unrest[p] / 5, LEAST_SWAY, MOST_SWAY);
    const nearby = surprise[p] < 5 ? still : densityNearby(patch, p, offsets, 3 + noise + 0.2 * steep[p]);
    density[p] = (1 - sway) * still + sway * nearby;
  }
  return density;
}

/** The subject's colours in this frame, where they are sharper than throughout the clip, and lit as they are. */
function ownColours(
  { seed }: Patch,
  bins: Uint16Array,
  others: Float32Array,
  { surprise }: Difference,
  usual: ColourModel,
): Uint16Array {
  const own: number[] = [];
  for (let p = 0, step = Math.ceil(bins.length / 50e3); p < bins.length; p += step) {
    if (seed[p] && surprise[p] > SURE && usual.density(bins[p]) > 0.5 * others[p]) own.push(bins[p]);
  }
  return Uint16Array.from(own);
}

/** The density of each pixel's colour if it is a stranger's, or a mix of a stranger's and another along their outline. */
function strangerDensity(
  patch: Patch,
  bins: Uint16Array,
  background: Float32Array,
  subject: ColourModel,
  strangers: Strangers,
): Float32Array {
  const { busy, grid, blur } = patch,
    palette = new ColourModel(strangers.colours),
    density = new Float32Array(bins.length),
    sure = new Uint8Array(bins.length);
  for (let p = busy!.indexOf(1); p >= 0 && p < bins.length; p++) {
    if (!busy![p]) continue;
    density[p] = strangers.share * palette.density(bins[p]);
    if (strangers.intrude && density[p] > 3 * (background[p] + subject.density(bins[p]))) sure[p] = 1;
  }
  const fringe = dilate(sure, grid, Math.ceil(blur) + 1);
  for (let p = 0; p < bins.length; p++) density[p] += FRINGE * fringe[p];
  return density;
}

function binsOf(sketch: Sketch): Uint16Array {
  const bins = new Uint16Array(sketch.length / 4);
  for (let p = 0; p < bins.length; p++) bins[p] = colourBin(sketch, p);
  return bins;
}

function addTo(sums: Float32Array, values: Float32Array): void {
  for (let p = 0; p < sums.length; p++) sums[p] += values[p];
}

/** The logarithm of the odds on the subject. It also turns a stranger's density into a probability. */
function oddsOf(subject: ColourModel, bins: Uint16Array, others: Float32Array, stranger?: Float32Array): Float32Array {
  const odds = new Float32Array(bins.length);
  for (let p = 0; p < bins.length; p++) {
    const own = subject.density(bins[p]);
    odds[p] = Math.log(own / (others[p] + 1e-15));
    if (stranger) stranger[p] /= own + others[p];
  }
  return odds;
}

export function weighEvidence(
  patch: Patch,
  difference: Difference,
  colours: Uint16Array,
  strangers?: Strangers,
): Evidence {
  const others = backgroundDensity(patch, difference), bins = binsOf(patch.frame);
  const usual = new ColourModel([{ bins: colours, weight: 1 }]);
  const stranger = strangers && strangerDensity(patch, bins, others, usual, strangers);
  if (stranger) addTo(others, stranger);
  const own = ownColours(patch, bins, others, difference, usual);
  const subject = new ColourModel([{ bins: colours, weight: 1 }, { bins: own, weight: 1.5 }]);
  return { odds: oddsOf(subject, bins, others, stranger), stranger: strangers?.intrude ? stranger : undefined };
}
