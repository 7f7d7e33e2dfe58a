// The library operator behind each switch that changes pixels. `convert` has them as `-ninox-NAME`.
import type { Frames } from "../../engine/frames.ts";
import { withStep } from "../../engine/plan.ts";
import { reformatOperator } from "../../engine/uniform.ts";
import { flip, flop } from "../../operators/geometry/orient.ts";
import { gamma, level } from "../../operators/tone/curves.ts";
import type { CentreOptions } from "../../planet/frame/centre.ts";
import { debayer, markMosaic } from "../../planet/frame/debayer.ts";
import { derotate } from "../../planet/frame/derotate.ts";
import { inputFilter, popFilter } from "../../planet/frame/filters.ts";
import { historyFilter } from "../../planet/frame/history.ts";
import type { PlanetSearch } from "../../planet/frame/locate.ts";
import type { QualityOptions } from "../../planet/frame/quality.ts";
import { resampleBy } from "../../planet/frame/resample.ts";
import { stretchPeak } from "../../planet/frame/stretch.ts";
import type { Switches } from "./switches.ts";

/** The side of the cut-out, unless it is given. */
const USUAL_CUT = 360;

function searchOf({ threshhold, minpixels }: Switches): PlanetSearch {
  return { threshold: threshhold, minPixels: minpixels };
}

/** How the planet is found and cut out. */
export function centringOf(switches: Switches): CentreOptions {
  const { width, height, cutx = USUAL_CUT, cuty = USUAL_CUT, nocutout } = switches;
  return { width, height, ...!nocutout && { cutWidth: cutx, cutHeight: cuty }, ...searchOf(switches) };
}

/** How quality is measured. */
export function qualityOf({ threshhold, qestimator, qfunc }: Switches): QualityOptions {
  return { threshold: threshhold, divisors: qestimator, aperture: qfunc };
}

/** The frames as the mosaic that `-debayer` names, if it names one. */
export function withNamedMosaic(frames: Frames, { debayer: pattern }: Switches): Frames {
  return pattern && pattern !== "auto" ? markMosaic(frames, { pattern }) : frames;
}

/** A switch that stands for one operator. */
export type StepName =
  | "inputfilter"
  | "popfilter"
  | "history"
  | "levels"
  | "istretch"
  | "debayer"
  | "grey"
  | "invert"
  | "mirror"
  | "derotate"
  | "resample"
  | "gamma"
  | "stretch";

/** What each does where it is given. */
export const STEPS: Readonly<Record<StepName, (frames: Frames, switches: Switches) => Frames>> = {
  inputfilter: (frames, { inputfilter }) => inputFilter(frames, { tolerance: inputfilter }),
  popfilter: (frames, { popfilter }) => popFilter(frames, { size: popfilter }),
  history: (frames, { history }) => historyFilter(frames, { frames: history }),
  levels: (frames, { levels }) => level(frames, { black: levels![0] / 255, white: levels![1] / 255 }),
  istretch: (frames, { istretch }) => stretchPeak(frames, { peak: istretch }),
  debayer: (frames, switches) => debayer(withNamedMosaic(frames, switches)),
  grey: (frames) => debayer(frames).mapPlans((plan) => withStep(plan, reformatOperator, { channels: 1 })),
  invert: (frames) => flip(frames),
  mirror: (frames) => flop(frames),
  derotate: (frames, switches) => derotate(frames, { degrees: switches.derotate!, ...searchOf(switches) }),
  resample: (frames, { resample, nosmoothing }) => resampleBy(frames, { factor: resample!, smoothing: !nosmoothing }),
  gamma: (frames, switches) => gamma(frames, { gamma: switches.gamma! }),
  stretch: (frames, { stretch }) => stretchPeak(frames, { peak: stretch! / 255 }),
};
