import type { Frame } from "../../core/frame.ts";
import { Arena } from "../../kernels/arena.ts";
import type { Plane } from "../../vision/plane.ts";
import { blockMeans } from "../../vision/pyramid.ts";
import { rawBrightness } from "../brightness.ts";
import type { PlanetDisk } from "./locate.ts";

/** Why a frame is left out. */
export type FrameFault = "empty" | "clipped" | "torn" | "dim" | "lost";

/** Each fault in words. */
export const FAULT_REASONS: Readonly<Record<FrameFault, string>> = {
  empty: "empty: there is no planet in it",
  clipped: "clipped: the planet is cut by the edge",
  torn: "torn: two adjacent lines do not match",
  dim: "dim: it is far darker than the others",
  lost: "lost: it does not match the others",
};

/** Pixels that are averaged along a row, so that noise counts for less than a displaced picture. */
const RUN = 8;
/** Rows on each side that a step between two rows is compared with. */
const NEARBY = 4;
/** How many times the steps nearby a tear and a bad line are. The sharpest limb reaches 2.6 and 3.8. */
const RATIOS = { tear: 3, line: 6 };
/** Either is at least this share of the brightest row. */
const LEAST_SHARE = 0.03;

/** JPEG and video are compressed in blocks of so many rows, and each block's edge is a small tear of its own. */
const BLOCK = 8;
/** A frame shows its blocks if their edges step so many times as much as the rows beside them; a tear, the second. */
const BLOCKY = 1.15, OVER_BLOCKS = 2;

/** Whether a step is one of a row of alike steps that lie a block apart. */
function isBlockEdge(steps: Float64Array, y: number): boolean {
  let edges = 0, beside = 0;
  for (let row = y % BLOCK; row < steps.length - 1; row += BLOCK) {
    if (row === y || row < 2) continue;
    edges += steps[row];
    beside += (steps[row - 1] + steps[row + 1]) / 2;
  }
  return edges > BLOCKY * beside && steps[y] < OVER_BLOCKS * Math.max(steps[y - BLOCK] ?? 0, steps[y + BLOCK] ?? 0);
}

/** {@linkcode findTear} on a plane whose comparable rows lie `gap` apart. */
export function tornRow(plane: Plane, gap = 1): number | undefined {
  using arena = new Arena();
  const { data, width, height } = blockMeans(arena, plane, RUN, { height: 1 }), steps = new Float64Array(height);
  let brightest = 0, darkest = Infinity;
  for (let y = gap; y < height; y++) {
    let step = 0, light = 0;
    for (let i = y * width, end = i + width; i < end; i++) {
      step += Math.abs(data[i] - data[i - gap * width]);
      light += data[i];
      if (data[i] < darkest) darkest = data[i];
    }
    steps[y] = step;
    brightest = Math.max(brightest, light);
  }
  const least = LEAST_SHARE * (brightest - darkest * width);
  // Cameras put counters and dead lines into the outermost rows.
  for (let y = gap + 2; y < height - 2; y++) {
    if (!(steps[y] > least)) continue;
    const nearby = steps.slice(Math.max(gap, y - NEARBY * gap), y + NEARBY * gap + 1).sort();
    // A tear makes one step and a bad line two, or twice as many in a mosaic.
    const largestBeside = (own: number): number => nearby[nearby.length - 1 - own * gap];
    const limit = Math.min(RATIOS.tear * largestBeside(1), RATIOS.line * largestBeside(2));
    if (steps[y] > limit && !isBlockEdge(steps, y)) return y;
  }
  return undefined;
}

/** The first row that does not continue the rows above it, as when a camera joins parts of two frames. */
export function findTear(frame: Frame): number | undefined {
  using arena = new Arena();
  return tornRow(rawBrightness(frame, arena), frame.meta.bayer ? 2 : 1);
}

/** What is wrong with a frame in which a planet was looked for. */
export function faultOfDisk(disk: PlanetDisk | undefined): FrameFault | undefined {
  return !disk ? "empty" : disk.clipped ? "clipped" : undefined;
}
