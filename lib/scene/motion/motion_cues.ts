// How each node moves against the scenery. These cues need no idea of where the subject is.
import { clamp } from "../../core/numbers.ts";
import { quantile } from "../../vision/statistics.ts";
import { type ClipGraph, type Edges, type Field, inFrame, stepOf } from "./clip_graph.ts";
import { NEIGHBOURS } from "./frame_graph.ts";
import { alongTracks, steadied, WEAK_LINKS } from "./smoothing.ts";
import { type Step, SUCCESSORS } from "./steps.ts";

/** The flow of each node less the camera's, in pixels a frame. */
export interface Residuals {
  readonly us: Field;
  readonly vs: Field;
}

/** How the nodes move. */
export interface Motion {
  /** In each frame alone. */
  readonly now: Residuals;
  /** Averaged over a few frames along the track, in which a steady walk adds up and waves and noise cancel. */
  readonly steady: Residuals;
  /** How far each node's flow can be trusted, from nearly 0 to about 1. */
  readonly trust: Field;
  /** For each neighbour of each node, how alike the two are in colour and in motion. */
  readonly affinities: Float32Array;
}

/** What is left of a weight after each frame: for the steady motion, and for how long a track has lasted. */
const STEADY_DECAY = 0.7, AGE_DECAY = 0.95;
/** The motion of a frame's subject is that of its node of this rank. A ball has about as many nodes. */
const SUBJECT_RANK = 12;
/** In pixels a frame: the flow's noise on still, compressed video. */
const FLOW_NOISE = 0.02;

function addResiduals(
  graph: ClipGraph,
  frame: number,
  step: Step,
  sign: number,
  { us, vs }: Residuals,
  totals: Field,
): void {
  const { count, xs, ys } = graph, m = step.camera;
  for (let own = 0, i = frame * count; own < count; own++, i++) {
    const x = xs[i], y = ys[i], scale = 1 / (m[6] * x + m[7] * y + m[8]), weight = step.sound[own] + 0.02;
    us[i] += sign * weight * (x + step.us[own] - (m[0] * x + m[1] * y + m[2]) * scale);
    vs[i] += sign * weight * (y + step.vs[own] - (m[3] * x + m[4] * y + m[5]) * scale);
    totals[i] += weight;
  }
}

/** The length of each residual. */
export function speedsOf({ us, vs }: Residuals): Field {
  const speeds = new Float32Array(us.length);
  for (let i = 0; i < speeds.length; i++) speeds[i] = Math.sqrt(us[i] * us[i] + vs[i] * vs[i]);
  return speeds;
}

/** What is left of the link between neighbours of quite different colours, so that a body that moves as one holds together. */
const ACROSS_COLOURS = 0.1;

function affinitiesOf(graph: ClipGraph, steady: Residuals): Float32Array {
  const { count, around: { targets, weights }, borders } = graph, { us, vs } = steady, speeds = speedsOf(steady);
  const affinities = new Float32Array(weights.length);
  for (let frame = 0; frame < graph.frames; frame++) {
    const fast = quantile(inFrame(graph, speeds, frame), Math.max(0.5, 1 - 2 * SUBJECT_RANK / count));
    const scale = 1 / (fast / 4 + 0.05) ** 2;
    for (let k = frame * count * NEIGHBOURS, end = k + count * NEIGHBOURS; k < end; k++) {
      const i = k / NEIGHBOURS | 0, across = us[i] - us[targets[k]], down = vs[i] - vs[targets[k]];
      affinities[k] = (weights[k] + ACROSS_COLOURS * borders[k]) / (1 + (across * across + down * down) * scale);
    }
  }
  return affinities;
}

export function motionOf(graph: ClipGraph): Motion {
  const { nodes, count } = graph, now = { us: new Float32Array(nodes), vs: new Float32Array(nodes) };
  const totals = new Float32Array(nodes), trust = new Float32Array(nodes);
  for (let frame = 0; frame < graph.frames; frame++) {
    for (const direction of [0, 1]) {
      const step = stepOf(graph.measurements, frame, direction);
      if (!step) continue;
      addResiduals(graph, frame, step, direction === 0 ? 1 : -1, now, totals);
      for (let own = 0, i = frame * count; own < count; own++, i++) {
        trust[i] = Math.max(trust[i], step.sound[own] + 0.05);
      }
    }
  }
  for (let i = 0; i < nodes; i++) {
    now.us[i] /= totals[i];
    now.vs[i] /= totals[i];
  }
  const tracking = { decay: STEADY_DECAY, weights: trust };
  const steady = { us: alongTracks(graph, now.us, tracking), vs: alongTracks(graph, now.vs, tracking) };
  return { now, steady, trust, affinities: affinitiesOf(graph, steady) };
}

const RAYS = [[1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, -1], [1, -1], [-1, 1]] as const;

/** Compares each node of a frame with the mean of those behind it on a ray, and keeps its two least differences. */
function castRays(
  graph: ClipGraph,
  { steady, trust }: Motion,
  frame: number,
  ray: readonly number[],
  least: Field,
  second: Field,
): void {
  const { count, grid: { width, height } } = graph,
    [dx, dy] = ray,
    { us, vs } = steady,
    sums = new Float32Array(3 * count);
  for (let row = 0; row < height; row++) {
    const y = dy < 0 ? height - 1 - row : row;
    for (let column = 0; column < width; column++) {
      const x = dx < 0 ? width - 1 - column : column, own = y * width + x, i = frame * count + own;
      let sumU = 0, sumV = 0, total = 0, gap = 0;
      if ((dx === 0 || column > 0) && (dy === 0 || row > 0)) {
        const before = 3 * (own - dy * width - dx);
        sumU = sums[before];
        sumV = sums[before + 1];
        total = sums[before + 2];
        const across = us[i] - sumU / total, down = vs[i] - sumV / total;
        gap = Math.sqrt(across * across + down * down);
      }
      sums[3 * own] = sumU + trust[i] * us[i];
      sums[3 * own + 1] = sumV + trust[i] * vs[i];
      sums[3 * own + 2] = total + trust[i];
      second[i] = Math.min(second[i], Math.max(least[i], gap));
      least[i] = Math.min(least[i], gap);
    }
  }
}

/**
 * How unlike each node moves to what lies between it and the picture's edge, in all directions but one. Near ground
 * and a near post move against the distance too, but just as the ground beside them and the post above them do.
 */
export function enclosedSpeeds(graph: ClipGraph, motion: Motion): Field {
  const least = new Float32Array(graph.nodes).fill(Infinity), second = least.slice();
  for (let frame = 0; frame < graph.frames; frame++) {
    for (const ray of RAYS) castRays(graph, motion, frame, ray, least, second);
  }
  return second;
}

/** A speed measured against those of its frame. */
export interface RelativeSpeeds {
  /** Its share of the subject's, up to 1. */
  readonly share: Field;
  /** The logarithm of its ratio to the scenery's. */
  readonly ratio: Field;
}

/** `counts` says how much each node may count as the subject. */
export function relativeSpeeds(graph: ClipGraph, speeds: Field, counts: Field): RelativeSpeeds {
  const { count, nodes } = graph,
    ranked = new Float32Array(nodes),
    share = new Float32Array(nodes),
    ratio = new Float32Array(nodes);
  for (let i = 0; i < nodes; i++) ranked[i] = speeds[i] * counts[i];
  for (let frame = 0; frame < graph.frames; frame++) inFrame(graph, ranked, frame).sort();
  const fast = steadied(graph, (frame) => ranked[frame * count + Math.max(count >> 1, count - SUBJECT_RANK)]);
  const usual = steadied(graph, (frame) => ranked[frame * count + Math.floor(0.45 * count)]);
  // While the subject rests, the fastest thing in the frame is not it.
  const slowest = 0.4 * quantile(fast, 0.5);
  for (let i = 0; i < nodes; i++) {
    const frame = i / count | 0;
    share[i] = Math.min(1, speeds[i] / (0.7 * Math.max(fast[frame], slowest) + FLOW_NOISE));
    ratio[i] = clamp(Math.log((speeds[i] + FLOW_NOISE) / (usual[frame] + 2 * FLOW_NOISE)), 0, 3.5);
  }
  return { share, ratio };
}

function addAges({ targets, weights }: Edges, first: number, step: number, ages: Field): void {
  const own = new Float32Array(ages.length);
  for (let done = 0, i = first; done < ages.length; done++, i += step) {
    let sum = 0, strength = WEAK_LINKS;
    for (let k = SUCCESSORS * i, end = k + SUCCESSORS; k < end; k++) {
      sum += weights[k] * own[targets[k]];
      strength += weights[k];
    }
    ages[i] += own[i] = 1 + AGE_DECAY * sum / strength;
  }
}

/** The logarithm of how long each track lasts, against the others of its frame. Those of water and spray are short. */
export function trackAges(graph: ClipGraph): Field {
  const { nodes, through, count } = graph, ages = new Float32Array(nodes);
  addAges(through[0], nodes - 1, -1, ages);
  addAges(through[1], 0, 1, ages);
  for (let first = 0; first < nodes; first += count) {
    let sum = 0;
    for (let i = first; i < first + count; i++) sum += ages[i] = Math.log(ages[i]);
    for (let i = first; i < first + count; i++) ages[i] -= sum / count;
  }
  return ages;
}

/** Gives the mean of a field around each node, over the subject or over the scenery. */
type LocalMean = (values: Field) => Field;

function distancesFrom({ us, vs }: Residuals, mean: LocalMean): Field {
  const across = mean(us), down = mean(vs);
  for (let i = 0; i < us.length; i++) across[i] = Math.sqrt((us[i] - across[i]) ** 2 + (vs[i] - down[i]) ** 2);
  return across;
}

/** From -1 for a node that moves just as the scenery around it does, to 1 for one that moves as the subject does. */
export function motionSides(residuals: Residuals, scenery: LocalMean, subject: LocalMean): Field {
  const away = distancesFrom(residuals, scenery), sides = distancesFrom(residuals, subject);
  for (let i = 0; i < sides.length; i++) sides[i] = (away[i] - sides[i]) / (away[i] + sides[i] + 5 * FLOW_NOISE);
  return sides;
}

/** The logarithm of how far a node is from the motion of the scenery around it, against how far that scenery is. */
export function motionSurprises(residuals: Residuals, scenery: LocalMean): Field {
  const away = distancesFrom(residuals, scenery), usual = scenery(away);
  for (let i = 0; i < away.length; i++) {
    away[i] = clamp(Math.log((away[i] + 1.5 * FLOW_NOISE) / (usual[i] + 2.5 * FLOW_NOISE)), -0.5, 2.5);
  }
  return away;
}
