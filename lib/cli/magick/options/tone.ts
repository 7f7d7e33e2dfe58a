// The options that change tones and colours.
import { ALPHA_METHODS, COLOUR_SPACES, EVALUATIONS, FUNCTIONS, GREYS, TYPES } from "./choices.ts";
import { lazily, type Option } from "./option.ts";
import { harsh, operator, toning } from "./operator_row.ts";

const curves = lazily(() => import("./tone_curves.ts"));
const colours = lazily(() => import("./tone_colours.ts"));
const channels = lazily(() => import("./tone_channels.ts"));
const alpha = lazily(() => import("./tone_alpha.ts"));
const palettes = lazily(() => import("./tone_palettes.ts"));

const LEVELS = "BLACK[,WHITE][%][,GAMMA]", SIGMOID = "STRENGTH[xMIDPOINT%]", CLIPPED = "BLACK[xWHITE][%]";

/** Their rows of the table. */
export const TONE_OPTIONS: readonly Option[] = [
  toning(
    "level",
    LEVELS,
    "Stretch the tones between two levels; +level squeezes them into those",
    curves("levelTones"),
    { plus: LEVELS },
  ),
  toning("level-colors", "BLACK,WHITE", "The same between two colours", curves("levelColours"), {
    plus: "BLACK,WHITE",
  }),
  toning(
    "gamma",
    "X|R,G,B",
    "Brighten the middle tones above 1, darken them below; +gamma changes no pixel",
    curves("applyGamma"),
    { plus: "X" },
  ),
  operator("negate", "", "Make the negative; +negate, only of grey pixels", curves("makeNegative"), { plus: "" }),
  toning("normalize", "", "The same as -contrast-stretch 0.15%x0.05%", curves("stretch")),
  toning(
    "contrast-stretch",
    CLIPPED,
    "Stretch the tones until so many pixels are black and white",
    curves("stretchContrast"),
  ),
  toning("linear-stretch", CLIPPED, "Nearly the same as -contrast-stretch", curves("stretchLinearly")),
  harsh("equalize", "", "Make all tones about as frequent", curves("stretch")),
  toning("auto-level", "", "Stretch the darkest sample to black and the lightest to white", curves("stretch")),
  toning("auto-gamma", "", "Apply the gamma that makes the mean middle grey", curves("stretch")),
  toning("contrast", "", "Raise the contrast a little; +contrast lowers it", colours("changeContrast"), { plus: "" }),
  toning("brightness-contrast", "BRIGHTNESS[xCONTRAST]", "Change each by -100 to 100", curves("brighten")),
  toning("sigmoidal-contrast", SIGMOID, "Raise the contrast with an S curve; the + form lowers it", curves("bend"), {
    plus: SIGMOID,
  }),
  harsh("threshold", "LEVEL[%]", "Make white what is above a level, and the rest black", curves("cut")),
  harsh("black-threshold", "LEVEL[%]", "Make black the samples below a level", curves("cutOff")),
  harsh("white-threshold", "LEVEL[%]", "Make white the samples above a level", curves("cutOff")),
  harsh("solarize", "LEVEL[%]", "Negate the samples above a level", curves("solarise")),
  toning("posterize", "N", "Round each channel to so many levels", curves("posterise")),
  operator("clamp", "", "Hold floats between black and white", curves("clamp")),
  toning("evaluate", "OPERATION VALUE[%]", "Do arithmetic on every sample", curves("evaluate"), {
    choices: EVALUATIONS,
  }),
  toning("function", "NAME NUMBERS", "Put every sample through a function", curves("applyFunction"), {
    choices: FUNCTIONS,
  }),
  toning("fx", "EXPRESSION", "Compute one image from all, sample by sample", channels("computeExpression")),
  toning(
    "modulate",
    "BRIGHTNESS[,SATURATION,HUE]",
    "Change each, in percent; 100 leaves it",
    colours("modulateColours"),
  ),
  toning("colorize", "PERCENT|R,G,B", "Blend with the -fill colour", colours("blendWithFill")),
  toning("tint", "PERCENT|R,G,B", "Shift the middle tones towards the -fill colour", colours("blendWithFill")),
  toning("sepia-tone", "LEVEL[%]", "Tone brown; 80% is usual", colours("toneSepia")),
  toning("color-matrix", "NUMBERS", "Mix the channels", colours("mixChannels")),
  toning("recolor", "NUMBERS", "The same as -color-matrix", colours("mixChannels")),
  toning("clut", "", "Put the first image's channels through the second as a table", colours("lookUp")),
  toning("hald-clut", "", "Put the first image's colours through the second as a Hald cube", colours("lookUp")),
  operator("opaque", "COLOUR", "Paint a colour, within -fuzz, with -fill; +opaque, all others", colours("repaint"), {
    plus: "COLOUR",
  }),
  operator(
    "transparent",
    "COLOUR",
    "Make a colour transparent, within -fuzz; the + form, all others",
    colours("cutOut"),
    { plus: "COLOUR" },
  ),
  toning("colorspace", "SPACE", "Convert to grey or another colour space", channels("convertSpace"), {
    plus: "",
    choices: COLOUR_SPACES,
  }),
  toning("grayscale", "METHOD", "Make grey by one of several formulas", channels("makeGrey"), { choices: GREYS }),
  operator("separate", "", "Make a grey image of each -channel", channels("separate")),
  operator("combine", "", "Make one image whose channels are the images", channels("combine")),
  operator("alpha", "METHOD", "Add, drop, fill, extract or remove transparency", alpha("alpha"), {
    choices: ALPHA_METHODS,
  }),
  operator("matte", "", "The same as -alpha set; +matte, as -alpha off", alpha("alpha"), { plus: "" }),
  operator("type", "TYPE", "Convert to black and white, grey, a palette or full colour", palettes("convertType"), {
    plus: "",
    choices: TYPES,
  }),
  {
    name: "quantize",
    kind: "setting",
    minus: "SPACE",
    plus: "",
    help: "With Gray, -colors keeps greys; other spaces change nothing",
    action: palettes("chooseSpace"),
  },
  operator("colors", "N", "Reduce to so many colours", palettes("reduce")),
  harsh("monochrome", "", "Reduce to black and white", palettes("blackAndWhite")),
  operator(
    "remap",
    "FILE",
    "Use only that image's colours; +remap, one palette for all images",
    palettes("usePalette"),
    { plus: "" },
  ),
  operator("map", "FILE", "The same as -remap", palettes("usePalette"), { plus: "" }),
  operator("cycle", "N", "Move each pixel through the palette", palettes("cycle")),
  harsh("ordered-dither", "PATTERN[,LEVELS]", "Round to a few levels in a fixed pattern", palettes("ditherInOrder")),
  operator("unique-colors", "", "Make a row of the image's colours", palettes("listColours")),
];
