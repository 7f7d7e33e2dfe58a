// Follows the one whom the user has pointed at through a crowd, by pace and looks. While they overlap someone else,
// the two are one blob. Those frames are passed over, and the walk is taken to go on as it did.
import type { Size } from "../../core/geometry.ts";
import { clamp } from "../../core/numbers.ts";
import { gapBetween, moveBox } from "../../vision/rectangles.ts";
import { quantile } from "../../vision/statistics.ts";
import type { Pointer } from "../types.ts";
import type { Blob } from "./blobs.ts";
import { bulkOf, sizeOf } from "./silhouette.ts";

/** A blob is the one alone if its area is within this factor of theirs. */
const ALONE = 1.4;
/** For so many frames they may be hidden, or one with others. After longer, it is better to stop than to guess. */
const MOST_HIDDEN = 5, MOST_JOINED = 25;
/** The share of their size by which they may miss the expected place, and how much that grows with each frame unseen. */
const STRAY = 0.4, STRAY_GROWTH = 0.025;
/** In levels: how far their clothes' colours may be off. Jeans and black trousers are 40 apart. */
const SAME_OUTFIT = 26;
/** What a new frame counts for in the pace, and in the area and colours. */
const PACE_RATE = 0.25, LOOKS_RATE = 0.08;

/** Someone else has this share of their area. With nobody within so many sizes, they may leap, crouch and turn over. */
const RIVAL_SHARE = 0.3, RIVAL_REACH = 1.5, LEEWAY = 2.5;
/** A pose is spoilt by someone within this share of its size, or if it its box is so much larger than usual. */
const TOUCHING = 0.05, SWOLLEN = 1.5;

/** Frames, from the one that was pointed in, at which someone may be alone. */
const OTHER_STARTS = [-3, 3, -6, 6, -10, 10];

interface Walker {
  x: number;
  y: number;
  /** In pixels a frame, once that is known. */
  pace?: readonly [number, number];
  bulk: number;
  size: number;
  outfit: readonly number[];
  /** The last blob that was them alone. */
  last: Blob;
}

function distanceTo({ pixels }: Blob, { width }: Size, x: number, y: number): number {
  return pixels.reduce(
    (least, p) => Math.min(least, Math.hypot(p % width - x, Math.floor(p / width) - y) | 0),
    0x7fffffff,
  );
}

function learn(walker: Walker, blob: Blob): void {
  const { last, pace } = walker,
    frames = Math.abs(blob.position - last.position),
    mix = (old: number, own: number, rate: number): number => old + (own - old) * rate;
  const [across, down] = [(blob.x - last.x) / frames, (blob.y - last.y) / frames];
  walker.pace = pace ? [mix(pace[0], across, PACE_RATE), mix(pace[1], down, PACE_RATE)] : [across, down];
  walker.bulk = mix(walker.bulk, bulkOf(blob), LOOKS_RATE);
  walker.size = mix(walker.size, sizeOf(blob), LOOKS_RATE);
  walker.outfit = walker.outfit.map((level, k) => mix(level, blob.outfit![k], LOOKS_RATE));
  Object.assign(walker, { x: blob.x, y: blob.y, last: blob });
}

/** Whether another blob of some size is near one. */
function hasRival(own: Blob, blobs: readonly Blob[], reach: number): boolean {
  return blobs.some((blob) =>
    blob !== own && bulkOf(blob) > RIVAL_SHARE * bulkOf(own) && gapBetween(blob.box, own.box) < reach * sizeOf(own)
  );
}

/** The blob that is most likely the walker alone. All limits are multiplied by `leeway`. */
function recognise(
  { x, y, bulk, size, outfit, last, pace }: Walker,
  blobs: readonly Blob[],
  leeway: number,
): Blob | undefined {
  const costs = blobs.map((blob) => {
    const reach = size * (pace ? STRAY + STRAY_GROWTH * Math.abs(blob.position - last.position) : 2);
    const miss = Math.hypot(blob.x - x, blob.y - y) / reach,
      growth = Math.abs(Math.log(bulkOf(blob) / bulk)) / Math.log(ALONE);
    const unlike = Math.max(...outfit.map((level, k) => Math.abs(level - blob.outfit![k]))) / SAME_OUTFIT;
    return Math.max(miss, growth, unlike / leeway) > leeway
      ? Infinity
      : miss * miss + 0.3 * growth * growth + 2 * unlike * unlike;
  });
  const least = Math.min(...costs);
  return least < Infinity ? blobs[costs.indexOf(least)] : undefined;
}

function walk(start: Blob, frames: readonly (readonly Blob[])[], track: Set<Blob>): void {
  const walker: Walker = {
    x: start.x,
    y: start.y,
    bulk: bulkOf(start),
    size: sizeOf(start),
    outfit: start.outfit!,
    last: start,
  };
  let hidden = 0, joined = 0, isUnrivalled = false;
  for (const blobs of frames) {
    walker.x += walker.pace?.[0] ?? 0;
    walker.y += walker.pace?.[1] ?? 0;
    const alone = recognise(walker, blobs, isUnrivalled ? LEEWAY : 1), slack = walker.size / 2;
    if (alone) {
      track.add(alone);
      learn(walker, alone);
      hidden = joined = 0;
      isUnrivalled = !hasRival(alone, blobs, RIVAL_REACH);
      continue;
    }
    isUnrivalled = false;
    const group = blobs.find((blob) =>
      bulkOf(blob) > walker.bulk && gapBetween(blob.box, { x: walker.x, y: walker.y, width: 0, height: 0 }) < slack
    );
    if (group ? ++joined > MOST_JOINED : ++hidden > MOST_HIDDEN) return;
    if (!group) continue;
    const { box } = group, own = walker.last.box;
    walker.x = clamp(
      walker.x,
      box.x + own.width / 3,
      Math.max(box.x + own.width / 3, box.x + box.width - own.width / 3),
    );
    walker.y = clamp(
      walker.y,
      box.y + own.height / 3,
      Math.max(box.y + own.height / 3, box.y + box.height - own.height / 3),
    );
  }
}

/** The track of the blob that is nearest to a place in one of the frames, in time order; none if nothing is near. */
function trackFrom(frames: readonly (readonly Blob[])[], at: number, grid: Size, { x, y }: Pointer): Blob[] {
  const near = frames[at] ?? [], distances = near.map((blob) => distanceTo(blob, grid, x, y));
  const least = Math.min(...distances), start = near[distances.indexOf(least)], track = new Set([start]);
  if (!start || least > sizeOf(start) / 2) return [];
  walk(start, frames.slice(at + 1), track);
  walk(start, frames.slice(0, at).reverse(), track);
  return [...track].sort((a, b) => a.position - b.position);
}

/** Whether a track, going straight on between its blobs, covers the pointer in its frame. */
function passes(track: readonly Blob[], { position, x, y }: Pointer): boolean {
  const before = track.findLast((blob) => blob.position <= position),
    after = track.find((blob) => blob.position >= position);
  if (!before || !after) return false;
  const share = (position - before.position) / (after.position - before.position || 1);
  const box = moveBox(before.box, share * (after.x - before.x), share * (after.y - before.y));
  return gapBetween(box, { x, y, width: 0, height: 0 }) <= 0;
}

/** The blobs, of frames in time order, that are the one at a place alone. There are none if nothing moves near it. */
export function followPointer(frames: readonly (readonly Blob[])[], grid: Size, pointer: Pointer): Set<Blob> {
  const at = frames.findIndex((blobs) => blobs[0]?.position === pointer.position);
  const own = trackFrom(frames, at, grid, pointer);
  if (own.length === 0) return new Set();
  // In the user's frame they may be one blob with others, which falls apart soon before and after.
  const others = OTHER_STARTS.map((offset) => trackFrom(frames, at + offset, grid, pointer));
  return new Set(others.find((track) => track.length > 2 * own.length && passes(track, pointer)) ?? own);
}

/** Those of a track's blobs that nobody else is in or beside, if that leaves enough to choose poses from. */
export function clearOfOthers(
  track: readonly Blob[],
  frames: readonly (readonly Blob[])[],
  named: ReadonlySet<number>,
): Blob[] {
  const peers = new Map(frames.map((blobs) => [blobs[0]?.position, blobs]));
  const areas = track.map(({ box }) => box.width * box.height),
    isCrowd = track.some((blob) => hasRival(blob, peers.get(blob.position)!, RIVAL_REACH));
  const clear = track.filter((blob, i) => {
    const usual = quantile(areas.slice(Math.max(0, i - 30), i + 31), 0.35);
    return named.has(blob.position) ||
      !(hasRival(blob, peers.get(blob.position)!, TOUCHING) || (isCrowd && areas[i] > SWOLLEN * usual));
  });
  return clear.length >= track.length / 4 ? clear : [...track];
}
