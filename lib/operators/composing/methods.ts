// The ways of laying one pixel over another. A run of pixels is floats from 0 to 1: red, green, blue, straight alpha.
import { LUMA } from "../../core/pixel_format.ts";

/** How an overlay meets its base: Porter and Duff's operators, the blend modes, and ImageMagick's own. */
export type ComposeMethod =
  | "over"
  | "dst-over"
  | "in"
  | "dst-in"
  | "out"
  | "dst-out"
  | "atop"
  | "dst-atop"
  | "xor"
  | "src"
  | "dst"
  | "clear"
  | "copy"
  | "plus"
  | "dissolve"
  | "blend"
  | "minus-dst"
  | "minus-src"
  | "modulus-add"
  | "modulus-subtract"
  | "difference"
  | "exclusion"
  | "multiply"
  | "screen"
  | "divide-dst"
  | "divide-src"
  | "darken"
  | "lighten"
  | "darken-intensity"
  | "lighten-intensity"
  | "overlay"
  | "hard-light"
  | "soft-light"
  | "pegtop-light"
  | "linear-light"
  | "vivid-light"
  | "pin-light"
  | "hard-mix"
  | "color-dodge"
  | "color-burn"
  | "linear-dodge"
  | "linear-burn"
  | "mathematics"
  | "hue"
  | "saturate"
  | "luminize"
  | "colorize"
  | "modulate"
  | "bumpmap"
  | "copy-red"
  | "copy-green"
  | "copy-blue"
  | "copy-alpha"
  | "change-mask"
  | "stereo";

/** A function of the overlay's value `s` and the base's `d` in one channel, and of the method's numbers. */
export type Blend = (s: number, d: number, args: readonly number[]) => number;

/** Changes the base's pixel at `at` by the overlay's. */
export type PixelRule = (overlay: Float32Array, base: Float32Array, at: number, args: readonly number[]) => void;

/** What a method does. */
export interface Method {
  /** The colour where both cover: one of the two, a blend of the kernels by its number, or a function. */
  readonly shared?: "overlay" | "base" | number | Blend;
  /** The weights of where both cover, only the overlay, and only the base; all 1 by default. */
  readonly parts?: readonly [both: number, overlayOnly: number, baseOnly: number];
  /** In place of those two. */
  readonly rule?: PixelRule;
  /** What becomes of the base beyond the overlay: it loses its alpha, or its colour too. */
  readonly beyond?: "hidden" | "cleared";
}

const TINY = 1e-7;

/** The grey of the pixel at a position of a run. */
export function intensity(run: Float32Array, at: number): number {
  return LUMA[0] * run[at] + LUMA[1] * run[at + 1] + LUMA[2] * run[at + 2];
}

function divide(s: number, d: number): number {
  return d < TINY ? (s < TINY ? 0 : 1) : s / d;
}

function softLight(s: number, d: number): number {
  if (s < 0.5) return d * (1 + (2 * s - 1) * (1 - d));
  return d + (2 * s - 1) * (d <= 0.25 ? 4 * d * (4 * d + 1) * (d - 1) + 7 * d : Math.sqrt(d) - d);
}

function vividLight(s: number, d: number): number {
  if (s > 1 - TINY) return 1;
  return s <= 0.5 ? 1 + (d - 1) / Math.max(2 * s, TINY) : d / (2 * (1 - s));
}

function take(overlay: Float32Array, base: Float32Array, at: number): void {
  for (let i = at; i < at + 4; i++) base[i] = overlay[i];
}

function copyChannel(channel: number): Method {
  return { rule: (overlay, base, at) => void (base[at + channel] = overlay[at + channel]) };
}

function byIntensity(sign: number): Method {
  return {
    rule(overlay, base, at): void {
      const lead = overlay[at + 3] * intensity(overlay, at) - base[at + 3] * intensity(base, at);
      if (sign * lead > 0) take(overlay, base, at);
    },
  };
}

function lumaOf(red: number, green: number, blue: number): number {
  return 0.298839 * red + 0.586811 * green + 0.11435 * blue;
}

function chromaOf(run: Float32Array, at: number): number {
  return Math.max(run[at], run[at + 1], run[at + 2]) - Math.min(run[at], run[at + 1], run[at + 2]);
}

/** Gives the base's pixel the hue of the one in `hues`, with another chroma and luma. Grey counts as red. */
function recolour(base: Float32Array, at: number, hues: Float32Array, chroma: number, luma: number): void {
  const own = chromaOf(hues, at), least = Math.min(hues[at], hues[at + 1], hues[at + 2]), scale = own && chroma / own;
  const red = own ? (hues[at] - least) * scale : chroma;
  const green = (hues[at + 1] - least) * scale, blue = (hues[at + 2] - least) * scale;
  const lift = luma - lumaOf(red, green, blue);
  base[at] = red + lift;
  base[at + 1] = green + lift;
  base[at + 2] = blue + lift;
}

/** A method that takes those of hue, chroma and luma from the overlay whose letters are given. */
function taking(letters: string): Method {
  const [hue, chroma, luma] = [..."hcl"].map((letter) => letters.includes(letter));
  return {
    rule(overlay, base, at): void {
      if (overlay[at + 3] === 0) return;
      if (base[at + 3] === 0) return take(overlay, base, at);
      const light = luma ? overlay : base, level = lumaOf(light[at], light[at + 1], light[at + 2]);
      recolour(base, at, hue ? overlay : base, chromaOf(chroma ? overlay : base, at), level);
      base[at + 3] = Math.max(base[at + 3], overlay[at + 3]);
    },
  };
}

const modulate: PixelRule = (overlay, base, at, [brightness = 1, saturation = 1]) => {
  if (overlay[at + 3] === 0) return;
  const luma = lumaOf(base[at], base[at + 1], base[at + 2]) + brightness * (2 * intensity(overlay, at) - 1);
  recolour(base, at, base, chromaOf(base, at) * saturation, luma);
};

const bumpmap: PixelRule = (overlay, base, at) => {
  if (overlay[at + 3] === 0) return;
  const light = intensity(overlay, at);
  for (let i = at; i < at + 3; i++) base[i] *= light;
  base[at + 3] = 1 - light * (1 - overlay[at + 3]);
};

/** The square of the distance between two pixels, in which all transparent colours are alike. */
export function distanceSquared(a: Float32Array, b: Float32Array, at: number): number {
  const colour = (a[at] - b[at]) ** 2 + (a[at + 1] - b[at + 1]) ** 2 + (a[at + 2] - b[at + 2]) ** 2;
  return (a[at + 3] - b[at + 3]) ** 2 + colour * a[at + 3] * b[at + 3] / 3;
}

const changeMask: PixelRule = (overlay, base, at, [fuzz = 0]) => {
  base[at + 3] = base[at + 3] < 0.5 || distanceSquared(overlay, base, at) <= Math.max(fuzz, 1e-5) ** 2 ? 0 : 1;
};

const stereo: PixelRule = (overlay, base, at) => {
  base[at + 1] = overlay[at + 1];
  base[at + 2] = overlay[at + 2];
  base[at + 3] = (base[at + 3] + overlay[at + 3]) / 2;
};

/** Every method by its name. */
export const METHODS: Readonly<Record<ComposeMethod, Method>> = {
  "over": { shared: "overlay" },
  "dst-over": { shared: "base" },
  "in": { shared: "overlay", parts: [1, 0, 0], beyond: "hidden" },
  "dst-in": { shared: "base", parts: [1, 0, 0], beyond: "hidden" },
  "out": { shared: "overlay", parts: [0, 1, 0], beyond: "hidden" },
  "dst-out": { shared: "base", parts: [0, 0, 1] },
  "atop": { shared: "overlay", parts: [1, 0, 1] },
  "dst-atop": { shared: "base", parts: [1, 1, 0], beyond: "hidden" },
  "xor": { shared: "base", parts: [0, 1, 1] },
  "src": { rule: take, beyond: "cleared" },
  "dst": { rule(): void {} },
  "clear": { shared: "base", parts: [0, 0, 0], beyond: "cleared" },
  "copy": { rule: take },
  "plus": { shared: 5, parts: [2, 1, 1] },
  "dissolve": { shared: "overlay" },
  "blend": { shared: 5, parts: [2, 1, 1] },
  "multiply": { shared: 0 },
  "screen": { shared: 1 },
  "darken": { shared: 2 },
  "lighten": { shared: 3 },
  "difference": { shared: 4 },
  "linear-dodge": { shared: 6 },
  "minus-dst": { shared: 7 },
  "minus-src": { shared: 8 },
  "hard-light": { shared: 9 },
  "overlay": { shared: 10 },
  "modulus-add": { shared: (s, d) => s + d > 1 + TINY ? s + d - 1 : s + d },
  "modulus-subtract": { shared: (s, d) => s < d ? s - d + 1 : s - d },
  "exclusion": { shared: (s, d) => s + d - 2 * s * d },
  "divide-dst": { shared: divide },
  "divide-src": { shared: (s, d) => divide(d, s) },
  "soft-light": { shared: softLight },
  "pegtop-light": { shared: (s, d) => d * d * (1 - 2 * s) + 2 * s * d },
  "linear-light": { shared: (s, d) => 2 * s + d - 1 },
  "vivid-light": { shared: vividLight },
  "pin-light": { shared: (s, d) => Math.max(2 * s - 1, Math.min(d, 2 * s)) },
  "hard-mix": { shared: (s, d) => s + d < 1 - TINY ? 0 : 1 },
  "color-dodge": { shared: (s, d) => Math.min(1, divide(d, 1 - s)) },
  "color-burn": { shared: (s, d) => 1 - Math.min(1, divide(1 - d, s)) },
  "linear-burn": { shared: (s, d) => s + d - 1 },
  "mathematics": { shared: (s, d, [a = 0, b = 0, c = 0, offset = 0]) => a * s * d + b * s + c * d + offset },
  "darken-intensity": byIntensity(-1),
  "lighten-intensity": byIntensity(1),
  "hue": taking("h"),
  "saturate": taking("c"),
  "luminize": taking("l"),
  "colorize": taking("hc"),
  "modulate": { rule: modulate },
  "bumpmap": { rule: bumpmap },
  "copy-red": copyChannel(0),
  "copy-green": copyChannel(1),
  "copy-blue": copyChannel(2),
  "copy-alpha": { ...copyChannel(3), beyond: "hidden" },
  "change-mask": { rule: changeMask, beyond: "hidden" },
  "stereo": { rule: stereo },
};
