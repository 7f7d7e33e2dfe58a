// Measures a line of light: whether it is a streak, how wide it is, and where it ends.
import { clamp, indices, spread } from "../../core/numbers.ts";
import { type Plane, sampleAt } from "../../vision/plane.ts";
import { quantile } from "../../vision/statistics.ts";
import { axisOf, eachNear, type Segment } from "./lines.ts";

/** So many pixels from its middle, a streak has fallen by the second share of its height. Wisps of cloud reach 0.6. */
export const THIN = 3, FALL = 0.7;
/** A streak this bright, where 1 is white, may be twice as wide. */
const BLAZING = 0.2;
/** The fall, averaged along the streak, must be so many times its own uncertainty. */
const CERTAIN = 3.2;
/** Its light ends where it has fallen to this share. */
const FOOT = 0.08;
/** A band reaches so many pixels past the light that was found, along it and aside. A long one may have missed a flash, and reaches further. */
const OVERHANG = 10, FRINGE = 2;
/** It reaches no further than this to each side. */
export const WIDEST = 16;
/** A streak is followed past its ends in pieces of so many pixels, for as long as those keep this share of its height. */
const PIECE = 24, FADED = 0.3;

/**
 * Whether a segment is as thin as a lens draws a line. All of its length is averaged, since the lit pixels alone are
 * the peaks of the noise, and so look thin on any cloud.
 */
function isThin(segment: Segment, own: Plane, height: number): boolean {
  const { x, y, cos, sin, length } = axisOf(segment), reach = height > BLAZING ? 2 * THIN : THIN;
  const at = (along: number, aside: number): number =>
    sampleAt(own, x + along * cos - aside * sin, y + along * sin + aside * cos);
  // A star beside the line counts for no more than the line does.
  const fallsTo = (aside: number): number[] =>
    indices(Math.floor(length / 2)).map((k) => clamp(at(2 * k, 0) - at(2 * k, aside) || 0, -height, 2 * height));
  const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
  const [left, right, farLeft, farRight] = [-1, 1, -2.5, 2.5].map((times) => fallsTo(times * reach));
  const falls = left.map((fall, k) => (fall + right[k]) / 2), fall = mean(falls);
  const doubt = Math.sqrt(mean(falls.map((own) => (own - fall) ** 2)) / falls.length);
  return fall > CERTAIN * doubt && Math.min(mean(left), mean(right)) > fall / 2 &&
    fall > FALL * (mean(farLeft) + mean(farRight)) / 2;
}

/** How far a segment's light reaches to each side; nothing if it is too soft, as cloud is. */
export function halfWidthOf(segment: Segment, mask: Uint8Array, own: Plane): number | undefined {
  const axis = axisOf(segment), core: number[] = [];
  eachNear(axis, [0, axis.length], 0.75, own, (pixel) => mask[pixel] && core.push(pixel));
  const places = spread(core, 300).map((pixel) => [pixel % own.width, Math.floor(pixel / own.width)]);
  const profileAt = (aside: number): number[] =>
    places.map(([x, y]) => sampleAt(own, x - aside * axis.sin, y + aside * axis.cos) || 0);
  const middle = profileAt(0),
    dropTo = (aside: number): number => quantile(profileAt(aside).map((level, i) => middle[i] - level), 0.5);
  const height = (dropTo(2 * THIN) + dropTo(-2 * THIN)) / 2;
  if (!(height > 0 && isThin(segment, own, height))) return undefined;
  // The flashes of a beacon are wider than the line, and are the upper tenth of the places.
  const glowAt = (aside: number): number => {
    const far = profileAt(Math.sign(aside) * WIDEST), excess = profileAt(aside).map((level, i) => level - far[i]);
    return quantile(excess, 0.9) + quantile(excess, 0.1);
  };
  let half = 2;
  while (half < WIDEST && Math.min(glowAt(half), glowAt(-half)) > 2 * FOOT * height) half++;
  return half + FRINGE;
}

/** A segment with the faint ends of its streak, which no single pixel shows. It may be hidden for one piece. */
export function lengthened(segment: Segment, own: Plane): Segment {
  const { x, y, cos, sin, length } = axisOf(segment);
  const at = (along: number, aside: number): number =>
    sampleAt(own, x + along * cos - aside * sin, y + along * sin + aside * cos);
  const ridgesOver = (start: number, count: number, step: number): number[] =>
    indices(count).map((k) => start + k * step).map((along) =>
      at(along, 0) - (at(along, THIN) + at(along, -THIN)) / 2 || 0
    );
  const ridges = ridgesOver(0, Math.ceil(length), 1), height = quantile(ridges, 0.5);
  // The median of a piece is sure to about half of one place's scatter; a dotted line has no height to follow.
  const least = Math.max(FADED * height, 1.5 * (height - quantile(ridges, 0.16)));
  const [from, to] = [-1, 1].map((sign) => {
    const goesOn = (start: number): boolean => least > 0 && quantile(ridgesOver(start, PIECE, sign), 0.5) > least;
    let end = sign < 0 ? 0 : length;
    while (goesOn(end) || goesOn(end + sign * PIECE)) end += sign * PIECE;
    end += sign * Math.max(OVERHANG, Math.min(5 * OVERHANG, length / 12));
    return [x + end * cos, y + end * sin] as const;
  });
  return { from, to };
}
