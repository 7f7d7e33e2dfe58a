import { type BrushStroke, type Parameter, parameter } from "../../lib/plugin_api.ts";

/** A stroke as the user gives it: on a numbered frame, in the pixels of the whole upright one. */
export interface Stroke extends Omit<BrushStroke, "position"> {
  readonly frame: number;
}

/** No frame needs a wider brush, and the work grows with its square. */
const MOST_RADIUS = 1000;

function strokeIn(word: string): Stroke {
  const [, paints, radius, frame, line = ""] = /^(in|out)\/([\d.]+)@(\d+):(.+)$/.exec(word) ?? [];
  const points = line.split(",").map((pair) => {
    const [, x, y] = /^(-?[\d.]+)\/(-?[\d.]+)$/.exec(pair)?.map(Number) ?? [];
    return { x, y };
  });
  return { paints: paints as Stroke["paints"], radius: Number(radius), frame: Number(frame), points };
}

function isSound({ paints, radius, frame, points }: Stroke): boolean {
  return (paints === "in" || paints === "out") && radius >= 1 && radius <= MOST_RADIUS && Number.isInteger(frame) &&
    Array.isArray(points) && points.length > 0 && points.every(({ x, y }) => Number.isFinite(x + y));
}

function readStrokes(given: unknown): Stroke[] {
  if (Array.isArray(given)) return given.flatMap(readStrokes);
  const strokes = typeof given === "object" ? [given as Stroke] : String(given).trim().split(/\s+/).map(strokeIn);
  if (strokes.every(isSound)) return strokes;
  throw new Error(`expected strokes such as out/12@23:640/360,655/372, with a radius from 1 to ${MOST_RADIUS}`);
}

/** Strokes that mend the masks of poses. */
export const BRUSH: Parameter<Stroke[] | undefined> = {
  ...parameter.custom({
    syntax: "in|out/R@FRAME:X/Y,…",
    help: "Paint a pose's mask in or out, with a brush that stops at edges; may be repeated",
    read: readStrokes,
  }),
  repeats: true,
};
