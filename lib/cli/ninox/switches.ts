// The switches of ninox.
import type { BayerPattern } from "../../core/metadata.ts";
import * as parameter from "../../core/parameter_types.ts";
import { parseNumber } from "../../core/parameter_types.ts";
import type { Parameter, Values } from "../../core/parameters.ts";
import { BAYER_PATTERNS } from "../../planet/parameters.ts";

type Optional<Value> = Parameter<Value | undefined>;
type Pair = readonly [number, number];

function flag(help: string): Parameter<boolean> {
  return parameter.boolean({ default: false, help });
}

function side(syntax: string, help: string): Optional<number> {
  return parameter.integer({ min: 1, syntax, help });
}

function pair(help: string, expected: string, fits: (least: number, most: number) => boolean): Optional<Pair> {
  return parameter.custom({
    syntax: "MIN,MAX",
    help,
    read(given: unknown): Pair {
      const [least, most, extra] = String(given).split(/[,;]/).map(parseNumber);
      if (extra === undefined && fits(least, most)) return [least, most];
      throw new Error(`expected MIN,MAX with ${expected}`);
    },
  });
}

function readMosaic(given: unknown): BayerPattern | "auto" {
  const word = String(given).toUpperCase();
  const pattern = BAYER_PATTERNS.find((one, at) => [one, String(at + 1), one.slice(0, 2) + one[0]].includes(word));
  if (pattern ?? word === "AUTO") return pattern ?? "auto";
  throw new Error(`expected ${BAYER_PATTERNS.map((one, at) => `${at + 1} or ${one}`).join(", ")}`);
}

function readFactor(given: unknown): number {
  const [up, down = 1, extra] = String(given).split("/").map(parseNumber);
  if (extra === undefined && up > 0 && up / down >= 0.001 && up / down <= 100) return up / down;
  throw new Error("expected a factor such as 3/2, from 1/1000 to 100");
}

function readAperture(given: unknown): number | undefined {
  if (/^gradient$/i.test(String(given))) return undefined;
  const radius = parseNumber(/^aperture\s*[,:;]\s*(.*)$/i.exec(String(given))?.[1]);
  if (radius >= 1) return radius;
  throw new Error("expected gradient, or aperture,R with the planet's radius in pixels");
}

function path(syntax: string, help: string): Optional<string> {
  const read = (given: unknown): string => {
    if (given !== "") return String(given);
    throw new Error("expected a path");
  };
  return parameter.custom({ syntax, help, read });
}

/** The switches that say where files are read and written. */
export const FILE_SWITCHES: Readonly<
  & Record<"ini" | "outdir" | "report", Optional<string>>
  & Record<"mkdir" | "overwrite" | "noprotect" | "display", Parameter<boolean>>
  & { format: Optional<"fit" | "fits" | "bmp" | "png" | "tif" | "tiff" | "ser"> }
> = {
  ini: path("FILE", "Read more switches from this file, after ninox.ini; the command line wins"),
  outdir: path("FOLDER", "Where to write; a relative folder lies under that of the input"),
  mkdir: flag("Make the folders above -outdir, which is done anyway"),
  overwrite: flag("Replace existing files; without -outdir, the inputs"),
  format: parameter.choice({
    choices: ["fit", "fits", "bmp", "png", "tif", "tiff", "ser"],
    syntax: "fit|bmp|png|tif|ser",
    help: "By default stills keep their format, and recordings give fit, or bmp for colour",
  }),
  noprotect: flag("Put no black and white guard pixels into FITS files"),
  display: flag("Show each frame in the browser as it is written"),
  report: path("FILE", "Write each frame's centre, quality and fault as JSON"),
};

/** The switches that find and centre the planet. */
export const CENTRE_SWITCHES: Readonly<
  & Record<"width" | "height" | "cutx" | "cuty" | "cut", Optional<number>>
  & Record<"threshhold" | "minpixels", Parameter<number>>
  & Record<"nocutout" | "dbf", Parameter<boolean>>
> = {
  width: side("W", "The width of the output, before resampling; that of the input by default"),
  height: side("H", "The height of the output, likewise"),
  cutx: side("X", "The width of the part that is kept around the planet; 360 by default"),
  cuty: side("Y", "The height of that part; 360 by default"),
  cut: side("N", "Set all four of these"),
  threshhold: parameter.number({
    min: 0,
    max: 255,
    default: 40,
    syntax: "T",
    help: "The least brightness of the planet, of 255",
  }),
  minpixels: parameter.integer({ min: 0, default: 250, help: "Skip frames with fewer pixels of the planet" }),
  nocutout: flag("Take frames as they lie, with no centring"),
  dbf: flag("Skip torn frames, and list all skipped ones in .ninox/brokenframes.txt"),
};

/** The switches that change pixels, in the order in which they act. */
export const PIXEL_SWITCHES: Readonly<
  & Record<"gaincomp" | "morphRef", Optional<string>>
  & Record<"inputfilter" | "popfilter" | "history" | "istretch" | "morphing" | "morphAcross", Optional<number>>
  & Record<"derotate" | "resample" | "gamma" | "stretch", Optional<number>>
  & Record<"grey" | "invert" | "mirror" | "nosmoothing", Parameter<boolean>>
  & { levels: Optional<Pair>; debayer: Optional<BayerPattern | "auto"> }
> = {
  gaincomp: path("FILE", "Divide by this flat field"),
  inputfilter: parameter.number({
    min: 0,
    max: 1,
    syntax: "F",
    help: "Calm pixels that differ from their neighbours by this share; repeat it to filter again",
  }),
  popfilter: parameter.integer({ min: 2, help: "Replace the brightest pixel of each tile of N by N" }),
  history: parameter.integer({ min: 1, help: "Calm pixels that leave their range of the N frames before" }),
  levels: pair(
    "Make MIN black and MAX white, of 255",
    "0 ≤ MIN < MAX ≤ 255",
    (min, max) => min >= 0 && min < max && max < 256,
  ),
  istretch: parameter.number({
    min: 0,
    max: 1,
    syntax: "V",
    help: "Bring the brightest part to this share of white",
  }),
  debayer: parameter.custom({
    syntax: "N",
    help: "Turn a mosaic into colour: 1 GBRG, 2 RGGB, 3 BGGR, 4 GRBG, or auto as the file says",
    read: readMosaic,
  }),
  grey: flag("Turn colour into grey"),
  invert: flag("Swap top and bottom"),
  mirror: flag("Swap left and right"),
  morphing: parameter.integer({ min: 1, max: 2, syntax: "1|2", help: "Move (1), or also bend (2), onto a reference" }),
  morphRef: path("FILE", "The reference for morphing"),
  morphAcross: side("N", "The tiles across the width that morphing moves by themselves"),
  derotate: parameter.number({ min: -90, max: 90, syntax: "DEGREES", help: "Turn the globe; positive to the left" }),
  resample: parameter.custom({ syntax: "N/M", help: "Change the size by this factor", read: readFactor }),
  nosmoothing: flag("Do not smooth an enlargement by more than 2"),
  gamma: parameter.number({ min: 0.1, max: 10, syntax: "G", help: "Darken (below 1) or lighten the middle tones" }),
  stretch: parameter.number({ min: 1, max: 255, syntax: "N", help: "Bring the brightest part to N of 255" }),
};

/** The switches that rank frames. Each of the others implies the first. */
export const QUALITY_SWITCHES: Readonly<
  { qestimator: Optional<Pair>; qfunc: Optional<number> } & Record<"qwrite" | "qrenumber", Parameter<boolean>>
> = {
  qestimator: pair(
    "Write each frame's quality to Quality.txt, from copies reduced by MIN to MAX",
    "whole numbers and 1 ≤ MIN ≤ MAX ≤ 64",
    (min, max) => Number.isInteger(min) && Number.isInteger(max) && min >= 1 && min <= max && max <= 64,
  ),
  qfunc: parameter.custom({
    syntax: "aperture,R",
    help: "Measure the light that stays within the radius R, in place of gradients",
    read: readAperture,
  }),
  qwrite: flag("Write the reduced copies of the last frame as sample_N.ppm"),
  qrenumber: flag("Number the outputs by rank, from q00000 for the best"),
};

/** The values of the switches that may stand without one. */
export const BARE_VALUES: Readonly<Record<string, string>> = {
  inputfilter: "0.2",
  popfilter: "5",
  history: "5",
  istretch: "0.9",
  debayer: "auto",
  stretch: "220",
  qestimator: "3,5",
};

/** Other spellings. */
export const SYNONYMS: Readonly<Record<string, string>> = {
  threshold: "threshhold",
  rescale: "resample",
  upsample: "resample",
  gray: "grey",
  h: "help",
};

/** All of ninox's own switches. */
export const SWITCHES: typeof FILE_SWITCHES & typeof CENTRE_SWITCHES & typeof PIXEL_SWITCHES & typeof QUALITY_SWITCHES =
  { ...FILE_SWITCHES, ...CENTRE_SWITCHES, ...PIXEL_SWITCHES, ...QUALITY_SWITCHES };

/** Their checked values. */
export type Switches = Values<typeof SWITCHES>;
