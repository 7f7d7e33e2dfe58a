// Where the lines of a text go, and the marks that show them.
import { type Matrix, movedTo, project, projectAll, scaleOf, shifting } from "../../../core/matrix.ts";
import type { Rectangle } from "../../../core/metadata.ts";
import { GRAVITIES, type Gravity } from "../../composing/gravity.ts";
import type { Contour } from "../figures/curves.ts";
import { checkPoints } from "../figures/path.ts";
import { shapeMarks } from "../figures/shape_marks.ts";
import type { AnchoredMark, Brush, FigureMark, LettersMark, Paint } from "../marks.ts";
import { type Line, linesOf, Typesetter, type TypeStyle } from "./typeset.ts";

export const ALIGNMENTS = ["left", "center", "right"] as const;
export const DECORATIONS = ["none", "underline", "overline", "line-through"] as const;

/** How a text is set and placed. */
export interface TextStyle {
  readonly type: TypeStyle;
  readonly brush: Brush;
  readonly under?: Paint;
  readonly decoration: typeof DECORATIONS[number];
  /** Without it, the origin is the start of the first baseline. */
  readonly gravity?: Gravity;
  /** Which end of the first baseline is the origin. It overrules the gravity. */
  readonly align?: typeof ALIGNMENTS[number];
  /** It turns and scales the text, and takes its origin to the offset from the gravity's edges. */
  readonly affine: Matrix;
  readonly box?: Rectangle;
}

/** The start of a line's baseline, from the gravity's point. The odd pixels are ImageMagick's. */
function originOf(style: TextStyle, type: Typesetter, line: Line, index: number, count: number): [number, number] {
  const { gravity, align, affine } = style, { ascent, descent, leading } = type, [, ry, x, , sy, y] = affine;
  const place = GRAVITIES.indexOf(gravity ?? "northwest"), row = Math.floor(place / 3);
  const column = align ? ALIGNMENTS.indexOf(align) : place % 3;
  const [alongX, alongY] = project(movedTo(affine, 0, 0), -line.width * column / 2, index * leading);
  if (align || !gravity) return [x + alongX, y + alongY];
  const above = (count - 1) * leading, down = [ascent, (ascent - descent - above) / 2, -above][row];
  return [
    (column === 2 ? -x - 1 : x) + alongX + ry * (row === 0 ? ascent - descent : down),
    (row === 2 ? -y - descent : y) + alongY + sy * down,
  ];
}

function rectangle(turn: Matrix, width: number, top: number, bottom: number): Contour {
  return projectAll(turn, [0, top, 0, bottom, width, bottom, width, top, 0, top]);
}

/** One mark for each line of a text. */
export function textMarks(text: string, style: TextStyle): AnchoredMark[] {
  const { brush, under, decoration, align, box } = style, { fill, stroke, antialias } = brush;
  const type = new Typesetter(style.type), turn = movedTo(style.affine, 0, 0), zoom = scaleOf(turn);
  const onGrid = turn.every((value) => [0, 1, -1].includes(value)), fit = onGrid ? type.heightFitter() : Number;
  const outlines = new Map<string, Contour[]>(), lines = linesOf(text), { size } = style.type;
  const outlineOf = (character: string): Contour[] =>
    outlines.get(character) ??
      outlines.set(character, type.outline(character, zoom, fit).map((part) => projectAll(turn, part))).get(character)!;
  let stroked = 0;
  return lines.map((words, index): AnchoredMark => {
    const line = type.line(words), marks: (FigureMark | LettersMark)[] = [];
    const letters = line.letters.map(({ character, x }) => ({
      outline: outlineOf(character),
      x: turn[0] * x,
      y: turn[3] * x,
    }));
    if (under && letters.length > 0) {
      const area = rectangle(turn, line.width, -type.ascent, type.leading - type.ascent);
      marks.push(...shapeMarks([area], { ...brush, fill: under, stroke: undefined, pen: { ...brush.pen, width: 1 } }));
    }
    if (decoration !== "none") {
      const top = Math.round(size * { "underline": 0.12, "overline": -0.85, "line-through": -0.3 }[decoration]);
      letters.push({
        outline: [rectangle(turn, line.width, top, top + Math.max(1, Math.round(size / 14)))],
        x: 0,
        y: 0,
      });
    }
    if (fill) marks.push({ kind: "letters", letters, paint: fill, antialias });
    for (const { outline, x, y } of stroke ? letters : []) {
      checkPoints(stroked += outline.reduce((sum, { length }) => sum + length / 2, 0));
      const contours = outline.map((contour) => projectAll(shifting(x, y), contour));
      marks.push(...shapeMarks(contours, { ...brush, pen: { ...brush.pen, join: "round", dashes: [] } }));
    }
    const [x, y] = originOf(style, type, line, index, lines.length);
    return { kind: "anchored", gravity: align ? undefined : style.gravity, box, x, y, marks };
  });
}
