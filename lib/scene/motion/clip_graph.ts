// The superpixels of all frames as one graph through space and time. Its nodes are numbered frame by frame.
import type { Size } from "../../core/geometry.ts";
import { superpixelGrid } from "../../vision/superpixels.ts";
import { type Links, NEIGHBOURS } from "./frame_graph.ts";
import type { Measurements } from "./measure.ts";
import { type Step, SUCCESSORS } from "./steps.ts";

/** A number for each node. */
export type Field = Float32Array;

/** For each node in turn, a fixed number of others, with a weight each. Unused places have the weight 0. */
export interface Edges {
  readonly targets: Int32Array;
  readonly weights: Float32Array;
}

export interface ClipGraph {
  readonly measurements: Measurements;
  readonly frames: number;
  /** The nodes of one frame, which lie roughly on this grid. */
  readonly count: number;
  readonly grid: Size;
  readonly nodes: number;
  readonly areas: Field;
  readonly xs: Field;
  readonly ys: Field;
  /** Three numbers a node. */
  readonly colours: Float32Array;
  /** The neighbours in the frame, by the share of the border that they have and by how alike their colours are. */
  readonly around: Edges;
  /** Those shares alone. */
  readonly borders: Float32Array;
  /** The nodes that it flows to in the next frame, and in the one before. */
  readonly through: readonly [later: Edges, earlier: Edges];
}

/** The distance between colours at which a link counts half: through time, and (nearly) within a frame. */
const LINK_COLOUR = 20, BORDER_COLOUR = 14;
/** About the length of a superpixel's outline, in pixels. */
const OUTLINE = 32;

/** The squared distance between the colours of two nodes. */
export function colourDistance(colours: Float32Array, a: number, b: number): number {
  const light = colours[3 * a] - colours[3 * b], red = colours[3 * a + 1] - colours[3 * b + 1];
  const yellow = colours[3 * a + 2] - colours[3 * b + 2];
  return light * light + red * red + yellow * yellow;
}

/** A frame's way to the next one (0) or the one before (1), if there is one. */
export function stepOf({ pairs }: Measurements, frame: number, direction: number): Step | undefined {
  return direction === 0 ? pairs[frame]?.forward : pairs[frame - 1]?.backward;
}

function joined(parts: readonly Float32Array[]): Float32Array {
  const all = new Float32Array(parts.length * parts[0].length);
  parts.forEach((part, i) => all.set(part, i * part.length));
  return all;
}

/** Each frame's links as edges to the frame that is `ahead` of it. */
function edgesOf(links: readonly (Links | undefined)[], count: number, places: number, ahead: number): Edges {
  const length = count * places,
    targets = new Int32Array(links.length * length),
    weights = new Float32Array(targets.length);
  links.forEach((own, frame) => {
    if (!own) return;
    weights.set(own.weights, frame * length);
    for (let k = 0, first = (frame + ahead) * count; k < length; k++) {
      targets[frame * length + k] = first + own.targets[k];
    }
  });
  return { targets, weights };
}

function weighByColour({ targets, weights }: Edges, colours: Float32Array): void {
  for (let k = 0; k < weights.length; k++) {
    const unlike = colourDistance(colours, k / SUCCESSORS | 0, targets[k]) / (LINK_COLOUR * LINK_COLOUR);
    weights[k] /= 1 + unlike * unlike;
  }
}

function colourAffinities({ targets, weights: borders }: Edges, colours: Float32Array): Float32Array {
  const weights = new Float32Array(borders.length);
  for (let k = 0; k < weights.length; k++) {
    const unlike = 1 + colourDistance(colours, k / NEIGHBOURS | 0, targets[k]) / (BORDER_COLOUR * BORDER_COLOUR);
    borders[k] /= OUTLINE;
    weights[k] = borders[k] / (unlike * Math.sqrt(unlike));
  }
  return weights;
}

export function clipGraphOf(measurements: Measurements): ClipGraph {
  const { graphs, size } = measurements, count = graphs[0].areas.length;
  const [areas, xs, ys, colours] = (["areas", "xs", "ys", "colours"] as const).map((key) =>
    joined(graphs.map((graph) => graph[key]))
  );
  const neighbours = edgesOf(graphs.map((graph) => graph.neighbours), count, NEIGHBOURS, 0);
  const [later, earlier] = [0, 1].map((direction) => {
    const links = graphs.map((_, frame) => stepOf(measurements, frame, direction)?.links);
    const edges = edgesOf(links, count, SUCCESSORS, direction === 0 ? 1 : -1);
    weighByColour(edges, colours);
    return edges;
  });
  return {
    measurements,
    frames: graphs.length,
    count,
    grid: superpixelGrid(size),
    nodes: areas.length,
    areas,
    xs,
    ys,
    colours,
    around: { targets: neighbours.targets, weights: colourAffinities(neighbours, colours) },
    borders: neighbours.weights,
    through: [later, earlier],
  };
}

/** The part of a field that belongs to one frame. */
export function inFrame({ count }: ClipGraph, field: Field, frame: number): Field {
  return field.subarray(frame * count, (frame + 1) * count);
}
