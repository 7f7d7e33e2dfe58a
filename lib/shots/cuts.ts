// Shot boundaries: cuts, fades through black, and dissolves.
import { project } from "../core/matrix.ts";
import { indices } from "../core/numbers.ts";
import { quantile } from "../vision/statistics.ts";
import type { Span, Timeline } from "./timeline.ts";

/**
 * The similarity under which two frames may be of different shots. Of 930 pairs from different clips, 99% were under
 * 0.32 and the highest was 0.55. Neighbours in 30 clips of action never fell below 0.49.
 */
const UNRELATED = 0.56;
/** The same near the ends of a clip, where the neighbours on one side cannot vouch for a cut. */
const SURELY_UNRELATED = 0.32;
/** A cut is this much less similar than any pair of frames near it. In a whip pan or a flash, those are unlike too. */
const LEAST_DROP = 0.2;
/** How many pairs on each side are near. */
const NEIGHBOURS = 3;
/** A camera that moves by this share of the width from frame to frame, on both sides of a pair, is in a whip pan. */
const WHIP_SPEED = 1 / 8;
/** Frames next to a sample in which a cut is looked for, where blank ones lie between it and the next. */
const REACH = 30;

/** Samples from the middle of a dissolve to its ends: it lasts up to two seconds. */
const HALF_DISSOLVES = [2, 3, 4, 6];
/** An even mix of two scenes has about half of their detail's energy, and those scenes have nothing in common. */
const MIXED_ENERGY = 0.76, UNLIKE_ENDS = 0.35;
/** The most that a dissolve's middle strays from its ends' mean. Three dissolves had up to 0.49, plain shots 0.65 or more. */
const MOST_STRAYING = 0.55;
/** Two scenes are at least this far from their own mean. Two moments of one plain court or lawn are not. */
const LEAST_APART = 6 / 255;

/** The positions from some before one sample to some after the next. */
function around({ start, end }: Span, length: number): number[] {
  const first = Math.max(0, start - NEIGHBOURS), last = Math.min(length - 1, end + NEIGHBOURS);
  return indices(last - first + 1).map((at) => first + at).filter((at) => Math.min(at - start, end - at) <= REACH);
}

function isWhip(timeline: Timeline, from: number, to: number): boolean {
  const { width, height } = timeline.thumbnails.size;
  const [x, y] = project(timeline.overlay(from, to).motion, width / 2, height / 2);
  return Math.hypot(x - width / 2, y - height / 2) > WHIP_SPEED * width;
}

/** The frames that belong to no shot at each cut between two samples. At a plain cut, there are none. */
function cutsBetween(timeline: Timeline, samples: Span): Span[] {
  const frames = around(samples, timeline.length).filter((at) => !timeline.thumbnails.at(at).blank);
  const similarityAt = (pair: number): number => timeline.overlay(frames[pair], frames[pair + 1]).similarity;
  const pairs = indices(frames.length - 1);
  return pairs.filter((pair) => {
    if (frames[pair] < samples.start || frames[pair] >= samples.end || similarityAt(pair) >= UNRELATED) return false;
    const near = pairs.filter((other) => other !== pair && Math.abs(other - pair) <= NEIGHBOURS);
    const stands = near.length >= NEIGHBOURS &&
      near.every((other) => similarityAt(other) > similarityAt(pair) + LEAST_DROP);
    if (near.length < 2 * NEIGHBOURS && similarityAt(pair) >= SURELY_UNRELATED) return false;
    const whips = near.filter((other) => isWhip(timeline, frames[other], frames[other + 1]));
    return stands && !(whips[0] < pair && whips.at(-1)! > pair);
  }).map((pair) => ({ start: frames[pair] + 1, end: frames[pair + 1] }));
}

async function findCuts(timeline: Timeline, samples: readonly number[]): Promise<Span[]> {
  const suspects = samples.slice(1).map((end, at) => ({ start: samples[at], end })).filter(({ start, end }, at) => {
    timeline.run.progress("cuts", at, samples.length);
    return timeline.overlay(start, end).similarity < UNRELATED;
  });
  await timeline.thumbnails.load(suspects.flatMap((suspect) => around(suspect, timeline.length)));
  return suspects.flatMap((suspect) => cutsBetween(timeline, suspect));
}

/** How far a frame is from the mean of two others, by median absolute deviation: 0 for a mix, 1 for one of the two. */
function straying({ thumbnails }: Timeline, before: number, middle: number, after: number): number {
  const [a, mix, b] = [before, middle, after].map((position) => thumbnails.at(position).levels.at(-1)!.data);
  const shared = indices(mix.length).filter((p) => !Number.isNaN(a[p] + mix[p] + b[p]));
  const spreadOf = (valueAt: (p: number) => number): number => {
    const values = shared.map(valueAt), median = quantile(values, 0.5);
    return quantile(values.map((value) => Math.abs(value - median)), 0.5);
  };
  const apart = spreadOf((p) => (a[p] - b[p]) / 2);
  return apart < LEAST_APART ? Infinity : spreadOf((p) => mix[p] - (a[p] + b[p]) / 2) / apart;
}

function findDissolves(timeline: Timeline, samples: readonly number[], energies: readonly number[]): Span[] {
  return samples.flatMap((middle, at) => {
    const half = HALF_DISSOLVES.find((half) => {
      if (!(energies[at] < MIXED_ENERGY * (energies[at - half] + energies[at + half]) / 2)) return false;
      const [before, after] = [samples[at - half], samples[at + half]];
      return straying(timeline, before, middle, after) < MOST_STRAYING &&
        timeline.overlay(before, after).similarity < UNLIKE_ENDS;
    });
    return half ? { start: samples[at - half], end: samples[at + half] + 1 } : [];
  });
}

/** The shots of a clip, in order. Frames of a dissolve, and blank ones between two shots, are in none. */
export async function findShots(timeline: Timeline): Promise<Span[]> {
  const samples: number[] = [], energies: number[] = [];
  for (const position of timeline.samples) {
    const { blank, energy } = timeline.thumbnails.at(position);
    if (!blank) energies[samples.push(position) - 1] = energy;
  }
  const gaps = [...await findCuts(timeline, samples), ...findDissolves(timeline, samples, energies)];
  const shots: Span[] = [];
  let start = 0;
  for (const gap of gaps.sort((a, b) => a.start - b.start)) {
    if (gap.start > start) shots.push({ start, end: gap.start });
    start = Math.max(start, gap.end);
  }
  return [...shots, { start, end: timeline.length }];
}
