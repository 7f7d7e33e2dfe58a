// The steps of ninox. They have a prefix, since some of their names are taken.
import { lazily, type Option } from "./option.ts";

const from = lazily(() => import("./ninox_actions.ts"));

function step(name: string, minus: string, help: string, action = from("applyStep")): Option {
  return { name: `ninox-${name}`, kind: "operator", minus, help, action };
}

function setting(name: string, minus: string, help: string): Option {
  return { name: `ninox-${name}`, kind: "setting", minus, plus: "", help, action: from("remember") };
}

/** Their rows of the table. */
export const NINOX_OPTIONS: readonly Option[] = [
  step("centre", "", "Move the planet to the middle; skip frames where it is missing or cut", from("centre")),
  step("center", "", "The same as -ninox-centre", from("centre")),
  step("cut", "N", "Centre the planet in a square of this side", from("centre")),
  step("dbf", "", "Skip torn frames", from("dropTorn")),
  step("qestimator", "MIN,MAX", "Measure sharpness, for %[ninox:quality]; 3,5 is usual", from("measure")),
  step("qrenumber", "", "Sort the list from the sharpest frame to the worst", from("sortByQuality")),
  step("gaincomp", "FILE", "Divide by a flat field", from("divideByFlat")),
  step("inputfilter", "F", "Calm pixels that differ from their neighbours by this share"),
  step("popfilter", "N", "Replace the brightest pixel of each tile of N by N"),
  step("history", "N", "Calm pixels that leave their range of the N frames before"),
  { ...step("levels", "MIN,MAX", "Make MIN black and MAX white, of 255"), tones: true },
  { ...step("istretch", "V", "Bring the brightest part to this share of white"), tones: true },
  { ...step("stretch", "N", "Bring the brightest part to N of 255"), tones: true },
  { ...step("gamma", "G", "Darken (below 1) or lighten the middle tones"), tones: true },
  step("debayer", "N", "Turn a mosaic into colour: 1 GBRG, 2 RGGB, 3 BGGR, 4 GRBG, or auto"),
  step("grey", "", "Turn colour into grey"),
  step("invert", "", "Swap top and bottom"),
  step("mirror", "", "Swap left and right"),
  step("morphing", "1|2", "Move (1), or also bend (2), each frame onto -ninox-morph-ref", from("morph")),
  step("derotate", "DEGREES", "Turn the globe; positive to the left"),
  step("resample", "N/M", "Change the size by this factor"),
  step("protect", "", "Put a black and a white pixel into the bottom left corner", from("protect")),
  setting("threshold", "T", "The least brightness of the planet, of 255"),
  setting("threshhold", "T", "The same as -ninox-threshold"),
  setting("minpixels", "N", "The fewest pixels of a planet"),
  setting("width", "W", "The width that -ninox-centre gives"),
  setting("height", "H", "Its height"),
  setting("cutx", "X", "The width of the part that it keeps around the planet"),
  setting("cuty", "Y", "The height of that part"),
  setting("qfunc", "aperture,R", "Rank by the light that stays within the radius R"),
  setting("morph-ref", "FILE", "The reference of -ninox-morphing"),
  setting("morph-across", "N", "Its tiles across the width"),
  setting("nosmoothing", "", "Have -ninox-resample leave large enlargements unsmoothed"),
];
