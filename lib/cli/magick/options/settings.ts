// The settings that steer operators.
import { UsageError } from "../../../core/errors.ts";
import { GRAVITIES } from "../../../operators/composing/gravity.ts";
import { parseGeometry } from "../parse/geometry.ts";
import type { Option } from "./option.ts";
import { type ChannelChoice, DEFAULT_SETTINGS, type Settings } from "../settings.ts";
import { plainWord, readChoice, readInteger, readLevel, readNumber, readNumbers } from "../parse/values.ts";

/** An option whose `-` form sets one setting, and whose `+` form puts it back. */
export function setting<Key extends keyof Settings>(
  name: string,
  key: Key,
  syntax: string,
  help: string,
  read: (text: string) => Settings[Key] | Promise<Settings[Key]>,
): Option {
  const action: Option["action"] = async ({ plus, argument, set }) =>
    set({ [key]: plus ? DEFAULT_SETTINGS[key] : await read(argument) });
  return { name, kind: "setting", minus: syntax, plus: "", help, action };
}

/** The same for one word of a list, which is kept in lower case and without hyphens. */
export function choiceSetting(name: string, key: keyof Settings, help: string, words: string): Option {
  const choices = words.split(" ");
  return { ...setting(name, key, "TYPE", help, (text) => plainWord(readChoice(text, choices))), choices };
}

/** The same for a colour. */
export function colourSetting(name: string, key: keyof Settings, help: string): Option {
  return setting(name, key, "COLOUR", help, async (text) => {
    (await import("../../../operators/colour/parse.ts")).parseColour(text);
    return text;
  });
}

const CHANNEL_LETTERS: Readonly<Record<string, string>> = {
  all: "rgbka",
  default: "rgbks",
  sync: "s",
  alpha: "a",
  opacity: "a",
  matte: "a",
  black: "k",
  gray: "r",
  grey: "r",
  0: "r",
  1: "g",
  2: "b",
  3: "a",
  ...Object.fromEntries(["red", "cyan", "hue"].map((name) => [name, "r"])),
  ...Object.fromEntries(["green", "magenta", "saturation"].map((name) => [name, "g"])),
  ...Object.fromEntries(["blue", "yellow", "lightness", "luminance", "luminosity"].map((name) => [name, "b"])),
};

function readChannels(text: string): ChannelChoice {
  const letters = text.toLowerCase().split(/[,\s]+/).map((word) => {
    if (Object.hasOwn(CHANNEL_LETTERS, word)) return CHANNEL_LETTERS[word];
    if (/^[rgbaocmyk]+$/.test(word)) return word;
    throw new UsageError(`expected channels such as RGB, A or Red,Blue, got "${text}"`);
  }).join("");
  const [red, green, blue, alpha, black, sync] = [/[rc]/, /[gm]/, /[by]/, /[ao]/, /k/, /s/].map((one) =>
    one.test(letters)
  );
  return { red, green, blue, alpha, black, sync };
}

function readAffine(text: string): number[] {
  const { values } = readNumbers(text, 6);
  return [1, 0, 0, 1, 0, 0].map((identity, i) => values[i] ?? identity);
}

const DITHERS = ["none", "floydsteinberg", "riemersma"] as const;

/** Their rows of the table. */
export const SETTING_OPTIONS: readonly Option[] = [
  {
    ...setting("gravity", "gravity", "TYPE", "The edge or corner that offsets are measured from", (text) => {
      return /^(none|forget)$/i.test(text) ? undefined : readChoice(text.replace(/^centre$/i, "center"), GRAVITIES);
    }),
    choices: GRAVITIES,
  },
  setting("channel", "channel", "CHANNELS", "The channels that operators change, such as RGB or A", readChannels),
  setting("fuzz", "fuzz", "DISTANCE[%]", "How far apart two colours may be and still match", readLevel),
  choiceSetting(
    "filter",
    "filter",
    "The filter for resizing",
    "bartlett blackman bohman box catrom cosine cubic gaussian hamming hann hanning hermite jinc kaiser lagrange " +
      "lanczos lanczos2 lanczos2sharp lanczosradius lanczossharp mitchell parzen point quadratic robidoux " +
      "robidouxsharp sinc sincfast spline triangle welch welsh bessel",
  ),
  choiceSetting(
    "virtual-pixel",
    "virtualPixel",
    "What lies beyond an image's edge",
    "background black constant edge gray mirror none tile transparent white",
  ),
  choiceSetting(
    "interpolate",
    "interpolate",
    "How a colour between pixels is found",
    "average bicubic bilinear blend catrom filter integer mesh nearest nearest-neighbor spline",
  ),
  {
    name: "dither",
    kind: "setting",
    minus: "METHOD",
    plus: "",
    help: "How to dither when colours are reduced; +dither turns it off",
    choices: DITHERS,
    action: ({ plus, argument, set }) => set({ dither: plus ? "none" : readChoice(argument, DITHERS) }),
  },
  setting("seed", "seed", "N", "The seed of random choices", readInteger),
  setting("bias", "bias", "LEVEL[%]", "What a convolution adds to its result", readLevel),
  setting("attenuate", "attenuate", "X", "The strength of +noise", readNumber),
  setting("affine", "affine", "SX,RX,RY,SY,TX,TY", "The matrix for -transform and -draw", readAffine),
  setting("region", "region", "GEOMETRY", "Keep the operators that follow to a rectangle", parseGeometry),
  setting("mask", "mask", "FILE", "Protect pixels from the operators that follow, where this image is white", String),
  colourSetting("background", "background", "The colour of new areas"),
  colourSetting("bordercolor", "borderColour", "The colour of -border"),
  colourSetting("mattecolor", "matteColour", "The colour of -frame"),
  colourSetting("fill", "fill", "The colour of shapes and text"),
  colourSetting("pen", "fill", "The same as -fill"),
  colourSetting("stroke", "stroke", "The colour of outlines"),
  colourSetting("undercolor", "underColour", "The colour of the box behind text"),
  colourSetting("box", "underColour", "The same as -undercolor"),
  setting("strokewidth", "strokeWidth", "X", "The width of outlines", (text) => readNumber(text, 0)),
  setting("linewidth", "strokeWidth", "X", "The same as -strokewidth", (text) => readNumber(text, 0)),
  setting("font", "font", "NAME|FILE", "The font of text", String),
  setting("family", "font", "NAME", "The same as -font", String),
  setting("pointsize", "pointSize", "X", "The size of text", (text) => readNumber(text, 0)),
  setting("kerning", "kerning", "X", "More space between letters", readNumber),
  setting("interline-spacing", "interlineSpacing", "X", "More space between lines", readNumber),
  setting("interword-spacing", "interwordSpacing", "X", "The width of a space", readNumber),
  {
    name: "antialias",
    kind: "setting",
    minus: "",
    plus: "",
    help: "Smooth the edges of shapes and text; +antialias does not",
    action: ({ plus, set }) => set({ antialias: !plus }),
  },
  setting("tile", "tile", "FILE", "An image to fill shapes with; in montage, the grid; in composite, repeat", String),
  setting("texture", "texture", "FILE", "An image to tile montage's background with", String),
];
