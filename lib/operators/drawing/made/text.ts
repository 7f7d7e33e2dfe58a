import { shifting } from "../../../core/matrix.ts";
import { UsageError } from "../../../core/errors.ts";
import type { Frame } from "../../../core/frame.ts";
import { type ColourLike, parseColour } from "../../colour/parse.ts";
import { filledFrame } from "../../colour/samples.ts";
import { checkedText } from "../draw.ts";
import { renderInto } from "../render.ts";
import { contextOf, type DrawStyle, textStyleOf, USUAL_POINT_SIZE } from "../style.ts";
import { textMarks } from "../text/text_marks.ts";
import { linesOf, Typesetter } from "../text/typeset.ts";
import { blankHeader, type BlankOptions } from "./blank.ts";

/** A text in a style. */
export interface TextOptions extends DrawStyle {
  /** It may have several lines. */
  readonly text: string;
}

/** The room that a text takes, in pixels. */
export interface TextSize {
  /** Of its longest line. */
  readonly width: number;
  /** Of all its lines. */
  readonly height: number;
  /** From its top to its first baseline. */
  readonly ascent: number;
}

/** A picture of a text. A side that is left out fits the text; given a side and no `pointSize`, the text fits that. */
export interface TextFrameOptions extends TextOptions, Partial<BlankOptions> {
  /** White by default. */
  readonly background?: ColourLike;
  /** Whether to break lines so that they fit the width. */
  readonly wrap?: boolean;
}

function typesetterFor(style: DrawStyle): Typesetter {
  return new Typesetter(textStyleOf(contextOf(style)).type);
}

/** Measures a text as `annotate` would set it, without its stroke. */
export function measureText(options: TextOptions): TextSize {
  const type = typesetterFor(options), lines = linesOf(checkedText("text", options.text));
  return {
    width: lines.reduce((most, line) => Math.max(most, type.line(line).width), 0),
    height: lines.length * type.leading - Math.round(type.style.lineSpacing),
    ascent: type.ascent,
  };
}

/** The text as it is broken at a point size, and the picture that just holds it. */
function laidOut(
  options: TextFrameOptions,
  pointSize: number,
  splitWords: boolean,
): TextSize & { text: string } {
  const style = { ...options, pointSize },
    { strokeWidth = 1, lineSpacing = 0, wrap } = options,
    type = typesetterFor(style);
  const lines = type.wrap(options.text, wrap ? (options.width ?? Infinity) - strokeWidth : Infinity, splitWords);
  const text = lines.join("\n"), { width, height, ascent } = measureText({ ...style, text });
  const needed = wrap ? lines.length * (type.ascent + type.descent + lineSpacing + strokeWidth) : height + strokeWidth;
  return { text, ascent, width: Math.max(1, Math.round(width + strokeWidth)), height: Math.max(1, Math.round(needed)) };
}

/** A whole point size at which the text just fits the given sides. The steps are those that ImageMagick takes. */
function fittingSize(options: TextFrameOptions): number {
  const { width = Infinity, height = Infinity } = options;
  const overflows = (size: number): boolean[] => {
    const room = laidOut(options, size, false);
    // Wrapped lines may fill their width exactly.
    const tooWide = options.wrap ? room.width > width : room.width >= width;
    return [...width < Infinity ? [tooWide] : [], ...height < Infinity ? [room.height >= height] : []];
  };
  let low = 1, high = USUAL_POINT_SIZE;
  while (high < 8 * Math.min(width, height) && overflows(high).includes(false)) high *= 2;
  while (high - low > 0.5) {
    const size = (low + high) / 2;
    if (overflows(size).includes(true)) high = size - 0.5;
    else low = size + 0.5;
  }
  return Math.max(1, Math.floor((low + high) / 2 - 0.5));
}

/** The point size that {@linkcode textFrame} takes. Wrapped text with just a width grows downwards instead. */
export function pointSizeFor(options: TextFrameOptions): number {
  const bounded = (options.height ?? (options.wrap ? undefined : options.width)) !== undefined;
  return options.pointSize || (bounded ? fittingSize(options) : USUAL_POINT_SIZE);
}

/**
 * Makes a picture of a text.
 *
 * ```ts
 * import { textFrame } from "../../../../mod.ts";
 *
 * textFrame({ text: "Eight poses of one jump", width: 120, wrap: true, pointSize: 16, gravity: "center" });
 * ```
 */
export function textFrame(options: TextFrameOptions): Frame {
  const { width, height } = options, background = parseColour(options.background ?? "white");
  if (checkedText("text", options.text) === "" && !(width && height)) throw new UsageError("expected a text, got none");
  blankHeader({ ...options, width: width ?? 1, height: height ?? 1 });
  const pointSize = pointSizeFor(options), room = laidOut(options, pointSize, true);
  const header = blankHeader({ ...options, width: width ?? room.width, height: height ?? room.height }, background);
  const frame = filledFrame(header, background), baseline = options.gravity ? 0 : room.ascent;
  renderInto(frame, textMarks(room.text, textStyleOf(contextOf({ ...options, pointSize }, shifting(0, baseline)))));
  return frame;
}
