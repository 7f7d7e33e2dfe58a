// How things look: what a caller asks for, and the state that a drawing keeps.
import { UsageError } from "../../core/errors.ts";
import { type Frame, isFrame } from "../../core/frame.ts";
import { IDENTITY, type Matrix, scaleOf } from "../../core/matrix.ts";
import { choice, number } from "../../core/parameter_types.ts";
import { readParameter } from "../../core/parameters.ts";
import { type ColourLike, parseColour } from "../colour/parse.ts";
import { GRAVITIES, type Gravity } from "../composing/gravity.ts";
import * as option from "../option.ts";
import type { Pen } from "./figures/stroke.ts";
import type { Brush, Paint, Source } from "./marks.ts";
import { builtInFontNamed } from "./text/built_in.ts";
import type { Font } from "./text/font.ts";
import type { TextStyle } from "./text/text_marks.ts";

/** The look of shapes and text. */
export interface DrawStyle {
  /** A colour, or a picture to repeat. Black by default. */
  readonly fill?: ColourLike | Frame;
  /** The same for outlines. None by default. */
  readonly stroke?: ColourLike | Frame;
  /** Pixels; 1 by default. */
  readonly strokeWidth?: number;
  /** Whether edges are smooth, which is the default. */
  readonly antialias?: boolean;
  /** What `loadFont` gave, or a name of the built-in font, such as `Helvetica-Bold`. That font is the default. */
  readonly font?: Font | string;
  /** The size of text; 12 by default. */
  readonly pointSize?: number;
  /** Pixels an inch; 72 by default, where a point is a pixel. */
  readonly density?: number;
  /** More pixels between letters. */
  readonly kerning?: number;
  /** More pixels between lines. */
  readonly lineSpacing?: number;
  /** The pixels of a space, if not the font's own. */
  readonly wordSpacing?: number;
  /** The colour of a box behind text. */
  readonly underColour?: ColourLike;
  /** The edge or corner that text and images are placed from. Without it, text starts on its baseline. */
  readonly gravity?: Gravity;
}

/** A style with nothing left open. Lengths are in the units that `affine` takes to pixels. */
export interface Context extends Pen, Pick<TextStyle, "affine" | "gravity" | "align" | "decoration"> {
  readonly fill: Source;
  readonly stroke: Source;
  readonly under: Source;
  readonly opacity: number;
  readonly fillOpacity: number;
  readonly strokeOpacity: number;
  readonly rule: Brush["rule"];
  readonly antialias: boolean;
  readonly textAntialias: boolean;
  readonly font: Font | string;
  readonly bold: boolean;
  readonly italic: boolean;
  readonly pointSize: number;
  readonly density: number;
  readonly kerning: number;
  readonly lineSpacing: number;
  readonly wordSpacing: number;
}

/** Coordinates and lengths beyond this many pixels are refused, since arithmetic on them loses the pixel. */
export const FARTHEST = 1e9;

export const USUAL_POINT_SIZE = 12;

const GRAVITY = choice({
  choices: GRAVITIES,
  help: "Where text and images are placed from; without it, text starts on its baseline",
});

function paintOption(help: string, usual: string): option.Option {
  const fits = (given: unknown): boolean => typeof given === "string" || option.isObject(given);
  return option.value(help, "a colour or a frame", fits, { default: usual });
}

/** Declares a style. */
export const STYLE: option.Declarations<DrawStyle> = {
  fill: paintOption("What fills shapes and letters; a frame is repeated", "black"),
  stroke: paintOption("The same for outlines", "none"),
  strokeWidth: option.anyNumber("The outlines' width in pixels", { default: 1 }),
  antialias: option.flag("Whether edges are smooth", { default: true }),
  font: option.value(
    "What `loadFont` gave, or a name of the built-in font",
    "a font or a name",
    (given) => typeof given === "string" || option.isObject(given),
  ),
  pointSize: option.anyNumber("The size of text", { default: USUAL_POINT_SIZE }),
  density: option.anyNumber("Pixels an inch; at 72 a point is a pixel", { default: 72 }),
  kerning: option.anyNumber("More pixels between letters", { default: 0 }),
  lineSpacing: option.anyNumber("More pixels between lines", { default: 0 }),
  wordSpacing: option.anyNumber("The pixels of a space, if not the font's own"),
  underColour: option.colour("The colour of a box behind text", { default: "none" }),
  gravity: GRAVITY,
};

export function sourceOf(given: ColourLike | Frame): Source {
  return isFrame(given) ? { kind: "tile", tile: given } : { kind: "colour", colour: parseColour(given) };
}

/** Checks a number among a caller's options. */
export function checkedNumber(name: string, given: number, min: number = -FARTHEST): number {
  return readParameter(name, number({ help: name, min, max: FARTHEST, default: 0 }), given);
}

export function contextOf(style: DrawStyle, affine: Matrix = IDENTITY): Context {
  return {
    affine,
    fill: sourceOf(style.fill ?? "black"),
    stroke: sourceOf(style.stroke ?? "none"),
    under: sourceOf(style.underColour ?? "none"),
    opacity: 1,
    fillOpacity: 1,
    strokeOpacity: 1,
    rule: "evenodd",
    width: checkedNumber("strokeWidth", style.strokeWidth ?? 1, 0),
    cap: "butt",
    join: "miter",
    mitreLimit: 10,
    dashes: [],
    dashOffset: 0,
    antialias: style.antialias ?? true,
    textAntialias: style.antialias ?? true,
    font: style.font ?? "",
    bold: false,
    italic: false,
    pointSize: checkedNumber("pointSize", style.pointSize || USUAL_POINT_SIZE, 0),
    density: checkedNumber("density", style.density || 72, 0),
    kerning: checkedNumber("kerning", style.kerning ?? 0),
    lineSpacing: checkedNumber("lineSpacing", style.lineSpacing ?? 0),
    wordSpacing: checkedNumber("wordSpacing", style.wordSpacing ?? 0),
    gravity: readParameter("gravity", GRAVITY, style.gravity),
    decoration: "none",
  };
}

/** As in ImageMagick, an `own` opacity below 1 takes the place of a colour's alpha. */
function visible(source: Source, opacity: number, own = 1): Paint | undefined {
  const alpha = source.kind === "colour" ? source.colour[3] : 1;
  return opacity * own * alpha > 0 ? { source, opacity: own < 1 ? opacity * own / alpha : opacity } : undefined;
}

export function brushOf(context: Context): Brush {
  const { rule, antialias, cap, join, mitreLimit, opacity, dashes } = context, scale = scaleOf(context.affine);
  // ImageMagick takes half a pixel more off a first dash that an offset cuts into.
  const dashOffset = context.dashOffset + (context.dashOffset > 0 && context.dashOffset < dashes[0] ? 0.5 : 0);
  const width = checkedNumber("the width of a stroke", context.width * scale);
  return {
    fill: visible(context.fill, opacity, context.fillOpacity),
    stroke: visible(context.stroke, opacity, context.strokeOpacity),
    rule,
    antialias,
    pen: {
      width,
      cap,
      join,
      mitreLimit,
      dashes: width > 0 ? dashes.map((length) => length * scale) : [],
      dashOffset: dashOffset * scale,
    },
  };
}

/** A font's name with a weight and a slant added. A file's stays as it is. */
export function styledName(name: string, { bold, italic }: Pick<Context, "bold" | "italic">): string {
  return /\.\w{3,5}$/.test(name) ? name : `${name}${bold ? "-Bold" : ""}${italic ? "-Italic" : ""}`;
}

function builtInOnly(name: string): Font {
  const font = builtInFontNamed(name);
  if (!font) throw new UsageError(`the font "${name}" is not built in; load it with loadFont() and pass that`);
  return font;
}

export function textStyleOf(context: Context, fontNamed: (name: string) => Font | undefined = builtInOnly): TextStyle {
  const { font, kerning, lineSpacing, wordSpacing, affine, gravity, align, decoration } = context;
  const name = typeof font === "string" ? styledName(font, context) : "";
  const size = checkedNumber("the size of text", context.pointSize * context.density / 72);
  return {
    type: {
      font: typeof font === "string" ? fontNamed(name) ?? builtInOnly(name) : font,
      size,
      kerning,
      lineSpacing,
      wordSpacing,
    },
    brush: { ...brushOf(context), antialias: context.textAntialias },
    under: visible(context.under, context.opacity),
    affine,
    gravity,
    align,
    decoration,
  };
}
