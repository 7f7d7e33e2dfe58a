// What the optical flow between two frames says about each of their superpixels.
import type { Size } from "../../core/geometry.ts";
import { invert, type Matrix } from "../../core/matrix.ts";
import { Arena } from "../../kernels/arena.ts";
import { linkKernels } from "../../kernels/links/mod.ts";
import { dominantMotion, flowMatches, type PackedMatches, unpackMatches } from "../../register/flow_matches.ts";
import { type Flow, type FlowPyramid, flowPyramid, opticalFlow, soundPixels } from "../../vision/optical_flow.ts";
import { lumaPlane, type Sketch } from "../sketch.ts";
import { type Links, strongestLinks } from "./frame_graph.ts";

/** How many superpixels of the other frame each one is linked with. */
export const SUCCESSORS = 3;

/** The way from one frame to the next or the one before. Each array has a value for each superpixel. */
export interface Step {
  /** The camera's motion, from this frame's pixels to the other's. */
  readonly camera: Matrix;
  /** The mean flow. */
  readonly us: Float32Array;
  readonly vs: Float32Array;
  /** The share of the pixels whose flow leads there and back again. */
  readonly sound: Float32Array;
  /** Where the sound pixels go, as shares of all pixels. */
  readonly links: Links;
}

/** Both ways between two frames. */
export interface StepPair {
  readonly forward: Step;
  readonly backward: Step;
  /** From the earlier frame to the later. */
  readonly matches: PackedMatches;
}

/** A frame with the superpixel of each pixel. */
export interface LabelledSketch {
  readonly sketch: Sketch;
  readonly labels: Uint16Array;
}

/** Two frames, and how many superpixels each has. */
export interface PairJob {
  readonly size: Size;
  readonly count: number;
  readonly earlier: LabelledSketch;
  readonly later: LabelledSketch;
}

/** What a pixel's flow counts for if it is not sound. It decides only where none is. */
const UNSOUND = 0.05;

function stepOf(
  { width, height, us: flowU, vs: flowV }: Flow,
  soundMask: Uint8Array,
  [own, other]: readonly Uint16Array[],
  count: number,
): Omit<Step, "camera"> {
  const [us, vs, sound] = Array.from({ length: 3 }, () => new Float32Array(count)), sums = new Float32Array(4 * count);
  const links = strongestLinks(
    count,
    SUCCESSORS,
    (...tally) =>
      linkKernels.linkAlongFlow(flowU, flowV, soundMask, own, other, width, height, UNSOUND, sums, ...tally),
  );
  for (let label = 0, i = 0; label < count; label++, i += 4) {
    const area = sums[i + 2] || 1, weight = sums[i + 3] + UNSOUND * (area - sums[i + 3]);
    us[label] = sums[i] / weight;
    vs[label] = sums[i + 1] / weight;
    sound[label] = sums[i + 3] / area;
    for (let k = 0; k < SUCCESSORS; k++) links.weights[label * SUCCESSORS + k] /= area;
  }
  return { us, vs, sound, links };
}

/** Follows the superpixels of two frames into each other. */
export function stepsBetween({ size, count, earlier, later }: PairJob): StepPair {
  using arena = new Arena();
  const planes = [earlier, later].map(({ sketch }) => lumaPlane(sketch, size, arena));
  const [first, second]: FlowPyramid[] = planes.map((plane) => flowPyramid(arena, plane));
  const there = opticalFlow(arena, first, second), back = opticalFlow(arena, second, first);
  const soundThere = soundPixels(arena, there, back), soundBack = soundPixels(arena, back, there);
  const matches = flowMatches(planes[0], there, soundThere), camera = dominantMotion(unpackMatches(matches));
  const forward = stepOf(there, soundThere, [earlier.labels, later.labels], count);
  const backward = stepOf(back, soundBack, [later.labels, earlier.labels], count);
  return { forward: { ...forward, camera }, backward: { ...backward, camera: invert(camera) }, matches };
}
