// Chooses the frames that the panorama is made of: sharp ones, evenly spread over where the camera and the subject go.
import type { Size } from "../../core/geometry.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { indices } from "../../core/numbers.ts";
import { quantile } from "../../vision/statistics.ts";
import type { Sketch } from "../sketch.ts";

/** So many frames show each place without the subject, if any do. A longer pan has more, up to the second number. */
const USUAL_KEYS = 14, MOST_KEYS = 40;
/** The camera moves by at most this share of a frame from one to the next. */
const LONGEST_STEP = 0.25;

/** How much fine detail a sketch has, inside a mask or outside it. */
export function detailOf(sketch: Sketch, { width }: Size, mask: Uint8Array, inside: boolean): number {
  let sum = 0, count = 1;
  for (let p = width + 1, end = mask.length - width - 1; p < end; p += inside ? 1 : 3) {
    if (mask[p] > 127 !== inside) continue;
    const i = 4 * p + 1, twice = 2 * sketch[i];
    sum += Math.abs(twice - sketch[i - 4] - sketch[i + 4]) +
      Math.abs(twice - sketch[i - 4 * width] - sketch[i + 4 * width]);
    count++;
  }
  return sum / count;
}

/** Each detail as a share of the usual one around that time, up to 1. */
export function relativeSharpness(details: readonly number[]): number[] {
  return details.map((own, i) => Math.min(1, own / (quantile(details.slice(Math.max(0, i - 6), i + 7), 0.8) || 1)));
}

/** How far the edges of one box are from another's, in frames. */
function stepBetween(a: Rectangle, b: Rectangle): number {
  const across = Math.max(Math.abs(a.x - b.x), Math.abs(a.x + a.width - b.x - b.width));
  const down = Math.max(Math.abs(a.y - b.y), Math.abs(a.y + a.height - b.y - b.height));
  return Math.hypot(across / a.width, down / a.height);
}

/** The indices of the frames to use, rising. `worth` is 1 for a sharp frame whose place is known. */
export function chooseKeys(boxes: readonly Rectangle[], worth: readonly number[]): number[] {
  const travel = [0];
  for (let i = 1; i < boxes.length; i++) travel.push(travel[i - 1] + stepBetween(boxes[i - 1], boxes[i]));
  const total = travel.at(-1)!, count = Math.min(MOST_KEYS, Math.max(USUAL_KEYS, Math.ceil(total / LONGEST_STEP)));
  // While the camera rests, the subject still moves on, so time counts as well.
  const progress = travel.map((own, i) => (own + i / boxes.length) / (total + 1) * count);
  const groups = Map.groupBy(indices(boxes.length), (i) => Math.floor(progress[i]));
  const merit = (i: number): number => worth[i] - 0.1 * Math.abs(progress[i] % 1 - 0.5);
  const best = [...groups.values()].map((group) => group.reduce((most, i) => merit(i) > merit(most) ? i : most));
  const ends = [0, boxes.length - 1].filter((i) => worth[i] > 0);
  return [...new Set([...best, ...ends])].sort((a, b) => a - b);
}
