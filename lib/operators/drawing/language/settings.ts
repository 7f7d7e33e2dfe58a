// The statements that change how later ones draw.
import { chain, fromAffine, type Matrix, radians, scaling, shifting, turning } from "../../../core/matrix.ts";
import { GRAVITIES } from "../../composing/gravity.ts";
import { LINE_CAPS, LINE_JOINS } from "../figures/stroke.ts";
import { FILL_RULES } from "../raster/shapes.ts";
import { type Context, sourceOf } from "../style.ts";
import { ALIGNMENTS, DECORATIONS } from "../text/text_marks.ts";
import type { Reader } from "./reader.ts";

type Setting = (reader: Reader, context: Context) => Partial<Context>;

const ANCHORS = ["start", "middle", "end"] as const;

/** Whether a weight, by name or from 100 to 900, is bold. */
export function isBold(weight: string): boolean {
  return /bold|heavy|black/i.test(weight) || Number(weight) >= 600;
}

function transform(read: (reader: Reader) => Matrix): Setting {
  return (reader, { affine }) => ({ affine: chain(affine, read(reader)) });
}

function readSwitch(reader: Reader): boolean {
  return !/^(0|false|off|no)$/i.test(reader.word("0 or 1"));
}

function readDashes(reader: Reader): number[] {
  const dashes: number[] = [];
  if (!reader.hasNumber()) reader.choice(["none"]);
  else while (reader.hasNumber()) dashes.push(reader.number(0));
  return dashes.some((length) => length > 0) ? dashes : [];
}

/** A statement with some words that change no pixel. */
function ignored(words: number): Setting {
  return (reader) => {
    for (let i = 0; i < words; i++) reader.word();
    return {};
  };
}

/** Each reads its arguments, and gives what changes. */
export const SETTINGS: Readonly<Record<string, Setting>> = {
  "affine": transform((reader) => {
    // ImageMagick 6.9 takes the two middle numbers the other way round than in `-affine`.
    const [sx, ry, rx, sy, tx, ty] = reader.numbers(6);
    return fromAffine([sx, rx, ry, sy, tx, ty]);
  }),
  "translate": transform((reader) => shifting(reader.number(), reader.number())),
  "rotate": transform((reader) => turning(reader.number())),
  "scale": transform((reader) => {
    const across = reader.number();
    return scaling(across, reader.hasNumber() ? reader.number() : across);
  }),
  "skewX": transform((reader) => fromAffine([1, 0, Math.sin(radians(reader.number())), 1])),
  "skewY": transform((reader) => fromAffine([1, -Math.tan(radians(reader.number()) / 2), 0, 1])),

  "opacity": (reader, { opacity }) => ({ opacity: opacity * reader.share() }),
  "fill-opacity": (reader) => ({ fillOpacity: reader.share() }),
  "fill-rule": (reader) => ({ rule: reader.choice(FILL_RULES) }),
  "clip-rule": (reader) => ({ rule: reader.choice(FILL_RULES) }),
  "stroke-opacity": (reader) => ({ strokeOpacity: reader.share() }),
  "stroke-width": (reader) => ({ width: reader.number(0) }),
  "stroke-linecap": (reader) => ({ cap: reader.choice(LINE_CAPS) }),
  "stroke-linejoin": (reader) => ({ join: reader.choice(LINE_JOINS) }),
  "stroke-miterlimit": (reader) => ({ mitreLimit: reader.number(0) }),
  "stroke-dasharray": (reader) => ({ dashes: readDashes(reader) }),
  "stroke-dashoffset": (reader) => ({ dashOffset: reader.number() }),
  "stroke-antialias": (reader) => ({ antialias: readSwitch(reader) }),

  "font": (reader) => ({ font: reader.word("a font") }),
  "font-family": (reader) => ({ font: reader.word("a font") }),
  "font-size": (reader) => ({ pointSize: reader.number(0) }),
  "font-weight": (reader) => ({ bold: isBold(reader.word("a weight")) }),
  "font-style": (reader) => ({ italic: /italic|oblique/.test(reader.choice(["normal", "italic", "oblique", "any"])) }),
  "density": (reader) => ({ density: reader.number(1) }),
  "kerning": (reader) => ({ kerning: reader.number() }),
  "letter-spacing": (reader) => ({ kerning: reader.number() }),
  "interline-spacing": (reader) => ({ lineSpacing: reader.number() }),
  "interword-spacing": (reader) => ({ wordSpacing: reader.number() }),
  "decorate": (reader) => ({ decoration: reader.choice(DECORATIONS) }),
  "text-align": (reader) => ({ align: reader.choice(ALIGNMENTS) }),
  "text-anchor": (reader) => ({ align: ALIGNMENTS[ANCHORS.indexOf(reader.choice(ANCHORS))] }),
  "text-antialias": (reader) => ({ textAntialias: readSwitch(reader) }),
  "text-undercolor": (reader) => ({ under: sourceOf(reader.word("a colour")) }),
  "gravity": (reader) => {
    const gravity = reader.choice([...GRAVITIES, "none"]);
    return { gravity: gravity === "none" ? undefined : gravity };
  },

  "encoding": ignored(1),
  "compliance": ignored(1),
  "viewbox": ignored(4),
};
