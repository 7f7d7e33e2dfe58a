// The elements of MSL that stand for options of `convert`.
import type { Size } from "../../../core/geometry.ts";

/** An element's attributes, with their names in lower case and their escapes filled in. */
export type Attributes = Readonly<Record<string, string | undefined>>;

/** An option with its arguments. It is left out if one of them is absent. */
export type Step = readonly (string | undefined)[];

/** An element that changes the current images. Settings among its steps end with it. */
export interface OperatorElement {
  /** The attributes that it takes, with spaces between. */
  readonly attributes: string;
  /** `size` is that of the first image. */
  steps(given: Attributes, size: Size): Step[];
}

export function isTrue(text: string | undefined): boolean {
  return /^(true|yes|on|1)$/i.test(text ?? "");
}

function signed(text = "0"): string {
  return /^[-+]/.test(text) ? text : `+${text}`;
}

/** The offset in a `geometry`, unless `x` and `y` overrule it. */
export function offsetOf({ geometry = "", x, y }: Attributes): [x: string, y: string] {
  const [first, second] = geometry.match(/[-+][\d.]+/g) ?? [];
  return [signed(x ?? first), signed(y ?? second)];
}

function area(given: Attributes, size: Size): string {
  const sides = given.geometry?.replace(/[-+].*/, "") ?? `${given.width ?? size.width}x${given.height ?? size.height}`;
  return sides + offsetOf(given).join("");
}

function thickness({ geometry, width, height }: Attributes): string {
  return geometry ?? `${width ?? height ?? 1}x${height ?? width ?? 1}`;
}

function bare(option: string): OperatorElement {
  return { attributes: "", steps: () => [[option]] };
}

function oneNumber(option: string, name: string, usual = "0"): OperatorElement {
  return { attributes: `geometry ${name}`, steps: (given) => [[option, given[name] ?? given.geometry ?? usual]] };
}

function neighbourhood(option: string): OperatorElement {
  return {
    attributes: "geometry radius sigma channel",
    steps: (
      { geometry, radius = "0", sigma = "1", channel },
    ) => [["-channel", channel], [option, geometry ?? `${radius}x${sigma}`]],
  };
}

function sizing(option: string): OperatorElement {
  return {
    attributes: "geometry width height filter blur support",
    steps: ({ geometry, width, height, filter, support, blur = support }, size) => [
      ["-filter", filter],
      ["-define", blur && `filter:blur=${blur}`],
      [option, geometry ?? `${width ?? size.width}x${height ?? size.height}!`],
    ],
  };
}

function quoted(text: string): string {
  return `'${text.replace(/['\\]/g, "\\$&")}'`;
}

const STYLE_SETTINGS = [
  "fill",
  "stroke",
  "strokewidth",
  "family",
  "font",
  "pointsize",
  "density",
  "gravity",
  "undercolor",
  "weight",
  "style",
];
const TRANSFORMS = ["affine", "translate", "rotate", "scale", "skewx", "skewy"];
const DRAWING = [...STYLE_SETTINGS, ...TRANSFORMS, "align antialias encoding geometry text x y"].join(" ");

/** Draws with an element's style and transforms, which take effect around `origin`. */
function drawing(given: Attributes, origin: string, statement: string): Step[] {
  const transforms = Object.keys(given).filter((name) => TRANSFORMS.includes(name)).map((name) =>
    `${name} ${given[name]}`
  );
  const align = given.align ? `text-align ${quoted(given.align)}` : "";
  return [
    ...STYLE_SETTINGS.map((name) => [`-${name}`, given[name]]),
    [given.antialias && (isTrue(given.antialias) ? "-antialias" : "+antialias")],
    ["-draw", `translate ${origin} ${transforms.join(" ")} ${align} ${statement}`],
  ];
}

function flooding(given: Attributes, statement: string, fill: string | undefined): Step[] {
  const method = given.bordercolor === undefined ? "floodfill" : "filltoborder";
  return [["-fill", fill], ["-fuzz", given.fuzz], ["-bordercolor", given.bordercolor], [
    "-draw",
    `${statement} ${offsetOf(given)} ${method}`,
  ]];
}

/** The elements by name. */
export const OPERATOR_ELEMENTS: Readonly<Record<string, OperatorElement>> = {
  ...Object.fromEntries(
    ["despeckle", "enhance", "equalize", "flatten", "flip", "flop", "magnify", "strip"].map((
      name,
    ) => [name, bare(`-${name}`)]),
  ),
  ...Object.fromEntries(["blur", "charcoal", "emboss", "sharpen"].map((name) => [name, neighbourhood(`-${name}`)])),
  ...Object.fromEntries(["resize", "sample", "scale"].map((name) => [name, sizing(`-${name}`)])),
  "add-noise": {
    attributes: "noise channel",
    steps: ({ noise = "uniform", channel }) => [["-channel", channel], ["+noise", noise]],
  },
  "annotate": {
    attributes: DRAWING,
    steps: (given) => drawing(given, offsetOf(given).join(), `text 0,0 ${quoted(given.text ?? "")}`),
  },
  "append": { attributes: "stack", steps: ({ stack }) => [[isTrue(stack) ? "-append" : "+append"]] },
  "border": {
    attributes: "geometry width height fill compose",
    steps: (given) => [["-bordercolor", given.fill], ["-compose", given.compose], ["-border", thickness(given)]],
  },
  "chop": {
    attributes: "geometry width height x y",
    steps: (given) => [["-chop", area(given, { width: 0, height: 0 })]],
  },
  "color-floodfill": {
    attributes: "geometry x y fill fuzz bordercolor",
    steps: (given) => flooding(given, "color", given.fill),
  },
  "colorize": {
    attributes: "fill blend opacity",
    steps: ({ fill, opacity = "100", blend = opacity }) => [["-fill", fill], ["-colorize", blend]],
  },
  "contrast": { attributes: "sharpen", steps: ({ sharpen }) => [[isTrue(sharpen) ? "-contrast" : "+contrast"]] },
  "crop": { attributes: "geometry width height x y", steps: (given, size) => [["-crop", area(given, size)]] },
  "cycle-colormap": oneNumber("-cycle", "display"),
  "draw": {
    attributes: `${DRAWING} primitive points`,
    steps(given): Step[] {
      const { primitive = "", points = "", text } = given;
      const words = [
        primitive,
        /^path$/i.test(primitive) ? quoted(points) : points,
        text === undefined ? "" : quoted(text),
      ];
      return drawing(given, "0,0", words.join(" "));
    },
  },
  "edge": oneNumber("-edge", "radius"),
  "frame": {
    attributes: "geometry width height inner outer fill compose",
    steps(given): Step[] {
      const bevels = given.geometry === undefined ? signed(given.outer) + signed(given.inner) : "";
      return [["-mattecolor", given.fill], ["-compose", given.compose], ["-frame", thickness(given) + bevels]];
    },
  },
  "gamma": {
    attributes: "gamma red green blue channel",
    steps: (
      { gamma, red = "1", green = "1", blue = "1", channel },
    ) => [["-channel", channel], ["-gamma", gamma ?? `${red},${green},${blue}`]],
  },
  "implode": oneNumber("-implode", "amount"),
  "level": {
    attributes: "black white gamma",
    steps: (
      { black = "0", white = black.includes("%") ? "100%" : "65535", gamma = "1" },
    ) => [["-level", `${black},${white},${gamma}`]],
  },
  "matte-floodfill": {
    attributes: "geometry x y opacity fuzz bordercolor",
    // As everywhere in ImageMagick 6, opacity counts from 0 for opaque.
    steps: (given) => flooding(given, "matte", `graya(0,${1 - Number(given.opacity ?? 0) / 65535})`),
  },
  "median-filter": oneNumber("-median", "radius"),
  "minify": {
    attributes: "",
    steps: (_, { width, height }) => [["-filter", "spline"], ["-resize", `${width >> 1 || 1}x${height >> 1 || 1}!`]],
  },
  "modulate": {
    attributes: "brightness saturation hue factor",
    steps: (
      { factor, brightness = "100", saturation = "100", hue = "100" },
    ) => [["-modulate", factor ?? `${brightness},${saturation},${hue}`]],
  },
  "negate": {
    attributes: "gray channel",
    steps: ({ gray, channel }) => [["-channel", channel], [isTrue(gray) ? "+negate" : "-negate"]],
  },
  "normalize": { attributes: "channel", steps: ({ channel }) => [["-channel", channel], ["-normalize"]] },
  "oil-paint": oneNumber("-paint", "radius"),
  "opaque": {
    attributes: "color fill fuzz channel",
    steps: (
      { color = "none", fill, fuzz, channel },
    ) => [["-fill", fill], ["-fuzz", fuzz], ["-channel", channel], ["-opaque", color]],
  },
  "profile": {
    attributes: "icc icm remove",
    steps: ({ icm, icc = icm, remove }) => [["+profile", remove], ["-profile", icc]],
  },
  "quantize": {
    attributes: "colors colorspace dither measure treedepth",
    steps: ({ colors = "256", colorspace = "", dither = "true" }) => [
      ["-colorspace", /^gr[ae]y$/i.test(colorspace) ? "gray" : undefined],
      [isTrue(dither) ? undefined : "+dither"],
      ["-colors", colors],
    ],
  },
  "raise": {
    attributes: "geometry width height raise",
    steps: (given) => [[isTrue(given.raise) ? "-raise" : "+raise", thickness(given)]],
  },
  "reduce-noise": oneNumber("-noise", "radius"),
  "repage": { attributes: "geometry width height x y", steps: (given, size) => [["-repage", area(given, size)]] },
  "resample": {
    attributes: "geometry x-resolution y-resolution",
    steps: ({ geometry, "x-resolution": x = "72", "y-resolution": y = x }) => [["-resample", geometry ?? `${x}x${y}`]],
  },
  "roll": { attributes: "geometry x y", steps: (given) => [["-roll", offsetOf(given).join("")]] },
  "rotate": oneNumber("-rotate", "degrees"),
  "shade": {
    attributes: "geometry azimuth elevation gray",
    steps: (
      { geometry, azimuth = "0", elevation = "0", gray },
    ) => [[isTrue(gray) ? "-shade" : "+shade", geometry ?? `${azimuth}x${elevation}`]],
  },
  "shadow": {
    attributes: "geometry opacity sigma x y",
    steps: (
      { geometry, opacity = "80", sigma = "3", x, y },
    ) => [["-shadow", geometry ?? `${opacity}x${sigma}${signed(x)}${signed(y)}`]],
  },
  "shave": {
    attributes: "geometry width height",
    steps: ({ geometry, width = "0", height = "0" }) => [["-shave", geometry ?? `${width}x${height}`]],
  },
  "shear": {
    attributes: "geometry x y fill",
    steps: ({ geometry, x = "0", y = "0", fill }) => [["-background", fill], ["-shear", geometry ?? `${x}x${y}`]],
  },
  "solarize": oneNumber("-solarize", "threshold", "50%"),
  "spread": oneNumber("-spread", "radius"),
  "swap": { attributes: "indexes", steps: ({ indexes }) => [indexes === undefined ? ["+swap"] : ["-swap", indexes]] },
  "swirl": oneNumber("-swirl", "degrees"),
  "threshold": oneNumber("-threshold", "threshold"),
  "transparent": {
    attributes: "color fuzz",
    steps: ({ color = "none", fuzz }) => [["-fuzz", fuzz], ["-transparent", color]],
  },
  "trim": { attributes: "fuzz", steps: ({ fuzz }) => [["-fuzz", fuzz], ["-trim"]] },
};
