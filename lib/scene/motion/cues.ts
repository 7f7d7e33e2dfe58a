// The cues of each round. The first round has only the footage; the later ones also know what the last one found.
import { clamp, logistic } from "../../core/numbers.ts";
import { weightedSum } from "../../vision/statistics.ts";
import { colourBins, colourOdds, sceneryCues } from "./appearance_cues.ts";
import type { ClipGraph, Field } from "./clip_graph.ts";
import {
  enclosedSpeeds,
  type Motion,
  motionOf,
  motionSides,
  motionSurprises,
  relativeSpeeds,
  speedsOf,
  trackAges,
} from "./motion_cues.ts";
import { alongTracks, blurInPlace, diffuse, localMeans, normaliseInPlace } from "./smoothing.ts";
import type { FirstCue, LaterCue } from "./weights.ts";

/** What all rounds share. */
export interface Evidence {
  readonly graph: ClipGraph;
  readonly motion: Motion;
  readonly bins: Uint16Array;
  readonly first: Readonly<Record<FirstCue, Field>>;
}

/** What is left of a weight after each frame, in a mean over about a second, and over most of a clip. */
const SECOND = 0.93, WHOLE_CLIP = 0.97;
/** The band along the picture's edge, as a share of its mean side, in which a subject is seldom framed. */
const EDGE_BAND = 0.22;
/** How far from the centre a subject is that the camera follows. A subject that the user points at counts as that. */
const FOLLOWED_OFF_CENTRE = 0.1;

/** For each node, how far it is from the picture's centre, and from 0 to 1 how clear it is of the edge. */
function placesOf({ nodes, xs, ys, measurements: { size: { width, height } } }: ClipGraph): [Field, Field] {
  const offCentre = new Float32Array(nodes),
    inner = new Float32Array(nodes),
    band = EDGE_BAND * Math.sqrt(width * height);
  for (let i = 0; i < nodes; i++) {
    offCentre[i] = 4 * (xs[i] / width - 0.5) ** 2 + 2.4 * (ys[i] / height - 0.5) ** 2;
    inner[i] = Math.min(1, Math.min(xs[i], width - xs[i], 1.3 * ys[i], 1.3 * (height - ys[i])) / band);
  }
  return [offCentre, inner];
}

/** Whether the camera follows some node is judged by where in the picture it stays, unless that is `pointedAt`. */
export function evidenceOf(graph: ClipGraph, pointedAt: boolean): Evidence {
  const { nodes } = graph, motion = motionOf(graph), { trust } = motion, bins = colourBins(graph);
  const [offCentre, inner] = placesOf(graph),
    [trusted, subject, scenery] = [0, 1, 2].map(() => new Float32Array(nodes));
  for (let i = 0; i < nodes; i++) trusted[i] = inner[i] * Math.min(1, 2 * trust[i] - 0.1);
  const speeds = relativeSpeeds(graph, speedsOf(motion.steady), trusted);
  const enclosed = relativeSpeeds(graph, enclosedSpeeds(graph, motion), inner).share;
  for (let i = 0; i < nodes; i++) {
    subject[i] = enclosed[i] * enclosed[i] * enclosed[i] * inner[i];
    scenery[i] = (1 - enclosed[i]) * (1 - enclosed[i]);
  }
  const overASecond = { decay: SECOND, weights: trust },
    places = pointedAt ? offCentre.fill(FOLLOWED_OFF_CENTRE) : offCentre;
  const first = {
    speedShare: speeds.share,
    speedRatio: speeds.ratio,
    lastingSpeed: alongTracks(graph, speeds.share, overASecond),
    lastingEnclosure: alongTracks(graph, enclosed, overASecond),
    offCentre: alongTracks(graph, places, { decay: WHOLE_CLIP }),
    age: trackAges(graph),
    colour: colourOdds(graph, bins, subject, scenery),
    ...sceneryCues(graph),
  };
  return { graph, motion, bins, first };
}

/** How fast a weight falls from node to node: in the subject's vicinity, and in local means of scenery and subject. */
const VICINITY_REACH = 0.72, SCENERY_REACH = 0.7, SUBJECT_REACH = 0.6;

/** The cues that follow from the probabilities of the round before. */
export function laterCues({ graph, motion, bins, first }: Evidence, before: Field): Record<LaterCue, Field> {
  const { nodes, count, grid: { width: columns } } = graph, share = diffuse(graph, motion.affinities, before, 0.15, 4);
  const [odds, subject, scenery, sureSubject, sureScenery, below] = Array.from(
    { length: 6 },
    () => new Float32Array(nodes),
  );
  for (let i = 0; i < nodes; i++) odds[i] = clamp(Math.log((share[i] + 0.01) / (1.01 - share[i])), -4, 4);
  // Whatever is likeliest in a frame is learnt from, even where nothing is likely.
  normaliseInPlace(graph, share, 0.1);
  for (let i = 0; i < nodes; i++) {
    subject[i] = logistic(10 * (share[i] - 0.5)) * share[i];
    scenery[i] = logistic(15 * (0.3 - share[i]));
    sureSubject[i] = (subject[i] * subject[i] + 1e-9) * motion.trust[i];
    sureScenery[i] = (scenery[i] * scenery[i] + 1e-6) * motion.trust[i];
  }
  const vicinity = blurInPlace(graph, subject.slice(), VICINITY_REACH);
  normaliseInPlace(graph, vicinity, 1e-4);
  for (let i = 0; i < nodes; i++) {
    const own = i % count;
    below[i] = (own >= columns ? vicinity[i - columns] : 0) - (own < count - columns ? vicinity[i + columns] : 0);
  }
  for (let i = 0; i < nodes; i++) vicinity[i] = Math.log(vicinity[i] + 0.01);
  const ofScenery = localMeans(graph, sureScenery, SCENERY_REACH),
    ofSubject = localMeans(graph, sureSubject, SUBJECT_REACH);
  const surprise = motionSurprises(motion.now, ofScenery), { leastGap, ...gaps } = sceneryCues(graph, share);
  const { speedShare, speedRatio, lastingEnclosure, offCentre, age } = first;
  return {
    speedShare,
    speedRatio,
    lastingEnclosure,
    offCentre,
    age,
    odds,
    share,
    vicinity,
    below,
    sameColourShare: diffuse(graph, graph.around.weights, share, 0.01, 4),
    lastingShare: alongTracks(graph, share, { decay: 0.95, othersOnly: true }),
    side: motionSides(motion.steady, ofScenery, ofSubject),
    lastingSurprise: alongTracks(graph, surprise, { decay: 0.9, weights: motion.trust }),
    colour: colourOdds(graph, bins, subject, scenery),
    ...gaps,
    lastingGap: alongTracks(graph, leastGap, { decay: 0.9 }),
  };
}

/** The probability of each node, by a logistic model of its cues. */
export function weigh<Cue extends string>(
  cues: Readonly<Record<Cue, Field>>,
  weights: Readonly<Record<Cue | "bias", number>>,
): Field {
  const sums = weightedSum(cues, weights);
  for (let i = 0; i < sums.length; i++) sums[i] = logistic(sums[i]);
  return sums;
}
