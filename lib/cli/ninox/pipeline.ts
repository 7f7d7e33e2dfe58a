// From switches to the operators that they stand for.
import { InputError } from "../../core/errors.ts";
import { createFrame, type Frame, type Header } from "../../core/frame.ts";
import { Clip, type Frames } from "../../engine/frames.ts";
import { planOfFrame, type Step, withStep } from "../../engine/plan.ts";
import { applyStep } from "../../engine/evaluate.ts";
import { reformatOperator } from "../../engine/uniform.ts";
import { flip, flop } from "../../operators/geometry/orient.ts";
import { gamma, level } from "../../operators/tone/curves.ts";
import { calibrate } from "../../planet/frame/calibrate.ts";
import { centreOn, type CentreOptions, middleOf } from "../../planet/frame/centre.ts";
import { debayer, markMosaic } from "../../planet/frame/debayer.ts";
import { derotate } from "../../planet/frame/derotate.ts";
import { inputFilter, popFilter } from "../../planet/frame/filters.ts";
import { historyFilter } from "../../planet/frame/history.ts";
import { findPlanet } from "../../planet/frame/locate.ts";
import { morphOnto } from "../../planet/frame/morph.ts";
import { resampleBy } from "../../planet/frame/resample.ts";
import { stretchPeak } from "../../planet/frame/stretch.ts";
import type { Preparation } from "../../planet/prepare.ts";
import type { NinoxCommand } from "./command.ts";
import type { Switches } from "./switches.ts";

/** An operator with its options, or a false value where its switch is not given. */
type Change = ((frames: Frames) => Frames) | false | undefined | 0;

/** The side of the cut-out, unless it is given. */
const USUAL_CUT = 360;

function changed(frames: Frames, changes: readonly Change[]): Frames {
  return changes.reduce<Frames>((result, change) => change ? change(result) : result, frames);
}

/** The steps that some operators add to any frame. */
function stepsOf(changes: readonly Change[]): readonly Step[] {
  const anyFrame = { ...planOfFrame(createFrame({ width: 1, height: 1, channels: 1, type: "u8" })), header: undefined };
  return (changed(new Clip([anyFrame]), changes) as Clip).items[0].steps;
}

function turning({ invert, mirror }: Switches): Change[] {
  return [invert && flip, mirror && flop];
}

/** Whether a mosaic is turned into colour: on request, and for the steps that would mix its colours. */
function debayers({ debayer, grey, morphing, derotate, resample }: Switches): boolean {
  return Boolean(debayer ?? (grey || morphing || derotate || resample));
}

/** Whether a frame with this header comes out in colour. */
export function givesColour(header: Header | undefined, switches: Switches): boolean {
  const isMosaic = header?.meta.bayer !== undefined || (switches.debayer ?? "auto") !== "auto";
  return !switches.grey && (isMosaic ? debayers(switches) : (header?.channels ?? 3) > 2);
}

/** The frames with the camera's own faults taken out. */
export function cleaned(frames: Frames, { switches, inputFilters }: NinoxCommand, flat?: Frame): Frames {
  const { debayer: pattern, popfilter, history } = switches;
  return changed(frames, [
    pattern && pattern !== "auto" && ((frames) => markMosaic(frames, { pattern })),
    flat && ((frames) => calibrate(frames, { flat })),
    ...inputFilters.map((tolerance) => (frames: Frames) => inputFilter(frames, { tolerance })),
    popfilter && ((frames) => popFilter(frames, { size: popfilter })),
    history && ((frames) => historyFilter(frames, { frames: history })),
  ]);
}

function centringOf({ width, height, cutx, cuty, nocutout, threshhold, minpixels }: Switches): CentreOptions {
  const cut = nocutout ? {} : { cutWidth: cutx ?? USUAL_CUT, cutHeight: cuty ?? USUAL_CUT };
  return { width, height, ...cut, threshold: threshhold, minPixels: minpixels };
}

/** The reference of `-morphing`, turned like the frames. One of the raw size is cropped like them too. */
function referenceFor(given: Frame, switches: Switches): Frame {
  const frame = stepsOf(turning(switches)).reduce(applyStep, given), centring = centringOf(switches);
  const { width = frame.width, height = frame.height } = centring;
  if (frame.width === width && frame.height === height) return frame;
  const centre = switches.nocutout ? middleOf(frame) : findPlanet(frame, centring);
  if (!centre) throw new InputError(`${switches.morphRef}: expected a planet in the reference, but found none`);
  return centreOn(frame, centre, centring);
}

/** What is done to each cleaned frame, whatever its format. */
export function preparationOf(switches: Switches, reference?: Frame): Omit<Preparation, "guards"> {
  const { levels, istretch, morphing, morphAcross, resample, stretch, qestimator } = switches;
  const centring = centringOf(switches), { threshold, minPixels } = centring;
  const before = stepsOf([
    levels && ((frames) => level(frames, { black: levels[0] / 255, white: levels[1] / 255 })),
    istretch && ((frames) => stretchPeak(frames, { peak: istretch })),
    debayers(switches) && debayer,
    switches.grey && ((frames) => frames.mapPlans((plan) => withStep(plan, reformatOperator, { channels: 1 }))),
    ...turning(switches),
  ]);
  const morph = { level: morphing as 1 | 2, across: morphAcross };
  const after = stepsOf([
    reference && ((frames) => morphOnto(frames, { ...morph, reference: referenceFor(reference, switches) })),
    switches.derotate && ((frames) => derotate(frames, { degrees: switches.derotate!, threshold, minPixels })),
    resample && ((frames) => resampleBy(frames, { factor: resample, smoothing: !switches.nosmoothing })),
    switches.gamma && ((frames) => gamma(frames, { gamma: switches.gamma! })),
    stretch && ((frames) => stretchPeak(frames, { peak: stretch / 255 })),
  ]);
  const quality = qestimator && { threshold, divisors: qestimator, aperture: switches.qfunc, samples: switches.qwrite };
  return { dropsTorn: switches.dbf, before, centres: !switches.nocutout, centring, quality, after };
}
