// Where the subject is the only detail, as before an empty sky or a level horizon, its motion passes for the camera's.
// So the matches that really bear a motion out must lie all over the picture.
import type { Size } from "../core/geometry.ts";
import type { Match } from "../vision/motion_fit.ts";

/** The span of some values, without the outermost, which may agree by chance. */
function extent(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b), strays = Math.ceil(values.length / 25);
  return sorted[sorted.length - 1 - strays] - sorted[strays];
}

/** The direction that the matches tell least about: along their edges, if those run one way. */
function vaguestDirection(matches: readonly Match[]): [x: number, y: number] {
  let cos = 0, sin = 0;
  for (const { normalX, normalY, roundness } of matches) {
    cos += (1 - roundness) * (normalX * normalX - normalY * normalY);
    sin += (1 - roundness) * 2 * normalX * normalY;
  }
  const angle = Math.atan2(sin, cos) / 2;
  return [-Math.sin(angle), Math.cos(angle)];
}

/** Whether the matches that tell something about the vaguest direction span much of a picture. */
export function isWidelyWitnessed(matches: readonly Match[], { width, height }: Size): boolean {
  const [right, down] = vaguestDirection(matches);
  const telling = matches.filter(({ normalX, normalY, roundness }) =>
    (normalX * right + normalY * down) ** 2 + roundness > 0.05
  );
  return extent(telling.map(({ x }) => x)) > 0.4 * width || extent(telling.map(({ y }) => y)) > 0.8 * height;
}
