// Shot boundaries: cuts, fades through black, and dissolves.
import { indices } from "../core/numbers.ts";
import type { Span, Timeline } from "./timeline.ts";

/**
 * The similarity under which two frames may be of different shots. Of 930 pairs from different clips, 99% were under
 * 0.32 and the highest was 0.55. Neighbours in 30 clips of action never fell below 0.49.
 */
const UNRELATED = 0.56;
/** A cut is this much less similar than any pair of frames near it. In a whip pan or a flash, those are unlike too. */
const LEAST_DROP = 0.2;
/** How many pairs on each side are near. */
const NEIGHBOURS = 3;
/** Frames next to a sample in which a cut is looked for, where blank ones lie between it and the next. */
const REACH = 30;

/** Samples from the middle of a dissolve to its ends: it lasts up to two seconds. */
const HALF_DISSOLVES = [2, 3, 4, 6];
/** An even mix of two scenes has half of their detail's energy. */
const MIXED_ENERGY = 0.68;
/** Its similarity to each is 0.7 if both stand still, and less as they move. They share nothing. */
const LIKE_A_MIX = 0.4, UNLIKE_ENDS = 0.3;

/** The positions from some before one sample to some after the next. */
function around({ start, end }: Span, length: number): number[] {
  const first = Math.max(0, start - NEIGHBOURS), last = Math.min(length - 1, end + NEIGHBOURS);
  return indices(last - first + 1).map((at) => first + at).filter((at) => Math.min(at - start, end - at) <= REACH);
}

/** The frames that belong to no shot at each cut between two samples. At a plain cut, there are none. */
function cutsBetween(timeline: Timeline, samples: Span): Span[] {
  const frames = around(samples, timeline.length).filter((at) => !timeline.thumbnails.at(at).blank);
  const similarityAt = (pair: number): number => timeline.overlay(frames[pair], frames[pair + 1]).similarity;
  const pairs = indices(frames.length - 1);
  return pairs.filter((pair) => {
    if (frames[pair] < samples.start || frames[pair] >= samples.end || similarityAt(pair) >= UNRELATED) return false;
    const near = pairs.filter((other) => other !== pair && Math.abs(other - pair) <= NEIGHBOURS);
    return near.length >= NEIGHBOURS && near.every((other) => similarityAt(other) > similarityAt(pair) + LEAST_DROP);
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

function findDissolves(timeline: Timeline, samples: readonly number[], energies: readonly number[]): Span[] {
  return samples.flatMap((middle, at) => {
    const half = HALF_DISSOLVES.find((half) => {
      if (!(energies[at] < MIXED_ENERGY * (energies[at - half] + energies[at + half]) / 2)) return false;
      const ends = [samples[at - half], samples[at + half]];
      return ends.every((end) => timeline.overlay(middle, end).similarity > LIKE_A_MIX) &&
        timeline.overlay(ends[0], ends[1]).similarity < UNLIKE_ENDS;
    });
    return half ? { start: samples[at - half] + 1, end: samples[at + half] } : [];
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
