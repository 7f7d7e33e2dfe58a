import { UsageError } from "../../core/errors.ts";
import type { Frame } from "../../core/frame.ts";
import { DEFAULT_LIMITS, type Limits } from "../../core/limits.ts";
import { fromAffine, movedTo, turning } from "../../core/matrix.ts";
import type { Parameters } from "../../core/parameters.ts";
import type { FramesLike } from "../../engine/frames.ts";
import { withCheckedOptions } from "../check_options.ts";
import { type ColourLike, parseColour } from "../colour/parse.ts";
import { defineOperator, type OperatorFunction } from "../define.ts";
import * as option from "../option.ts";
import { interpretDrawing } from "./language/interpreter.ts";
import type { Mark } from "./marks.ts";
import { render } from "./render.ts";
import { checkedNumber, contextOf, type DrawStyle, STYLE, textStyleOf } from "./style.ts";
import type { Font } from "./text/font.ts";
import { textMarks } from "./text/text_marks.ts";

/** A drawing, and the style that it starts with. */
export interface DrawOptions extends DrawStyle {
  /** Statements in the language of ImageMagick's `-draw`, such as `fill red circle 50,50 50,20`. */
  readonly drawing: string;
  /** `sx, rx, ry, sy, tx, ty`, which take the drawing's coordinates to pixels. */
  readonly affine?: readonly number[];
  /** How far apart, from 0 to 1, the colours that `color` and `matte` match may be. */
  readonly fuzz?: number;
  /** The colour that stops `filltoborder`. Light grey by default. */
  readonly borderColour?: ColourLike;
  /** The fonts that it names. With `font-weight` or `font-style`, a name is looked up with `-Bold` or `-Italic`. */
  readonly fonts?: Readonly<Record<string, Font>>;
  /** The pictures that its `image` statements name. A drawing itself opens no file. */
  readonly images?: Readonly<Record<string, Frame>>;
  /** Bounds other than the usual ones. */
  readonly limits?: Limits;
}

/** A text, and where it goes. */
export interface AnnotateOptions extends DrawStyle {
  /** It is drawn as it is, and may have several lines. */
  readonly text: string;
  /** Its offset, inwards from the gravity's edge. */
  readonly x?: number;
  /** The same, up or down. */
  readonly y?: number;
  /** Degrees to turn it clockwise. */
  readonly angle?: number;
  /** Degrees to lean its letters to the right. */
  readonly slant?: number;
}

/** An operator whose options become marks once, when it is called: mistakes show early, and workers need no font. */
function markingOperator<Options>(
  name: string,
  summary: string,
  parameters: Parameters,
  marksOf: (options: Options) => Mark[],
): OperatorFunction<Options> {
  const { definition } = defineOperator<Options>({
    name,
    summary,
    parameters,
    apply: (frame, options) => render(frame, { marks: marksOf(options) }),
  });
  const call = (input: FramesLike, options: Options): unknown =>
    withCheckedOptions(definition, input, options, (checked) => render(input, { marks: marksOf(checked) }));
  return Object.assign(call, { definition }) as unknown as OperatorFunction<Options>;
}

export function checkedText(name: string, given: unknown): string {
  if (typeof given !== "string") throw new UsageError(`${name}: expected text, got ${typeof given}`);
  return given;
}

/** The marks of a drawing. `lookUp` finds what it names, if that is not among the options. */
export function drawingMarks(
  options: DrawOptions,
  lookUp?: { font(name: string): Font | undefined; image(name: string): Frame },
): Mark[] {
  const { fonts = {}, images = {}, fuzz = 0, limits = DEFAULT_LIMITS } = options;
  const affine = fromAffine(
    [1, 0, 0, 1, 0, 0].map((value, i) => checkedNumber("affine", options.affine?.[i] ?? value)),
  );
  return interpretDrawing(checkedText("drawing", options.drawing), contextOf(options, affine), {
    limits,
    fuzz: checkedNumber("fuzz", fuzz, 0),
    borderColour: parseColour(options.borderColour ?? "#dfdfdf"),
    font: (name) => Object.hasOwn(fonts, name) ? fonts[name] : undefined,
    image(name): Frame {
      if (!Object.hasOwn(images, name)) throw new UsageError(`there is no "${name}" among the option images`);
      return images[name];
    },
    ...lookUp,
  });
}

/**
 * Draws shapes, paths, text and images.
 *
 * ```ts
 * import { draw, solidFrame } from "../../../mod.ts";
 *
 * const paper = solidFrame({ width: 200, height: 120 });
 * draw(paper, { stroke: "navy", strokeWidth: 3, drawing: "fill gold circle 100,60 100,20 path 'M 80,70 q 20,20 40,0'" });
 * ```
 */
export const draw: OperatorFunction<DrawOptions> = markingOperator(
  "draw",
  "draw shapes, text and images",
  option.declare<DrawOptions>({
    drawing: option.text("Statements in the language of ImageMagick's `-draw`", { required: true }),
    affine: option.list("`sx, rx, ry, sy, tx, ty`, which take the drawing's coordinates to pixels"),
    fuzz: option.anyNumber("How far apart, from 0 to 1, the colours that `color` and `matte` match may be", {
      default: 0,
    }),
    borderColour: option.colour("The colour that stops `filltoborder`", { default: "#dfdfdf" }),
    fonts: option.record("The fonts that the drawing names"),
    images: option.record("The pictures that its `image` statements name"),
    limits: option.record("Bounds other than the usual ones"),
    ...STYLE,
  }),
  drawingMarks,
);

/**
 * Writes text.
 *
 * ```ts
 * import { annotate, open } from "../../../mod.ts";
 *
 * annotate(await open("demo:"), { text: "Day 12", gravity: "southeast", x: 8, y: 8, fill: "white", pointSize: 20 });
 * ```
 */
export const annotate: OperatorFunction<AnnotateOptions> = markingOperator(
  "annotate",
  "write text",
  option.declare<AnnotateOptions>({
    text: option.text("The text, which may have several lines", { required: true }),
    x: option.anyNumber("Its offset across, inwards from the gravity's edge", { default: 0 }),
    y: option.anyNumber("Its offset up or down", { default: 0 }),
    angle: option.anyNumber("Degrees to turn it clockwise", { default: 0 }),
    slant: option.anyNumber("Degrees to lean its letters to the right", { default: 0 }),
    ...STYLE,
  }),
  (options) => {
    const [x, y, angle, slant] = (["x", "y", "angle", "slant"] as const).map((name) =>
      checkedNumber(name, options[name] ?? 0)
    );
    const context = contextOf(options, movedTo(turning(angle, angle + slant), x, y));
    return textMarks(checkedText("text", options.text), textStyleOf(context));
  },
);
