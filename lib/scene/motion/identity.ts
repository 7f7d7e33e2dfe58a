// Follows the thing that the user has pointed at, and tells it from others that move.
import { logistic } from "../../core/numbers.ts";
import { type ClipGraph, type Field, inFrame } from "./clip_graph.ts";
import { NEIGHBOURS } from "./frame_graph.ts";
import { SUCCESSORS } from "./steps.ts";

/** The nodes that were pointed at. */
export interface PointedNodes {
  readonly subject: readonly number[];
  readonly notSubject: readonly number[];
}

interface Search {
  readonly graph: ClipGraph;
  readonly affinities: Float32Array;
  /** The probability that each node belongs to anything that moves. */
  readonly moving: Field;
}

/** Neighbours belong together if they are this likely next to the node that was pointed at, and linked this well. */
const LIKELY_SHARE = 0.35, LEAST_AFFINITY = 0.004;
/** The pull towards "someone else" on a node that no track leads to. A neighbour of the thing outweighs it. */
const STRANGER_PULL = 0.003;
const SWEEPS = 6;

/** Marks the nodes that can be reached from one, but for those that `rivals` reach first. */
function grow({ graph, affinities, moving }: Search, seed: number, rivals: readonly number[], own: Field): void {
  const { targets } = graph.around, least = LIKELY_SHARE * Math.min(0.8, moving[seed]);
  const owners = new Map([...rivals.map((rival) => [rival, 0] as const), [seed, 1] as const]);
  for (const [node, owner] of owners) {
    own[node] = owner;
    for (let k = NEIGHBOURS * node, end = k + NEIGHBOURS; k < end; k++) {
      if (affinities[k] > LEAST_AFFINITY && moving[targets[k]] > least && !owners.has(targets[k])) {
        owners.set(targets[k], owner);
      }
    }
  }
}

/** Hands the marks on to a frame from the one that lies in `direction` of it, and spreads them to what is new. */
function handOn({ graph, affinities, moving }: Search, frame: number, direction: number, own: Field): void {
  const { count, around, through } = graph, { targets, weights } = through[direction], first = frame * count;
  const sums = new Float32Array(count), totals = new Float32Array(count).fill(STRANGER_PULL);
  for (let k = SUCCESSORS * first, end = k + SUCCESSORS * count; k < end; k++) {
    const weight = weights[k] * moving[targets[k]], at = (k / SUCCESSORS | 0) - first;
    sums[at] += weight * own[targets[k]];
    totals[at] += weight;
  }
  for (let done = 0; done < SWEEPS * count; done++) {
    const at = Math.floor(done / count) % 2 ? count - 1 - done % count : done % count;
    let sum = sums[at], total = totals[at];
    for (let k = NEIGHBOURS * (first + at), end = k + NEIGHBOURS; k < end; k++) {
      const other = around.targets[k], weight = affinities[k] * moving[other];
      sum += weight * own[other];
      total += weight;
    }
    own[first + at] = sum / total;
  }
  // Left as they are, the marks would blur into the neighbours' over many frames.
  inFrame(graph, own, frame).forEach((value, at, marks) => marks[at] = logistic(12 * (value - 0.45)));
}

/** From 0 to 1: whether each node belongs to the same thing as any of some nodes. */
function belonging(search: Search, seeds: readonly number[], rivals: readonly number[]): Field {
  const { nodes, count, frames } = search.graph,
    any = new Float32Array(nodes),
    frameOf = (node: number): number => node / count | 0;
  for (const seed of seeds) {
    const own = new Float32Array(nodes), start = frameOf(seed);
    grow(search, seed, rivals.filter((rival) => frameOf(rival) === start), own);
    for (let frame = start + 1; frame < frames; frame++) handOn(search, frame, 1, own);
    for (let frame = start - 1; frame >= 0; frame--) handOn(search, frame, 0, own);
    for (let i = 0; i < nodes; i++) any[i] = Math.max(any[i], own[i]);
  }
  return any;
}

/** The probability that a node has at least, once the user has pointed at it. */
const POINTED = 0.9;

/** Lowers the probabilities of all that the user has not pointed at, or has rejected. */
export function keepPointed(
  graph: ClipGraph,
  affinities: Float32Array,
  moving: Field,
  { subject, notSubject }: PointedNodes,
): void {
  if (subject.length + notSubject.length === 0) return;
  const search = { graph, affinities, moving };
  const wanted = subject.length > 0 ? belonging(search, subject, notSubject) : undefined,
    rejected = belonging(search, notSubject, subject);
  for (let i = 0; i < moving.length; i++) moving[i] *= (wanted?.[i] ?? 1) * (1 - rejected[i]);
  for (const node of subject) moving[node] = Math.max(moving[node], POINTED);
}
