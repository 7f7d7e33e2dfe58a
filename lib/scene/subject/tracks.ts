// Tells the subject from all else that moves. The subject is what sweeps the most ground: a bystander, a flag or a
// branch keeps covering the same pixels, and a distant passer-by covers few.
import type { Size } from "../../core/geometry.ts";
import { gapBetween } from "../../vision/rectangles.ts";
import { quantile } from "../../vision/statistics.ts";
import type { Pointer } from "../types.ts";
import { type Blob, joinBlobs, similarity } from "./blobs.ts";
import { clearOfOthers, followPointer } from "./pointing.ts";
import { bulkOf, sizeOf } from "./silhouette.ts";

/** For how many frames the subject may be hidden. */
const MOST_HIDDEN = 10;
/** A further track is a subject too if it has this share of the first one's sweep, and of its size. */
const COMPANION_SHARE = 0.45;
const MOST_TRACKS = 6;
/** With more shade than this, a blob may be a shadow. */
const SHADOW = 0.6;
/** How like the subject a blob must be to stand for it in a frame that its track has missed, or that the user names. */
const LIKE_ENOUGH = 0.7, LIKE_ENOUGH_IF_NAMED = 0.25;

/** What was seen of the subject in one frame. */
export interface Sighting {
  /** The main subject with its loose parts, if it is in this frame. */
  readonly lead?: Blob;
  /** All subjects. */
  readonly all: Blob;
  /** Each of them, with those of its shadows that do not touch it. */
  readonly subjects: readonly { readonly body: Blob; readonly shadows: readonly Blob[] }[];
  /** Whatever else differs from the background. */
  readonly others: readonly Blob[];
}

interface Step {
  readonly blob: Blob;
  /** The ground that it adds to a sweep. */
  readonly sweep: number;
  /** The share of it that no other frame's blobs cover. */
  readonly freshness: number;
  score: number;
  from?: Step;
}

/** Shares out each pixel among the blobs that ever cover it. */
function stepsOf(frames: readonly (readonly Blob[])[], { width, height }: Size): Step[][] {
  const visits = new Uint32Array(width * height);
  for (const { pixels } of frames.flat()) for (const p of pixels) visits[p]++;
  return frames.map((blobs) =>
    blobs.map((blob) => {
      let ground = 0;
      for (let i = 0; i < blob.pixels.length; i++) ground += (i < blob.solid ? 1 : 0.3) / visits[blob.pixels[i]];
      return {
        blob,
        sweep: ground * blob.clarity * (1 - 0.6 * blob.shade),
        freshness: ground / bulkOf(blob),
        score: 0,
      };
    })
  );
}

/** What it costs to take one blob for an earlier one. A leap is affordable only between blobs that look alike. */
function linkCost(earlier: Step, later: Step): number {
  const a = earlier.blob, b = later.blob, before = earlier.from?.blob ?? a;
  const ahead = before === a ? 0 : (b.position - a.position) / (a.position - before.position);
  const surprise = Math.hypot(a.x + ahead * (a.x - before.x) - b.x, a.y + ahead * (a.y - before.y) - b.y);
  const miss = Math.min(surprise, Math.hypot(a.x - b.x, a.y - b.y)) / Math.max(sizeOf(a), sizeOf(b));
  const like = similarity(a, b);
  return Math.max(earlier.sweep, later.sweep) * Math.min(0.3 * miss * miss / like, 0.4 + 5 * (1 - like));
}

/** The chain of blobs through time with the greatest sweep. */
function bestTrack(frames: readonly (readonly Step[])[]): Step[] {
  let best: Step | undefined;
  frames.forEach((steps, at) => {
    for (const step of steps) {
      step.score = step.sweep;
      step.from = undefined;
      for (let back = at - 1; back >= 0 && back >= at - MOST_HIDDEN; back--) {
        for (const earlier of frames[back]) {
          if (earlier.score + step.sweep <= step.score) continue;
          const score = earlier.score + step.sweep - linkCost(earlier, step);
          if (score <= step.score) continue;
          step.score = score;
          step.from = earlier;
        }
      }
      if (!best || step.score > best.score) best = step;
    }
  });
  const track: Step[] = [];
  for (let step = best; step; step = step.from) track.push(step);
  return track.reverse();
}

/** The usual size of a track's blobs, by where it goes and not by where it lingers. */
function usualBulk(track: readonly Step[]): number {
  return track.reduce((sum, { blob, sweep }) => sum + bulkOf(blob) * sweep, 0) / sweepOf(track);
}

function sweepOf(track: readonly Step[]): number {
  return track.reduce((sum, { sweep }) => sum + sweep, 0);
}

function isShadow(track: readonly Step[]): boolean {
  return quantile(track.map(({ blob }) => blob.shade), 0.25) > SHADOW;
}

/** Leaves and ripples are faint, and have the colours of their surroundings. */
function isDynamicBackground(track: readonly Step[]): boolean {
  return quantile(track.map(({ blob }) => Math.max(blob.clarity, blob.novelty)), 0.5) < 0.5;
}

function subjectTracks(frames: Step[][]): Step[][] {
  const tracks: Step[][] = [];
  for (let tries = 0; tries < MOST_TRACKS; tries++) {
    const track = bestTrack(frames), lead = tracks[0] ?? track, taken = new Set(track);
    if (track.length === 0 || sweepOf(track) < 0.1 * sweepOf(lead)) break;
    frames = frames.map((steps) => steps.filter((step) => !taken.has(step)));
    if (usualBulk(track) < COMPANION_SHARE * usualBulk(lead)) continue;
    if (track !== lead && isShadow(track) && !isShadow(lead)) continue;
    // What is as large and passes before or after the lead, is the lead on another pass.
    const apart = track[0].blob.position > lead.at(-1)!.blob.position ||
      track.at(-1)!.blob.position < lead[0].blob.position;
    const travels = track.reduce((sum, { freshness }) => sum + freshness, 0) > 1.6;
    if (track === lead || (travels && (apart || sweepOf(track) >= COMPANION_SHARE * sweepOf(lead)))) tracks.push(track);
  }
  return tracks;
}

/** In a burst the subject leaps too far to be followed. It is then known by its looks alone. */
function lookalike(steps: readonly Step[], track: readonly Step[], named: ReadonlySet<number>): Step[] {
  if (steps.length === 0) return [];
  const { position } = steps[0].blob, apart = ({ blob }: Step): number => Math.abs(blob.position - position);
  const nearest = track.reduce((best, step) => apart(step) < apart(best) ? step : best);
  const worth = (step: Step): number =>
    similarity(step.blob, nearest.blob) * Math.min(1, 2 * step.freshness / nearest.freshness) *
    Math.min(1, 1.5 * step.blob.clarity / nearest.blob.clarity);
  const best = steps.reduce((best, step) => worth(step) > worth(best) ? step : best);
  if (named.has(position)) return worth(best) > LIKE_ENOUGH_IF_NAMED ? [best] : [];
  return worth(best) > LIKE_ENOUGH && apart(nearest) <= MOST_HIDDEN && best.freshness > 0.5 ? [best] : [];
}

/** A blob with the fleeting ones right beside it: parts that are cut off where the subject matches the background. */
function gather(main: Step, loose: Set<Step>, size: number, mayJoin: (step: Step) => boolean): Blob {
  const { blob } = main, parts = [blob];
  for (let i = 0; i < parts.length; i++) {
    for (const step of loose) {
      const fleeting = step.freshness > 0.3 * main.freshness;
      const reach = (i === 0 ? 0.25 : 0.1) * Math.max(size, sizeOf(blob));
      if (!fleeting || !mayJoin(step) || gapBetween(parts[i].box, step.blob.box) > reach) continue;
      parts.push(step.blob);
      loose.delete(step);
    }
  }
  return joinBlobs(parts);
}

function isShadowOf(subject: Blob, { blob }: Step): boolean {
  return blob.shade > SHADOW && blob.pixels.length > 0.05 * subject.pixels.length &&
    blob.y > subject.y && gapBetween(blob.box, subject.box) < 2 * sizeOf(subject);
}

/** Someone else has at least this share of the subject's area. A head or the legs behind a post still count. */
const SOMEONE_ELSE = 0.15;

/** Whether a shadow or a loose part lies nearer to someone else than to the subject. */
function isAnothers({ blob }: Step, subject: Blob, steps: Iterable<Step>): boolean {
  return [...steps].some(({ blob: other }) =>
    other !== blob && other.shade <= SHADOW && bulkOf(other) > SOMEONE_ELSE * bulkOf(subject) &&
    gapBetween(blob.box, other.box) < gapBetween(blob.box, subject.box)
  );
}

/** What the user has said. Places are in the sketches' grid. */
export interface TrackHints {
  /** The positions of the frames that the user has named. */
  readonly named: readonly number[];
  readonly wanted: readonly Pointer[];
  readonly rejected: readonly Pointer[];
}

/** A loose part of someone who was pointed at has less than this share of their area. A larger one is someone else. */
const LOOSE_PART = 0.3;

/** Finds the subject among each frame's blobs. The result is in time order, and empty if nothing moves. */
export function followBlobs(blobs: readonly (readonly Blob[])[], grid: Size, hints: TrackHints): Sighting[] {
  const frames = stepsOf(blobs, grid), named = new Set(hints.named), isPointed = hints.wanted.length > 0;
  const [wanted, rejected] = [hints.wanted, hints.rejected].map((pointers) =>
    pointers.map((pointer) => followPointer(blobs, grid, pointer))
  );
  const barred = new Set(rejected.flatMap((track) => [...track])),
    free = frames.map((steps) => steps.filter(({ blob }) => !barred.has(blob)));
  const pointed = wanted.map((track) => {
    const clear = new Set(clearOfOthers([...track].sort((a, b) => a.position - b.position), blobs, named));
    return free.flat().filter(({ blob }) => clear.has(blob));
  }).filter((track) => track.length > 0);
  const tracks = isPointed ? pointed : subjectTracks(free);
  if (tracks.length === 0 || (!isPointed && isDynamicBackground(tracks[0]))) return [];
  const owners = new Map(tracks.flatMap((track, index) => track.map((step) => [step, index] as const)));
  const ownerOf = (step: Step): number => owners.get(step) ?? 0;
  const sizes = tracks.map((track) => quantile(track.map(({ blob }) => sizeOf(blob)), 0.6));
  return frames.flatMap((steps, at) => {
    const tracked = steps.filter((step) => owners.has(step)).sort((a, b) => ownerOf(a) - ownerOf(b));
    const found = tracked.length > 0 || isPointed ? tracked : lookalike(free[at], tracks[0], named);
    if (found.length === 0) return [];
    const loose = new Set(steps.filter((step) => !found.includes(step)));
    const mayJoin = ({ blob: main }: Step) => (step: Step): boolean =>
      !barred.has(step.blob) &&
      !(isPointed && (bulkOf(step.blob) > LOOSE_PART * bulkOf(main) || isAnothers(step, main, loose)));
    const bodies = found.map((step) => gather(step, loose, sizes[ownerOf(step)], mayJoin(step)));
    const subjects = bodies.map((body) => {
      const shadows = [...loose].filter((step) => isShadowOf(body, step) && !isAnothers(step, body, loose));
      for (const step of shadows) loose.delete(step);
      return { body, shadows: shadows.map(({ blob }) => blob) };
    });
    const lead = ownerOf(found[0]) === 0 ? bodies[0] : undefined;
    return [{ lead, all: joinBlobs(bodies), subjects, others: [...loose].map(({ blob }) => blob) }];
  });
}
