// A first guess at the background: in each cell, the median of the frames with the least motion around it.
import type { Size } from "../../core/geometry.ts";
import { clamp, indices } from "../../core/numbers.ts";
import { smooth } from "../../vision/filters.ts";
import { quantile, quantileOfFew } from "../../vision/statistics.ts";
import { CELL, cellMeans, cellsOf, colourGap, distances, noiseBetween, rampTable, type Sketch } from "../sketch.ts";
import { staysInPlace } from "./tremble.ts";

/** The least difference that counts as motion in full. */
const FULL_MOTION = 12;
/** What being unlike most frames counts for, next to motion. It only decides between frames that are equally calm. */
const RARITY = 0.01;
/** What it counts for to be seen at no other time, where most frames disagree and there are many to tell by. */
const FLEETING = 3, MANY_FRAMES = 12;
/** So many other frames bear a look out in full. */
const RETURNS = 4;
/** A place that always has more motion than this, but stays in place, takes the median of up to so many frames. */
const CALM = 0.05, MOST_TREMBLING = 31;

/** For each frame, the motion around each cell on the way from the frame before and to the one after. */
function motionAround(sketches: readonly Sketch[], grid: Size, noise: number): Float32Array[] {
  const cells = cellsOf(grid), pairs = indices(sketches.length - 1);
  const table = rampTable(2 * noise + 1, 2 * noise + FULL_MOTION);
  const steps = pairs.map((i) => {
    const motion = cellMeans(distances(sketches[i], sketches[i + 1]), grid, table);
    const near = smooth(motion, cells, 1), far = smooth(motion, cells, 4);
    for (let cell = 0; cell < near.length; cell++) near[cell] += far[cell];
    return near;
  });
  return sketches.map((_, i) => {
    const sum = (steps[i - 1] ?? steps[i]).slice(), after = steps[i] ?? steps[i - 1];
    for (let cell = 0; cell < sum.length; cell++) sum[cell] += after[cell];
    return sum;
  });
}

/** From 0 to 1: whether some pixels of a frame look the same at other times. A branch at the end of its swing does not. */
function recurrence(sketches: readonly Sketch[], index: number, pixels: readonly number[], alike: number): number {
  let returns = 0;
  for (let other = 0; other < sketches.length && returns < RETURNS; other++) {
    let same = Math.abs(other - index) > 2 && sketches[other][pixels[0] * 4 + 3] !== 0;
    for (let k = 0; same && k < pixels.length; k++) {
      same = colourGap(sketches[index], pixels[k], sketches[other], pixels[k]) <= alike;
    }
    if (same) returns++;
  }
  return returns / RETURNS;
}

/** Writes the median of a pixel over the first few of the frames that cover it. */
function takeMedian(order: readonly Sketch[], few: number, p: number, values: Uint8Array, out: Sketch): void {
  for (let i = p * 4; i < p * 4 + 3; i++) {
    let count = 0;
    for (let k = 0; k < order.length && count < few; k++) if (order[k][p * 4 + 3] !== 0) values[count++] = order[k][i];
    if (count === 0) return;
    out[i] = quantileOfFew(values, count, 0.5);
  }
  out[p * 4 + 3] = 255;
}

/** A first idea of the background. */
export interface Guess {
  readonly sketch: Sketch;
  /** The mask of the cells that tremble all the time. */
  readonly trembling: Uint8Array;
}

function cornersOf(left: number, top: number, { width, height }: Size): number[] {
  const first = top * width + left,
    right = Math.min(CELL - 1, width - 1 - left),
    down = Math.min(CELL - 1, height - 1 - top) * width;
  return [first, first + right, first + down, first + down + right];
}

/** The background as the calmest moments of each place show it. */
export function calmBackground(sketches: readonly Sketch[], grid: Size): Guess {
  const { width, height } = grid, cells = cellsOf(grid), count = sketches.length;
  const trembling = new Uint8Array(cells.width * cells.height);
  if (count === 1) return { sketch: sketches[0].slice(), trembling };
  const noise = quantile(sketches.slice(1).map((sketch, i) => noiseBetween(sketches[i], sketch)), 0.5);
  const motion = motionAround(sketches, grid, noise), alike = 2 * noise + 3;
  const background = new Uint8Array(sketches[0].length), values = new Uint8Array(count);
  const keys = new Float64Array(count), order = [...sketches];
  for (let cell = 0; cell < trembling.length; cell++) {
    const left = cell % cells.width * CELL, top = (cell / cells.width | 0) * CELL, corners = cornersOf(left, top, grid);
    const centre = Math.min(top + 2, height - 1) * width + Math.min(left + 2, width - 1);
    takeMedian(sketches, count, centre, values, background);
    let covering = 0, agreeing = 0, calm = 0;
    for (let i = 0; i < count; i++) {
      if (sketches[i][centre * 4 + 3] === 0) continue;
      covering++;
      if (colourGap(sketches[i], centre, background, centre) <= alike) agreeing++;
      if (motion[i][cell] < CALM) calm++;
    }
    const many = covering >= MANY_FRAMES, contested = many && agreeing < covering / 2;
    trembling[cell] = Number(many && calm < 3 && staysInPlace(sketches, background, centre, corners, alike));
    for (let i = 0; i < count; i++) {
      const rarity = Math.min(1, colourGap(sketches[i], centre, background, centre) / FULL_MOTION);
      const fleeting = contested && !trembling[cell] ? 1 - recurrence(sketches, i, corners, alike) : 0;
      // The frame's index rides in the low digits, so that plain numbers can be sorted.
      keys[i] = Math.round((motion[i][cell] + RARITY * rarity + FLEETING * fleeting) * 1e5) * count + i;
    }
    keys.sort();
    for (let i = 0; i < count; i++) order[i] = sketches[keys[i] % count];
    const few = (trembling[cell] ? Math.min(MOST_TREMBLING, covering - 1) : clamp(covering >> 2, 3, 7)) | 1;
    for (let y = top; y < top + CELL && y < height; y++) {
      for (let x = left; x < left + CELL && x < width; x++) takeMedian(order, few, y * width + x, values, background);
    }
  }
  return { sketch: background, trembling };
}
