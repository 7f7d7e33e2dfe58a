// Finds the subject by its motion, its colours and its difference from the scenery, whatever the camera does.
import { InputError } from "../../core/errors.ts";
import { project } from "../../core/matrix.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { clamp, indices } from "../../core/numbers.ts";
import type { Run } from "../../engine/run.ts";
import { quantile } from "../../vision/statistics.ts";
import { LEAST_SUPERPIXEL_SIDE } from "../../vision/superpixels.ts";
import { nearestIndex, resizing } from "../footage.ts";
import type { Footage, Pointer, SubjectMasks, SubjectSearch } from "../types.ts";
import { type ClipGraph, clipGraphOf, type Field, inFrame } from "./clip_graph.ts";
import { type Evidence, evidenceOf, laterCues, weigh } from "./cues.ts";
import { keepPointed } from "./identity.ts";
import { cameraBetween, measureFootage } from "./measure.ts";
import { alongTracks, diffuse } from "./smoothing.ts";
import { settleStrays } from "./strays.ts";
import { FIRST_WEIGHTS, LATER_WEIGHTS } from "./weights.ts";

/** The probability from which a node counts as subject. For the overlap with the truth, a little under half is best. */
export const SUBJECT_FROM = 0.42;
/** What is left, after each frame, of the weight of what the first round thought of a track. */
const HUNCH_DECAY = 0.9;
/** The subject is doubtful if its nodes are less likely than this in most frames. */
const SURE = 0.8;

/** The last smoothing of a round's probabilities. */
export function settled({ graph, motion }: Evidence, probabilities: Field): Field {
  return diffuse(graph, motion.affinities, probabilities, 1, 2);
}

function nodeAt({ count, measurements: { graphs } }: ClipGraph, footage: Footage, { position, x, y }: Pointer): number {
  const { size, fullSize } = footage,
    frame = nearestIndex(footage, position),
    [u, v] = project(resizing(fullSize, size), x, y);
  const pixel = clamp(Math.round(v), 0, size.height - 1) * size.width + clamp(Math.round(u), 0, size.width - 1);
  return frame * count + graphs[frame].labels[pixel];
}

/** 1 for each node that lies in a part of the scenery, which is given as the first frame shows it. */
function withinRegion(graph: ClipGraph, { size, fullSize }: Footage, { x, y, width, height }: Rectangle): Uint8Array {
  const cameras = indices(graph.frames).map((frame) => cameraBetween(graph.measurements.pairs, frame, 0));
  const toFull = resizing(size, fullSize);
  return Uint8Array.from(graph.xs, (_, i) => {
    const [u, v] = project(toFull, ...project(cameras[i / graph.count | 0], graph.xs[i], graph.ys[i]));
    return Number(u >= x && v >= y && u < x + width && v < y + height);
  });
}

function maskOf(graph: ClipGraph, probabilities: Field, frame: number): Uint8Array {
  const { labels } = graph.measurements.graphs[frame], mask = new Uint8Array(labels.length);
  // The odds are scaled, so that the threshold comes to lie in the middle.
  const bytes = Uint8Array.from(inFrame(graph, probabilities, frame), (own) => {
    const inside = own * (1 - SUBJECT_FROM);
    return 255.5 * inside / (inside + (1 - own) * SUBJECT_FROM);
  });
  for (let p = 0; p < mask.length; p++) mask[p] = bytes[labels[p]];
  return mask;
}

/** The median, over the frames, of the mean probability of the subject's nodes. */
function confidenceOf(graph: ClipGraph, probabilities: Field): number {
  const means = indices(graph.frames).map((frame) => {
    const inside = inFrame(graph, probabilities, frame).filter((own) => own > SUBJECT_FROM);
    return inside.reduce((sum, own) => sum + own, 0) / (inside.length || 1);
  });
  return quantile(means, 0.5);
}

/** Whether some footage has enough frames and pixels to have a flow. */
export function hasFlow({ size, frames }: Pick<Footage, "size"> & { frames: { length: number } }): boolean {
  return frames.length > 1 && Math.min(size.width, size.height) >= 2 * LEAST_SUPERPIXEL_SIDE;
}

export async function detectMotion(run: Run, footage: Footage, search: SubjectSearch): Promise<SubjectMasks> {
  if (!hasFlow(footage)) {
    throw new InputError(
      `finding a subject by its motion needs two frames or more, of ${2 * LEAST_SUPERPIXEL_SIDE} pixels a side or more`,
    );
  }
  const graph = clipGraphOf(await measureFootage(run, footage));
  const [subject, notSubject] = [search.subject, search.notSubject].map((pointers = []) =>
    pointers.map((pointer) => nodeAt(graph, footage, pointer))
  );
  const within = search.region && withinRegion(graph, footage, search.region);
  const evidence = evidenceOf(graph, subject.length > 0 || within !== undefined);
  const steered = (probabilities: Field): Field => {
    for (let i = 0; within && i < within.length; i++) probabilities[i] *= within[i];
    keepPointed(graph, evidence.motion.affinities, probabilities, { subject, notSubject });
    return probabilities;
  };
  let probabilities = steered(weigh(evidence.first, FIRST_WEIGHTS));
  const hunch = alongTracks(graph, probabilities, { decay: HUNCH_DECAY });
  for (const weights of LATER_WEIGHTS) probabilities = steered(weigh(laterCues(evidence, probabilities), weights));
  probabilities = settled(evidence, probabilities);
  const masks = indices(graph.frames).map((frame) => maskOf(graph, probabilities, frame));
  const hunches = masks.map((_, frame) => maskOf(graph, hunch, frame));
  if (subject.length < 2) settleStrays(masks, hunches, footage.size);
  const matches = graph.measurements.pairs.map((pair) => pair.matches);
  return { masks, matches, doubtful: confidenceOf(graph, probabilities) < SURE };
}
