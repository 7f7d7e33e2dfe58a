// SVG's path data.
import { LimitError, UsageError } from "../../../core/errors.ts";
import { movedTo, project, projectAll, turning } from "../../../core/matrix.ts";
import { addBezier, arcPoints, type Contour } from "./curves.ts";

/** The points that a drawing may come to, once its curves and dashes are straight pieces. */
const MOST_POINTS = 4e6;

export function checkPoints(count: number): void {
  if (count > MOST_POINTS) throw new LimitError(`the drawing has more than the limit of ${MOST_POINTS} points`);
}

/** What follows each letter: coordinates, plain numbers, and flags of one digit. */
const ARGUMENTS: Readonly<Record<string, string>> = {
  m: "xy",
  l: "xy",
  h: "x",
  v: "y",
  c: "xyxyxy",
  s: "xyxy",
  q: "xyxy",
  t: "xy",
  a: "nnnffxy",
  z: "",
};

const LETTER = /[\s,]*([a-z])/iy, NUMBER = /[\s,]*([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)/iy, FLAG = /[\s,]*([01])/y;

/** The arc from the pen to a point, by the centre that SVG's implementation notes derive. */
function arcFrom(x: number, y: number, values: readonly number[], scale: number): Contour {
  const [, , degrees, large, clockwise, endX, endY] = values;
  let [radiusX, radiusY] = values.map(Math.abs);
  const [halfX, halfY] = project(turning(-degrees), (x - endX) / 2, (y - endY) / 2);
  const reach = Math.hypot(halfX / radiusX, halfY / radiusY);
  if (!(reach > 1e-12 && reach < Infinity)) return [endX, endY];
  if (reach > 1) [radiusX, radiusY] = [radiusX * reach, radiusY * reach];
  const aside = (large === clockwise ? -1 : 1) * Math.sqrt(Math.max(0, 1 / (reach * reach) - 1));
  const centreX = aside * halfY * radiusX / radiusY, centreY = -aside * halfX * radiusY / radiusX;
  const angleOf = (side: number): number =>
    Math.atan2((side * halfY - centreY) / radiusY, (side * halfX - centreX) / radiusX);
  const from = angleOf(1), turn = angleOf(-1) - from;
  const to = from + turn + (clockwise ? Number(turn < 0) : -Number(turn > 0)) * 2 * Math.PI;
  const points = arcPoints([centreX, centreY, radiusX, radiusY], from, to, scale).slice(2, -2);
  return [...projectAll(movedTo(turning(degrees), (x + endX) / 2, (y + endY) / 2), points), endX, endY];
}

/** The contours of a path. `scale` is the pixels that one unit will become. */
export function pathContours(path: string, scale: number): Contour[] {
  const contours: Contour[] = [], data = path.replace(/[\s,]+/g, " ").trim();
  let at = 0, letter = "", x = 0, y = 0, points = 0, contour: Contour | undefined;
  /** The last control point of the curve before, and whether that was a cubic. */
  let handle: { x: number; y: number; cubic: boolean } | undefined;
  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    const found = pattern.exec(data);
    if (found) at = pattern.lastIndex;
    return found?.[1];
  };
  const fail = (expected: string): never => {
    throw new UsageError(`expected ${expected} in the path, got "${data.slice(at, at + 20).trim()}"`);
  };
  while (at < data.length) {
    const start = at;
    letter = take(LETTER) ?? { M: "L", m: "l", Z: "", z: "" }[letter] ?? letter;
    const command = letter.toLowerCase(), relative = command === letter;
    if (!Object.hasOwn(ARGUMENTS, command)) {
      at = start;
      fail("one of the letters MLHVCSQTAZ");
    }
    const values = [...ARGUMENTS[command]].map((kind) => {
      const value = Number(take(kind === "f" ? FLAG : NUMBER) ?? fail(kind === "f" ? "0 or 1" : "a number"));
      return value + (relative && kind === "x" ? x : relative && kind === "y" ? y : 0);
    });
    const previous = handle;
    handle = undefined;
    if (command === "m") {
      [x, y] = values;
      contour = undefined;
      continue;
    }
    if (!contour) contours.push(contour = [x, y]);
    const before = contour.length;
    if (command === "z") contour.push(contour[0], contour[1]);
    else if ("lhv".includes(command)) {
      contour.push(command === "v" ? x : values[0], command === "h" ? y : values.at(-1)!);
    } else if (command === "a") contour.push(...arcFrom(x, y, values, scale));
    else {
      const cubic = command === "c" || command === "s";
      const mirrored = previous?.cubic === cubic ? [2 * x - previous.x, 2 * y - previous.y] : [x, y];
      const controls = [x, y, ..."st".includes(command) ? mirrored : [], ...values];
      addBezier(contour, controls, scale);
      handle = { x: controls.at(-4)!, y: controls.at(-3)!, cubic };
    }
    checkPoints(points += (contour.length - before) / 2);
    [x, y] = contour.slice(-2);
    if (command === "z") contour = undefined;
  }
  return contours;
}
