// From a line to the area that a pen covers along it.
import { arcPoints, type Contour, isClosed } from "./curves.ts";
import { checkPoints } from "./path.ts";

export const LINE_CAPS = ["butt", "round", "square"] as const;
export const LINE_JOINS = ["miter", "round", "bevel"] as const;

/** The shape of a stroke, in pixels. */
export interface Pen {
  readonly width: number;
  readonly cap: typeof LINE_CAPS[number];
  readonly join: typeof LINE_JOINS[number];
  /** The longest mitre, in halves of the width. */
  readonly mitreLimit: number;
  /** Lengths that are drawn and left out in turn; none for a solid line. */
  readonly dashes: readonly number[];
  readonly dashOffset: number;
}

/** A straight piece: its start, its direction as a unit vector, and its length. */
interface Leg {
  readonly x: number;
  readonly y: number;
  readonly across: number;
  readonly down: number;
  readonly length: number;
}

function legsOf(contour: Contour): Leg[] {
  const legs: Leg[] = [];
  for (let i = 2, [x, y] = contour; i < contour.length; i += 2) {
    const across = contour[i] - x, down = contour[i + 1] - y, length = Math.hypot(across, down);
    if (length < 1e-6) continue;
    legs.push({ x, y, across: across / length, down: down / length, length });
    [x, y] = [contour[i], contour[i + 1]];
  }
  return legs;
}

/** Adds the corner on the left of the way from one leg into the next. */
function addCorner(side: Contour, from: Leg, to: Leg, pen: Pen): void {
  const half = pen.width / 2, { x, y } = to;
  const cosine = from.across * to.across + from.down * to.down, sine = from.across * to.down - from.down * to.across;
  const outer = sine > 0 || cosine < -0.999999, reach = half / (1 + cosine), slight = cosine > 0.9;
  const meets = outer
    ? slight || (pen.join === "miter" && 8 / (1 + cosine) <= pen.mitreLimit ** 2)
    : -sine * reach <= Math.min(from.length, to.length);
  if (meets) side.push(x + (from.down + to.down) * reach, y - (from.across + to.across) * reach);
  else if (outer && pen.join === "round") {
    const start = Math.atan2(-from.across, from.down);
    side.push(...arcPoints([x, y, half, half], start, start + Math.atan2(Math.abs(sine), cosine)));
  } else {
    side.push(x + from.down * half, y - from.across * half);
    // The detour through the corner keeps the inside of a tight turn from cancelling its neighbours.
    if (!outer) side.push(x, y);
    side.push(x + to.down * half, y - to.across * half);
  }
}

/** The left edge of a stroke. */
function leftSide(legs: readonly Leg[], closed: boolean, pen: Pen): Contour {
  const side: Contour = [], half = pen.width / 2, beyond = pen.cap === "square" ? half : 0;
  const addEnd = ({ x, y, across, down }: Leg, along: number): number =>
    side.push(x + across * along + down * half, y + down * along - across * half);
  if (closed) addCorner(side, legs.at(-1)!, legs[0], pen);
  else addEnd(legs[0], -beyond);
  for (let i = 1; i < legs.length; i++) {
    addCorner(side, legs[i - 1], legs[i], pen);
    checkPoints(side.length / 2);
  }
  if (!closed) addEnd(legs.at(-1)!, legs.at(-1)!.length + beyond);
  return side;
}

/** Contours that enclose a stroke by the non-zero rule, less its round caps. */
export function strokeOutline(contour: Contour, pen: Pen): Contour[] {
  const legs = legsOf(contour), closed = isClosed(contour);
  if (legs.length === 0) return [];
  const back = legs.map(({ x, y, across, down, length }) => (
    { x: x + across * length, y: y + down * length, across: -across, down: -down, length }
  )).reverse();
  const sides = [leftSide(legs, closed, pen), leftSide(back, closed, pen)];
  return closed ? sides : [sides[0].concat(sides[1])];
}

/** The parts of a contour that a dashed pen draws. */
export function dashesOf(contour: Contour, { dashes, dashOffset }: Pen): Contour[] {
  const pattern = dashes.length % 2 ? [...dashes, ...dashes] : dashes, legs = legsOf(contour);
  const period = pattern.reduce((sum, length) => sum + length, 0), parts: Contour[] = [];
  checkPoints(legs.reduce((sum, leg) => sum + leg.length, 0) / period * pattern.length * 4);
  let index = 0, left = pattern[0] - (dashOffset % period + period) % period;
  while (left < 0) left += pattern[index = (index + 1) % pattern.length];
  if (index % 2 === 0) parts.push(contour.slice(0, 2));
  for (const { x, y, across, down, length } of legs) {
    for (; left <= length; left += pattern[index = (index + 1) % pattern.length]) {
      if (index % 2) parts.push([]);
      parts.at(-1)!.push(x + across * left, y + down * left);
    }
    left -= length;
    if (index % 2 === 0) parts.at(-1)!.push(x + across * length, y + down * length);
  }
  return parts;
}
