// The statements that draw a shape.
import { LimitError } from "../../../core/errors.ts";
import { addBezier, type Contour, ellipsePoints, roundedRectangle } from "../figures/curves.ts";
import { pathContours } from "../figures/path.ts";
import type { Reader } from "./reader.ts";

/** The work on one curve grows with the square of its control points. */
const MOST_CONTROLS = 100;

/** Each reads its arguments, and gives contours fine enough for `scale` pixels a unit. */
export const SHAPES: Readonly<Record<string, (reader: Reader, scale: number) => Contour[]>> = {
  line: (reader) => [reader.numbers(4)],
  polyline: (reader) => [reader.points(2)],
  polygon(reader): Contour[] {
    const points = reader.points(3);
    return [[...points, points[0], points[1]]];
  },
  rectangle(reader): Contour[] {
    const [x1, y1, x2, y2] = reader.numbers(4);
    return [[x1, y1, x1, y2, x2, y2, x2, y1, x1, y1]];
  },
  roundRectangle: (
    reader,
    scale,
  ) => [roundedRectangle([...reader.numbers(4), reader.number(0), reader.number(0)], scale)],
  circle(reader, scale): Contour[] {
    const [x, y, edgeX, edgeY] = reader.numbers(4), radius = Math.hypot(edgeX - x, edgeY - y);
    return [ellipsePoints([x, y, radius, radius], 0, 360, scale)];
  },
  ellipse(reader, scale): Contour[] {
    const ellipse = [...reader.numbers(2), reader.number(0), reader.number(0)];
    return [ellipsePoints(ellipse, reader.number(), reader.number(), scale)];
  },
  arc(reader, scale): Contour[] {
    const [x1, y1, x2, y2, from, to] = reader.numbers(6);
    return [
      ellipsePoints(
        [x1 + x2, y1 + y2, Math.abs(x2 - x1), Math.abs(y2 - y1)].map((twice) => twice / 2),
        from,
        to,
        scale,
      ),
    ];
  },
  bezier(reader, scale): Contour[] {
    const controls = reader.points(3), contour = controls.slice(0, 2);
    if (controls.length > 2 * MOST_CONTROLS) {
      throw new LimitError(`it has more than the limit of ${MOST_CONTROLS} control points; use path`);
    }
    addBezier(contour, controls, scale);
    return [contour];
  },
  path: (reader, scale) => pathContours(reader.word("a path in quotes"), scale),
};
