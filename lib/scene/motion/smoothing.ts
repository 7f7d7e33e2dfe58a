// Ways to spread a field over a clip's graph.
import { indices } from "../../core/numbers.ts";
import { type ClipGraph, type Edges, type Field, inFrame } from "./clip_graph.ts";
import { NEIGHBOURS } from "./frame_graph.ts";
import { SUCCESSORS } from "./steps.ts";

/** A track whose links have this share of a node's pixels goes on with half its strength. */
export const WEAK_LINKS = 0.08;

/** Adds to each node the fading sums of the values and weights that lie along its track in one direction. */
function gatherAlong(
  { targets, weights: links }: Edges,
  first: number,
  step: number,
  [values, weights]: readonly Field[],
  decay: number,
  [sums, totals]: readonly Field[],
): void {
  // Each node's sum and weight lie side by side, since they are read together from far apart.
  const carried = new Float32Array(2 * values.length);
  for (let done = 0, i = first; done < values.length; done++, i += step) {
    let sum = 0, total = 0, strength = WEAK_LINKS;
    for (let k = SUCCESSORS * i, end = k + SUCCESSORS; k < end; k++) {
      const link = links[k], other = 2 * targets[k];
      sum += link * carried[other];
      total += link * carried[other + 1];
      strength += link;
    }
    const kept = decay * (1 + WEAK_LINKS) / strength;
    sums[i] += sum *= kept;
    totals[i] += total *= kept;
    carried[2 * i] = sum + weights[i] * values[i];
    carried[2 * i + 1] = total + weights[i];
  }
}

/** How a mean along the flow is taken. */
export interface Tracking {
  /** What is left of a value's weight after each frame. */
  readonly decay: number;
  readonly weights?: Field;
  /** Whether to leave out the node itself, wherever its track has others. */
  readonly othersOnly?: boolean;
}

/** The mean of a field along each node's track through time. */
export function alongTracks({ nodes, through }: ClipGraph, values: Field, tracking: Tracking): Field {
  const { decay, weights = new Float32Array(nodes).fill(1), othersOnly } = tracking, own = othersOnly ? 0 : 1;
  const sums = new Float32Array(nodes), totals = new Float32Array(nodes);
  gatherAlong(through[0], nodes - 1, -1, [values, weights], decay, [sums, totals]);
  gatherAlong(through[1], 0, 1, [values, weights], decay, [sums, totals]);
  for (let i = 0; i < nodes; i++) {
    const weight = own * weights[i] + 1e-4;
    sums[i] = (sums[i] + weight * values[i]) / (totals[i] + weight);
  }
  return sums;
}

/** What a link through time counts for in a diffusion, next to one within the frame. */
const THROUGH_TIME = 0.3;

function sweep(
  graph: ClipGraph,
  affinities: Float32Array,
  values: Field,
  hold: number,
  step: number,
  out: Field,
): void {
  const {
    nodes,
    around: { targets },
    through: [{ targets: next, weights: toNext }, { targets: last, weights: toLast }],
  } = graph;
  for (let done = 0, i = step > 0 ? 0 : nodes - 1; done < nodes; done++, i += step) {
    let sum = 0, total = 0;
    for (let k = SUCCESSORS * i, end = k + SUCCESSORS; k < end; k++) {
      sum += toNext[k] * out[next[k]] + toLast[k] * out[last[k]];
      total += toNext[k] + toLast[k];
    }
    sum = THROUGH_TIME * sum + hold * values[i];
    total = THROUGH_TIME * total + hold;
    for (let k = NEIGHBOURS * i, end = k + NEIGHBOURS; k < end; k++) {
      sum += affinities[k] * out[targets[k]];
      total += affinities[k];
    }
    out[i] = sum / total;
  }
}

/** Lets a field flow between linked nodes, by Gauss-Seidel sweeps. Each node holds on to its value by `hold`. */
export function diffuse(
  graph: ClipGraph,
  affinities: Float32Array,
  values: Field,
  hold: number,
  sweeps: number,
): Field {
  const out = values.slice();
  for (let done = 0; done < sweeps; done++) sweep(graph, affinities, values, hold, done % 2 ? -1 : 1, out);
  return out;
}

function blurFrame(values: Field, columns: number, reach: number): void {
  for (let row = 0; row < values.length; row += columns) {
    for (let i = row + 1; i < row + columns; i++) values[i] += reach * (values[i - 1] - values[i]);
    for (let i = row + columns - 2; i >= row; i--) values[i] += reach * (values[i + 1] - values[i]);
  }
  for (let i = columns; i < values.length; i++) values[i] += reach * (values[i - columns] - values[i]);
  for (let i = values.length - columns - 1; i >= 0; i--) values[i] += reach * (values[i + columns] - values[i]);
}

/** Blurs a field in place, within each frame. A weight falls by the factor `reach` from one node to the next. */
export function blurInPlace(graph: ClipGraph, values: Field, reach: number): Field {
  for (let frame = 0; frame < graph.frames; frame++) blurFrame(inFrame(graph, values, frame), graph.grid.width, reach);
  return values;
}

/** A function that gives the weighted mean of a field around each node. */
export function localMeans(graph: ClipGraph, weights: Field, reach: number): (values: Field) => Field {
  const totals = blurInPlace(graph, weights.slice(), reach);
  return (values) => {
    const means = new Float32Array(values.length);
    for (let i = 0; i < means.length; i++) means[i] = weights[i] * values[i];
    blurInPlace(graph, means, reach);
    for (let i = 0; i < means.length; i++) means[i] /= totals[i] + 1e-20;
    return means;
  };
}

/** A number for each frame, averaged with those of the two frames before and after. */
export function steadied({ frames }: ClipGraph, valueOf: (frame: number) => number): number[] {
  const values = indices(frames).map(valueOf);
  return values.map((_, frame) => {
    const near = values.slice(Math.max(0, frame - 2), frame + 3);
    return near.reduce((sum, value) => sum + value) / near.length;
  });
}

function greatest(values: Field): number {
  let most = 0;
  for (let i = 0; i < values.length; i++) if (values[i] > most) most = values[i];
  return most;
}

/** Divides a field, in place, by its greatest value in each frame and `floor`. Returns those greatest values. */
export function normaliseInPlace(graph: ClipGraph, values: Field, floor: number): number[] {
  const peaks = steadied(graph, (frame) => greatest(inFrame(graph, values, frame)));
  for (let i = 0; i < values.length; i++) values[i] /= peaks[i / graph.count | 0] + floor;
  return peaks;
}
