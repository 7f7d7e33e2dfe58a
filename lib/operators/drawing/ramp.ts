// Colours that change with position, for made images and for paint.
import type { Colour } from "../colour/parse.ts";

/** A colour at a share of the way along a gradient. */
export interface Stop {
  readonly offset: number;
  readonly colour: Colour;
}

/** The share of the way from one point to another that a position has come; `[x1, y1, x2, y2]`. */
export function linearShare([x1, y1, x2, y2]: readonly number[]): (x: number, y: number) => number {
  const squared = (x2 - x1) ** 2 + (y2 - y1) ** 2 || 1, across = (x2 - x1) / squared, down = (y2 - y1) / squared;
  return (x, y) => (x - x1) * across + (y - y1) * down;
}

/** The same from a centre to an ellipse around it, which is turned by so many degrees. */
export function radialShare(
  [centreX, centreY]: readonly number[],
  [radiusX, radiusY]: readonly number[],
  angle = 0,
): (x: number, y: number) => number {
  const cosine = Math.cos(angle * Math.PI / 180), sine = Math.sin(angle * Math.PI / 180);
  const scaleX = 1 / (radiusX || 1e-12), scaleY = 1 / (radiusY || 1e-12);
  return (x, y) => {
    const along = ((x - centreX) * cosine + (y - centreY) * sine) * scaleX;
    const beside = ((x - centreX) * sine - (y - centreY) * cosine) * scaleY;
    return Math.sqrt(along * along + beside * beside);
  };
}

/** Writes the colour at a share into `out`. Colours count by their alpha, so a fade to `none` does not darken. */
export function mixStops(stops: readonly Stop[], share: number, out: Float64Array): void {
  let next = 1;
  while (next < stops.length - 1 && stops[next].offset < share) next++;
  const from = stops[next - 1], to = stops[next] ?? from, span = to.offset - from.offset;
  const part = share <= from.offset ? 0 : share >= to.offset ? 1 : (share - from.offset) / span;
  const near = from.colour[3] * (1 - part), far = to.colour[3] * part, alpha = near + far;
  const scale = alpha > 0 ? 1 / alpha : 0;
  for (let c = 0; c < 3; c++) out[c] = (from.colour[c] * near + to.colour[c] * far) * scale;
  out[3] = alpha;
}
