// The switches of ninox as options. They have a prefix, since some of their names are taken.
import { camelCase, type Parameters } from "../../../core/parameters.ts";
import { SWITCHES, SYNONYMS } from "../../ninox/switches.ts";
import { lazily, type Option } from "./option.ts";

const from = lazily(() => import("./ninox_actions.ts"));

/** The name, argument and help of a switch, as ninox declares them. */
function declared(name: string): Pick<Option, "name" | "minus" | "help"> {
  const { syntax, help } = (SWITCHES as Parameters)[camelCase(SYNONYMS[name] ?? name)];
  return { name: `ninox-${name}`, minus: syntax, help };
}

function step(name: string, more: Partial<Option> = {}): Option {
  return { ...declared(name), kind: "operator", action: from("applyStep"), ...more };
}

function setting(name: string, more: Partial<Option> = {}): Option {
  return { ...declared(name), kind: "setting", plus: "", action: from("remember"), ...more };
}

/** A step that ninox takes unasked, and so has no switch for. */
function unasked(name: string, help: string, action: Option["action"]): Option {
  return { name: `ninox-${name}`, kind: "operator", minus: "", help, action };
}

/** Their rows of the table. A row has its own help only where ninox's speaks of its files or its other switches. */
export const NINOX_OPTIONS: readonly Option[] = [
  unasked("centre", "Move the planet to the middle; skip frames where it is missing or cut", from("centre")),
  unasked("center", "The same as -ninox-centre", from("centre")),
  step("cut", { help: "Centre the planet in a square of this side", action: from("centre") }),
  step("dbf", { help: "Skip torn frames", action: from("dropTorn") }),
  step("qestimator", { help: "Measure sharpness, for %[ninox:quality]; 3,5 is usual", action: from("measure") }),
  step("qrenumber", { help: "Sort the list from the sharpest frame to the worst", action: from("sortByQuality") }),
  step("gaincomp", { action: from("divideByFlat") }),
  ...["inputfilter", "popfilter", "history"].map((name) => step(name)),
  ...["levels", "istretch", "stretch", "gamma"].map((name) => step(name, { tones: true })),
  ...["debayer", "grey", "invert", "mirror"].map((name) => step(name)),
  step("morphing", { action: from("morph") }),
  ...["derotate", "resample"].map((name) => step(name)),
  unasked("protect", "Put a black and a white pixel into the bottom left corner", from("protect")),
  {
    name: "wavelet-sharpen",
    kind: "operator",
    minus: "X[,X…]",
    help: "Sharpen a planet as marey stack --sharpen does: one strength, or one for each layer from the finest",
    action: from("sharpenByWavelets"),
  },
  ...["threshold", "threshhold", "minpixels", "width", "height", "cutx", "cuty", "qfunc"].map((name) => setting(name)),
  ...["morph-ref", "morph-across", "nosmoothing"].map((name) => setting(name)),
];
