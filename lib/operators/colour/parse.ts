import { UsageError } from "../../core/errors.ts";
import { didYouMean } from "../../core/suggest.ts";
import { hsbToRgb, hslToRgb, type Triple } from "./hue.ts";
import { colourNames } from "./names.ts";

/** Red, green, blue and alpha, each from 0 to 1. Alpha is not premultiplied. */
export type Colour = readonly [red: number, green: number, blue: number, alpha: number];

/** A colour, or its text: a CSS or X11 name, `none`, `#rgb` to `#rrrrggggbbbbaaaa`, `rgba(…)`, `hsl(…)`, `gray(…)`. */
export type ColourLike = Colour | string;

function fromHex(digits: string): Colour | undefined {
  const count = digits.length % 3 === 0 ? 3 : 4, size = digits.length / count;
  if (![1, 2, 3, 4, 8].includes(size)) return undefined;
  const part = (index: number): number =>
    parseInt(digits.slice(index * size, (index + 1) * size), 16) / (16 ** size - 1);
  return [part(0), part(1), part(2), count === 4 ? part(3) : 1];
}

function fromFunction(model: string, words: string[]): Colour | undefined {
  const count = model === "gray" || model === "grey" ? 1 : model === "cmyk" ? 4 : 3;
  if (words.length < count || words.length > count + 1) return undefined;
  if (!words.every((word) => /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?(%|deg)?$/.test(word))) return undefined;
  const share = (index: number, whole: number): number =>
    Math.min(1, Math.max(0, parseFloat(words[index]) / (words[index].endsWith("%") ? 100 : whole)));
  const alpha = words.length > count ? share(count, 1) : 1, first = share(0, 255);
  if (count === 1) return [first, first, first, alpha];
  const pixel: Triple = [first, share(1, 255), share(2, 255)];
  if (model === "cmyk") return [...pixel.map((ink) => (1 - ink) * (1 - share(3, 255))) as Triple, alpha];
  if (model.startsWith("hs")) {
    pixel[0] = parseFloat(words[0]) / (words[0].endsWith("%") ? 100 : 360);
    (model === "hsl" ? hslToRgb : hsbToRgb)(pixel);
  }
  return [...pixel, alpha];
}

function fromText(text: string): Colour | undefined {
  const call = /^(s?rgb|hsl|hsb|hsv|gr[ae]y|cmyk)a?\s*\(([^()]*)\)$/.exec(text);
  if (call) return fromFunction(call[1], call[2].trim().split(/[\s,/]+/));
  if (/^#[\da-f]+$/.test(text)) return fromHex(text.slice(1));
  const name = text.replaceAll(" ", ""), grey = /^gr[ae]y(\d\d?|100)$/.exec(name);
  if (name === "none" || name === "transparent") return [0, 0, 0, 0];
  if (grey) {
    const level = Math.floor(Number(grey[1]) * 2.55 + 0.5) / 255;
    return [level, level, level, 1];
  }
  const digits = colourNames().get(name);
  return digits === undefined ? undefined : fromHex(digits);
}

/**
 * Reads a colour, or checks one.
 *
 * ```ts
 * import { parseColour } from "./parse.ts";
 * parseColour("rgba(255, 0, 0, 0.5)"); // [1, 0, 0, 0.5]
 * ```
 */
export function parseColour(colour: ColourLike): Colour {
  if (typeof colour !== "string") {
    if (colour?.length === 4 && colour.every(Number.isFinite)) return colour;
    throw new UsageError(`expected a colour as text or as four numbers, got ${JSON.stringify(colour)}`);
  }
  const text = colour.trim().toLowerCase(), parsed = fromText(text);
  if (parsed) return parsed;
  const hint = didYouMean(text, [...colourNames().keys()]);
  throw new UsageError(`expected a colour such as navy, #336699 or rgba(0,0,0,0.5), got "${colour}"${hint}`);
}
