// The order in which the switches act.
import { InputError } from "../../core/errors.ts";
import { createFrame, type Frame, type Header } from "../../core/frame.ts";
import { applyStep } from "../../engine/evaluate.ts";
import { Clip, type Frames } from "../../engine/frames.ts";
import { planOfFrame, type Step } from "../../engine/plan.ts";
import { calibrate } from "../../operators/calibration/calibrate.ts";
import { centreOn, middleOf } from "../../planet/frame/centre.ts";
import { findPlanet } from "../../planet/frame/locate.ts";
import { morphOnto } from "../../planet/frame/morph.ts";
import type { Preparation } from "../../planet/prepare.ts";
import type { NinoxCommand } from "./command.ts";
import { centringOf, qualityOf, type StepName, STEPS, withNamedMosaic } from "./steps.ts";
import type { Switches } from "./switches.ts";

/** The frames after those of these steps whose switches are given. */
function through(frames: Frames, names: readonly StepName[], switches: Switches): Frames {
  return names.reduce((result, name) => switches[name] ? STEPS[name](result, switches) : result, frames);
}

/** The steps that some operators add to any frame. */
function stepsOf(change: (frames: Frames) => Frames): readonly Step[] {
  const anyFrame = { ...planOfFrame(createFrame({ width: 1, height: 1, channels: 1, type: "u8" })), header: undefined };
  return (change(new Clip([anyFrame])) as Clip).items[0].steps;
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
export function cleaned(given: Frames, { switches, inputFilters }: NinoxCommand, flat?: Frame): Frames {
  let frames = withNamedMosaic(given, switches);
  if (flat) frames = calibrate(frames, { flat });
  for (const inputfilter of inputFilters) frames = STEPS.inputfilter(frames, { ...switches, inputfilter });
  return through(frames, ["popfilter", "history"], switches);
}

/** The reference of `-morphing`, turned like the frames. One of the raw size is cropped like them too. */
function referenceFor(given: Frame, switches: Switches): Frame {
  const frame = stepsOf((frames) => through(frames, ["invert", "mirror"], switches)).reduce(applyStep, given);
  const centring = centringOf(switches), { width = frame.width, height = frame.height } = centring;
  if (frame.width === width && frame.height === height) return frame;
  const centre = switches.nocutout ? middleOf(frame) : findPlanet(frame, centring);
  if (!centre) throw new InputError(`${switches.morphRef}: expected a planet in the reference, but found none`);
  return centreOn(frame, centre, centring);
}

/** What is done to each cleaned frame, whatever its format. */
export function preparationOf(switches: Switches, reference?: Frame): Omit<Preparation, "guards"> {
  const reading: Switches = { ...switches, debayer: debayers(switches) ? "auto" : undefined };
  const before = stepsOf((frames) =>
    through(frames, ["levels", "istretch", "debayer", "grey", "invert", "mirror"], reading)
  );
  const morph = { level: switches.morphing as 1 | 2, across: switches.morphAcross };
  const after = stepsOf((frames) => {
    const morphed = reference ? morphOnto(frames, { ...morph, reference: referenceFor(reference, switches) }) : frames;
    return through(morphed, ["derotate", "resample", "gamma", "stretch"], switches);
  });
  const quality = switches.qestimator && { ...qualityOf(switches), samples: switches.qwrite };
  return {
    dropsTorn: switches.dbf,
    before,
    centres: !switches.nocutout,
    centring: centringOf(switches),
    quality,
    after,
  };
}
