// Chooses the frames to show: evenly spread along the subject's path, each whole, and barely overlapping.
import type { Size } from "../../core/geometry.ts";
import { clamp, indices, spread } from "../../core/numbers.ts";
import { bounds } from "../../vision/rectangles.ts";
import { quantile } from "../../vision/statistics.ts";
import type { MovingSubject } from "../types.ts";
import { Overlaps } from "./overlap.ts";
import { bulkOf, type Silhouette, sizeOf } from "./silhouette.ts";

/** The subject in one frame. */
export interface Sighting {
  /** The main subject, if there are several and it is in this frame. */
  readonly lead?: Silhouette;
  /** All subjects. */
  readonly all: Silhouette;
}

/** The share of a pose that another may cover, and that all others together may. */
const PAIR_OVERLAP = 0.05, TOTAL_OVERLAP = 0.08;
const MOST_POSES = 24;
/** Limbs that nearly touch look tangled. This is the air that a pose wants, for its size, and what the lack of it costs. */
const AIR = 0.2, CROWDING = 4;
/** From so many poses on, one more is worth less. */
const ENOUGH_POSES = 6;
/** A subject that stays in one place has no poses that do not overlap, and is shown so many times. */
const POSES_ON_THE_SPOT = 3;
/** Or twice, if each pose would hide more than this share of the one before, as those of a slow animal do. */
const MELTING_OVERLAP = 0.5;
/** Where poses overlap, a part that a mask lacks shows as a tear. So much counts each share of it under a full body. */
const TEAR = 4, FULL_BODY = 0.9;
const MOST_CANDIDATES = 400;
/** A rise by this share of the subject's size is a jump. Its peak is worth a gap that is a third too long, or so. */
const LEAST_JUMP = 0.3, PEAK_WORTH = 0.5;

/** What steers the choice. */
export interface PoseWishes {
  readonly grid: Size;
  readonly count?: number;
  /** A position that must be among the poses. */
  readonly focus?: number;
}

interface Candidates {
  readonly blobs: readonly Silhouette[];
  /** How far along the motion each is, from 0 to 1. */
  readonly progress: readonly number[];
  readonly flaws: readonly number[];
  readonly overlaps: Overlaps;
  readonly crowding: Overlaps;
  /** The index of the one that must be chosen, or -1. */
  readonly focus: number;
}

/** How much is wrong with each sighting: 1 and more if the frame's edge cuts it or much of it is missing or faint. */
export function flawsOf(sightings: readonly Sighting[]): number[] {
  const blobs = sightings.map(({ lead, all }) => lead ?? all), bulks = blobs.map(bulkOf);
  // An edge that nearly always cuts the subject is the framing.
  const avoidable = [0, 1, 2, 3].map((side) => blobs.filter(({ cut }) => cut[side]).length < 0.7 * blobs.length);
  const reach = Math.max(5, blobs.length >> 3), overall = quantile(bulks, 0.5);
  const clarity = quantile(blobs.map(({ clarity }) => clarity), 0.5);
  return bulks.map((bulk, i) => {
    const usual = Math.max(quantile(bulks.slice(Math.max(0, i - reach), i + reach + 1), 0.5), 0.4 * overall);
    const cut = blobs[i].cut.some((touching, side) => touching && avoidable[side]);
    const faint = Math.max(0, 1 - blobs[i].clarity / clarity);
    return Number(cut) + faint + Math.max(0, 0.8 - bulk / usual) * 3 + clamp(bulk / usual - 1.5, 0, 0.5);
  });
}

/** The length of the path up to each sighting, to which fidgeting adds nothing. */
function distancesAlong(sightings: readonly Sighting[]): number[] {
  const along = [0];
  let anchor = sightings[0].lead ?? sightings[0].all, walked = 0;
  for (const { lead, all } of sightings.slice(1)) {
    const blob = lead ?? all, size = Math.sqrt(Math.max(bulkOf(blob), bulkOf(anchor)));
    const step = Math.hypot(blob.x - anchor.x, blob.y - anchor.y);
    along.push(Math.max(along.at(-1)! + 1e-6, walked + step));
    if (step < 0.4 * size) continue;
    walked = along.at(-1)!;
    anchor = blob;
  }
  return along;
}

/** The indices at which the subject is at the top of a jump: well above where it is, both before and after. */
function peaksOf(blobs: readonly Silhouette[]): Set<number> {
  const reach = Math.max(2, blobs.length >> 2);
  return new Set(
    indices(blobs.length).filter((i) => {
      const [before, after] = [blobs.slice(Math.max(0, i - reach), i), blobs.slice(i + 1, i + reach + 1)]
        .map((side) => side.map(({ y }) => y - blobs[i].y));
      const rise = Math.min(Math.max(...before), Math.max(...after));
      return rise > LEAST_JUMP * sizeOf(blobs[i]) && Math.min(...before, ...after) >= 0;
    }),
  );
}

function candidatesOf(sightings: readonly Sighting[], wishes: PoseWishes): Candidates {
  const allFlaws = flawsOf(sightings),
    isFocus = (i: number): boolean => sightings[i].all.position === wishes.focus;
  const sound = indices(sightings.length).filter((i) => allFlaws[i] < 1 || isFocus(i));
  const pool = sound.length >= Math.max(2, wishes.count ?? 0) ? sound : indices(sightings.length);
  const along = distancesAlong(pool.map((i) => sightings[i])), length = along.at(-1)!;
  const size = Math.sqrt(quantile(pool.map((i) => bulkOf(sightings[i].all)), 0.5));
  const progress = along.map((distance, k) =>
    length > 1.5 * size ? distance / length : k / Math.max(1, pool.length - 1)
  );
  const most = Math.max(MOST_CANDIDATES, wishes.count ?? 0), thinned = new Set(spread(indices(pool.length), most));
  // A quick move in a long clip keeps its frames.
  const kept = indices(pool.length).filter((k) =>
    thinned.has(k) || isFocus(pool[k]) || Math.floor(progress[k] * most) > Math.floor(progress[k - 1] * most)
  );
  const blobs = kept.map((k) => sightings[pool[k]].all), peaks = peaksOf(sightings.map(({ lead, all }) => lead ?? all));
  return {
    blobs,
    progress: kept.map((k) => progress[k]),
    flaws: kept.map((k) => allFlaws[pool[k]] - (peaks.has(pool[k]) ? PEAK_WORTH : 0)),
    overlaps: new Overlaps(blobs, wishes.grid),
    crowding: new Overlaps(blobs, wishes.grid, AIR),
    focus: kept.findIndex((k) => isFocus(pool[k])),
  };
}

/** The best chain of so many poses, where `strictness` says how much overlap counts against even spacing. */
function bestChain(
  { progress, flaws, overlaps, crowding, focus }: Candidates,
  count: number,
  strictness: number,
): number[] {
  const total = progress.length, gap = 1 / Math.max(1, count - 1), links: Int32Array[] = [];
  if (count === 1) return [focus >= 0 ? focus : progress.findIndex((share) => share >= 0.5 * progress[total - 1])];
  let costs = progress.map((share, j) => focus >= 0 && j > focus ? Infinity : 2 * (share / gap) ** 2 + flaws[j]);
  for (let placed = 1; placed < count; placed++) {
    const from = new Int32Array(total), before = costs;
    costs = progress.map((share, j) => {
      let least = Infinity;
      for (let i = j - 1; i >= (j > focus ? Math.max(0, focus) : 0); i--) {
        const uneven = before[i] + 2 * ((share - progress[i]) / gap - 1) ** 2;
        if (uneven >= least) continue;
        const overlap = overlaps.between(i, j);
        const cost = uneven + strictness * (overlap + Number(overlap > PAIR_OVERLAP) + crowding.between(i, j) / 2);
        if (cost >= least) continue;
        least = cost;
        from[j] = i;
      }
      return least + flaws[j];
    });
    links.unshift(from);
  }
  const ends = costs.map((cost, j) => j < focus ? Infinity : cost + 2 * ((1 - progress[j]) / gap) ** 2);
  return links.reduce((chain, from) => [from[chain[0]], ...chain], [ends.indexOf(Math.min(...ends))]);
}

/** Takes the poses in the given order, and leaves out each that would cover or be covered too much. */
function withoutCollisions(order: readonly number[], overlaps: Overlaps): number[] {
  const covered = new Map<number, number>();
  for (const next of order) {
    const shares = [...covered.keys()].map((other) => [other, overlaps.between(other, next)] as const);
    const own = shares.reduce((sum, [other, share]) => sum + (other > next ? share : 0), 0);
    const collides = shares.some(([other, share]) =>
      share > PAIR_OVERLAP || (other < next && covered.get(other)! + share > TOTAL_OVERLAP)
    );
    if (collides || own > TOTAL_OVERLAP) continue;
    for (const [other, share] of shares) if (other < next) covered.set(other, covered.get(other)! + share);
    covered.set(next, own);
  }
  return [...covered.keys()].sort((a, b) => a - b);
}

/** How good a choice of poses is: they should be many, evenly spread over the whole path, and not crowded. */
function worthOf(poses: readonly number[], { progress, crowding }: Candidates): number {
  const gaps = poses.length - 1, unused = (progress[poses[0]] + 1 - progress[poses[gaps]]) * gaps;
  let worth = poses.length + 2 * Math.min(poses.length, ENOUGH_POSES) - unused;
  for (let k = 0; k < gaps; k++) {
    const gap = (progress[poses[k + 1]] - progress[poses[k]]) * gaps;
    worth -= (gap - 1) ** 2 + CROWDING * crowding.between(poses[k], poses[k + 1]);
  }
  return worth;
}

/** The poses of a subject that cannot be shown twice without an overlap. A bulky one would melt into itself in three. */
function overlappingChain(all: Candidates): number[] {
  const { overlaps, progress, blobs } = all, usual = quantile(blobs.map(bulkOf), 0.75);
  const flaws = all.flaws.map((flaw, i) => flaw + TEAR * Math.max(0, FULL_BODY - bulkOf(blobs[i]) / usual));
  const candidates = { ...all, flaws },
    chain = bestChain(candidates, Math.min(progress.length, POSES_ON_THE_SPOT), 1);
  const melts = chain.length > 2 &&
    chain.slice(1).every((pose, k) => overlaps.between(chain[k], pose) > MELTING_OVERLAP);
  return melts ? bestChain(candidates, 2, 1) : chain;
}

/** The best chain of poses that stand clear of each other. */
function fullestChain(candidates: Candidates): { chain: number[]; worth: number } {
  const { progress, overlaps, focus } = candidates, total = progress.length;
  let packed = 1, best: number[] = [], bestWorth = -Infinity;
  for (let last = 0, next = 1; next < total; next++) {
    if (overlaps.between(last, next) > PAIR_OVERLAP) continue;
    last = next;
    packed++;
  }
  const most = Math.min(MOST_POSES, packed + 1, total);
  for (let count = most; count > most / 2; count--) {
    const chain = bestChain(candidates, count, 8);
    const kept = withoutCollisions(focus >= 0 ? [focus, ...chain] : chain, overlaps), worth = worthOf(kept, candidates);
    if (worth <= bestWorth) continue;
    best = kept;
    bestWorth = worth;
  }
  return { chain: best.length > 1 ? best : overlappingChain(candidates), worth: bestWorth };
}

/** The whole path and, if the subject goes out and comes back over the same ground, each of the two ways. */
function stretchesOf(sightings: readonly Sighting[]): (readonly Sighting[])[] {
  const blobs = sightings.map(({ lead, all }) => lead ?? all), [start] = blobs;
  const away = blobs.map(({ x, y }) => Math.hypot(x - start.x, y - start.y));
  const turn = away.reduce((furthest, distance, i) => distance > away[furthest] ? i : furthest, 0);
  if (away[turn] < 3 * sizeOf(start) || away.at(-1)! > 0.7 * away[turn]) return [sightings];
  return [sightings, sightings.slice(0, turn + 1), sightings.slice(turn)];
}

/** The positions of the poses, rising. */
function choosePoses(sightings: readonly Sighting[], wishes: PoseWishes): number[] {
  const { count, focus } = wishes;
  const choices = (count || focus !== undefined ? [sightings] : stretchesOf(sightings)).map((stretch) => {
    const candidates = candidatesOf(stretch, wishes), { blobs } = candidates;
    const { chain, worth } = count
      ? { chain: bestChain(candidates, Math.min(count, blobs.length), 0.5), worth: 0 }
      : fullestChain(candidates);
    return { positions: chain.map((index) => blobs[index].position), worth };
  });
  return choices.reduce((best, choice) => choice.worth > best.worth ? choice : best).positions;
}

/** How far the subject goes, in its own sizes. */
function travelOf(sightings: readonly Sighting[]): number {
  const boxes = sightings.map(({ lead, all }) => (lead ?? all).box), path = bounds(boxes);
  const usual = (side: "width" | "height"): number => quantile(boxes.map((box) => box[side]), 0.75);
  return sightings.length > 0 ? Math.max(path.width / usual("width"), path.height / usual("height")) - 1 : 0;
}

/** What a subject can say from its silhouettes on a grid. A frame that has none is stood in for by the nearest. */
export function choiceOfPoses(
  sightings: readonly Sighting[],
  grid: Size,
): Pick<MovingSubject, "choosePoses" | "overlapOf" | "travel"> {
  const nearest = (position: number): Silhouette =>
    sightings.map(({ all }) => all).reduce((best, own) =>
      Math.abs(own.position - position) < Math.abs(best.position - position) ? own : best
    );
  // The darkroom asks again with every stroke and every look.
  const chosen = new Map<string, number[]>();
  return {
    travel: travelOf(sightings),
    choosePoses({ count, focus } = {}): number[] {
      if (sightings.length === 0) return [];
      const standIn = focus === undefined ? undefined : nearest(focus).position;
      const key = `${count} ${standIn}`;
      if (!chosen.has(key)) chosen.set(key, choosePoses(sightings, { count, focus: standIn, grid }));
      return chosen.get(key)!.map((position) => position === standIn ? focus! : position);
    },
    overlapOf(positions): number {
      if (sightings.length === 0) return 0;
      const overlaps = new Overlaps(positions.map(nearest), grid);
      return Math.max(
        0,
        ...positions.flatMap((_, later) => indices(later).map((earlier) => overlaps.between(earlier, later))),
      );
    },
  };
}
