// Colours as ImageMagick prints them.
import { depthOf, hasAlpha, type Header } from "../../../core/frame.ts";
import { colourNames } from "../../../operators/colour/names.ts";
import type { Colour } from "../../../operators/colour/parse.ts";
import { isGrey } from "../../../operators/colour/samples.ts";
import { numberText } from "./numbers.ts";

const PREFERRED = ["black", "red", "magenta", "green", "cyan", "blue", "yellow", "white"];
const NOT_IN_SVG = /\d|^(greenyellow|lightgoldenrod|lightslateblue|navyblue|violetred|medium(forestgreen|goldenrod))$/;
/** Enough of the words that names are made of to split them all. */
const WORDS = new RegExp(
  "(light|dark|medium|pale|deep|dim|hot|^old|slate|steel|sea(?!shell)|sky|spring|goldenrod|olive|orange|" +
    "white|blue|green|gr[ae]y|red|brown|almond|blush|chiffon|cream|rose|whip|puff)",
);

let names: Map<string, string> | undefined;

function spelt(name: string): string {
  const words = name.split(WORDS).filter(Boolean);
  return words.length === 1 ? name : words.map((word) => word[0].toUpperCase() + word.slice(1)).join("");
}

/** The first name of each colour, by its six hexadecimal digits. */
function namesByDigits(): Map<string, string> {
  const known = colourNames(), standard = [...known.keys()].filter((name) => !NOT_IN_SVG.test(name));
  const greys = Array.from({ length: 101 }, (_, percent): [string, string] => [
    Math.floor(percent * 2.55 + 0.5).toString(16).padStart(2, "0").repeat(3),
    `grey${percent}`,
  ]);
  const entries = (list: string[]): [string, string][] => list.map((name) => [known.get(name)!, spelt(name)]);
  const [early, late] = [standard.filter((name) => name <= "grey"), standard.filter((name) => name > "grey")];
  return new Map([...entries(PREFERRED), ...entries(early), ...greys, ...entries(late)].reverse());
}

/** The greatest whole number that a sample is printed as. */
export function whiteOf(header: Header): number {
  return depthOf(header) <= 8 ? 255 : 65535;
}

function shown(colour: Colour, header: Header): readonly number[] {
  return hasAlpha(header) ? colour : colour.slice(0, 3);
}

function hexDigits(values: readonly number[], white: number): string {
  const digits = (value: number): string => Math.round(Math.min(1, Math.max(0, value)) * white).toString(16);
  return values.map((value) => digits(value).padStart(white > 255 ? 4 : 2, "0")).join("");
}

function fitsBytes(values: readonly number[]): boolean {
  return values.every((value) => Math.abs(value * 255 - Math.round(value * 255)) < 1e-3);
}

/** Such as `2060E0C0`. */
export function hexText(colour: Colour, header: Header): string {
  return hexDigits(shown(colour, header), whiteOf(header)).toUpperCase();
}

/** Such as `srgba(32,96,224,0.752941)`, or with percentages where 8 bits would lose something. */
export function functionText(colour: Colour, header: Header, digits: number): string {
  const grey = header.channels < 3 && isGrey(colour), values = colour.slice(0, grey ? 1 : 3);
  const space = grey ? "gray" : header.meta.colourSpace ?? "srgb", bytes = fitsBytes(values);
  const parts = values.map((value) => bytes ? `${Math.round(value * 255)}` : `${numberText(value * 100, digits)}%`);
  return hasAlpha(header) ? `${space}a(${parts},${numberText(colour[3], digits)})` : `${space}(${parts})`;
}

function nameOf(colour: Colour, { channels, meta }: Header): string | undefined {
  if (channels < 3 || meta.colourSpace || !fitsBytes(colour)) return undefined;
  if (colour.every((value) => value === 0)) return "none";
  return colour[3] === 1 ? (names ??= namesByDigits()).get(hexDigits(colour.slice(0, 3), 255)) : undefined;
}

/** The three ways in which `txt:` and histograms give a colour: as numbers, in hexadecimal, and by name. */
export function colourTexts(colour: Colour, header: Header, digits: number): string[] {
  return [
    `(${
      shown(colour, header).map((value) => numberText(Math.round(value * 65535) * whiteOf(header) / 65535, digits))
    })`,
    `#${hexText(colour, header)}`,
    nameOf(colour, header) ?? functionText(colour, header, digits),
  ];
}
