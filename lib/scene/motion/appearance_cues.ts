// What each node looks like: against the colours of the subject and the scenery, and against other views of its place.
import { clamp } from "../../core/numbers.ts";
import type { ClipGraph, Field } from "./clip_graph.ts";
import { localMeans } from "./smoothing.ts";

/** The bins of the colour histograms: for brightness, and for each chroma. They are narrow near grey. */
const LIGHTS = 20, CHROMAS = 21, BINS = LIGHTS * CHROMAS * CHROMAS;
/** The share that a colour has which was never seen, and the most that a colour's logarithmic odds may be. */
const UNSEEN_SHARE = 3e-5, MOST_ODDS = 4;

function chromaBin(chroma: number): number {
  return clamp(
    Math.round(Math.sign(chroma) * 1.1 * (Math.sqrt(Math.abs(chroma) + 4) - 2)) + (CHROMAS >> 1),
    0,
    CHROMAS - 1,
  );
}

/** The histogram bin of each node. */
export function colourBins({ nodes, colours }: ClipGraph): Uint16Array {
  const bins = new Uint16Array(nodes),
    lights = Uint8Array.from({ length: 256 }, (_, level) => (level / 256) ** 0.8 * LIGHTS);
  for (let i = 0; i < nodes; i++) {
    bins[i] = (lights[colours[3 * i] | 0] * CHROMAS + chromaBin(colours[3 * i + 1])) * CHROMAS +
      chromaBin(colours[3 * i + 2]);
  }
  return bins;
}

function histogramOf({ nodes, areas }: ClipGraph, bins: Uint16Array, weights: Field): Float32Array {
  let counts = new Float32Array(BINS), total = 1e-6;
  for (let i = 0; i < nodes; i++) {
    counts[bins[i]] += weights[i] * areas[i];
    total += weights[i] * areas[i];
  }
  for (const step of [1, CHROMAS, CHROMAS * CHROMAS]) {
    counts = counts.map((count, bin, all) =>
      0.7 * count + 0.15 * ((all[bin - step] ?? count) + (all[bin + step] ?? count))
    );
  }
  return counts.map((count) => count / total + UNSEEN_SHARE);
}

/** The logarithmic odds that a node is subject, by its colour alone. The two fields say which nodes to learn from. */
export function colourOdds(graph: ClipGraph, bins: Uint16Array, subject: Field, scenery: Field): Field {
  const others = histogramOf(graph, bins, scenery), odds = new Float32Array(graph.nodes);
  const table = histogramOf(graph, bins, subject).map((share, bin) =>
    clamp(Math.log(share / others[bin]), -MOST_ODDS, MOST_ODDS)
  );
  for (let i = 0; i < odds.length; i++) odds[i] = table[bins[i]];
  return odds;
}

/** How a node compares with its place in other frames. The differences are logarithms, and 0 where no frame shows it. */
export interface SceneryCues {
  /** 1 if no other frame shows the place. */
  readonly unseen: Field;
  /** The mean difference, and what is left of it if the node may be scenery in shade. */
  readonly gap: Field;
  readonly unshadedGap: Field;
  /** The least difference, against that of the scenery around. Parallax and water raise both. */
  readonly leastGap: Field;
}

/** In levels: the difference that noise makes, and the usual one of scenery, which is the cues' zero. */
const GAP_NOISE = 2, USUAL_GAP = 14;
/** A larger difference is no more telling. */
const MOST_GAP = 65;
/** A place is hidden in a frame where the subject is there with more than this probability. */
const HIDING = 0.3;

function gapCue(gap: number): number {
  return Math.log((Math.min(gap, MOST_GAP) + GAP_NOISE) / (USUAL_GAP + GAP_NOISE));
}

function compareNodes(graph: ClipGraph, frame: number, subject: Field | undefined, cues: SceneryCues): void {
  const { count, xs, ys, measurements: { graphs, size: { width, height }, comparisons } } = graph;
  const { gaps, shadedGaps, views } = comparisons[frame];
  for (let own = 0, i = frame * count; own < count; own++, i++) {
    let least = Infinity, sum = 0, shaded = 0, seen = 0;
    for (let k = 0; k < views.length; k++) {
      const gap = gaps[k * count + own];
      if (gap < 0) continue;
      if (subject) {
        const { camera: m, frame: other } = views[k], x = xs[i], y = ys[i], scale = 1 / (m[6] * x + m[7] * y + m[8]);
        const u = clamp((m[0] * x + m[1] * y + m[2]) * scale, 0, width - 1) | 0;
        const v = clamp((m[3] * x + m[4] * y + m[5]) * scale, 0, height - 1) | 0;
        if (subject[other * count + graphs[other].labels[v * width + u]] > HIDING) continue;
      }
      least = Math.min(least, gap);
      sum += gap;
      shaded += shadedGaps[k * count + own];
      seen++;
    }
    if (seen === 0) cues.unseen[i] = 1;
    else {
      cues.gap[i] = gapCue(sum / seen);
      cues.unshadedGap[i] = gapCue(shaded / seen);
      cues.leastGap[i] = Math.log(least + GAP_NOISE);
    }
  }
}

/** With an idea of where the `subject` is, frames in which it hides a place are passed over. */
export function sceneryCues(graph: ClipGraph, subject?: Field): SceneryCues {
  const { nodes } = graph,
    [unseen, gap, unshadedGap, leastGap, weights] = Array.from({ length: 5 }, () => new Float32Array(nodes));
  const cues = { unseen, gap, unshadedGap, leastGap };
  for (let frame = 0; frame < graph.frames; frame++) compareNodes(graph, frame, subject, cues);
  for (let i = 0; i < nodes; i++) {
    const clear = subject ? Math.max(0, 1 - subject[i]) : 1;
    weights[i] = (1 - unseen[i]) * clear * clear * clear + 1e-4;
  }
  // Until the subject is known, the surroundings must be wide, or they would be the subject itself.
  const usual = localMeans(graph, weights, subject ? 0.75 : 0.93)(leastGap);
  for (let i = 0; i < nodes; i++) leastGap[i] = unseen[i] ? 0 : clamp(leastGap[i] - usual[i], -1, 2);
  return cues;
}
