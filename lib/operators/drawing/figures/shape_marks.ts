import type { Brush, FigureMark } from "../marks.ts";
import type { Figure } from "../raster/shapes.ts";
import { type Contour, isClosed } from "./curves.ts";
import { dashesOf, type Pen, strokeOutline } from "./stroke.ts";

/** As in ImageMagick, a thin line and a path of several parts are traced with a round pen, whatever the caps. */
function needsOutline(contours: readonly Contour[], { width, cap, join, dashes }: Pen): boolean {
  const round = join === "round" && (cap === "round" || contours.every(isClosed));
  return dashes.length > 0 || (width > 2 && contours.length === 1 && !round);
}

function outlined(contours: readonly Contour[], pen: Pen): Pick<Figure, "areas" | "lines"> {
  const dashed = pen.dashes.length > 0, parts = dashed ? contours.flatMap((whole) => dashesOf(whole, pen)) : contours;
  const ends = parts.filter((part) => pen.cap === "round" && !isClosed(part))
    .flatMap((part) => [part.slice(0, 2), part.slice(-2)]);
  return {
    areas: parts.flatMap((part) => strokeOutline(part, dashed ? { ...pen, mitreLimit: 0 } : pen)),
    lines: ends.map((end) => [...end, ...end]),
  };
}

/** The fill and the stroke of contours that are in pixels. */
export function shapeMarks(contours: readonly Contour[], { fill, stroke, rule, pen, antialias }: Brush): FigureMark[] {
  const radius = pen.width / 2, outline = stroke && needsOutline(contours, pen), marks: FigureMark[] = [];
  const blank = { kind: "figure", areas: [], lines: [], rule: "nonzero", radius, margin: 0.5, antialias } as const;
  if (fill) marks.push({ ...blank, areas: contours, rule, margin: outline ? 0.5 : radius + 0.5, paint: fill });
  if (stroke) marks.push({ ...blank, ...outline ? outlined(contours, pen) : { lines: contours }, paint: stroke });
  return marks;
}
