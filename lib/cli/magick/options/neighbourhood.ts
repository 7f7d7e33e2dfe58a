// The options that make each pixel from its neighbours.
import { MORPHOLOGIES, NOISES, STATISTICS } from "./choices.ts";
import { lazily, type Option } from "./option.ts";
import { harsh, operator, toning } from "./operator_row.ts";

const filters = lazily(() => import("./neighbourhood_filters.ts"));
const effects = lazily(() => import("./neighbourhood_effects.ts"));

const GAUSSIAN = "RADIUS[xSIGMA]";

/** Their rows of the table. */
export const NEIGHBOURHOOD_OPTIONS: readonly Option[] = [
  toning("blur", GAUSSIAN, "Blur with a Gaussian; a radius of 0 fits the sigma", filters("blurImages")),
  toning("gaussian-blur", GAUSSIAN, "The same, with each weight taken at its pixel's centre", filters("blurImages")),
  toning("gaussian", GAUSSIAN, "The same as -gaussian-blur", filters("blurImages")),
  toning("radial-blur", "DEGREES", "Smear about the centre", effects("smearRound")),
  toning("rotational-blur", "DEGREES", "The same as -radial-blur", effects("smearRound")),
  toning("motion-blur", `${GAUSSIAN}+DEGREES`, "Smear in one direction", filters("smear")),
  toning("sharpen", GAUSSIAN, "Sharpen with a Gaussian kernel", filters("sharpenImages")),
  toning("unsharp", `${GAUSSIAN}[+AMOUNT+THRESHOLD]`, "Sharpen with an unsharp mask", filters("maskUnsharply")),
  toning(
    "convolve",
    "KERNEL",
    "Weigh each pixel's neighbours; the weights are scaled to add up to 1",
    filters("convolveImages"),
  ),
  toning("morphology", "METHOD[:N] KERNEL", "Dilate, erode, open, close or convolve", filters("morph"), {
    choices: MORPHOLOGIES,
  }),
  harsh("edge", "RADIUS", "Find edges", filters("findEdges")),
  operator("median", "WIDTH", "Take the median of each window", effects("takeStatistic")),
  operator("noise", "WIDTH", "Remove peaks within each window; +noise adds noise", effects("noise"), {
    plus: "KIND",
    choices: NOISES,
  }),
  toning("statistic", "TYPE WIDTHxHEIGHT", "Take a statistic of each window", effects("takeStatistic"), {
    choices: STATISTICS,
  }),
  harsh("lat", "WIDTHxHEIGHT[+OFFSET%]", "Make white what is above the mean of its window", effects("cutLocally")),
  operator("despeckle", "", "Wear down speckles", effects("removeSpeckles")),
  toning("enhance", "", "Average with neighbours of a like colour", effects("smoothAlike")),
  harsh("emboss", GAUSSIAN, "Make the image look stamped", effects("drawRelief")),
  harsh("charcoal", GAUSSIAN, "Make a grey drawing of the edges", effects("drawRelief")),
  harsh("shade", "AZIMUTHxELEVATION", "Light the image as a landscape; +shade keeps its colours", effects("light"), {
    plus: "AZIMUTHxELEVATION",
  }),
  operator(
    "shadow",
    "OPACITY[xSIGMA][+X+Y]",
    "Make the image's shadow, in the -background colour",
    effects("castShadow"),
  ),
  harsh("paint", "RADIUS", "Paint in patches, as with oils", effects("paint")),
  operator("spread", "RADIUS", "Shift each pixel at random", effects("scatter")),
  operator("swirl", "DEGREES", "Twist about the centre", effects("twist")),
  operator("implode", "AMOUNT", "Pull towards the centre; below 0, push out", effects("pullIn")),
  operator("wave", "AMPLITUDExLENGTH", "Shift the columns along a sine wave", effects("ripple")),
];
